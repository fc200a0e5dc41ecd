#include "eigen/locked/gram.h"

bool gram_measure(const problem *p, const locked *outside, gram_pass *g) {
    scalar *w = g->v + g->m * p->n;
    for (size_t j = 0; outside && !p->has_mass && j < g->width; j += BLOCK)
        strip_known(outside, smaller(BLOCK, g->width - j), w + j * p->n, g->removed + j);
    const scalar *bw = weigh(p, g->width, w);
    if (!block_dots(p->run, g->m + g->width, g->v, g->width, bw, g->dots))
        return false;
    for (size_t j = 0; j < g->width; j++)
        g->square[j] = real_part(dots_of(g, j)[g->m + j]);

    size_t count = 0;
    const scalar *x = outside ? active_columns(outside, &count) : NULL;
    if (count == 0)
        return true;
    const scalar *c = outside->work;
    if (!block_dots(p->run, count, x, g->width, bw, outside->work))
        return false;
    block_update(p->run, count, x, g->width, -1, c, count, w);
    for (size_t j = 0; j < g->width; j++)
        for (size_t i = 0; i <= j; i++)
            for (size_t l = 0; l < count; l++)
                dots_of(g, j)[g->m + i] -= conjugate(c[l + i * count]) * c[l + j * count];
    return true;
}

/* A pivot lost to cancellation is raised to its rounding error, and no doubtful column is used on
 * the others; the next pass mends both. */
double gram_factor(gram_pass *g) {
    double least = 1;
    for (size_t j = 0; j < g->width; j++) {
        for (size_t i = 0; i <= j; i++) {
            scalar entry = dots_of(g, j)[g->m + i];
            for (size_t l = 0; l < g->m; l++)
                entry -= conjugate(dots_of(g, i)[l]) * dots_of(g, j)[l];
            for (size_t l = 0; l < i; l++)
                entry -= conjugate(g->r[i][l]) * g->r[j][l];
            if (i < j) {
                const real pivot = real_part(g->r[i][i]);
                g->r[j][i] = pivot * pivot < sqrt(EPSILON) * g->square[i] ? 0 : entry / pivot;
            } else {
                const double pivot = fmax((double)real_part(entry), 16 * EPSILON * g->square[j]);
                g->r[j][j] = (real)sqrt(pivot);
                least = fmin(least, pivot / (g->square[j] + g->removed[j]));
            }
        }
    }
    return least;
}

/* As one product: W = [V W] [-dots; I] r^-1. */
void gram_apply(const problem *p, gram_pass *g) {
    const size_t rows = g->m + g->width;
    for (size_t j = 0; j < g->width; j++) {
        scalar *weights = dots_of(g, j);
        for (size_t l = 0; l < rows; l++) {
            scalar weight = l < g->m ? -weights[l] : l == g->m + j;
            for (size_t i = 0; i < j; i++)
                weight -= dots_of(g, i)[l] * g->r[j][i];
            weights[l] = weight / real_part(g->r[j][j]);
        }
    }
    block_rotate(p->run, rows, g->v, g->width, g->dots, rows, g->v + g->m * p->n);
}

/* An error that passes here stays in the basis, and no residual falls below it times the value. */
static bool is_orthonormal(const gram_pass *g) {
    for (size_t j = 0; j < g->width; j++)
        for (size_t l = 0; l <= g->m + j; l++)
            if (size_of(dots_of(g, j)[l] - (l == g->m + j)) > 8 * EPSILON)
                return false;
    return true;
}

/* A panel on its way: where each column came from, and what a unit of its present length is worth
 * of the length it had there. */
typedef struct {
    size_t origin[WIDE];
    double worth[WIDE];
} history;

/* Returns whether any column went. */
static bool drop_spent(const problem *p, gram_pass *g, history *h, double least_share) {
    scalar *w = g->v + g->m * p->n;
    const size_t width = g->width;
    g->width = 0;
    for (size_t j = 0; j < width; j++) {
        if (h->worth[j] == 0)
            h->worth[j] = 1 / sqrt(g->square[j] + g->removed[j]);
        if (is_massless(p, w + j * p->n, g->square[j]) ||
            !(sqrt(g->square[j]) * h->worth[j] > least_share))
            continue;
        if (g->width < j)
            block_copy(p->run, 1, w + j * p->n, w + g->width * p->n);
        h->origin[g->width] = h->origin[j];
        h->worth[g->width++] = h->worth[j];
    }
    return g->width < width;
}

/* Columns that go on cancelling hold nothing but rounding, and are all dropped. */
static void orthonormalise_panel(const problem *p, const locked *outside, gram_pass *g, history *h,
                                 double least_share) {
    enum { MOST_PASSES = WIDE + 16 };
    for (int pass = 0; g->width > 0 && pass < MOST_PASSES; pass++) {
        memset(g->removed, 0, sizeof g->removed);
        if (!gram_measure(p, outside, g))
            return;
        if (drop_spent(p, g, h, least_share))
            continue;
        if (is_orthonormal(g))
            return;
        const double least = gram_factor(g);
        gram_apply(p, g);
        if (least > LITTLE_CANCELLED)
            return;
        for (size_t j = 0; j < g->width; j++)
            h->worth[j] *= real_part(g->r[j][j]);
    }
    g->width = 0;
}

size_t orthonormalise_columns(const problem *p, const locked *outside, scalar *v, size_t m,
                              size_t count, double least_share, size_t *origins) {
    scalar *dots = count > 0 ? house_allocate(p->run, m + count, WIDE, sizeof *dots) : NULL;
    size_t kept = 0;
    for (size_t first = 0; first < count && !p->run->status; first += WIDE) {
        gram_pass g = {.v = v, .m = m + kept, .width = smaller(WIDE, count - first), .dots = dots};
        history h = {0};
        for (size_t j = 0; j < g.width; j++) {
            h.origin[j] = first + j;
            if (kept < first)
                block_copy(p->run, 1, v + (m + first + j) * p->n, v + (g.m + j) * p->n);
        }
        orthonormalise_panel(p, outside, &g, &h, least_share);
        if (origins)
            memcpy(origins + kept, h.origin, g.width * sizeof *origins);
        kept += g.width;
    }
    house_release(p->run, dots);
    return p->run->status ? 0 : kept;
}
