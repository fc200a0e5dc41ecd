/* A vector may pass the tolerance, and still be too rough to deflate: beside a far smaller value, a
 * vague twin, or a shift. */
#include "suite.h"
#include "support/problem.h"

#include <math.h>

enum { SIDE = 24, BUDGET = 20000 };

static block disturbed(house_scalar scalar, block x, double error) {
    return plus(x, error / sqrt((double)x.rows), random_block(scalar, x.rows, x.columns));
}

/* The Laplacian of a grid that nothing holds, whose least value is exactly 0. */
static matrix free_grid(house_scalar scalar) {
    const matrix held = grid(scalar, 2, SIDE, 4, -1);
    matrix a = extended(held, held.n, held.n);
    for (size_t i = 0; i < a.n; i++) {
        const size_t row = i / SIDE, column = i % SIDE;
        add_pair(&a, i, i, -(row % (SIDE - 1) == 0) - (column % (SIDE - 1) == 0));
    }
    return a;
}

START_TEST(a_shift_on_the_value_of_a_guess) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const matrix a = with_spectrum(scalar, 400, spectrum_of(INDEFINITE, 400, 1), 3);
    problem p = pose(a, SPARSE, 4, HOUSE_NEAREST, HOUSE_METHOD_LANCZOS);
    p.options.tolerance = 1e-4;
    p.options.max_products = BUDGET;
    p.options.shift = ascending_values(a, p.mass)[20 + 30 * pick(&_i, 3)];
    const block wanted = wanted_vectors(&p);
    set_start(&p, disturbed(scalar, columns_of(wanted, 0, p.k), 5e-5));
    set_known(&p, columns_of(wanted, 200, 2), 2); /* so that the check is by solves, not a count */
    ck_assert_uint_lt(expect(&p, HOUSE_OK)->solves, 100);
}

/* The upper end is found first, and only as well as its own values need. */
START_TEST(a_zero_at_one_of_both_ends) {
    const house_scalar scalar = pick(&_i, 2) ? HOUSE_DOUBLE : HOUSE_COMPLEX_DOUBLE;
    problem p = pose(free_grid(scalar), pick(&_i, 2) ? SPARSE : CALLBACK, 8 + 6 * pick(&_i, 2),
                     HOUSE_BOTH_ENDS, HOUSE_METHOD_LANCZOS);
    p.options.tolerance = 1e-4;
    const double *all = ascending_values(p.a, p.mass);
    const house_result *r = solve(&p);
    ck_assert_msg(r->status == HOUSE_OK, "%s", r->message);
    for (size_t j = 0; j < p.k; j++) {
        const double truth = j < p.k / 2 ? all[p.a.n - 1 - j] : all[j - p.k / 2];
        ck_assert_double_eq_tol(r->values[j], truth, 1e-4 * truth + 1e-12);
    }
}

/* In float a plate's lowest values are vague, and the second is double. */
START_TEST(a_vague_twin_from_a_rough_guess) {
    const house_scalar scalar = pick(&_i, 2) ? HOUSE_FLOAT : HOUSE_COMPLEX_FLOAT;
    const block membrane = to_block(grid(scalar, 2, 16 + 2 * pick(&_i, 4), 4, -1));
    problem p = pose(from_block(scalar, times(membrane, membrane)), SPARSE, 4, HOUSE_SMALLEST,
                     HOUSE_METHOD_AUTO);
    const double error = pick(&_i, 2) ? 1e-5 : 3e-6;
    set_start(&p, disturbed(scalar, columns_of(wanted_vectors(&p), 0, p.k), error));
    expect(&p, HOUSE_OK);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("rough");
    add_cases(suite, a_shift_on_the_value_of_a_guess, SCALARS * 3);
    add_cases(suite, a_zero_at_one_of_both_ends, 2 * 2 * 2);
    add_cases(suite, a_vague_twin_from_a_rough_guess, 2 * 4 * 2);
    return suite;
}
