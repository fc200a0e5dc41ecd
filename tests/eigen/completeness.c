/* Problems on which a plain Krylov method reports success and leaves an eigenvalue out. */
#include "suite.h"
#include "support/problem.h"

#include <math.h>

/* The wanted value `copies` times over, and then well separated ones that converge as quickly. */
static matrix with_copies(house_scalar scalar, size_t n, size_t copies, double sign) {
    double *values = spectrum_of(EVEN, n, 1);
    for (size_t i = 0; i < 2 * copies; i++)
        values[i] = sign * (i < copies ? 10 : 9 - 0.5 * (i - copies));
    matrix a = with_spectrum(scalar, n, values, 0);
    a.closed_form = values;
    return a;
}

START_TEST(the_check_finds_what_the_iteration_misses) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_which which = pick(&_i, 3);
    const size_t k = 12;
    problem p = pose(with_copies(scalar, 200, k, which == HOUSE_LARGEST ? 1 : -1), COSTLY, k, which,
                     HOUSE_METHOD_LANCZOS);
    const house_result *checked = expect(&p, HOUSE_OK);
    ck_assert_double_eq(checked->miss_probability, 1e-6);

    p.options.flags = HOUSE_SKIP_CHECK;
    const house_result *unchecked = expect(&p, HOUSE_OK);
    ck_assert(!unchecked->complete);
    ck_assert_msg(fabs(unchecked->values[k - 1]) < 9.5, "nothing was missed without the check");
}

/* The starting vectors are exact eigenvectors, so they pass every residual test at once. */
START_TEST(starting_vectors_that_mislead) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = 1 + pick(&_i, 2);
    const house_which which = pick(&_i, 3);
    const size_t n = method == HOUSE_METHOD_POWER ? 16 : 100, k = 3;
    const size_t first = (const size_t[]){1, k, n - k}[pick(&_i, 3)];
    const matrix a = with_spectrum(scalar, n, spectrum_of(REPEATED, n, 1), 1);
    problem p = pose(a, SPARSE, k, which, method);
    set_start(&p, columns_of(wanted_vectors(&p), first, k));
    expect(&p, HOUSE_OK);
}

/* One eigenvalue lies only a few tolerances beyond those that the start leads to. */
START_TEST(a_narrow_miss) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_which which = pick(&_i, 3);
    const size_t n = 120, k = 2;
    const double sign = which == HOUSE_SMALLEST ? -1 : 1;
    double *values = spectrum_of(EVEN, n, 0.9 * sign);
    values[0] = values[1] = sign;
    values[2] = (which == HOUSE_LARGEST ? 1 : -1) * (1 + (is_single(scalar) ? 1e-4 : 1e-11));
    problem p = pose(with_spectrum(scalar, n, values, 0), SPARSE, k, which, HOUSE_METHOD_LANCZOS);
    set_start(&p, columns_of(wanted_vectors(&p), 1, k));
    expect(&p, HOUSE_OK);
}

/* The 6-cube's second level has 6 copies and its third 15, so each k cuts through a tie. */
START_TEST(ties_at_every_k) {
    const size_t k = 1 + pick(&_i, 24);
    problem p =
        pose(grid(in_turn(k), 6, 2, 6, -1), SPARSE, k, HOUSE_SMALLEST, HOUSE_METHOD_LANCZOS);
    p.options.basis_size = 1;
    expect(&p, HOUSE_OK);
}

START_TEST(a_smaller_probability_takes_more_evidence) {
    problem p =
        pose(grid(HOUSE_DOUBLE, 2, 20, 4, -1), COSTLY, 3, HOUSE_SMALLEST, HOUSE_METHOD_LANCZOS);
    p.options.miss_probability = 1e-2;
    const size_t few = expect(&p, HOUSE_OK)->products;
    p.options.miss_probability = 1e-14;
    const house_result *strict = expect(&p, HOUSE_OK);
    ck_assert_uint_gt(strict->products, few);
    ck_assert_double_eq(strict->miss_probability, 1e-14);

    p.options.method = HOUSE_METHOD_DENSE;
    ck_assert_double_eq(expect(&p, HOUSE_OK)->miss_probability, 0);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("completeness");
    add_cases(suite, the_check_finds_what_the_iteration_misses, SCALARS * 3);
    add_cases(suite, starting_vectors_that_mislead, SCALARS * 2 * 3 * 3);
    add_cases(suite, a_narrow_miss, SCALARS * 3);
    add_cases(suite, ties_at_every_k, 24);
    add_cases(suite, a_smaller_probability_takes_more_evidence, 1);
    return suite;
}
