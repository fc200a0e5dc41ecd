/* The user's operators or factorizer go wrong at each call in turn. */
#include "paths.h"
#include "suite.h"

/* Every call of a short solve, and about this many spread over a long one. */
enum { TURNS = 60 };

static void spoil_each_call(const problem *p, fault *callback, house_status failure) {
    *callback = (fault){0};
    expect(p, HOUSE_OK);
    const size_t calls = callback->calls;
    for (size_t at = 1; at <= calls; at += at < 10 || at + 10 > calls ? 1 : 1 + calls / TURNS) {
        *callback = (fault){.at = at, .how = RETURN_FAILURE};
        expect(p, failure);
        ck_assert_uint_eq(callback->calls, at);

        *callback = (fault){.at = at, .how = at % 3 ? WRITE_NAN : WRITE_INFINITY};
        const house_result *result = solve(p);
        const house_status status = result->status;
        /* From a factorizer this can mean a singular shift, which the solver may move and go on. */
        const bool recovered = p->options.factorizer && status == HOUSE_OK && !judge(p, result);
        ck_assert_msg(callback->wrote ? status == HOUSE_NOT_FINITE || recovered : status == failure,
                      "%s: %s after a value that is not finite at call %zu of %zu", describe(p),
                      house_status_name(status), at, calls);
    }
    *callback = (fault){0};
}

START_TEST(each_call_in_turn) {
    const size_t path = pick(&_i, PATHS_WITH_CALLBACKS);
    const house_scalar scalar = pick(&_i, 2) ? HOUSE_COMPLEX_FLOAT : HOUSE_DOUBLE;
    const problem p = nth_path(scalar, path);
    const house_operator *operators[] = {p.op, p.options.mass, p.options.inverse,
                                         p.options.preconditioner};
    for (size_t i = 0; i < 4; i++)
        if (operators[i] && operators[i]->apply)
            spoil_each_call(&p, fault_of(operators[i]), HOUSE_CALLBACK_FAILED);
    if (p.options.factorizer) {
        test_factorizer *factorizer = p.options.factorizer->context;
        factorizer->failure = is_single(scalar) ? HOUSE_OUT_OF_MEMORY : HOUSE_FACTORIZATION_FAILED;
        spoil_each_call(&p, &factorizer->fault, factorizer->failure);
        ck_assert(factorizer->live_states == 0 && !factorizer->contract_broken);
    }
}

static house_status always_singular(void *state, const house_operator *a, size_t *negative_count) {
    (void)state, (void)a, (void)negative_count;
    return HOUSE_SINGULAR;
}

START_TEST(a_singular_factorization_moves_the_shift) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = pose(grid(scalar, 2, 6, 4, -1), SPARSE, 3,
                     pick(&_i, 2) ? HOUSE_NEAREST : HOUSE_INTERVAL, HOUSE_METHOD_LANCZOS);
    test_factorizer *factorizer = make_factorizer();
    p.options.factorizer = &factorizer->hooks;
    p.options.shift = p.options.lower = 2.1;
    p.options.upper = 3.1;
    factorizer->failure = HOUSE_SINGULAR;
    factorizer->fault.at = 2;
    expect(&p, HOUSE_OK);
    factorizer->hooks.factor = always_singular;
    expect(&p, HOUSE_SINGULAR);
    ck_assert(factorizer->live_states == 0 && !factorizer->contract_broken);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("callbacks");
    add_cases(suite, each_call_in_turn, PATHS_WITH_CALLBACKS * 2);
    add_cases(suite, a_singular_factorization_moves_the_shift, SCALARS * 2);
    return suite;
}
