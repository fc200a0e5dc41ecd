/* Random problems on many scales, each value judged on its own.
 *
 * HOUSEIG_PROBLEMS sets how many to run, and HOUSEIG_FIRST_PROBLEM the number of the first.
 * HOUSEIG_BUDGET replaces every budget of products, and HOUSEIG_SEEDS sets from how many
 * random starts each hard problem is solved. */
#include "question.h"
#include "suite.h"

#include <stdio.h>
#include <stdlib.h>

enum { DEFAULT_PROBLEMS = 1000, DEFAULT_SEEDS = 1, STATUSES = HOUSE_BAD_FILE + 1 };

/* Giving up is honest, but must not become a way to pass. A named method or a callback leaves the
 * solver little choice, and on a badly scaled problem perhaps none. */
enum { FREE_CHOICE, BOUND, BOUND_AND_BADLY_SCALED, GROUPS };
static const struct {
    size_t budget, percent_giving_up;
} groups[GROUPS] = {{200000, 2}, {30000, 5}, {3000, 100}};

static size_t group_of(const question *q) {
    if (q->call.options.method == HOUSE_METHOD_AUTO &&
        q->call.op->storage != HOUSE_STORAGE_CALLBACK)
        return FREE_CHOICE;
    return q->kind < WELL_SCALED ? BOUND : BOUND_AND_BADLY_SCALED;
}

/* Known vectors or vague values can push an interval's ends out past thousands of values, which
 * takes minutes. */
static int cancel_if_vast(void *context, const house_progress *progress) {
    enum { VAST = 600 };
    (void)context;
    return progress->wanted > VAST;
}

static void print_line(size_t number, const question *q, const house_result *r, const char *say) {
    const house_options *o = &q->call.options;
    const char *where = q->call.which == HOUSE_NEAREST ? text(" at %.17g", o->shift)
                        : q->call.which == HOUSE_INTERVAL
                            ? text(" in [%.17g, %.17g]", o->lower, o->upper)
                            : "";
    printf("problem %zu, %s, %s%s%s: %s after %zu products and %zu solves: %s\n", number,
           recipe_name(q->kind), describe(&q->call), q->pencil.singular ? " (singular)" : "", where,
           house_status_name(r->status), r->products, r->solves, say);
    fflush(stdout);
}

static void print_pairs(const question *q, const house_result *r) {
    enum { BEYOND = 4 };
    const bool interval = q->call.which == HOUSE_INTERVAL;
    const mode *m = q->modes, *end = m + q->count;
    const double lowest = fmin(q->call.options.lower, r->count ? r->values[0] : INFINITY);
    while (interval && m < end && m->value + allowance(q, m) < lowest)
        m++;
    printf("%24s %24s %10s %10s %10s %10s\n", "true", "computed", "off by", "errors", "allowance",
           "residual");
    for (size_t j = 0; m < end && (j < r->count + BEYOND || j < q->call.k + BEYOND); j++, m++) {
        const bool held = j < r->count;
        const double value = held ? r->values[j] : NAN;
        printf("%24.17Lg %24.17g %10.2Le %10.2e %10.2e %10.2e\n", m->value, value,
               fabsl(value - m->value), held ? r->errors[j] : NAN, allowance(q, m),
               held ? r->residuals[j] : NAN);
    }
}

static void print_statuses(size_t ended[GROUPS][STATUSES]) {
    printf("%-24s%16s%24s%16s\n", "status", "auto, stored", "others: well scaled", "badly scaled");
    for (size_t status = 0; status < STATUSES; status++)
        if (ended[0][status] || ended[1][status] || ended[2][status])
            printf("%-24s%16zu%24zu%16zu\n", house_status_name(status), ended[0][status],
                   ended[1][status], ended[2][status]);
}

static void run_problems(size_t first, size_t count) {
    size_t ended[GROUPS][STATUSES] = {{0}}, asked[GROUPS] = {0}, broken = 0;
    for (size_t number = first; number < first + count; number++) {
        question q = random_question(number);
        const size_t group = group_of(&q);
        q.call.options.max_products = setting("HOUSEIG_BUDGET", groups[group].budget);
        q.call.options.progress = cancel_if_vast;
        const house_result *result = solve(&q.call);
        const char *complaint = verdict(&q, result);
        asked[group]++;
        ended[group][result->status]++;
        broken += complaint != NULL;
        if (complaint || count == 1 || (result->status && group != BOUND_AND_BADLY_SCALED))
            print_line(number, &q, result, complaint ? complaint : result->message);
        if (count == 1)
            print_pairs(&q, result);
        release_scratch();
    }

    printf("%zu problems, %zu with a broken promise\n", count, broken);
    print_statuses(ended);
    ck_assert_uint_eq(broken, 0);
    for (size_t group = 0; group < GROUPS; group++)
        ck_assert_uint_le(asked[group] - ended[group][HOUSE_OK],
                          asked[group] * groups[group].percent_giving_up / 100);
}

START_TEST(every_value_is_right_on_its_own_scale) {
    run_problems(setting("HOUSEIG_FIRST_PROBLEM", 0),
                 setting("HOUSEIG_PROBLEMS", DEFAULT_PROBLEMS));
}

static void expect_promise(size_t number, size_t seed, size_t group) {
    question q = random_question(number);
    q.call.options.seed += seed;
    q.call.options.max_products = groups[group].budget;
    const char *complaint = verdict(&q, solve(&q.call));
    ck_assert_msg(!complaint, "problem %zu, seed + %zu: %s", number, seed, complaint);
    release_scratch();
}

START_TEST(tiny_problems_keep_the_promise) {
    for (size_t number = FIRST_TINY; number < FIRST_TINY + DEFAULT_PROBLEMS; number++)
        expect_promise(number, 0, BOUND_AND_BADLY_SCALED);
}

/* Each is a rare trap: a vague value that can lend its allowance to a sharp one, an error that is
 * easily left out of the bound, values that a search is blind to, or values beyond what a
 * callback's norms suggest. */
static const size_t hard_problems[] = {
    1305,    1308,    4912,    10073,   1508,    1518,    2159,    2708,    3886,
    4352,    5434,    7402,    9014,    9765,    10459,   10671,   11406,   12717,
    14077,   16452,   17270,   30909,   41527,   1011214, 1014994, 1018351, 1023625,
    1035482, 1040775, 1043405, 1052620, 1055733, 1058608, 1070041, 1105317, 1120235,
    1123812, 1132033, 1162957, 1174513, 1187941, 1086967, 1107905, 1118085, 1126453,
    1138752, 1184881, 1194575, 1206238, 1243990, 1253564, 1274565, 1287194, 1292002,
    1343234, 1372052, 1531750, 1678221, 1874266, 2024822, 2028248, 2193436, 2214207,
    2225668, 2267276, 3505670, 3796738, 4133060, 4398572, 4708754, 4718566};

START_TEST(hard_problems_keep_the_promise) {
    for (size_t seed = 0; seed < setting("HOUSEIG_SEEDS", DEFAULT_SEEDS); seed++)
        expect_promise(hard_problems[_i], seed, seed == 0 ? BOUND : BOUND_AND_BADLY_SCALED);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("scales");
    add_cases(suite, every_value_is_right_on_its_own_scale, 1);
    add_cases(suite, tiny_problems_keep_the_promise, 1);
    add_cases(suite, hard_problems_keep_the_promise, COUNT(hard_problems));
    return suite;
}
