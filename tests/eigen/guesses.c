/* Hints that may be poor or wrong: preconditioners, inexact inverses and starting vectors. */
#include "suite.h"
#include "support/problem.h"

#include <lapacke.h>
#include <math.h>

/* The inverse of sign (A - shift), once each diagonal entry has grown by up to `error` of itself.
 */
static matrix rough_inverse(matrix a, double sign, double shift, double error) {
    const block x = scaled(plus(to_block(a), -shift, identity(a.n)), sign), inverse = identity(a.n);
    for (size_t i = 0; i < a.n; i++)
        *cell(x, i, i) *= 1 + random_between(0, error);
    lapack_int *pivots = scratch(a.n, sizeof *pivots);
    ck_assert_int_eq(LAPACKE_zgesv(LAPACK_COL_MAJOR, a.n, a.n, x.at, a.n, pivots, inverse.at, a.n),
                     0);
    return from_block(a.scalar, inverse);
}

START_TEST(davidson_in_every_family) {
    const family kind = pick(&_i, FAMILIES);
    const house_which which = pick(&_i, 2) ? HOUSE_SMALLEST : HOUSE_LARGEST;
    for (known_kind known = NO_KNOWN; known < KNOWN_KINDS; known++) {
        /* Enough layers that no row stays empty. */
        const matrix a =
            with_spectrum(in_turn(kind + known), 80, spectrum_of(kind, 80, 1), 2 * FULL);
        problem p = pose(a, known % 2 ? DENSE : SPARSE, 5, which, HOUSE_METHOD_DAVIDSON);
        if (known >= INEXACT && kind < OUTLIERS)
            set_mass(&p, definite(a.scalar, a.n, 2, 1), SPARSE);
        choose_known(&p, known, 2);
        p.options.max_products = kind == GRADED ? 3000 : 100000;
        if (kind == GRADED) /* products alone cannot resolve its least values */
            ck_assert_pstr_eq(judge(&p, solve(&p)), NULL);
        else
            expect(&p, HOUSE_OK);
    }
}

/* A zero in an empty row is held to the least row's scale, which can be below the rounding of
 * products with the others. Davidson may then give up, but not go wrong. */
START_TEST(davidson_on_empty_rows) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const matrix a = extended(sample(scalar, RANK_DEFICIENT, 60), 80, 0);
    problem p = pose(a, SPARSE, 5, HOUSE_SMALLEST, HOUSE_METHOD_DAVIDSON);
    if (pick(&_i, 2))
        set_mass(&p, definite(scalar, a.n, 2, 1), SPARSE);
    p.options.max_products = 3000;
    ck_assert_pstr_eq(judge(&p, solve(&p)), NULL);
}

/* The cube's triple values are more than one vector finds without the check. */
START_TEST(a_good_preconditioner_takes_few_products) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const bool smallest = pick(&_i, 2);
    const matrix a = grid(scalar, 3, 7, 6, -1);
    problem p =
        pose(a, CALLBACK, 7, smallest ? HOUSE_SMALLEST : HOUSE_LARGEST, HOUSE_METHOD_DAVIDSON);
    if (pick(&_i, 2))
        set_mass(&p, grid(scalar, 3, 7, 1, 1.0 / 64), CALLBACK);
    const matrix t = smallest ? rough_inverse(a, 1, 0, 0.05) : rough_inverse(a, -1, 13, 0.05);
    p.options.preconditioner = operator_of(t, pick(&_i, 2) ? DENSE : CALLBACK);
    const size_t helped = expect(&p, HOUSE_OK)->products;
    p.options.preconditioner = NULL;
    ck_assert_uint_lt(helped, expect(&p, HOUSE_OK)->products);
}

/* Copies converge at different times, so the first go on in the basis with residuals that are all
 * rounding. A basis that lost its orthogonality to those would fail on some seeds only. */
START_TEST(davidson_holds_its_basis_near_rounding) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = pose(grid(scalar, 3, 7, 6, -1), CALLBACK, 7, HOUSE_LARGEST, HOUSE_METHOD_DAVIDSON);
    p.options.tolerance = 30 * epsilon_of(scalar);
    p.options.seed += (uint64_t)_i;
    expect(&p, HOUSE_OK);
}

