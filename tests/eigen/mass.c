/* A x = lambda B x. */
#include "suite.h"
#include "support/problem.h"

START_TEST(definite_mass) {
    const house_method method = pick(&_i, 4);
    const house_which which = pick(&_i, 3);
    const size_t n = method == HOUSE_METHOD_POWER ? 8 : 75;
    for (known_kind known = NO_KNOWN; known < KNOWN_KINDS; known++) {
        const house_scalar scalar = in_turn(known + which);
        problem p = pose(sample(scalar, REPEATED, n), SPARSE, 4, which, method);
        set_mass(&p, definite(scalar, n, 3, 2), known % 2 ? DENSE : SPARSE);
        choose_known(&p, known, 3);
        expect(&p, HOUSE_OK);
    }
}

/* A = C^H D C and B = C^H C have the eigenvalues of D, repeats included. */
static problem congruent(house_scalar scalar, family kind, size_t n, size_t k, house_which which) {
    const block c = to_block(definite(scalar, n, 1, 2));
    const block a = adjoint_times(c, apply(sample(scalar, kind, n), c));
    problem p = pose(from_block(scalar, a), DENSE, k, which, HOUSE_METHOD_LANCZOS);
    set_mass(&p, from_block(scalar, adjoint_times(c, c)), DENSE);
    return p;
}

START_TEST(every_family_as_a_pencil) {
    const family kind = pick(&_i, FAMILIES);
    const house_which which = pick(&_i, 3);
    problem p = congruent(in_turn(kind + which + 2), kind, 80, 7, which);
    expect(&p, HOUSE_OK);
    set_start(&p, columns_of(wanted_vectors(&p), 1, p.k));
    expect(&p, HOUSE_OK);
}

START_TEST(extreme_scales) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const double huge = huge_of(scalar);
    const double scales[][2] = {{huge, huge}, {1 / huge, 1 / huge}, {1, huge}, {1, 1 / huge}};
    const double *scale = scales[pick(&_i, COUNT(scales))];
    const house_method method = pick(&_i, 2) ? HOUSE_METHOD_LANCZOS : HOUSE_METHOD_DENSE;
    const size_t n = 50;
    const matrix a = with_spectrum(scalar, n, spectrum_of(EVEN, n, scale[0]), 2);
    problem p = pose(a, SPARSE, 3, pick(&_i, 2) ? HOUSE_NEAREST : HOUSE_LARGEST, method);
    set_mass(&p, definite(scalar, n, scale[1], 2), SPARSE);
    choose_known(&p, ARBITRARY, 2);
    p.options.shift = scale[0] / scale[1];
    expect(&p, HOUSE_OK);
}

START_TEST(the_users_inverse_of_the_mass) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_which which = pick(&_i, 3);
    const form shape = nth_form((scalar + which) % BASIC_FORMS);
    problem p = congruent(scalar, REPEATED, 60, 5, which);
    p.op = operator_of(p.a, shape);
    set_mass(&p, p.mass, shape);
    set_inverse(&p, CALLBACK);
    choose_known(&p, EXACT, 2);
    const size_t solves = expect(&p, HOUSE_OK)->solves;
    ck_assert_uint_eq(solves, fault_of(p.options.inverse)->vectors);
}

START_TEST(a_factorizer_for_the_mass) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = pose(grid(scalar, 2, 7, 4, -1), SPARSE, 5, pick(&_i, 3), HOUSE_METHOD_LANCZOS);
    test_factorizer *factorizer = make_factorizer();
    set_mass(&p, definite(scalar, p.a.n, 1, 1), SPARSE);
    p.options.factorizer = &factorizer->hooks;
    expect(&p, HOUSE_OK);
    ck_assert(factorizer->fault.calls && !factorizer->live_states && !factorizer->contract_broken);
}

