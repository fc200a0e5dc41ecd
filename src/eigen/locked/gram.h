/* Block Gram-Schmidt with Cholesky QR, in B's inner product.
 *
 * One pass makes a block W orthogonal to what is locked and to the columns V just before it, and
 * orthonormal, for one product with B. Passes are repeated until one cancels little. */
#ifndef HOUSE_EIGEN_GRAM_H
#define HOUSE_EIGEN_GRAM_H

#include "eigen/locked/locked.h"

typedef struct {
    scalar *v;
    size_t m, width; /* the columns of V, and of W */
    scalar *dots;    /* (m + width) x width: V^H B W above W^H B W */
    double square[WIDE];
    double removed[WIDE]; /* the squares that the known space took before */
    scalar r[WIDE][WIDE]; /* r[column][row] */
} gram_pass;

static inline scalar *dots_of(const gram_pass *g, size_t column) {
    return g->dots + column * (g->m + g->width);
}

/* A pass that leaves this share s of every column's square needs no other after it. It hands V's
 * own loss of orthogonality on, times sqrt(1 / s - 1). That factor has to be well below 1: a
 * residual near rounding is made of that very loss, which would then grow with every step. */
#define LITTLE_CANCELLED 0.9

/* Takes the dots, and projects out what is locked unless `outside` is NULL. */
bool gram_measure(const problem *p, const locked *outside, gram_pass *g) PER_TYPE(gram_measure);

/* Sets r, and returns the least share of a column's square that is left. */
double gram_factor(gram_pass *g) PER_TYPE(gram_factor);

/* W = (W - V dots) r^-1, which spoils the dots. */
void gram_apply(const problem *p, gram_pass *g) PER_TYPE(gram_apply);

/* Orthonormalises the `count` columns that follow V's m. Those with less than `least_share` of
 * their length left are dropped, and the others move up; `origins`, if given, tells where each came
 * from. Returns how many are left. */
size_t orthonormalise_columns(const problem *p, const locked *outside, scalar *v, size_t m,
                              size_t count, double least_share, size_t *origins)
    PER_TYPE(orthonormalise_columns);

#endif
