/* The product that the peers are given. */
#include "driver.h"

#include <cblas.h>
#include <omp.h>

/* Below this, waking a thread costs more than it saves. */
enum { THREADED_ENTRIES = 10000 };

/* Long rows go four entries at a time, so as not to wait on one chain of additions. */
static void multiply_rows(const bench_matrix *a, int first, int end, const bench_scalar *restrict x,
                          bench_scalar *restrict y) {
    const int *offsets = a->offsets, *columns = a->columns;
    const bench_scalar *values = a->values;
    const bool long_rows = offsets[a->rows] / a->rows >= 16;
    for (int row = first; row < end; row++) {
        ptrdiff_t at = offsets[row], stop = offsets[row + 1];
        bench_scalar sum = 0;
        for (; long_rows && at + 4 <= stop; at += 4)
            sum += (values[at] * x[columns[at]] + values[at + 1] * x[columns[at + 1]]) +
                   (values[at + 2] * x[columns[at + 2]] + values[at + 3] * x[columns[at + 3]]);
        for (; at < stop; at++)
            sum += values[at] * x[columns[at]];
        y[row] = sum;
    }
}

/* Where a part starts, if all parts have equally many entries plus rows. */
static int first_row(const bench_matrix *a, int part, int parts) {
    long long work = ((long long)a->offsets[a->rows] + a->rows) * part / parts;
    int low = 0, high = a->rows;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if ((long long)a->offsets[middle] + middle < work)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void bench_multiply(const bench_matrix *a, const bench_scalar *x, bench_scalar *y) {
    int n = a->rows;
    if (!a->offsets) {
#ifdef BENCH_COMPLEX
        const bench_scalar one = 1, zero = 0;
        cblas_zhemv(CblasColMajor, CblasLower, n, &one, a->values, n, x, 1, &zero, y, 1);
#else
        cblas_dsymv(CblasColMajor, CblasLower, n, 1, a->values, n, x, 1, 0, y, 1);
#endif
    } else if (a->offsets[n] < THREADED_ENTRIES) {
        multiply_rows(a, 0, n, x, y);
    } else {
#pragma omp parallel
        {
            int part = omp_get_thread_num(), parts = omp_get_num_threads();
            multiply_rows(a, first_row(a, part, parts), first_row(a, part + 1, parts), x, y);
        }
    }
}
