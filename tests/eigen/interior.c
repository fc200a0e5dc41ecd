/* The pairs nearest to a shift, and all pairs in an interval. */
#include "suite.h"
#include "support/problem.h"

#include <math.h>

static const house_method methods[] = {HOUSE_METHOD_AUTO, HOUSE_METHOD_LANCZOS, HOUSE_METHOD_DENSE};

/* Lanczos needs room, or its basis would simply fill the space. */
static size_t order_for(house_method method) { return method == HOUSE_METHOD_LANCZOS ? 80 : 24; }

static problem nearest(matrix a, form shape, size_t k, double shift, house_method method) {
    problem p = pose(a, shape, k, HOUSE_NEAREST, method);
    p.options.shift = shift;
    return p;
}

static problem interval(matrix a, double lower, double upper, house_method method) {
    problem p = pose(a, SPARSE, 0, HOUSE_INTERVAL, method);
    p.options.lower = lower;
    p.options.upper = upper;
    return p;
}

START_TEST(nearest_in_every_family) {
    const family kind = pick(&_i, FAMILIES);
    const house_method method = methods[pick(&_i, COUNT(methods))];
    for (known_kind known = NO_KNOWN; known < KNOWN_KINDS; known++) {
        const matrix a = sample(in_turn(kind + known), kind, order_for(method));
        problem p = nearest(a, known % 2 ? DENSE : SPARSE, 5, 0.21, method);
        choose_known(&p, known, 2);
        expect(&p, HOUSE_OK);
    }
}

START_TEST(nearest_by_power_iteration) {
    const problem p =
        nearest(sample(pick(&_i, SCALARS), REPEATED, 30), SPARSE, 4, 0.13, HOUSE_METHOD_POWER);
    ck_assert(expect(&p, HOUSE_OK)->inverted);
}

/* 4 is an eigenvalue of the grid nine times over, and the spectrum is symmetric about it. */
START_TEST(shifts_on_near_and_far_from_the_spectrum) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const double shifts[] = {4, 4 + 8 * epsilon_of(scalar), 4 - 1e-9, 4 - 1e-4, -30, 1e4};
    const double shift = shifts[pick(&_i, COUNT(shifts))];
    const size_t k = pick(&_i, 2) ? 2 : 14;
    problem p = nearest(grid(scalar, 2, 9, 4, -1), SPARSE, k, shift, HOUSE_METHOD_LANCZOS);
    expect(&p, HOUSE_OK);
    p.options.factorizer = &make_factorizer()->hooks;
    expect(&p, HOUSE_OK);
}

START_TEST(a_shift_on_a_known_eigenvalue) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const matrix a = with_spectrum(scalar, 128, spectrum_of(EVEN, 128, 1), 2 * pick(&_i, 2));
    problem p = nearest(a, SPARSE, 3, 0.5, HOUSE_METHOD_LANCZOS);
    choose_known(&p, pick(&_i, KNOWN_KINDS), 1);
    expect(&p, HOUSE_OK);
}

START_TEST(the_users_inverse) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const known_kind known = pick(&_i, KNOWN_KINDS);
    problem p = nearest(sample(scalar, REPEATED, 60), CALLBACK, 5, 0.125, HOUSE_METHOD_LANCZOS);
    if (pick(&_i, 2))
        set_mass(&p, grid(scalar, 1, 60, 1, 0.0625), CALLBACK);
    choose_known(&p, known, 2);
    set_inverse(&p, nth_form((known + scalar) % BASIC_FORMS));
    const house_result *result = expect(&p, HOUSE_OK);
    ck_assert(result->inverted && result->shift == p.options.shift && result->solves >= p.k);
}

/* The inverse belongs to another shift, so its dominant pairs are true pairs but the wrong ones. */
START_TEST(a_wrong_inverse_is_no_success) {
    problem p =
        nearest(sample(pick(&_i, SCALARS), EVEN, 60), CALLBACK, 3, 0.705, HOUSE_METHOD_LANCZOS);
    set_inverse(&p, CALLBACK);
    p.options.shift = 0.205;
    p.options.max_products = 5000;
    ck_assert_pstr_eq(judge(&p, solve(&p)), NULL);
}

