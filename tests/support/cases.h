/* Table-driven tests. A test runs once per case number, which it takes apart with `pick`. */
#ifndef HOUSE_TESTS_CASES_H
#define HOUSE_TESTS_CASES_H

#include <check.h>

/* Adds a test that CK_RUN_CASE can select by its name. Each case starts from the same seed and ends
 * with release_scratch. */
void add_cases(Suite *suite, const TTest *test, int count);

/* A number from the environment. */
size_t setting(const char *name, size_t fallback);

/* Takes the lowest digit, in the given base, off a case number. */
static inline size_t pick(int *number, size_t choices) {
    const size_t choice = (size_t)*number % choices;
    *number /= (int)choices;
    return choice;
}

#endif
