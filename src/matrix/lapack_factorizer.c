/* The factorizer of last resort: LAPACK's dense Bunch-Kaufman L D L^T. */
#include "base/lapack.h"
#include "matrix/hooked.h"

#include <stdlib.h>

enum { WORK_COLUMNS = 64 };

typedef struct {
    lapack_int n;
    lapack_int *pivots;
    double factors[]; /* n x n, then the workspace */
} dense_factors;

static house_status analyse(void *context, const house_operator *a, void **state, double *flops) {
    (void)context;
    const size_t n = a->n, doubles = n * (n + WORK_COLUMNS);
    if (n > INT_MAX / WORK_COLUMNS)
        return HOUSE_TOO_LARGE;
    dense_factors *f = malloc(sizeof *f + doubles * sizeof(double) + n * sizeof(lapack_int));
    if (!f)
        return HOUSE_OUT_OF_MEMORY;
    f->n = (lapack_int)n;
    f->pivots = (lapack_int *)(f->factors + doubles);
    *state = f;
    *flops = (double)n * (double)n * (double)n / 3;
    return HOUSE_OK;
}

static house_status factor(void *state, const house_operator *a, size_t *negative_count) {
    dense_factors *f = state;
    const size_t n = a->n;
    const int64_t *offsets = a->offsets, *columns = a->columns;
    memset(f->factors, 0, n * n * sizeof(double));
    for (size_t i = 0; i < n; i++)
        for (int64_t e = offsets[i]; e < offsets[i + 1]; e++)
            f->factors[i + columns[e] * n] = ((const double *)a->values)[e];
    const lapack_int info = LAPACKE_dsytrf_work(LAPACK_COL_MAJOR, 'L', f->n, f->factors, f->n,
                                                f->pivots, f->factors + n * n, f->n * WORK_COLUMNS);
    if (info != 0)
        return info > 0 ? HOUSE_SINGULAR : HOUSE_LAPACK_FAILED;
    /* This pivoting takes a 2 x 2 block only if it is indefinite. */
    *negative_count = 0;
    for (size_t i = 0; i<n; i += f->pivots[i]> 0 ? 1 : 2)
        *negative_count += f->pivots[i] < 0 || f->factors[i + i * n] < 0;
    return HOUSE_OK;
}

static house_status solve(void *state, size_t count, double *x) {
    const dense_factors *f = state;
    const lapack_int info = LAPACKE_dsytrs_work(LAPACK_COL_MAJOR, 'L', f->n, (lapack_int)count,
                                                f->factors, f->n, f->pivots, x, f->n);
    return info == 0 ? HOUSE_OK : HOUSE_LAPACK_FAILED;
}

static void release(void *state) { free(state); }

const house_factorizer house_lapack_factorizer = {
    sizeof(house_factorizer), NULL, analyse, factor, solve, release};
