/* houseig's sparse kernel on cubic grids, beside the peers' CSR product and the memory's bandwidth.
 * Prints the rows of a table as JSON. */
#include "driver.h"

#include "matrix/matrix.h"

#include <cblas.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEGREE = 16, STREAM = 1 << 25 };

typedef struct product {
    bench_matrix grid;
    house_run run;
    matrix a;
    size_t count;
    double *x, *y;
} product;

static double *ones(size_t count) {
    double *x = bench_allocate(count, sizeof *x);
    for (size_t i = 0; i < count; i++)
        x[i] = 1;
    return x;
}

/* The 7-point Laplacian, or its pattern with every edge weighted differently. */
static bench_matrix make_grid(int side, bool varying) {
    const int n = side * side * side, steps[] = {-side * side, -side, -1, 0, 1, side, side * side};
    bench_matrix a = {n, n, bench_allocate(n + 1, sizeof(int)), bench_allocate(n, 7 * sizeof(int)),
                      bench_allocate(n, 7 * sizeof(double))};
    int at = a.offsets[0] = 0;
    for (int row = 0; row < n; row++) {
        for (int i = 0; i < 7; i++) {
            int step = steps[i], column = row + step;
            if (step && row / abs(step) % side == (step < 0 ? 0 : side - 1))
                continue;
            double weight = varying ? 0.75 + 0.25 * uniform(abs(step), row + column) : 1;
            a.columns[at] = column;
            a.values[at++] = step ? -weight : 6;
        }
        a.offsets[row + 1] = at;
    }
    return a;
}

static void add_streams(void *streams) {
    double *x = streams;
    cblas_daxpy(STREAM, 0.5, x, 1, x + STREAM, 1);
}

/* Bytes per second of y += a x, which like the kernel reads two arrays and writes one. */
static double bandwidth(void) {
    double *streams = ones(2 * (size_t)STREAM);
    double seconds = bench_time(add_streams, streams);
    free(streams);
    return 3.0 * STREAM * sizeof(double) / seconds;
}

static void multiply_plainly(void *context) {
    product *p = context;
    bench_multiply(&p->grid, p->x, p->y);
}

static void filter(void *context) {
    product *p = context;
    double half = 6 * p->a.scale; /* of the spectrum's width */
    sliced_chebyshev(&p->run, &p->a.slices, half, half, DEGREE, p->count, p->x, p->y);
}

/* One degree of the filter, on `count` vectors together. */
static double step_seconds(product *p, size_t count, int threads) {
    const bench_matrix *g = &p->grid;
    house_operator source = house_csr(HOUSE_DOUBLE, g->rows, g->offsets, g->columns, g->values, 0);
    p->run = house_run_begin(g->rows, threads, NULL);
    p->count = count;
    bench_require(matrix_open(&p->run, &source, "A", 0, &p->a), p->run.message);
    double seconds = bench_time(filter, p) / DEGREE;
    house_run_end(&p->run);
    return seconds;
}

static void print_row(int side, bool varying, double bytes_per_second) {
    product p = {.grid = make_grid(side, varying)};
    size_t n = p.grid.rows;
    p.x = ones(n * BLOCK);
    p.y = ones(n * BLOCK);
    int threads = omp_get_max_threads(), nonzeros = p.grid.offsets[n];
    double plain = bench_time(multiply_plainly, &p), single = step_seconds(&p, 1, threads);
    double serial = step_seconds(&p, BLOCK, 1), block = step_seconds(&p, BLOCK, threads);
    double bytes = (double)(p.a.slices.bytes + 3 * n * BLOCK * sizeof(double));
    double unit = 1e9 / nonzeros;
    printf("{\"grid\": \"%d³, %s\", \"nonzeros\": %d, \"CSR\": %f, \"one vector\": %f, "
           "\"block\": %f, \"GB/s\": %f, \"%% of %.1f GB/s\": %f, \"gain from threads\": %f}",
           side, varying ? "varying" : "constant", nonzeros, plain * unit, single * unit,
           block * unit / BLOCK, bytes / block / 1e9, bytes_per_second / 1e9,
           100 * bytes / block / bytes_per_second, serial / block);
    void *arrays[] = {p.grid.offsets, p.grid.columns, p.grid.values, p.x, p.y};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
}

int main(void) {
    const int sides[] = {64, 100, 128};
    double bytes_per_second = bandwidth();
    printf("{\"rows\": [");
    for (int varying = 0; varying <= 1; varying++)
        for (size_t i = 0; i < sizeof sides / sizeof *sides; i++) {
            printf("%s", varying || i ? ", " : "");
            print_row(sides[i], varying, bytes_per_second);
        }
    printf("]}\n");
    return EXIT_SUCCESS;
}
