/* LAPACK's dsyevr on the wanted range. The copy that it destroys is made before the clock starts.
 */
#include "driver.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

void bench_solve(const bench_problem *problem) {
    int n = problem->a.rows, k = problem->k, found = 0;
    int first = problem->which == BENCH_LARGEST ? n - k + 1 : 1;
    double *a = bench_allocate((size_t)n * n, sizeof *a);
    memcpy(a, problem->a.values, (size_t)n * n * sizeof *a);
    LAPACKE_set_nancheck(0);

    bench_start();
    double *values = bench_allocate(n, sizeof *values);
    double *vectors = bench_allocate((size_t)n * k, sizeof *vectors);
    int *support = bench_allocate(n, 2 * sizeof *support);
    int info = LAPACKE_dsyevr(LAPACK_COL_MAJOR, 'V', 'I', 'L', n, a, n, 0, 0, first, first + k - 1,
                              0, &found, values, vectors, n, support);
    bench_require(info == 0, "dsyevr failed");
    bench_stop(found, values, vectors);
    free(support);
    free(vectors);
    free(values);
    free(a);
}
