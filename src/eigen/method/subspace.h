/* An orthonormal basis V with A V, and the Ritz pairs of A on its span. */
#ifndef HOUSE_EIGEN_SUBSPACE_H
#define HOUSE_EIGEN_SUBSPACE_H

#include "eigen/locked/locked.h"

typedef struct {
    const locked *locked; /* V lies in its complement */
    size_t size, limit;
    scalar *v, *av;
    scalar *h; /* V^H A V, both triangles, with columns `limit` apart */

    scalar *y; /* the Ritz vectors' coefficients, with columns `size` apart */
    real *theta;
    ranked *order;

    /* The coefficients of the Ritz vectors that the last step set out from, `limit` apart. */
    scalar *previous;
    size_t previous_count;
    scalar *work; /* twice as large as H */
} subspace;

bool open_subspace(const locked *l, size_t limit, subspace *s) PER_TYPE(open_subspace);
void close_subspace(subspace *s) PER_TYPE(close_subspace);

/* Takes in the columns just written after V, and returns how many of them were new. */
size_t extend_subspace(subspace *s, size_t count) PER_TYPE(extend_subspace);
bool find_ritz_pairs(subspace *s) PER_TYPE(find_ritz_pairs);

/* X = M Y for some Ritz pairs, numbered from the most wanted, where M is V or A V. */
void combine_ritz(const subspace *s, const scalar *m, size_t first, size_t count, scalar *x)
    PER_TYPE(combine_ritz);
void remember_ritz(subspace *s, size_t number) PER_TYPE(remember_ritz);

/* Shrinks V to its best Ritz vectors and up to `memory` of the remembered ones. Those hold the
 * direction of the last step, as in conjugate gradients, so that a restart costs no steps. */
void restart_subspace(subspace *s, size_t keep, size_t memory) PER_TYPE(restart_subspace);

#endif
