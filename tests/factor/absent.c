/* A build without the orderings says so. */
#include "factor/ldl.h"
#include "suite.h"

START_TEST(analysis_is_refused) {
    const ldl_pattern pattern = {1, (size_t[]){0, 1}, (int32_t[]){0}};
    ldl *f;
    ck_assert(!ldl_available());
    ck_assert_int_eq(ldl_analyse(&pattern, &(ldl_settings){0}, &f), HOUSE_NEEDS_SOLVER);
    ck_assert_ptr_null(f);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("no orderings");
    TCase *cases = tcase_create("all");
    tcase_add_test(cases, analysis_is_refused);
    suite_add_tcase(suite, cases);
    return suite;
}