START_TEST(an_interval_in_every_family) {
    const family kind = pick(&_i, FAMILIES);
    const house_method method = methods[pick(&_i, COUNT(methods))];
    for (known_kind known = NO_KNOWN; known < KNOWN_KINDS; known++) {
        const matrix a = sample(in_turn(kind + known), kind, order_for(method));
        problem p = interval(a, -0.35, 0.21, method);
        if (known % 2)
            set_mass(&p, definite(a.scalar, a.n, 2, 1), SPARSE);
        choose_known(&p, known, 2);
        ck_assert_double_eq(expect(&p, HOUSE_OK)->miss_probability, 0);
    }
}

/* The eigenvalues are the integers 1 to 64, exactly, and the interval is closed. */
START_TEST(the_ends_of_an_interval) {
    static const struct {
        double lower, upper;
        size_t count;
    } rows[] = {{10, 20, 11},        {10, 10, 1},         {10.25, 10.75, 0},
                {-9, 0, 0},          {70, 80, 0},         {-1e6, 1e6, 64},
                {-INFINITY, 3.5, 3}, {60.5, INFINITY, 4}, {9.5, 30.5, 21}};
    const house_scalar scalar = pick(&_i, SCALARS);
    const matrix a = with_spectrum(scalar, 64, spectrum_of(EVEN, 64, 64), 0);
    const house_method method = methods[pick(&_i, COUNT(methods))];
    const size_t row = pick(&_i, COUNT(rows));
    const problem p = interval(a, rows[row].lower, rows[row].upper, method);
    ck_assert_uint_eq(expect(&p, HOUSE_OK)->count, rows[row].count);
}

/* The lower end is there only to take in a zero. */
START_TEST(a_lopsided_interval_around_zero) {
    const house_scalar scalar = pick(&_i, 2) ? HOUSE_DOUBLE : HOUSE_COMPLEX_DOUBLE;
    const problem p =
        interval(disguised(grid(scalar, 2, 20, 4, -1)), -1e-17, 0.9, HOUSE_METHOD_LANCZOS);
    expect(&p, HOUSE_OK);
}

START_TEST(a_wide_interval_with_a_factorizer) {
    const house_scalar scalar = pick(&_i, SCALARS);
    test_factorizer *factorizer = make_factorizer();
    problem p = interval(disguised(grid(scalar, 3, 5, 6, -1)), 3.1, 6.9, HOUSE_METHOD_LANCZOS);
    p.options.factorizer = &factorizer->hooks;
    ck_assert_uint_gt(expect(&p, HOUSE_OK)->count, 50);
    ck_assert(factorizer->fault.calls && !factorizer->live_states && !factorizer->contract_broken);
}

/* The square of a path's Laplacian: a beam, whose lowest values are 1e-9 of its norm. */
START_TEST(stiff_modes_come_out_in_their_own_digits) {
    const house_scalar scalar = pick(&_i, 2) ? HOUSE_DOUBLE : HOUSE_COMPLEX_DOUBLE;
    const matrix path = grid(scalar, 1, 250, 2, -1);
    problem p = pose(from_block(scalar, apply(path, to_block(path))), SPARSE, 3, HOUSE_SMALLEST,
                     HOUSE_METHOD_AUTO);
    p.options.factorizer = &make_factorizer()->hooks;
    const house_result *result = expect(&p, HOUSE_OK);
    for (size_t j = 0; j < p.k; j++)
        ck_assert_double_eq_tol(result->values[j] / pow(path.closed_form[j], 2), 1, 1e-6);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("interior");
    add_cases(suite, nearest_in_every_family, FAMILIES * COUNT(methods));
    add_cases(suite, nearest_by_power_iteration, SCALARS);
    add_cases(suite, shifts_on_near_and_far_from_the_spectrum, SCALARS * 6 * 2);
    add_cases(suite, a_shift_on_a_known_eigenvalue, SCALARS * 2 * KNOWN_KINDS);
    add_cases(suite, the_users_inverse, SCALARS * KNOWN_KINDS * 2);
    add_cases(suite, a_wrong_inverse_is_no_success, SCALARS);
    add_cases(suite, an_interval_in_every_family, FAMILIES * COUNT(methods));
    add_cases(suite, the_ends_of_an_interval, SCALARS * COUNT(methods) * 9);
    add_cases(suite, a_lopsided_interval_around_zero, 2);
    add_cases(suite, a_wide_interval_with_a_factorizer, SCALARS);
    add_cases(suite, stiff_modes_come_out_in_their_own_digits, 2);
    return suite;
}
