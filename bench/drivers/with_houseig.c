/* houseig with default options but the tolerance. */
#include "driver.h"

#include <houseig/eigen.h>

static const house_scalar scalar =
    sizeof(bench_scalar) == sizeof(double) ? HOUSE_DOUBLE : HOUSE_COMPLEX_DOUBLE;

static house_operator describe(const bench_matrix *a) {
    if (!a->offsets)
        return house_dense(scalar, a->rows, a->values, 0, HOUSE_LOWER | HOUSE_COLUMN_MAJOR);
    return house_csr(scalar, a->rows, a->offsets, a->columns, a->values, 0);
}

static int multiply(void *matrix, size_t n, size_t count, const void *x, void *y) {
    for (size_t j = 0; j < count; j++)
        bench_multiply(matrix, (const bench_scalar *)x + j * n, (bench_scalar *)y + j * n);
    return 0;
}

void bench_solve(const bench_problem *problem) {
    static const house_which which[] = {[BENCH_SMALLEST] = HOUSE_SMALLEST,
                                        [BENCH_LARGEST] = HOUSE_LARGEST,
                                        [BENCH_NEAREST] = HOUSE_NEAREST};
    house_operator a = describe(&problem->a), mass = describe(&problem->mass);
    if (problem->costly)
        a = house_callback(scalar, a.n, multiply, (void *)&problem->a, HOUSE_COSTLY);
    house_options options = house_default_options();
    options.tolerance = problem->tol;
    options.known = problem->known.values;
    options.known_count = problem->known.cols;
    options.mass = mass.n ? &mass : NULL;
    options.shift = problem->shift;

    house_result *result;
    bench_start();
    house_status status = house_eigs(&a, problem->k, which[problem->which], &options, &result);
    bench_require(result, house_status_message(status));
    bench_require(status == HOUSE_OK, result->message);
    bench_products = result->inverted ? result->solves : result->products;
    bench_stop((int)result->count, result->values, result->vectors);
    house_result_free(result);
}
