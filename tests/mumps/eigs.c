/* house_eigs through MUMPS, judged against LAPACK and closed forms. */
#include "suite.h"
#include "support/problem.h"

#include <houseig/mumps.h>

#include <math.h>

enum { ORDER = 150, SPARSE_LAYERS = 2 };

static problem factored(matrix a, size_t k, house_which which) {
    problem p = pose(a, SPARSE, k, which, HOUSE_METHOD_LANCZOS);
    p.options.factorizer = house_mumps();
    p.options.max_products = 5000; /* so that a stall fails soon */
    return p;
}

static matrix sparse_sample(house_scalar scalar, family kind) {
    return with_spectrum(scalar, ORDER, spectrum_of(kind, ORDER, 1), SPARSE_LAYERS);
}

static house_result *expect_inverted(const problem *p) {
    house_result *result = expect(p, HOUSE_OK);
    ck_assert_msg(result->inverted && result->solves > 0, "%s: not inverted", describe(p));
    return result;
}

START_TEST(nearest_values_with_every_kind_of_known_vector) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = factored(sparse_sample(scalar, REPEATED), 7, HOUSE_NEAREST);
    p.options.shift = 0.013;
    if (pick(&_i, 2))
        set_mass(&p, definite(scalar, ORDER, 3, SPARSE_LAYERS), SPARSE);
    choose_known(&p, pick(&_i, KNOWN_KINDS), 4);
    expect_inverted(&p);
}
END_TEST

START_TEST(an_interval_is_complete_by_proof) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = factored(sparse_sample(scalar, REPEATED), 0, HOUSE_INTERVAL);
    p.options.lower = -0.053;
    p.options.upper = 0.047;
    if (pick(&_i, 2))
        set_mass(&p, definite(scalar, ORDER, 3, SPARSE_LAYERS), SPARSE);
    choose_known(&p, pick(&_i, KNOWN_KINDS), 3);
    const house_result *result = expect_inverted(&p);
    ck_assert_uint_ge(result->count, 12);
    ck_assert_double_eq(result->miss_probability, 0);
}
END_TEST

/* The grid's eigenvalue 4 has as many copies as the grid has points along a side. */
START_TEST(a_shift_on_a_repeated_eigenvalue) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = factored(grid(scalar, 2, 12, 4, -1), pick(&_i, 2) ? 16 : 5, HOUSE_NEAREST);
    p.options.shift = 4;
    expect_inverted(&p);
}
END_TEST

/* Here the matrix is singular only up to rounding, so that the factorization succeeds. */
START_TEST(a_shift_on_a_computed_eigenvalue) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p =
        factored(sparse_sample(scalar, pick(&_i, 2) ? REPEATED : INDEFINITE), 6, HOUSE_NEAREST);
    p.options.shift = reference_of(&p).values[7 * pick(&_i, 5)];
    expect_inverted(&p);
}
END_TEST

START_TEST(an_interval_may_end_on_eigenvalues_or_hold_none) {
    problem p = factored(grid(HOUSE_DOUBLE, 2, 11, 4, -1), 0, HOUSE_INTERVAL);
    p.options.lower = (const double[]){3, 4, 8.5}[_i];
    p.options.upper = (const double[]){4, 4, 9}[_i];
    size_t inside = 0;
    for (size_t i = 0; i < p.a.n; i++)
        inside += p.a.closed_form[i] > p.options.lower - 1e-9 &&
                  p.a.closed_form[i] < p.options.upper + 1e-9;
    ck_assert_uint_eq(expect(&p, HOUSE_OK)->count, inside);
}
END_TEST

START_TEST(a_mass_matrix_is_factored_for_the_ends) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = factored(sparse_sample(scalar, REPEATED), 5, pick(&_i, 3));
    set_mass(&p, definite(scalar, ORDER, 1e-3, SPARSE_LAYERS), SPARSE);
    choose_known(&p, pick(&_i, 2) ? ARBITRARY : NO_KNOWN, 2);
    expect(&p, HOUSE_OK);
}
END_TEST

static matrix lumped_mass(house_scalar scalar, size_t n, double every_third) {
    const block mass = zeros(n, n);
    for (size_t i = 0; i < n; i++)
        *cell(mass, i, i) = i % 3 ? random_between(1, 2) : every_third;
    return from_block(scalar, mass);
}

