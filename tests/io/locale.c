#include "files.h"

#include <locale.h>
#include <stdio.h>

START_TEST(a_german_host_changes_nothing) {
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "de_DE"));
    const double values[2] = {0.5, 1.25e-200};
    ck_assert_int_eq(house_write_vectors("v", HOUSE_DOUBLE, 1, 1, values), HOUSE_OK);
    ck_assert_str_eq(contents("v"), ARRAY "real general\n1 1\n0.5\n");

    house_file *file;
    ck_assert_int_eq(house_read_vectors(save("0.5 1.25e-200\n"), 2, 0, &file), HOUSE_OK);
    ck_assert_mem_eq(file->vectors, values, sizeof values);
    house_file_free(file);
    ck_assert_int_eq(house_read_matrix(save("1 2.5\n0 1\n"), 0, &file), HOUSE_NOT_SYMMETRIC);
    ck_assert_ptr_nonnull(strstr(file->message, "2.5"));
    house_file_free(file);

    char text[8];
    snprintf(text, sizeof text, "%g", 0.5);
    ck_assert_str_eq(text, "0,5");
    setlocale(LC_ALL, "C");
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("locale");
    tcase_add_test(scratch_case(suite), a_german_host_changes_nothing);
    return suite;
}