static problem lumped_chain(house_scalar scalar, size_t n, house_which which, house_method method) {
    problem p = pose(grid(scalar, 1, n, 2.5, -1), SPARSE, 5, which, method);
    set_mass(&p, lumped(scalar, n), SPARSE);
    p.options.shift = p.options.lower = 1.5;
    p.options.upper = 2.5;
    return p;
}

START_TEST(singular_mass_with_a_shift) {
    static const house_which wanted[] = {HOUSE_NEAREST, HOUSE_INTERVAL, HOUSE_SMALLEST};
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_which which = wanted[pick(&_i, COUNT(wanted))];
    const house_method method = pick(&_i, 2);
    problem p = lumped_chain(scalar, pick(&_i, 2) ? 90 : 12, which, method);
    const block found = vectors_of(expect(&p, HOUSE_OK));
    ck_assert_uint_ge(found.columns, 1);
    set_known(&p, columns_of(found, 0, 1), 1);
    expect(&p, HOUSE_OK);
    choose_known(&p, ARBITRARY, 2);
    expect(&p, HOUSE_OK);
}

START_TEST(no_more_pairs_than_are_finite) {
    problem p = lumped_chain(pick(&_i, SCALARS), 12, HOUSE_NEAREST, HOUSE_METHOD_AUTO);
    p.k = 8;
    expect(&p, HOUSE_OK);
    p.k = 9;
    const house_result *result = solve(&p);
    ck_assert_int_ne(result->status, HOUSE_OK);
    ck_assert_pstr_eq(judge(&p, result), NULL);
}

START_TEST(singular_mass_without_a_shift) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const problem p = lumped_chain(scalar, 30, HOUSE_LARGEST, pick(&_i, 4));
    expect(&p, HOUSE_NOT_DEFINITE);
}

/* One small negative eigenvalue, which no diagonal entry gives away. */
START_TEST(indefinite_mass) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = pick(&_i, 4);
    const house_which which = pick(&_i, 5);
    const size_t n = 40;
    double *masses = spectrum_of(EVEN, n, 1);
    masses[0] = -0.01;
    problem p = pose(sample(scalar, EVEN, n), SPARSE, 3, which, method);
    set_mass(&p, with_spectrum(scalar, n, masses, FULL), SPARSE);
    p.options.shift = p.options.upper = 0.5;
    expect(&p, HOUSE_NOT_DEFINITE);
}

/* A free chain: A is singular, and its null vector is the rigid motion. */
START_TEST(a_free_structure) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t n = 120;
    const block a = to_block(grid(scalar, 1, n, 2, -1)), rigid = zeros(n, 1);
    *cell(a, 0, 0) = *cell(a, n - 1, n - 1) = 1;
    for (size_t i = 0; i < n; i++)
        rigid.at[i] = 1;
    problem p = pose(from_block(scalar, a), SPARSE, 4,
                     pick(&_i, 2) ? HOUSE_NEAREST : HOUSE_SMALLEST, pick(&_i, 2));
    set_mass(&p, grid(scalar, 1, n, 4, 1), SPARSE);
    expect(&p, HOUSE_OK);
    set_known(&p, rigid, 1);
    expect(&p, HOUSE_OK);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("mass");
    add_cases(suite, definite_mass, 4 * 3);
    add_cases(suite, every_family_as_a_pencil, FAMILIES * 3);
    add_cases(suite, extreme_scales, SCALARS * 4 * 2 * 2);
    add_cases(suite, the_users_inverse_of_the_mass, SCALARS * 3);
    add_cases(suite, a_factorizer_for_the_mass, SCALARS * 3);
    add_cases(suite, singular_mass_with_a_shift, SCALARS * 3 * 2 * 2);
    add_cases(suite, no_more_pairs_than_are_finite, SCALARS);
    add_cases(suite, singular_mass_without_a_shift, SCALARS * 4);
    add_cases(suite, indefinite_mass, SCALARS * 4 * 5);
    add_cases(suite, a_free_structure, SCALARS * 2 * 2);
    return suite;
}