START_TEST(a_lumped_mass_may_be_singular) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_which which =
        (const house_which[]){HOUSE_SMALLEST, HOUSE_NEAREST, HOUSE_INTERVAL}[pick(&_i, 3)];
    problem p = factored(grid(scalar, 2, 12, 4, -1), 6, which);
    set_mass(&p, lumped_mass(scalar, p.a.n, 0), SPARSE);
    p.options.shift = p.options.lower = 1;
    p.options.upper = 1.5;
    choose_known(&p, pick(&_i, 2) ? ARBITRARY : NO_KNOWN, 2);
    expect_inverted(&p);
}
END_TEST

START_TEST(an_indefinite_mass_is_refused) {
    problem p = factored(grid(HOUSE_DOUBLE, 2, 12, 4, -1), 3, _i);
    set_mass(&p, lumped_mass(HOUSE_DOUBLE, p.a.n, -0.5), SPARSE);
    p.options.upper = 1;
    expect(&p, HOUSE_NOT_DEFINITE);
}
END_TEST

/* Supports that are imposed by a penalty, as in many finite element codes. They leave a path with
 * fixed ends, whose lowest eigenvalue is 1e-18 of the norm. */
START_TEST(the_lowest_modes_of_a_stiff_matrix_keep_their_digits) {
    enum { FREE = 2000 };
    matrix a = grid(HOUSE_DOUBLE, 1, FREE + 2, 2, -1);
    for (entry *e = a.entries; e < a.entries + a.count; e++)
        if (e->row == e->column && (e->row == 0 || e->row == FREE + 1))
            e->value = 1e12;
    problem p = factored(a, 5, HOUSE_SMALLEST);
    p.options.method = HOUSE_METHOD_AUTO;
    p.options.max_products = 0;
    const house_result *result = solve(&p);
    ck_assert_int_eq(result->status, HOUSE_OK);
    for (size_t j = 0; j < p.k; j++) {
        const double exact = pow(2 * sin(acos(-1) * (j + 1) / (2 * (FREE + 1))), 2);
        ck_assert_double_eq_tol(result->values[j] / exact, 1, 1e-8);
    }
}
END_TEST

START_TEST(concurrent_solves_give_the_serial_bits) {
    enum { RUNS = 8 };
    problem p[2];
    const house_result *alone[2];
    for (int i = 0; i < 2; i++) {
        p[i] = factored(grid(HOUSE_DOUBLE, 2 + i, i ? 8 : 24, 6, -1), 6, HOUSE_NEAREST);
        p[i].options.shift = 3.3;
        p[i].options.threads = 1;
        alone[i] = expect_inverted(&p[i]);
    }
    house_result *results[RUNS];
#pragma omp parallel for num_threads(4)
    for (int run = 0; run < RUNS; run++) {
        const problem *mine = &p[run % 2];
        house_eigs(mine->op, mine->k, mine->which, &mine->options, &results[run]);
    }
    for (int run = 0; run < RUNS; run++) {
        ck_assert(same_bits(results[run], alone[run % 2]));
        house_result_free(results[run]);
    }
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("mumps eigs");
    const size_t scalars = SCALARS;
    add_cases(suite, nearest_values_with_every_kind_of_known_vector, scalars * 2 * KNOWN_KINDS);
    add_cases(suite, an_interval_is_complete_by_proof, scalars * 2 * KNOWN_KINDS);
    add_cases(suite, a_shift_on_a_repeated_eigenvalue, scalars * 2);
    add_cases(suite, a_shift_on_a_computed_eigenvalue, scalars * 2 * 5);
    add_cases(suite, an_interval_may_end_on_eigenvalues_or_hold_none, 3);
    add_cases(suite, a_mass_matrix_is_factored_for_the_ends, scalars * 3 * 2);
    add_cases(suite, a_lumped_mass_may_be_singular, scalars * 3 * 2);
    add_cases(suite, an_indefinite_mass_is_refused, HOUSE_INTERVAL + 1);
    add_cases(suite, the_lowest_modes_of_a_stiff_matrix_keep_their_digits, 1);
    add_cases(suite, concurrent_solves_give_the_serial_bits, 1);
    return suite;
}
