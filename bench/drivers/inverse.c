#include "inverse.h"

#include <houseig/mumps.h>
#include <stdlib.h>

struct bench_inverse {
    int64_t *offsets, *columns;
    double *values;
    house_operator lower;
    void *state;
};

bench_inverse *bench_inverse_create(const bench_matrix *a) {
    int64_t *offsets = bench_allocate(a->rows + 1, sizeof *offsets);
    int64_t *columns = bench_allocate(a->offsets[a->rows], sizeof *columns);
    double *values = bench_allocate(a->offsets[a->rows], sizeof *values);
    int64_t count = offsets[0] = 0;
    for (int row = 0; row < a->rows; row++) {
        for (int at = a->offsets[row]; at < a->offsets[row + 1] && a->columns[at] <= row; at++) {
            columns[count] = a->columns[at];
            values[count++] = a->values[at];
        }
        offsets[row + 1] = count;
    }
    bench_inverse *inverse = bench_allocate(1, sizeof *inverse);
    house_operator lower =
        house_csr64(HOUSE_DOUBLE, a->rows, offsets, columns, values, HOUSE_LOWER);
    *inverse = (bench_inverse){offsets, columns, values, lower, NULL};
    return inverse;
}

void bench_inverse_factor(bench_inverse *inverse) {
    const house_factorizer *mumps = house_mumps();
    double flops;
    size_t negative_count;
    house_status status = mumps->analyse(mumps->context, &inverse->lower, &inverse->state, &flops);
    if (status == HOUSE_OK)
        status = mumps->factor(inverse->state, &inverse->lower, &negative_count);
    bench_require(status == HOUSE_OK, house_status_message(status));
}

void bench_inverse_solve(const bench_inverse *inverse, double *x) {
    bench_require(house_mumps()->solve(inverse->state, 1, x) == HOUSE_OK, "a solve failed");
}

void bench_inverse_free(bench_inverse *inverse) {
    house_mumps()->release(inverse->state);
    free(inverse->offsets);
    free(inverse->columns);
    free(inverse->values);
    free(inverse);
}
