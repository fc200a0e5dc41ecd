#include "cases.h"

#include "block.h"

#include <omp.h>
#include <stdlib.h>

size_t setting(const char *name, size_t fallback) {
    const char *value = getenv(name);
    return value ? strtoul(value, NULL, 10) : fallback;
}

/* Threads only slow the small references down. Tests of threading ask the solver for them. */
static void set_up(void) {
    omp_set_num_threads(1);
    seed_random(1);
}

void add_cases(Suite *suite, const TTest *test, int count) {
    TCase *group = tcase_create(test->name);
    tcase_add_checked_fixture(group, set_up, release_scratch);
    const char *only = getenv("HOUSEIG_CASE");
    const int first = only ? (int)strtol(only, NULL, 10) : 0;
    tcase_add_loop_test(group, test, first, only ? first + 1 : count);
    suite_add_tcase(suite, group);
}
