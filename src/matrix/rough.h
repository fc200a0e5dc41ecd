/* A polynomial that roughly inverts a sparse matrix whose spectrum lies in [0, 1].
 *
 * A preconditioner needs few digits, and its products are bound by memory, so this exists in single
 * precision only, and serves solvers of both precisions. */
#ifndef HOUSE_MATRIX_ROUGH_H
#define HOUSE_MATRIX_ROUGH_H

#include "base/run.h"
#include "base/scalar.h"

#if IS_COMPLEX
typedef float _Complex narrow_scalar;
#define PER_FIELD(name) SYMBOL(house_##name##_c)
#else
typedef float narrow_scalar;
#define PER_FIELD(name) SYMBOL(house_##name##_s)
#endif

typedef struct rough_inverse rough_inverse;

/* From rows in the form of csr.h, which it copies. It belongs to the run. */
rough_inverse *rough_open(house_run *run, const size_t *offsets, const int32_t *columns,
                          const narrow_scalar *values) PER_FIELD(rough_open);

/* X = q(A) X for at most BLOCK vectors, in degree - 1 products each; the degree is a power of two.
 * q is positive up to 1, and as near to 1 / lambda from `lowest` on as that degree allows. */
void rough_solve(house_run *run, const rough_inverse *a, double lowest, size_t degree, size_t count,
                 narrow_scalar *x) PER_FIELD(rough_solve);

#endif
