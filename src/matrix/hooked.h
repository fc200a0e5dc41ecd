/* A house_factorizer at work on a Hermitian matrix of any scalar type.
 *
 * Factorizers see real doubles only. A complex entry x + iy becomes the block [x -y; y x], which
 * repeats each eigenvalue and acts on a complex vector's reals as they lie in memory. Rows and
 * columns are scaled alike by powers of two, so that no row's rounding drowns another. */
#ifndef HOUSE_MATRIX_HOOKED_H
#define HOUSE_MATRIX_HOOKED_H

#include "base/team.h"
#include "factor/ldl.h"

/* LAPACK's dense factorization also takes sparse matrices up to this order. */
enum { MAX_LAPACK_SPARSE = 8000 };

extern const house_factorizer house_lapack_factorizer;

/* Factors are in double precision, whatever the problem is in. */
#if IS_COMPLEX
typedef double _Complex wide;
#else
typedef double wide;
#endif

/* By rows, with ascending columns and every diagonal entry. */
typedef struct {
    size_t n;
    size_t *offsets;
    int32_t *columns;
    wide *values;
} lower_triangle;

/* All zeros holds nothing. */
typedef struct {
    const house_factorizer *factorizer; /* NULL unless there is a state to release */
    void *state;
    house_operator real_form;
    double *row_scale;
} hooked;

ldl_forecast hooked_forecast(double flops, size_t n) PER_TYPE(hooked_forecast);

house_status hooked_analyse(house_run *run, const house_factorizer *factorizer,
                            const lower_triangle *k, hooked *h, ldl_forecast *forecast)
    PER_TYPE(hooked_analyse);
house_status hooked_factor(hooked *h, const lower_triangle *k, size_t *negative)
    PER_TYPE(hooked_factor);
house_status hooked_solve(house_run *run, const hooked *h, size_t count, const scalar *b, scalar *x)
    PER_TYPE(hooked_solve);
void hooked_release(house_run *run, hooked *h) PER_TYPE(hooked_release);

#endif
