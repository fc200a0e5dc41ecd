/* The large BLAS and LAPACK calls, shared among our own threads (see team.h).
 *
 * Arrays are column-major. A Hermitian matrix is given by its lower triangle unless said otherwise,
 * and L is lower triangular. Each function may use the run's scratch memory. */
#ifndef HOUSE_BASE_SHARED_H
#define HOUSE_BASE_SHARED_H

#include "base/scalar.h"
#include "base/team.h"

/* LAPACK's sytrd or hetrd: A = Q T Q^H, with Q left in `a` and `tau` as reflectors. */
bool shared_tridiagonalise(house_run *run, size_t n, scalar *a, size_t ld, real *diagonal,
                           real *off_diagonal, scalar *tau) PER_TYPE(shared_tridiagonalise);

/* X = Q X, for that Q. */
bool shared_apply_reflectors(house_run *run, size_t n, const scalar *a, size_t ld,
                             const scalar *tau, size_t count, scalar *x, size_t ldx)
    PER_TYPE(shared_apply_reflectors);

/* A = L^-1 A L^-H. The upper triangle of `a` is workspace. */
bool shared_reduce_pencil(house_run *run, size_t n, scalar *a, const scalar *l, size_t ld)
    PER_TYPE(shared_reduce_pencil);

/* X = L^-H X */
void shared_solve_adjoint(house_run *run, size_t n, const scalar *l, size_t ld, size_t count,
                          scalar *x, size_t ldx) PER_TYPE(shared_solve_adjoint);

/* Y = A X, from either triangle. Uses no scratch memory. */
void shared_product(house_run *run, size_t n, bool lower, const scalar *a, size_t ld, size_t count,
                    const scalar *x, scalar *y) PER_TYPE(shared_product);

#endif
