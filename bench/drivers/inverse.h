/* Solves with a sparse symmetric matrix through house_mumps(), so that ARPACK is timed with the
 * very factorization and ordering that houseig uses. */
#ifndef BENCH_INVERSE_H
#define BENCH_INVERSE_H

#include "driver.h"

typedef struct bench_inverse bench_inverse;

/* Only copies the matrix into the factorizer's form, which is not timed. */
bench_inverse *bench_inverse_create(const bench_matrix *a);

void bench_inverse_factor(bench_inverse *inverse);
void bench_inverse_solve(const bench_inverse *inverse, double *x);
void bench_inverse_free(bench_inverse *inverse);

#endif