static matrix bad_preconditioner(matrix a, size_t kind) {
    const problem p = pose(a, SPARSE, 1, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    const block lowest = columns_of(wanted_vectors(&p), 0, 1), row = zeros(1, a.n);
    for (size_t i = 0; i < a.n; i++)
        row.at[i] = conj(lowest.at[i]);
    switch (kind) {
    case 0: /* favours the wrong end */
        return rough_inverse(a, -1, 8.1, 0);
    case 1: /* indefinite, and best for interior values */
        return rough_inverse(a, 1, 1.01, 0);
    case 2: /* blind to the first vector */
        return from_block(a.scalar, plus(identity(a.n), -1, times(lowest, row)));
    case 3: /* repels it */
        return from_block(a.scalar, plus(identity(a.n), -2, times(lowest, row)));
    case 4:
        return sample(a.scalar, INDEFINITE, a.n);
    default:
        return sample(a.scalar, ZERO, a.n);
    }
}

START_TEST(a_bad_preconditioner_gives_no_wrong_answer) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const bool named = pick(&_i, 2);
    const matrix a = grid(scalar, 2, 14, 4, -1);
    problem p =
        pose(a, CALLBACK, 3, HOUSE_SMALLEST, named ? HOUSE_METHOD_DAVIDSON : HOUSE_METHOD_AUTO);
    p.options.preconditioner = operator_of(bad_preconditioner(a, pick(&_i, 6)), DENSE);
    p.options.max_products = 20000;
    if (named)
        ck_assert_pstr_eq(judge(&p, solve(&p)), NULL);
    else
        expect(&p, HOUSE_OK);
}

/* A wide diagonal with weak couplings. */
START_TEST(the_diagonal_is_used_where_it_pays) {
    enum { N = 20000 };
    const house_scalar scalar = pick(&_i, 2) ? HOUSE_DOUBLE : HOUSE_COMPLEX_DOUBLE;
    const bool stored = pick(&_i, 2);
    double *entries = spectrum_of(EVEN, N, N);
    matrix a = extended(diagonal(scalar, N, entries), N, N / 2);
    a.closed_form = scratch(N, sizeof(double));
    for (size_t i = 0; i < N; i += 2) {
        add_pair(&a, i + 1, i, 0.375);
        a.closed_form[i] = entries[i] - 0.125;
        a.closed_form[i + 1] = entries[i + 1] + 0.125;
    }
    problem p = pose(a, stored ? SPARSE : CALLBACK, 4, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    p.options.flags = HOUSE_NO_FACTOR;
    p.options.diagonal = stored ? NULL : entries;
    const house_result *result = expect(&p, HOUSE_OK);
    ck_assert(result->method == HOUSE_METHOD_DAVIDSON && result->products < 300);
    set_start(&p, vectors_of(result));
    ck_assert_uint_lt(expect(&p, HOUSE_OK)->products, result->products);
}

/* Springs between two walls, of which those in the second quarter are 16 times as stiff. */
static double spring(size_t number, size_t n) { return 4 * number / n == 1 ? 16 : 1; }

static void add_chain(matrix *a, double sign, size_t first, size_t step, size_t n) {
    for (size_t i = 0, at = first; i < n; i++, at += step) {
        add_pair(a, at, at, sign * (spring(i, n) + spring(i + 1, n)));
        if (i > 0)
            add_pair(a, at, at - step, -sign * spring(i, n));
    }
}

/* A square of such chains. Its values are the sums of any two of a chain's, so most are double. */
static matrix uneven_membrane(house_scalar scalar, double sign, size_t side) {
    matrix chain = extended((matrix){.scalar = scalar}, side, 2 * side);
    matrix a = extended((matrix){.scalar = scalar}, side * side, 4 * side * side);
    add_chain(&chain, sign, 0, 1, side);
    for (size_t i = 0; i < side; i++) {
        add_chain(&a, sign, i * side, 1, side);
        add_chain(&a, sign, i, side, side);
    }
    const double *values = ascending_values(chain, (matrix){0});
    a.closed_form = scratch(a.n, sizeof(double));
    for (size_t i = 0; i < a.n; i++)
        a.closed_form[i] = values[i / side] + values[i % side];
    return disguised(a);
}

START_TEST(uneven_rows_get_a_polynomial_preconditioner) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const bool smallest = pick(&_i, 2);
    problem p = pose(uneven_membrane(scalar, smallest ? 1 : -1, 64), SPARSE, 3,
                     smallest ? HOUSE_SMALLEST : HOUSE_LARGEST, HOUSE_METHOD_AUTO);
    p.options.flags = HOUSE_NO_FACTOR;
    const house_result *helped = expect(&p, HOUSE_OK);
    ck_assert_int_eq(helped->method, HOUSE_METHOD_DAVIDSON);
    p.options.method = HOUSE_METHOD_LANCZOS;
    ck_assert_uint_lt(helped->products, expect(&p, HOUSE_OK)->products);
}

/* Close guesses stand in for the survey, so these misplace the polynomial's shift. */
START_TEST(a_polynomial_finds_what_close_guesses_skipped) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t skipped = pick(&_i, 2) ? 1 : 13;
    problem p = pose(uneven_membrane(scalar, 1, 64), SPARSE, skipped + 3, HOUSE_SMALLEST,
                     HOUSE_METHOD_AUTO);
    const block x = columns_of(vectors_of(expect(&p, HOUSE_OK)), skipped, 3);
    p.k = 3;
    p.options.flags = HOUSE_NO_FACTOR;
    set_start(&p, plus(x, 1e-8, random_block(scalar, p.a.n, p.k)));
    expect(&p, HOUSE_OK);
}

