/* Whatever the split, the pairs are those of LAPACK and of the serial solver. */
#include "ranks.h"
#include "suite.h"

#include <math.h>

static house_result *expect_success(const problem *p, split how) {
    const share s = share_of(p, how);
    return expect_shared(p, &s, HOUSE_OK);
}

START_TEST(repeated_values_match_the_serial_ones) {
    const problem p =
        pose(grid(HOUSE_DOUBLE, 3, 5, 6, -1), CALLBACK, 7, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    const house_result *shared = expect_success(&p, _i), *serial = expect(&p, HOUSE_OK);
    for (size_t j = 0; j < p.k; j++)
        ck_assert_double_eq_tol(shared->values[j], serial->values[j], 1e-12 * serial->norm);
}
END_TEST

/* Five reflectors, so that with most splits their pivot rows lie on several ranks. */
START_TEST(every_scalar_type_deflates_known_vectors) {
    const house_scalar scalar = _i % SCALARS;
    problem p = pose(sample(scalar, REPEATED, 45), CALLBACK, 4, _i % 3, HOUSE_METHOD_LANCZOS);
    choose_known(&p, EXACT + _i / SPLITS % (KNOWN_KINDS - EXACT), 5);
    expect_success(&p, _i % SPLITS);
}
END_TEST

START_TEST(power_iteration_finds_both_copies) {
    double *values = spectrum_of(EVEN, 20, 0.01);
    values[0] = 2;
    values[1] = values[2] = 1;
    const matrix a = with_spectrum(_i % SCALARS, 20, values, FULL);
    problem p = pose(a, CALLBACK, 2, HOUSE_MAGNITUDE, HOUSE_METHOD_POWER);
    choose_known(&p, EXACT, 1);
    expect_success(&p, _i);
}
END_TEST

/* The wanted values are so close, beside the norm, that the solver turns to its filter. */
START_TEST(a_slow_problem_converges) {
    const problem p =
        pose(grid(HOUSE_DOUBLE, 1, 300, 2, -1), CALLBACK, 2, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    expect_success(&p, UNEVEN);
}
END_TEST

START_TEST(a_mass_matrix_and_a_shift_use_the_given_inverse) {
    const house_scalar scalar = _i % 2 ? HOUSE_COMPLEX_DOUBLE : HOUSE_DOUBLE;
    const house_which which = _i < 2 ? HOUSE_LARGEST : HOUSE_NEAREST;
    problem p = pose(sample(scalar, REPEATED, 40), CALLBACK, 3, which, HOUSE_METHOD_AUTO);
    p.options.shift = 0.01;
    if (_i < 4)
        set_mass(&p, definite(scalar, p.a.n, 1, FULL), CALLBACK);
    set_inverse(&p, CALLBACK);
    choose_known(&p, _i % 2 ? EXACT : ARBITRARY, 2);
    expect_success(&p, _i);
}
END_TEST

START_TEST(a_mass_matrix_needs_no_inverse) {
    problem p = pose(sample(HOUSE_DOUBLE, EVEN, 24), CALLBACK, 2, HOUSE_LARGEST, HOUSE_METHOD_AUTO);
    set_mass(&p, definite(HOUSE_DOUBLE, p.a.n, 1, FULL), CALLBACK);
    expect_success(&p, LAST_EMPTY);
}
END_TEST

START_TEST(the_diagonal_preconditions_on_any_split) {
    enum { ORDER = 300 };
    const house_scalar scalar = _i % 2 ? HOUSE_COMPLEX_DOUBLE : HOUSE_DOUBLE;
    const block a = to_block(grid(scalar, 1, ORDER, 0, -1));
    double *diagonal = scratch(ORDER, sizeof *diagonal);
    for (size_t i = 0; i < ORDER; i++)
        *cell(a, i, i) = diagonal[i] = (double)(i * i);
    problem p = pose(from_block(scalar, a), CALLBACK, 3, HOUSE_SMALLEST, HOUSE_METHOD_DAVIDSON);
    p.options.diagonal = diagonal;
    ck_assert_uint_lt(expect_success(&p, _i)->products, ORDER / 2);
}
END_TEST

START_TEST(interior_values_need_an_inverse) {
    const house_which which = _i ? HOUSE_INTERVAL : HOUSE_NEAREST;
    const problem p = pose(sample(HOUSE_DOUBLE, EVEN, 24), CALLBACK, 2, which, HOUSE_METHOD_AUTO);
    const share s = share_of(&p, UNEVEN);
    expect_shared(&p, &s, HOUSE_NEEDS_SOLVER);
}
END_TEST

START_TEST(breakdowns_and_tiny_problems_end_well) {
    const size_t n = (const size_t[]){1, 2, 3, 7, 30}[_i];
    const problem p = pose(sample(HOUSE_DOUBLE, THREE_VALUES, n), CALLBACK, n < 12 ? n : 12,
                           HOUSE_LARGEST, HOUSE_METHOD_AUTO);
    expect_success(&p, _i);
}
END_TEST

START_TEST(starting_vectors_are_divided_like_the_rows) {
    problem p = pose(sample(HOUSE_DOUBLE, EVEN, 90), CALLBACK, 3, HOUSE_LARGEST, HOUSE_METHOD_AUTO);
    const size_t cold = expect_success(&p, FIRST_EMPTY)->products;
    set_start(&p, columns_of(wanted_vectors(&p), 0, p.k));
    ck_assert_uint_lt(expect_success(&p, FIRST_EMPTY)->products, cold);
}
END_TEST

/* After so few products the vector still depends on where it started. */
START_TEST(the_random_start_does_not_depend_on_the_split) {
    const house_scalar scalar = _i % 2 ? HOUSE_COMPLEX_DOUBLE : HOUSE_DOUBLE;
    problem p = pose(grid(scalar, 1, 200, 2, -1), CALLBACK, 1, HOUSE_LARGEST, HOUSE_METHOD_LANCZOS);
    p.options.max_products = 30;
    p.options.seed = 5;
    const share s = share_of(&p, _i);
    const house_result *shared = expect_shared(&p, &s, HOUSE_BUDGET_SPENT);
    const house_result *serial = expect(&p, HOUSE_BUDGET_SPENT);
    ck_assert_uint_eq(shared->count, 1);
    ck_assert_double_gt(shared->residuals[0], 1e-4);
    ck_assert_double_lt(distance(vectors_of(shared), vectors_of(serial)), 1e-9);
}
END_TEST

START_TEST(each_communicator_has_its_own_problem) {
    const size_t k = 1 + this_rank() % 2;
    const problem p =
        pose(sample(HOUSE_DOUBLE, EVEN, 30), CALLBACK, k, HOUSE_LARGEST, HOUSE_METHOD_AUTO);
    house_result *result;
    const house_status status = house_mpi_eigs(MPI_COMM_SELF, p.op, k, p.which, NULL, &result);
    const bool wrong = status != HOUSE_OK || judge(&p, result);
    house_result_free(result);
    ck_assert(!on_any_rank(wrong));
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_on_all_ranks("mpi solve");
    add_cases(suite, repeated_values_match_the_serial_ones, SPLITS);
    add_cases(suite, every_scalar_type_deflates_known_vectors, (size_t)SCALARS * SPLITS);
    add_cases(suite, power_iteration_finds_both_copies, SPLITS);
    add_cases(suite, a_slow_problem_converges, 1);
    add_cases(suite, a_mass_matrix_and_a_shift_use_the_given_inverse, SPLITS);
    add_cases(suite, a_mass_matrix_needs_no_inverse, 1);
    add_cases(suite, the_diagonal_preconditions_on_any_split, SPLITS);
    add_cases(suite, interior_values_need_an_inverse, 2);
    add_cases(suite, breakdowns_and_tiny_problems_end_well, SPLITS);
    add_cases(suite, starting_vectors_are_divided_like_the_rows, 1);
    add_cases(suite, the_random_start_does_not_depend_on_the_split, SPLITS);
    add_cases(suite, each_communicator_has_its_own_problem, 1);
    return suite;
}
