/* Factorizations of A - shift B, through a house_factorizer.
 *
 * Factorizers see real doubles only. A complex entry x + iy becomes the block [x -y; y x], which
 * repeats each eigenvalue and acts on a complex vector's reals as they lie in memory. */
#ifndef HOUSE_MATRIX_PENCIL_H
#define HOUSE_MATRIX_PENCIL_H

#include "matrix/matrix.h"

/* LAPACK's dense factorization also takes sparse matrices up to this order. */
enum { MAX_LAPACK_SPARSE = 8000 };

extern const house_factorizer house_lapack_factorizer;

/* All zeros is a closed pencil. */
typedef struct {
    const house_factorizer *factorizer;
    void *state;
    bool open;
    double flops; /* of one factorization */
    house_operator shifted;
    double *values, *a_values, *b_values;
    size_t negative_count;
} pencil;

/* For stored matrices. A NULL b is the identity. */
bool pencil_open(house_run *run, const house_factorizer *factorizer, const matrix *a,
                 const matrix *b, pencil *p) PER_TYPE(pencil_open);

/* Returns false, with the run still sound, if A - shift B is singular. */
bool pencil_factor(house_run *run, pencil *p, double shift) PER_TYPE(pencil_factor);

void pencil_solve(house_run *run, const pencil *p, size_t count, scalar *x) PER_TYPE(pencil_solve);

void pencil_close(house_run *run, pencil *p) PER_TYPE(pencil_close);

#endif
