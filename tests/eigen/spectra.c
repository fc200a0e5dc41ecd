/* Families of spectra, times methods, times the end that is wanted, times known vectors. */
#include "suite.h"
#include "support/problem.h"

#include <math.h>

enum { METHODS = 4, ENDS = 3 };

/* Power iteration cannot be expected to split the clusters of these, only to say that it has not.
 */
static void expect_solved(problem *p, family kind) {
    const bool clustered = kind == CLUSTERED || kind == GRADED || kind == OUTLIERS;
    if (p->options.method != HOUSE_METHOD_POWER || !clustered) {
        expect(p, HOUSE_OK);
        return;
    }
    p->options.max_products = 3000;
    expect_either(p, HOUSE_OK, HOUSE_BUDGET_SPENT);
}

START_TEST(every_family) {
    const family kind = pick(&_i, FAMILIES);
    const house_method method = pick(&_i, METHODS);
    const house_which which = pick(&_i, ENDS);
    const size_t n = method == HOUSE_METHOD_POWER ? 14 : method == HOUSE_METHOD_LANCZOS ? 80 : 40;
    for (known_kind known = NO_KNOWN; known < KNOWN_KINDS; known++) {
        /* Deflating other vectors than eigenvectors leaves values arbitrarily close together. */
        const family behaviour = known > EXACT || kind == INDEFINITE ? CLUSTERED : kind;
        problem p =
            pose(sample(in_turn(known + which), kind, n), SPARSE, n / 16 + 3, which, method);
        choose_known(&p, known, 2);
        expect_solved(&p, behaviour);
    }
}

START_TEST(extreme_scales) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const double scale = pick(&_i, 2) ? huge_of(scalar) : 1 / huge_of(scalar);
    const house_method method = 1 + pick(&_i, METHODS - 1);
    const size_t n = method == HOUSE_METHOD_POWER ? 12 : 90;
    const matrix a = with_spectrum(scalar, n, spectrum_of(REPEATED, n, scale), 2);
    for (house_which which = HOUSE_SMALLEST; which <= HOUSE_MAGNITUDE; which++) {
        problem p = pose(a, nth_form(which), 4, which, method);
        choose_known(&p, which == HOUSE_LARGEST ? EXACT : NO_KNOWN, 2);
        expect(&p, HOUSE_OK);
    }
}

/* A Krylov sequence on a diagonal matrix breaks down exactly, with no rounding to restart it. */
START_TEST(huge_multiplicities) {
    static const family kinds[] = {THREE_VALUES, RANK_DEFICIENT, IDENTITY, ZERO};
    const size_t n = 180, row = pick(&_i, COUNT(kinds)), layers = 2 * pick(&_i, 2);
    const house_which which = pick(&_i, ENDS);
    const house_scalar scalar = in_turn(row + which + layers);
    const family kind = kinds[row];
    const matrix a = with_spectrum(scalar, n, spectrum_of(kind, n, 1), layers);
    const problem p =
        pose(a, SPARSE, kind == THREE_VALUES ? n / 3 + 2 : 20, which, HOUSE_METHOD_LANCZOS);
    expect(&p, HOUSE_OK);
}

START_TEST(every_k_and_rank) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = pick(&_i, METHODS);
    const size_t n = 1 + pick(&_i, 7);
    const matrix a = sample(scalar, REPEATED, n);
    for (size_t rank = 0; rank <= n; rank++)
        for (size_t k = 0; k <= n - rank; k++) {
            problem p = pose(a, DENSE, k, (k + rank) % ENDS, method);
            choose_known(&p, EXACT, rank);
            expect(&p, HOUSE_OK);
        }
}

START_TEST(nearly_all_pairs) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t n = 80, rank = 5, spare = pick(&_i, 3);
    problem p = pose(sample(scalar, CLUSTERED, n), spare ? SPARSE : DENSE, n - rank - spare,
                     (spare + scalar) % ENDS, HOUSE_METHOD_LANCZOS);
    choose_known(&p, DEPENDENT, rank);
    expect(&p, HOUSE_OK);
}

/* No restarted iteration resolves the small end of a graded spectrum, so another way takes over. */
START_TEST(iteration_that_would_never_end) {
    const house_method method = pick(&_i, 2);
    const size_t n = 200;
    const matrix a = with_spectrum(HOUSE_DOUBLE, n, spectrum_of(GRADED, n, 1), 1);
    problem p = pose(a, COSTLY, 2, HOUSE_SMALLEST, method);
    p.options.max_products = 100000;
    choose_known(&p, pick(&_i, 2) ? ARBITRARY : NO_KNOWN, 2);
    expect(&p, HOUSE_OK);
}

/* The wanted values end inside a cluster that is wider than a block. */
START_TEST(a_tight_cluster_under_the_filter) {
    const size_t n = 500;
    double *values = spectrum_of(EVEN, n, 1);
    for (size_t i = 0; i < 14; i++)
        values[i] = pow(10, -7 - 2 * _i) * i;
    matrix a = with_spectrum(HOUSE_DOUBLE, n, values, 1);
    a.closed_form = values;
    problem p = pose(a, SPARSE, 3, HOUSE_SMALLEST, HOUSE_METHOD_LANCZOS);
    p.options.basis_size = 16;
    expect(&p, HOUSE_OK);
}

START_TEST(an_exact_tie_puts_the_larger_value_first) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const matrix a = with_spectrum(scalar, 4, (const double[]){-2, 1, 2, -1}, 0);
    const problem p = pose(a, DENSE, 3, HOUSE_MAGNITUDE, HOUSE_METHOD_DENSE);
    const double *values = expect(&p, HOUSE_OK)->values;
    ck_assert(values[0] > 0 && values[1] < 0 && values[2] > 0);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("spectra");
    add_cases(suite, every_family, FAMILIES * METHODS * ENDS);
    add_cases(suite, extreme_scales, SCALARS * 2 * (METHODS - 1));
    add_cases(suite, huge_multiplicities, 4 * 2 * ENDS);
    add_cases(suite, every_k_and_rank, SCALARS * METHODS * 7);
    add_cases(suite, nearly_all_pairs, SCALARS * 3);
    add_cases(suite, iteration_that_would_never_end, 2 * 2);
    add_cases(suite, a_tight_cluster_under_the_filter, 3);
    add_cases(suite, an_exact_tie_puts_the_larger_value_first, SCALARS);
    return suite;
}