START_TEST(an_inexact_inverse_reaches_the_tolerance) {
    const double error = (const double[]){1e-10, 1e-7, 1e-4}[pick(&_i, 3)];
    const matrix a = grid(pick(&_i, 2) ? HOUSE_DOUBLE : HOUSE_COMPLEX_DOUBLE, 2, 15, 4, -1);
    problem p = pose(a, CALLBACK, 4, HOUSE_NEAREST, HOUSE_METHOD_LANCZOS);
    p.options.shift = pick(&_i, 2) ? 0 : 1.3;
    p.options.inverse = operator_of(rough_inverse(a, 1, p.options.shift, error), CALLBACK);
    expect(&p, HOUSE_OK);
}

/* The two shifts lie on either side of the midpoint of two values. */
START_TEST(an_inverse_for_a_nearby_shift_gives_the_set_that_was_asked_for) {
    const matrix a = sample(pick(&_i, SCALARS), EVEN, 100);
    const double offset = pick(&_i, 2) ? 2e-5 : -2e-5;
    problem p = pose(a, CALLBACK, 3, HOUSE_NEAREST, HOUSE_METHOD_LANCZOS);
    p.options.shift = 0.505 + offset;
    p.options.inverse = operator_of(rough_inverse(a, 1, 0.505 - offset, 0), CALLBACK);
    expect(&p, HOUSE_OK);
}

START_TEST(starting_vectors_are_used_in_full) {
    const house_scalar scalar = pick(&_i, 2) ? HOUSE_DOUBLE : HOUSE_COMPLEX_DOUBLE;
    const form shape = pick(&_i, 2) ? COSTLY : SPARSE;
    problem p = pose(grid(scalar, 3, 18, 6, -1), shape, 20, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    p.options.flags = HOUSE_NO_FACTOR;
    const house_result *cold = expect(&p, HOUSE_OK);
    set_start(&p, vectors_of(cold));
    ck_assert_uint_lt(expect(&p, HOUSE_OK)->products, cold->products / 2);
}

/* With a polynomial for each guess, and with a preconditioner. */
START_TEST(close_guesses_save_products) {
    const bool helped = pick(&_i, 2);
    const matrix a = grid(HOUSE_DOUBLE, 3, helped ? 8 : 18, 6, -1);
    problem p = pose(a, SPARSE, 20, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    p.options.flags = HOUSE_NO_FACTOR;
    p.options.tolerance = helped ? 1e-8 : 1e-7;
    if (helped) {
        p.options.method = HOUSE_METHOD_DAVIDSON;
        p.options.preconditioner = operator_of(rough_inverse(a, 1, 0, 0.05), DENSE);
    }
    const house_result *cold = expect(&p, HOUSE_OK);
    set_start(&p, plus(vectors_of(cold), 1e-6 / sqrt(a.n), random_block(a.scalar, a.n, p.k)));
    const house_result *warm = expect(&p, HOUSE_OK);
    ck_assert_int_eq(warm->method, HOUSE_METHOD_DAVIDSON);
    ck_assert_uint_lt(warm->products, cold->products * 3 / 4);
}

START_TEST(guesses_that_skip_a_level_do_not_hide_it) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = pick(&_i, 2) ? HOUSE_METHOD_AUTO : HOUSE_METHOD_DAVIDSON;
    const double error = pick(&_i, 2) ? 0 : 1e-6;
    problem p = pose(grid(scalar, 3, 14, 6, -1), SPARSE, 11, HOUSE_SMALLEST, method);
    p.options.flags = HOUSE_NO_FACTOR;
    const block x = vectors_of(expect(&p, HOUSE_OK));
    const block skipping = side_by_side(columns_of(x, 0, 2), columns_of(x, 3, 8));
    p.k = 10;
    set_start(&p, plus(skipping, error, random_block(scalar, p.a.n, p.k)));
    expect(&p, HOUSE_OK);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("guesses");
    add_cases(suite, davidson_in_every_family, FAMILIES * 2);
    add_cases(suite, davidson_on_empty_rows, SCALARS * 2);
    add_cases(suite, a_good_preconditioner_takes_few_products, SCALARS * 2 * 2 * 2);
    add_cases(suite, davidson_holds_its_basis_near_rounding, SCALARS * 6);
    add_cases(suite, a_bad_preconditioner_gives_no_wrong_answer, SCALARS * 2 * 6);
    add_cases(suite, the_diagonal_is_used_where_it_pays, 2 * 2);
    add_cases(suite, uneven_rows_get_a_polynomial_preconditioner, SCALARS * 2);
    add_cases(suite, a_polynomial_finds_what_close_guesses_skipped, SCALARS * 2);
    add_cases(suite, an_inexact_inverse_reaches_the_tolerance, 3 * 2 * 2);
    add_cases(suite, an_inverse_for_a_nearby_shift_gives_the_set_that_was_asked_for, SCALARS * 2);
    add_cases(suite, starting_vectors_are_used_in_full, 2 * 2);
    add_cases(suite, close_guesses_save_products, 2);
    add_cases(suite, guesses_that_skip_a_level_do_not_hide_it, SCALARS * 2 * 2);
    return suite;
}
