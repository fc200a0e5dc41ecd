/* Block Gram-Schmidt with Cholesky QR, repeated until a pass cancels little.
 *
 * The first pass takes out the large components, which lie along the last two blocks, so a single
 * pass over the whole basis is nearly always enough. Throughout, the block that came in equals
 * V C + W R. A column that vanishes is a breakdown: a random one takes its place. */
#include "eigen/krylov.h"

typedef struct {
    size_t first, m; /* the columns of V that this pass is against */
    scalar *dots;    /* (m + width) x width: V^H B W above W^H B W */
    double square[BLOCK], removed[BLOCK];
    scalar r[BLOCK][BLOCK];
} pass;

static scalar *dots_of(const krylov *k, const pass *p, size_t column) {
    return p->dots + column * (p->m + k->width);
}

/* Factors the Gram matrix of W - V C. A pivot lost to cancellation is raised to its rounding error,
 * and no doubtful column is used on the others; the next pass mends both. Returns the least share
 * of a column's square that is left. */
static double factor_gram(const krylov *k, pass *p) {
    double least = 1;
    for (size_t j = 0; j < k->width; j++) {
        for (size_t i = 0; i <= j; i++) {
            scalar entry = dots_of(k, p, j)[p->m + i];
            for (size_t l = 0; l < p->m; l++)
                entry -= conjugate(dots_of(k, p, i)[l]) * dots_of(k, p, j)[l];
            for (size_t l = 0; l < i; l++)
                entry -= conjugate(p->r[i][l]) * p->r[j][l];
            if (i < j) {
                const real pivot = real_part(p->r[i][i]);
                p->r[j][i] = pivot * pivot < sqrt(EPSILON) * p->square[i] ? 0 : entry / pivot;
            } else {
                const double pivot = fmax((double)real_part(entry), 16 * EPSILON * p->square[j]);
                p->r[j][j] = (real)sqrt(pivot);
                least = fmin(least, pivot / (p->square[j] + p->removed[j]));
            }
        }
    }
    return least;
}

/* C += dots R and R = r R for the totals; then W = [V W] [-dots; I] r^-1. */
static void apply_pass(solver *s, krylov *k, pass *p, scalar *column) {
    const size_t width = k->width, rows = p->m + width, ld = k->limit + width;
    for (size_t j = 0; j < width; j++) {
        scalar product[BLOCK] = {0};
        for (size_t i = 0; i <= j; i++) {
            for (size_t l = 0; l < p->m; l++)
                column[j * ld + p->first + l] += dots_of(k, p, i)[l] * k->r[j][i];
            for (size_t l = 0; l <= i; l++)
                product[l] += p->r[i][l] * k->r[j][i];
        }
        memcpy(k->r[j], product, sizeof product);
    }
    for (size_t j = 0; j < width; j++) {
        scalar *weights = dots_of(k, p, j);
        for (size_t l = 0; l < rows; l++) {
            scalar weight = l < p->m ? -weights[l] : l == p->m + j;
            for (size_t i = 0; i < j; i++)
                weight -= dots_of(k, p, i)[l] * p->r[j][i];
            weights[l] = weight / real_part(p->r[j][j]);
        }
    }
    block_rotate(s->run, rows, k->v + p->first * s->n, width, p->dots, rows, k->v + k->size * s->n);
}

/* What is left of column j of the block, or of the random vector that replaced it. */
static double remnant(const krylov *k, size_t j, double scale, double fresh) {
    double largest = 0;
    for (size_t l = j; l < k->width; l++)
        largest = fmax(largest, (double)fabs(k->r[l][j]));
    return fmax(scale > 0 ? largest / scale : 0, fresh);
}

/* A solve clears a vector of directions in which a singular B has no mass. */
static void replace(solver *s, krylov *k, size_t j) {
    scalar *w = k->v + (k->size + j) * s->n;
    if (s->has_mass && s->transform == SHIFT_INVERT) {
        draw_random(s, 1, temporary(s, FOR_TERM));
        apply_transform(s, 1, temporary(s, FOR_TERM), w);
        block_rescale(s->run, "a solution", w);
    } else {
        draw_random(s, 1, w);
    }
    for (size_t l = 0; l < k->width; l++)
        k->r[l][j] = 0;
}

bool orthonormalise_block(solver *s, krylov *k, size_t first_near, scalar *column) {
    enum { MOST_PASSES = 12 };
    const size_t width = k->width;
    scalar *w = k->v + k->size * s->n;
    double scale = 0,
           fresh[BLOCK] = {0}; /* the share left of a random column; -1 when just drawn */
    memset(k->r, 0, sizeof k->r);
    for (size_t j = 0; j < width; j++)
        k->r[j][j] = 1;

    for (size_t number = 0; number < MOST_PASSES; number++) {
        const bool whole = number > 0 || first_near == 0;
        pass p = {.first = whole ? 0 : first_near, .dots = k->work};
        p.m = k->size - p.first;
        if (whole)
            deflate(s, width, w, p.removed);
        double plain[BLOCK] = {0};
        if (s->has_mass)
            block_column_dots(s->run, width, w, w, plain);
        if (!block_dots(s->run, p.m + width, k->v + p.first * s->n, width, weigh(s, width, w),
                        p.dots))
            return false;

        for (size_t j = 0; j < width; j++) {
            p.square[j] = real_part(dots_of(k, &p, j)[p.m + j]);
            const double length = sqrt(fmax(p.square[j], 0.0) + p.removed[j]);
            scale = number == 0 ? fmax(scale, length) : scale;
            fresh[j] = fresh[j] < 0 ? 1 / length : fresh[j];
        }
        bool replaced = false;
        for (size_t j = 0; j < width; j++) {
            const bool massless = s->has_mass && is_massless(s, p.square[j], plain[j]);
            if (!massless && p.square[j] > pow(EPSILON, 4) &&
                sqrt(p.square[j]) * remnant(k, j, scale, fresh[j]) > EPSILON / 4)
                continue;
            if (fresh[j] != 0 || s->run->status)
                return false;
            replace(s, k, j);
            fresh[j] = -1;
            replaced = true;
        }
        if (replaced)
            continue;

        const double least = factor_gram(k, &p);
        apply_pass(s, k, &p, column);
        for (size_t j = 0; j < width; j++)
            fresh[j] *= real_part(p.r[j][j]);
        if (whole && least > 0.3)
            return true;
    }
    return false;
}
