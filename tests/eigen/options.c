/* Starting vectors, tolerances, limits, progress and repeatability. */
#include "suite.h"
#include "support/problem.h"

#include <math.h>
#include <omp.h>

/* The lowest pairs of a grid, small enough for the method to be quick. */
static problem lowest_modes(house_scalar scalar, house_method method, form shape) {
    const size_t side = method == HOUSE_METHOD_LANCZOS ? 12 : 5;
    return pose(grid(scalar, 2, side, 4, -1), shape, 4, HOUSE_SMALLEST, method);
}

START_TEST(options_may_be_left_out) {
    const problem p = lowest_modes(pick(&_i, SCALARS), HOUSE_METHOD_AUTO, SPARSE);
    house_result *result;
    ck_assert_int_eq(house_eigs(p.op, p.k, p.which, NULL, &result), HOUSE_OK);
    ck_assert(same_bits(result, expect(&p, HOUSE_OK)));
    house_result_free(result);
    house_result_free(NULL);
}

START_TEST(good_starting_vectors_save_products) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = lowest_modes(scalar, 1 + pick(&_i, 2), COSTLY);
    p.options.flags = HOUSE_SKIP_CHECK;
    const house_result *cold = expect(&p, HOUSE_OK);
    set_start(&p, vectors_of(cold));
    ck_assert_uint_lt(expect(&p, HOUSE_OK)->products, cold->products);
}

START_TEST(any_starting_vectors_will_do) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = 1 + pick(&_i, 3);
    const size_t n = method == HOUSE_METHOD_POWER ? 12 : 70;
    problem p = pose(sample(scalar, REPEATED, n), SPARSE, 3, HOUSE_LARGEST, method);
    choose_known(&p, EXACT, 2);
    const block guess = random_block(scalar, n, 2);
    const block starts[] = {zeros(n, 3),
                            p.known,
                            with_dependents(scalar, guess),
                            scaled(guess, huge_of(scalar)),
                            scaled(guess, 1 / huge_of(scalar)),
                            random_block(scalar, n, n + 5)};
    for (size_t i = 0; i < COUNT(starts); i++) {
        set_start(&p, starts[i]);
        expect(&p, HOUSE_OK);
    }
}

/* The closed form makes each round answer to the undeflated spectrum. */
START_TEST(k_more_until_none_are_left) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = 1 + pick(&_i, 3);
    const matrix a = grid(scalar, 2, method == HOUSE_METHOD_POWER ? 4 : 10, 4, -1);
    problem p = pose(a, SPARSE, a.n / 4, HOUSE_SMALLEST, method);
    while (p.known_rank < a.n) {
        const block found = vectors_of(expect(&p, HOUSE_OK));
        set_known(&p, side_by_side(p.known, found), p.known_rank + p.k);
    }
    expect(&p, HOUSE_BAD_ARGUMENT);
}

START_TEST(loose_and_tight_tolerances) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = lowest_modes(scalar, 1 + pick(&_i, 3), SPARSE);
    const double tolerances[] = {0.5, 1e-2, 1e-4, 25 * epsilon_of(scalar)};
    for (size_t i = 0; i < COUNT(tolerances); i++) {
        p.options.tolerance = tolerances[i];
        const house_result *result = expect(&p, HOUSE_OK);
        for (size_t j = 0; j < p.k; j++)
            ck_assert_double_le(result->residuals[j], tolerances[i] * result->norm);
    }
}

START_TEST(error_estimates_are_of_the_right_size) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = lowest_modes(scalar, 1 + pick(&_i, 3), SPARSE);
    p.options.tolerance = 1e-4;
    const house_result *result = expect(&p, HOUSE_OK);
    const reference truth = reference_of(&p);
    const double rounding = 16 * epsilon_of(scalar) * truth.norm;
    ck_assert_double_ge(result->norm, truth.norm / 2);
    for (size_t j = 0; j < p.k; j++) {
        ck_assert_double_le(fabs(result->values[j] - truth.values[j]),
                            10 * result->errors[j] + rounding);
        double residual = 0; /* copies of a value share their errors */
        for (size_t i = 0; i < p.k; i++)
            if (fabs(truth.values[i] - truth.values[j]) <= rounding)
                residual = fmax(residual, result->residuals[i]);
        ck_assert_double_le(result->errors[j], 2 * residual + rounding);
    }
}

