/* Matrix Market files large enough to be cut into parts, and sorted, on several threads. */
#include "entry.h"
#include "files.h"

#include <omp.h>
#include <stdio.h>

enum { N = 70001, ENTRIES = 2 * N - 1, STEP = 7919, HEADER_LINES = 2 };

static double value(size_t i, size_t j) { return (double)(i + 1) + (double)(i - j) / 4; }

/* A tridiagonal matrix in scrambled order. Returns the line of entry `spoiled`, if there is one. */
static size_t save_scrambled(bool commented, size_t declared, size_t spoiled) {
    FILE *out = fopen("input", "wb");
    fprintf(out, "%sreal symmetric\n%d %d %zu\n", COORDINATE, N, N, declared);
    size_t line = HEADER_LINES, spoiled_line = 0;
    for (size_t k = 0; k < ENTRIES; k++) {
        const size_t e = k * STEP % ENTRIES, i = (e + 1) / 2, j = e / 2;
        if (commented && k % 1000 == 0)
            line += fputs("% a comment\r\n\r\n", out) < 0 ? 0 : 2;
        fprintf(out, "%zu %zu %.2f%s%s\n", i + 1, j + 1, value(i, j), k >= spoiled ? "x" : "",
                commented ? "\r" : "");
        line++;
        spoiled_line = k == spoiled ? line : spoiled_line;
    }
    fclose(out);
    return spoiled_line;
}

START_TEST(parts_join_up) {
    omp_set_num_threads(1 + _i / 2 * 2);
    save_scrambled(_i % 2, ENTRIES, SIZE_MAX);
    house_file *file;
    ck_assert_msg(!house_read_matrix("input", 0, &file), "%s", file->message);
    size_t wrong = 0;
    for (size_t e = 0; e < ENTRIES; e++) {
        const size_t i = (e + 1) / 2, j = e / 2;
        wrong += entry(file->matrix, i, j, 0) != value(i, j) ||
                 entry(file->matrix, j, i, 0) != value(i, j);
    }
    ck_assert_uint_eq(wrong, 0);
    ck_assert_int_eq(((const int32_t *)file->matrix->offsets)[N], 3 * N - 2);
    house_file_free(file);
}
END_TEST

static void expect_refusal(const char *cause) {
    house_file *file;
    ck_assert_int_eq(house_read_matrix("input", 0, &file), HOUSE_BAD_FILE);
    ck_assert_msg(strstr(file->message, cause), "%s", file->message);
    house_file_free(file);
}

START_TEST(the_first_fault_is_named) {
    char cause[32];
    omp_set_num_threads(3);
    snprintf(cause, sizeof cause, "line %zu:", save_scrambled(true, ENTRIES, N));
    expect_refusal(cause);
    save_scrambled(true, ENTRIES + 1, SIZE_MAX);
    expect_refusal("truncated");
    save_scrambled(false, ENTRIES - 1, SIZE_MAX);
    expect_refusal("more entries");
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("large");
    TCase *tests = scratch_case(suite);
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, parts_join_up, 0, 4);
    tcase_add_test(tests, the_first_fault_is_named);
    return suite;
}
