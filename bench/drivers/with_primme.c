/* PRIMME with its preset for the least time. tol is relative to the norm, which it is given. */
#include "driver.h"

#include <primme.h>
#include <stdlib.h>
#include <string.h>

static void multiply(void *x, PRIMME_INT *x_leading, void *y, PRIMME_INT *y_leading, int *count,
                     primme_params *primme, int *error) {
    for (int j = 0; j < *count; j++)
        bench_multiply(primme->matrix, (double *)x + j * *x_leading, (double *)y + j * *y_leading);
    bench_products += *count;
    *error = 0;
}

void bench_solve(const bench_problem *problem) {
    size_t n = problem->a.rows, k = problem->k, known = problem->known.cols;
    double *values = bench_allocate(k, sizeof *values);
    double *residuals = bench_allocate(k, sizeof *residuals);
    double *vectors = bench_allocate(n * (known + k), sizeof *vectors);
    if (known) /* the constraints lead the array of vectors */
        memcpy(vectors, problem->known.values, n * known * sizeof *vectors);

    bench_start();
    primme_params primme;
    primme_initialize(&primme);
    primme.n = (PRIMME_INT)n;
    primme.matrix = (void *)&problem->a;
    primme.matrixMatvec = multiply;
    primme.numEvals = problem->k;
    primme.numOrthoConst = problem->known.cols;
    primme.target = problem->which == BENCH_LARGEST ? primme_largest : primme_smallest;
    primme.aNorm = problem->norm;
    primme.eps = problem->tol;
    primme.maxBasisSize = problem->basis;
    /* In a large basis it would not lock, and then returns unconverged pairs on the grids. */
    if (problem->basis)
        primme.locking = 1;
    primme.printLevel = 0;
    primme_set_method(PRIMME_DEFAULT_MIN_TIME, &primme);
    bench_require(dprimme(values, vectors, residuals, &primme) == 0, "dprimme failed");
    bench_stop(primme.initSize, values, vectors + n * known);
    primme_free(&primme);
    free(vectors);
    free(residuals);
    free(values);
}
