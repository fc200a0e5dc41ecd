/* The other suites are worth no more than their judge, so it is shown spoiled results here. */
#include "suite.h"
#include "support/problem.h"

enum { N = 30, K = 4 };

/* Puts true pair number `from` in the place `to`. */
static void copy_pair(const house_result *source, size_t from, house_result *r, size_t to) {
    const size_t bytes = N * size_of(r->scalar);
    r->values[to] = source->values[from];
    memcpy((char *)r->vectors + to * bytes, (const char *)source->vectors + from * bytes, bytes);
}

/* Returns a word of the complaint that is due. */
static const char *spoil(size_t number, house_result *r, const house_result *longer) {
    switch (number) {
    case 0:
        copy_pair(longer, K + 2, r, K - 1);
        return "WRONG SET";
    case 1:
        copy_pair(r, 0, r, 1);
        return "orthonormal";
    case 2:
        r->values[K - 1] += is_single(r->scalar) ? 3e-5 : 3e-12;
        return "residual";
    case 3:
        r->residuals[0] = 1e-4;
        return "given as";
    case 4:
        for (size_t i = 0; i < N; i++)
            store(r->scalar, r->vectors, i, -load(r->scalar, r->vectors, i));
        return "sign";
    case 5:
        r->norm = 1;
        return "norm";
    default:
        r->count--;
        return "pairs";
    }
}

START_TEST(a_spoiled_result_is_caught) {
    const matrix a = sample(pick(&_i, SCALARS), REPEATED, N);
    const problem p = pose(a, DENSE, K, HOUSE_SMALLEST, HOUSE_METHOD_DENSE);
    const problem more = pose(a, DENSE, 2 * (size_t)K, HOUSE_SMALLEST, HOUSE_METHOD_DENSE);
    house_result *result = expect(&p, HOUSE_OK);
    const char *word = spoil(pick(&_i, 7), result, expect(&more, HOUSE_OK));
    const char *complaint = judge(&p, result);
    ck_assert_msg(complaint && strstr(complaint, word), "not caught: %s", word);
}

START_TEST(a_gap_in_an_interval_is_caught) {
    problem p =
        pose(sample(pick(&_i, SCALARS), REPEATED, N), DENSE, 0, HOUSE_INTERVAL, HOUSE_METHOD_DENSE);
    p.options.upper = 0.25;
    house_result *result = expect(&p, HOUSE_OK);
    result->count--;
    ck_assert_ptr_nonnull(judge(&p, result));
}

Suite *test_suite(void) {
    Suite *suite = suite_create("judge");
    add_cases(suite, a_spoiled_result_is_caught, SCALARS * 7);
    add_cases(suite, a_gap_in_an_interval_is_caught, SCALARS);
    return suite;
}
