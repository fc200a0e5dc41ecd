/* Random problems against LAPACK. A problem depends on its number alone.
 *
 * HOUSEIG_PROBLEMS sets how many to run, and HOUSEIG_FIRST_PROBLEM the number of the first.
 * HOUSEIG_LEAST_ORDER makes every order at least that, and less than twice that. */
#include "suite.h"
#include "support/problem.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEFAULT_PROBLEMS = 2000, STATUSES = HOUSE_BAD_FILE + 1 };

static bool one_in(size_t odds) { return random_below(odds) == 0; }

static size_t random_order(void) {
    const size_t least = setting("HOUSEIG_LEAST_ORDER", 0);
    if (least)
        return least + random_below(least);
    if (one_in(60))
        return 100 + random_below(200);
    return one_in(4) ? 25 + random_below(50) : 1 + random_below(24);
}

/* A family, or runs of values whose distances range from nothing to the whole spectrum. */
static double *random_spectrum(size_t n, double scale) {
    double *values = spectrum_of(one_in(2) ? INDEFINITE : random_below(FAMILIES), n, scale);
    const size_t odds = (const size_t[]){0, 0, 1, 4}[random_below(4)];
    const double gap = one_in(2) ? 0 : scale * pow(10, -random_between(2, 15));
    for (size_t i = 1; odds && i < n; i++)
        if (!one_in(odds + 1))
            values[i] = (one_in(8) ? -1 : 1) * values[i - 1] + gap * random_between(-1, 1);
    return values;
}

static house_method random_method(size_t n) {
    if (n <= 24 && one_in(10))
        return HOUSE_METHOD_POWER;
    return one_in(5) ? (one_in(3) ? HOUSE_METHOD_DENSE : HOUSE_METHOD_AUTO) : HOUSE_METHOD_LANCZOS;
}

static void choose_shifts(problem *p, const double *values) {
    const double first = values[random_below(p->a.n)], second = values[random_below(p->a.n)];
    const double margin = one_in(4) ? 0 : random_between(0, 0.1) * fabs(first);
    p->options.shift = first + margin;
    p->options.lower = fmin(first, second) - margin;
    p->options.upper = fmax(first, second) + margin;
}

static void choose_options(problem *p) {
    const house_scalar scalar = p->a.scalar;
    const size_t n = p->a.n;
    p->options.seed = random_below(SIZE_MAX);
    p->options.max_products = p->options.method == HOUSE_METHOD_POWER ? 5000 : 50000;
    if (one_in(2))
        p->options.basis_size = 1 + random_below(3 * p->k + 10);
    if (one_in(4))
        p->options.tolerance = pow(10, -random_between(2, is_single(scalar) ? 5 : 13));
    if (one_in(12))
        set_start(p, random_block(scalar, n, 1 + random_below(p->k + 1)));
    else if (one_in(10))
        set_start(p, columns_of(wanted_vectors(p), random_below(n - p->k + 1), p->k));
}

static problem random_problem(size_t number) {
    seed_random(number);
    const house_scalar scalar = one_in(3) ? HOUSE_DOUBLE : random_below(SCALARS);
    const size_t n = random_order(), rank = one_in(2) ? random_below(n < 12 ? n : 12) : 0;
    const size_t k = 1 + random_below(n - rank > 12 && (n > 74 || !one_in(8)) ? 12 : n - rank);
    const double scale = one_in(5) ? pow(huge_of(scalar), random_between(-1, 1)) : 1;
    const double *values = random_spectrum(n, scale);
    const matrix a = with_spectrum(scalar, n, values, random_below(n < 75 ? FULL : 3));
    const house_which which = random_below(one_in(2) ? 3 : 5);
    const bool shifted = which >= HOUSE_NEAREST;
    const form shape =
        nth_form(shifted || one_in(2) ? BASIC_FORMS + random_below(FORMS - BASIC_FORMS)
                                      : random_below(BASIC_FORMS));

    problem p = pose(a, shape, k, which, random_method(n));
    if (one_in(6))
        set_mass(&p, definite(scalar, n, pow(10, random_between(-1, 1)), random_below(3)), SPARSE);
    choose_shifts(&p, values);
    choose_known(&p, rank ? 1 + random_below(KNOWN_KINDS - 1) : NO_KNOWN, rank);
    choose_options(&p);
    return p;
}

static void print_pairs(const problem *p, const house_result *result) {
    const reference truth = reference_of(p);
    printf("shift %.17g, interval [%.17g, %.17g], norm %g\n%24s %24s %10s\n", p->options.shift,
           p->options.lower, p->options.upper, truth.norm, "true", "computed", "residual");
    for (size_t j = 0; j < truth.count && (j < result->count + 4 || p->which == HOUSE_INTERVAL);
         j++)
        printf("%24.17g %24.17g %10.2e\n", truth.values[j],
               j < result->count ? result->values[j] : NAN,
               j < result->count ? result->residuals[j] : NAN);
}

START_TEST(no_success_on_a_wrong_set) {
    const size_t first = setting("HOUSEIG_FIRST_PROBLEM", 0);
    const size_t count = setting("HOUSEIG_PROBLEMS", DEFAULT_PROBLEMS);
    size_t ended[2][STATUSES] = {{0}}, broken = 0;
    for (size_t number = first; number < first + count; number++) {
        const problem p = random_problem(number);
        const house_result *result = solve(&p);
        const char *complaint = judge(&p, result);
        const bool power = p.options.method == HOUSE_METHOD_POWER;
        const bool slow_power = power && result->status == HOUSE_BUDGET_SPENT;
        ended[power][result->status]++;
        broken += complaint != NULL;
        if (complaint || count == 1 || (result->status != HOUSE_OK && !slow_power))
            printf("problem %zu, %s: %s after %zu products: %s\n", number, describe(&p),
                   house_status_name(result->status), result->products,
                   complaint ? complaint : result->message);
        if (count == 1)
            print_pairs(&p, result);
        release_scratch();
    }

    printf("%zu problems, %zu with a broken promise\n%-24s%8s%8s\n", count, broken, "status",
           "power", "others");
    size_t gave_up = 0;
    for (house_status status = HOUSE_OK; status < (house_status)STATUSES; status++) {
        if (ended[0][status] || ended[1][status])
            printf("%-24s%8zu%8zu\n", house_status_name(status), ended[1][status],
                   ended[0][status]);
        gave_up += status == HOUSE_OK ? 0 : ended[0][status];
    }
    ck_assert_uint_eq(broken, 0);
    /* Giving up is honest, but must not become a way to pass. */
    ck_assert_uint_le(gave_up, count / 200);
}

/* Problems that once broke a promise. Changing the generator changes what the numbers stand for. */
START_TEST(past_failures) {
    const problem p = random_problem((const size_t[]){1742, 2501, 4177, 13563}[_i]);
    expect_either(&p, HOUSE_OK, HOUSE_BUDGET_SPENT);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("property");
    add_cases(suite, no_success_on_a_wrong_set, 1);
    add_cases(suite, past_failures, 4);
    return suite;
}
