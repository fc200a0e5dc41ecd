/* Orthonormalising a Lanczos block.
 *
 * The first pass takes out the large components, which lie along the last two blocks, so a single
 * pass over the whole basis is nearly always enough. Throughout, the block that came in equals
 * V C + W R. A column that vanishes is a breakdown: a random one takes its place. */
#include "eigen/locked/gram.h"
#include "eigen/method/krylov.h"

/* C += dots R and R = r R, for a pass against V's columns from `first` on. */
static void add_pass(krylov *k, const gram_pass *g, size_t first, scalar *column) {
    const size_t ld = k->limit + k->width;
    for (size_t j = 0; j < k->width; j++) {
        scalar product[BLOCK] = {0};
        for (size_t i = 0; i <= j; i++) {
            for (size_t l = 0; l < g->m; l++)
                column[j * ld + first + l] += dots_of(g, i)[l] * k->r[j][i];
            for (size_t l = 0; l <= i; l++)
                product[l] += g->r[i][l] * k->r[j][i];
        }
        memcpy(k->r[j], product, sizeof product);
    }
}

/* What is left of column j of the block, or of the random vector that replaced it. */
static double remnant(const krylov *k, size_t j, double scale, double fresh) {
    double largest = 0;
    for (size_t l = j; l < k->width; l++)
        largest = fmax(largest, (double)fabs(k->r[l][j]));
    return fmax(scale > 0 ? largest / scale : 0, fresh);
}

static void replace(krylov *k, size_t j) {
    draw_in_range(k->transform, 1, k->v + (k->size + j) * k->problem->n);
    for (size_t l = 0; l < k->width; l++)
        k->r[l][j] = 0;
}

bool orthonormalise_block(krylov *k, size_t first_near, scalar *column) {
    enum { MOST_PASSES = 12 };
    const problem *p = k->problem;
    const scalar *w = k->v + k->size * p->n;
    double scale = 0;
    double fresh[BLOCK] = {0}; /* the share left of a random column; -1 when just drawn */
    memset(k->r, 0, sizeof k->r);
    for (size_t j = 0; j < k->width; j++)
        k->r[j][j] = 1;

    for (size_t number = 0; number < MOST_PASSES; number++) {
        const bool whole = number > 0 || first_near == 0;
        const size_t first = whole ? 0 : first_near;
        gram_pass g = {.v = k->v + first * p->n, .m = k->size - first, .width = k->width};
        g.dots = k->work;
        if (!gram_measure(p, whole ? k->transform->locked : NULL, &g))
            return false;
        for (size_t j = 0; j < k->width; j++) {
            const double length = sqrt(fmax(g.square[j], 0.0) + g.removed[j]);
            scale = number == 0 ? fmax(scale, length) : scale;
            fresh[j] = fresh[j] < 0 ? 1 / length : fresh[j];
        }
        bool replaced = false;
        for (size_t j = 0; j < k->width; j++) {
            if (!is_massless(p, w + j * p->n, g.square[j]) && g.square[j] > pow(EPSILON, 4) &&
                sqrt(g.square[j]) * remnant(k, j, scale, fresh[j]) > EPSILON / 4)
                continue;
            if (fresh[j] != 0 || p->run->status)
                return false;
            replace(k, j);
            fresh[j] = -1;
            replaced = true;
        }
        if (replaced)
            continue;

        const double least = gram_factor(&g);
        add_pass(k, &g, first, column);
        gram_apply(p, &g);
        for (size_t j = 0; j < k->width; j++)
            fresh[j] *= real_part(g.r[j][j]);
        if (whole && least > LITTLE_CANCELLED)
            return true;
    }
    return false;
}
