/* Random problems, each a function of its number. HOUSEIG_FIRST_PROBLEM and HOUSEIG_PROBLEMS choose
 * which are run. */
#include "trial.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static size_t random_side(void) {
    return random_below(8) ? 100 + random_below(120) : 1 + random_below(40);
}

static trial random_trial(size_t number) {
    seed_random(number + 1);
    const house_scalar scalar = random_below(SCALARS);
    const size_t rows = random_side(), columns = random_side();
    const size_t known = random_below(4) ? 0 : random_below(columns < 6 ? columns : 6);
    const size_t available = rows < columns - known ? rows : columns - known;
    const size_t most = random_below(10) && available > 20 ? 20 : available;
    block a = random_below(4) ? with_decay(scalar, rows, columns, random_below(DECAYS))
                              : scattered(scalar, rows, columns, pow(10, random_between(-2.5, 0)));
    a = scaled(a, pow(10, random_between(-8, 8)));
    const size_t layout = random_below(random_below(2) ? LAYOUTS : PLAIN_LAYOUTS);
    trial t = trial_of(scalar, a, layout, 1 + random_below(most));
    t.which = random_below(8) ? HOUSE_LARGEST : HOUSE_SMALLEST;
    t.options.flags = (random_below(3) ? 0 : HOUSE_CENTER) | (random_below(6) ? 0 : HOUSE_SCALE) |
                      (random_below(6) ? 0 : HOUSE_SHARES);
    t.options.seed = number;
    t.options.threads = 1 + (random_below(8) == 0);
    if (random_below(4) == 0)
        t.options.tolerance = pow(10, random_between(is_single(scalar) ? -5 : -13, -2));
    if (known > 0)
        set_known(&t, random_block(scalar, columns, known));
    if (random_below(6) == 0) {
        t.options.start_count = 1 + random_below(8);
        t.options.start = narrow(scalar, random_block(scalar, columns, t.options.start_count));
    }
    return t;
}

static size_t number_from(const char *variable, size_t otherwise) {
    const char *text = getenv(variable);
    return text ? strtoul(text, NULL, 10) : otherwise;
}

START_TEST(every_problem_is_solved) {
    const size_t first = number_from("HOUSEIG_FIRST_PROBLEM", 0);
    const size_t end = first + number_from("HOUSEIG_PROBLEMS", 150);
    size_t failures = 0;
    for (size_t number = first; number < end; number++) {
        const trial t = random_trial(number);
        const house_svd_result *r = attempt(&t);
        const char *complaint = complaint_about(&t, r);
        if (complaint || r->status != HOUSE_OK) {
            failures++;
            printf("problem %zu (type %d, storage %d, %zu x %zu, k = %zu, which %d, flags %llx, "
                   "tolerance %g): %s\n",
                   number, t.scalar, t.given.storage, t.a.rows, t.a.columns, t.k, t.which,
                   (unsigned long long)t.options.flags, t.options.tolerance,
                   complaint ? complaint : r->message);
        }
        release_scratch();
    }
    ck_assert_uint_eq(failures, 0);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("property");
    add_cases(suite, every_problem_is_solved, 1);
    return suite;
}