/* The lowest values are thousands of times below the norm, and so below the absolute tolerance. */
START_TEST(relative_tolerance) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = pick(&_i, 2) ? HOUSE_METHOD_LANCZOS : HOUSE_METHOD_DENSE;
    problem p = pose(grid(scalar, 1, 100, 2, -1), SPARSE, 3, HOUSE_SMALLEST, method);
    p.options.flags = HOUSE_RELATIVE;
    p.options.tolerance = is_single(scalar) ? 2e-2 : 1e-8;
    expect(&p, HOUSE_OK);
}

START_TEST(zero_has_no_relative_accuracy) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = 1 + pick(&_i, 3);
    problem p = pose(sample(scalar, RANK_DEFICIENT, 40), SPARSE, 6, HOUSE_LARGEST, method);
    p.options.flags = HOUSE_RELATIVE;
    ck_assert_uint_eq(expect(&p, HOUSE_TOLERANCE_UNREACHABLE)->count, p.k);
}

START_TEST(an_unreachable_tolerance_gives_the_best_pairs) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = lowest_modes(scalar, 1 + pick(&_i, 3), SPARSE);
    p.options.tolerance = pick(&_i, 2) ? 1e-300 : 0.01 * epsilon_of(scalar);
    const house_result *result = expect(&p, HOUSE_TOLERANCE_UNREACHABLE);
    const reference truth = reference_of(&p);
    ck_assert_uint_eq(result->count, p.k);
    ck_assert_uint_lt(result->products, 20000);
    for (size_t j = 0; j < p.k; j++) {
        ck_assert_double_le(result->residuals[j], 100 * epsilon_of(scalar) * truth.norm);
        ck_assert_double_eq_tol(result->values[j], truth.values[j], 100 * epsilon_of(scalar));
    }
}

/* Budgets that end in every phase of the solve, the check included. */
START_TEST(a_spent_budget_gives_the_best_pairs) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = 1 + pick(&_i, 2);
    problem p = lowest_modes(scalar, method, pick(&_i, 2) ? SPARSE : COSTLY);
    const size_t needed = expect(&p, HOUSE_OK)->products;
    for (size_t budget = 1; budget < needed; budget += 1 + needed / 10) {
        p.options.max_products = budget;
        const house_result *result =
            expect_either(&p, HOUSE_BUDGET_SPENT, budget > 1 ? HOUSE_OK : HOUSE_BUDGET_SPENT);
        ck_assert_uint_le(result->products, budget + 100);
        if (budget > needed / 2)
            ck_assert_uint_gt(result->count, 0);
    }
}

typedef struct {
    size_t calls, cancel_at;
    house_progress last;
    bool checked, inconsistent;
} watcher;

static int watch(void *context, const house_progress *progress) {
    watcher *w = context;
    w->inconsistent |= progress->products < w->last.products ||
                       progress->converged > progress->wanted || omp_in_parallel();
    w->checked |= progress->checking;
    w->last = *progress;
    return ++w->calls == w->cancel_at;
}

START_TEST(progress_is_reported_and_can_cancel) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = lowest_modes(scalar, 1 + pick(&_i, 2), SPARSE);
    watcher w = {0};
    p.options.progress = watch;
    p.options.progress_context = &w;
    ck_assert_uint_ge(expect(&p, HOUSE_OK)->products, 1);
    ck_assert(w.checked && !w.inconsistent && w.last.wanted == p.k);

    const size_t calls = w.calls;
    for (size_t step = 0; step <= 12; step++) {
        w = (watcher){.cancel_at = 1 + step * (calls - 1) / 12};
        const house_result *result = expect(&p, HOUSE_CANCELLED);
        ck_assert_uint_eq(w.calls, w.cancel_at);
        ck_assert_uint_ge(result->count, w.last.converged);
    }
}

