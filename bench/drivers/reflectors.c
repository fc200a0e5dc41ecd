/* The cost of clearing one vector of known directions: into the deflation space's complement and
 * back, against classical Gram-Schmidt done twice. Prints the rows of a table as JSON. */
#include "driver.h"

#include <houseig/space.h>

#include <cblas.h>
#include <lapacke.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 20000, MOST_KNOWN = 200 };

typedef struct deflation {
    int count;
    house_space *space;
    double *known, *x, *scratch;
} deflation;

static void reflect(void *context) {
    deflation *d = context;
    bench_require(house_space_to_complement(d->space, 1, d->x, d->scratch) == HOUSE_OK &&
                      house_space_from_complement(d->space, 1, d->scratch, d->x) == HOUSE_OK,
                  "the reflectors failed");
}

static void project_twice(void *context) {
    deflation *d = context;
    for (int pass = 0; pass < 2; pass++) {
        cblas_dgemv(CblasColMajor, CblasTrans, N, d->count, 1, d->known, N, d->x, 1, 0, d->scratch,
                    1);
        cblas_dgemv(CblasColMajor, CblasNoTrans, N, d->count, -1, d->known, N, d->scratch, 1, 1,
                    d->x, 1);
    }
}

int main(void) {
    enum { NORMAL = 3 };
    static double known[N * MOST_KNOWN], x[N], scratch[N];
    lapack_int seed[] = {1, 3, 5, 7};
    LAPACKE_dlarnv(NORMAL, seed, N, x);
    LAPACKE_dlarnv(NORMAL, seed, N * MOST_KNOWN, known);
    LAPACKE_dgeqrf(LAPACK_COL_MAJOR, N, MOST_KNOWN, known, N, scratch);
    LAPACKE_dorgqr(LAPACK_COL_MAJOR, N, MOST_KNOWN, MOST_KNOWN, known, N, scratch);

    const int counts[] = {1, 20, MOST_KNOWN};
    printf("{\"rows\": [");
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
        deflation d = {.count = counts[i], .known = known, .x = x, .scratch = scratch};
        bench_require(house_space_create(HOUSE_DOUBLE, N, &d.space) == HOUSE_OK &&
                          house_space_append(d.space, d.count, known) == HOUSE_OK,
                      "cannot make the space");
        double ours = bench_time(reflect, &d), theirs = bench_time(project_twice, &d);
        printf("%s{\"known vectors\": %d, \"reflectors, µs\": %f, \"Gram-Schmidt twice, µs\": %f, "
               "\"ratio\": %f}",
               i ? ", " : "", d.count, 1e6 * ours, 1e6 * theirs, ours / theirs);
        house_space_free(d.space);
    }
    printf("]}\n");
    return EXIT_SUCCESS;
}