START_TEST(any_basis_size) {
    problem p = lowest_modes(pick(&_i, SCALARS), HOUSE_METHOD_LANCZOS, SPARSE);
    const size_t sizes[] = {1, p.k + 1, 13, p.a.n - 1, p.a.n, SIZE_MAX};
    p.options.basis_size = sizes[pick(&_i, COUNT(sizes))];
    expect(&p, HOUSE_OK);
}

START_TEST(the_same_bits_twice) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = 1 + pick(&_i, 3);
    problem p = lowest_modes(scalar, method, SPARSE);
    if (method == HOUSE_METHOD_LANCZOS)
        p = pose(disguised(grid(scalar, 3, 15, 6, -1)), SPARSE, 2, HOUSE_LARGEST, method);
    p.options.threads = 1 + pick(&_i, 2);
    const house_result *first = expect(&p, HOUSE_OK);
    scratch(1 + random_below(1000), 1); /* so that the second solve gets other addresses */
    ck_assert(same_bits(first, solve(&p)));
    ck_assert_int_eq(omp_get_max_threads(), 1);
    p.options.seed += 7;
    ck_assert(method == HOUSE_METHOD_DENSE || !same_bits(first, expect(&p, HOUSE_OK)));
}

/* A copy of a struct as a program built against another release would pass it. */
static void *resized(const void *original, size_t size) {
    size_t old_size;
    memcpy(&old_size, original, sizeof old_size);
    void *copy = scratch(size, 1);
    memcpy(copy, original, size < old_size ? size : old_size);
    return memcpy(copy, &size, sizeof size);
}

static house_status status_with(const problem *p, const void *op, const void *options) {
    house_result *result;
    const house_status status = house_eigs(op, p->k, p->which, options, &result);
    ck_assert_pstr_eq(judge(p, result), NULL);
    house_result_free(result);
    return status;
}

START_TEST(older_and_newer_structs) {
    problem p = lowest_modes(HOUSE_DOUBLE, HOUSE_METHOD_LANCZOS, SPARSE);
    p.options.max_products = 1;
    const void *older = resized(&p.options, offsetof(house_options, max_products));
    ck_assert_int_eq(status_with(&p, p.op, older), HOUSE_OK);

    unsigned char *newer = resized(&p.options, sizeof p.options + 24);
    unsigned char *newer_op = resized(p.op, sizeof *p.op + 24);
    ck_assert_int_eq(status_with(&p, newer_op, newer), HOUSE_BUDGET_SPENT);

    /* A request that this release does not know must not be dropped in silence. */
    newer[sizeof p.options + 23] = 1;
    ck_assert_int_eq(status_with(&p, p.op, newer), HOUSE_BAD_ARGUMENT);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("options");
    add_cases(suite, options_may_be_left_out, SCALARS);
    add_cases(suite, good_starting_vectors_save_products, SCALARS * 2);
    add_cases(suite, any_starting_vectors_will_do, SCALARS * 3);
    add_cases(suite, k_more_until_none_are_left, SCALARS * 3);
    add_cases(suite, loose_and_tight_tolerances, SCALARS * 3);
    add_cases(suite, error_estimates_are_of_the_right_size, SCALARS * 3);
    add_cases(suite, relative_tolerance, SCALARS * 2);
    add_cases(suite, zero_has_no_relative_accuracy, SCALARS * 3);
    add_cases(suite, an_unreachable_tolerance_gives_the_best_pairs, SCALARS * 3 * 2);
    add_cases(suite, a_spent_budget_gives_the_best_pairs, SCALARS * 2 * 2);
    add_cases(suite, progress_is_reported_and_can_cancel, SCALARS * 2);
    add_cases(suite, any_basis_size, SCALARS * 6);
    add_cases(suite, the_same_bits_twice, SCALARS * 3 * 2);
    add_cases(suite, older_and_newer_structs, 1);
    return suite;
}
