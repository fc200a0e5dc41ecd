#include "files.h"

#include "io/spell.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *text;
    size_t count;
    double values[9];
} blocks[] = {
    {ARRAY "real general\n3 2\n1\n2\n3\n4\n5\n6\n", 2, {1, 2, 3, 4, 5, 6}},
    {ARRAY "real general\n2 3\n1\n4\n2\n5\n3\n6\n", 2, {1, 2, 3, 4, 5, 6}},
    {ARRAY "real general\n3 0\n", 0, {0}},
    {ARRAY "real skew-symmetric\n3 3\n1\n2\n3\n", 3, {0, 1, 2, -1, 0, 3, -2, -3, 0}},
    {COORDINATE "real symmetric\n3 3 2\n2 1 5\n3 3 1\n", 3, {0, 5, 0, 5, 0, 0, 0, 0, 1}},
    {COORDINATE "pattern general\n3 2 2\n3 1\n1 2\n", 2, {0, 0, 1, 1, 0, 0}},
    {"%%MatrixMarket vector array real general\n3\n7 8 9\n", 1, {7, 8, 9}},
    {"%%MatrixMarket vector coordinate real general\n3 1\n2 8\n", 1, {0, 8, 0}},
    {"1 4\n2 5\n3 6\n", 2, {1, 2, 3, 4, 5, 6}},
    {"u,id,note\n7,1,a\n8,2,b\n9,3,c\n", 1, {7, 8, 9}},
    {"1,2,3\n", 1, {1, 2, 3}},
    {"0\n0.5\n0.25\n", 1, {0, 0.5, 0.25}},
    {"0\n7.0\n8.0\n9.0\n", 1, {7, 8, 9}},
    {"\"x\"\n\"1\" 7\n\"2\" 8\n\"3\" 9\n", 1, {7, 8, 9}},
    {",0\n0,7.5\n1,8.5\n2,9.5\n", 1, {7.5, 8.5, 9.5}},
    {"1,0\n1,0\n0,1\n", 2, {1, 1, 0, 0, 0, 1}},
    {"0,75\n-0,75\n0,5\n", 1, {0.75, -0.75, 0.5}},
    {"mode\n0,75\n0\n1,5\n", 1, {0.75, 0, 1.5}},
    {"1.5-100\n1.5+100\n1e-400\n", 1, {1.5e-100, 1.5e100, 0}},
};

START_TEST(vectors_are_columns_or_rows) {
    house_file *file;
    ck_assert_msg(!house_read_vectors(save(blocks[_i].text), 3, 0, &file), "%s", file->message);
    ck_assert_uint_eq(file->n, 3);
    ck_assert_uint_eq(file->count, blocks[_i].count);
    for (size_t i = 0; i < 3 * file->count; i++)
        ck_assert_double_eq(((double *)file->vectors)[i], blocks[_i].values[i]);
    house_file_free(file);
}
END_TEST

static const char *const bad_blocks[] = {
    "1 2\n3 4\n",
    "0,577\n0,577\n0,577\n",
    "1,NA\n2,NA\n3,NA\n",
    "1,a\n2,b\n3,4\n",
    "%%MatrixMarket matrix array real general\n3 2\n1 2\n3 4\n5 6\n",
};

START_TEST(doubtful_vectors_are_refused) {
    house_file *file;
    ck_assert_int_ne(house_read_vectors(save(bad_blocks[_i]), 3, 0, &file), HOUSE_OK);
    ck_assert_ptr_null(file->vectors);
    house_file_free(file);
}
END_TEST

static uint64_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return *state >> 11;
}

/* Half of them lie on or beside the midpoint of two doubles, where rounding twice goes wrong. */
START_TEST(numbers_round_as_strtod_does) {
    enum { NUMBERS = 200000 };
    static double expected[NUMBERS];
    FILE *out = fopen("input", "w");
    fprintf(out, "%sreal general\n%d 1\n", ARRAY, NUMBERS);
    uint64_t state = 1;
    for (size_t i = 0; i < NUMBERS; i++) {
        const int range = i % 16 < 2 ? 1020 : 60;
        const double x =
            ldexp(next_random(&state), (int)(next_random(&state) % (2UL * range)) - range - 53);
        const long double y = i % 2 ? ((long double)x + nextafter(x, INFINITY)) / 2 : -x;
        char text[1300];
        snprintf(text, sizeof text, i % 3 ? "%.*Le" : "%.*Lf", i % 97 ? (int)(i % 23) : 900, y);
        expected[i] = strtod(text, NULL);
        fprintf(out, "%s\n", text);
    }
    fclose(out);
    house_file *file;
    ck_assert_int_eq(house_read_vectors("input", 0, 0, &file), HOUSE_OK);
    size_t wrong = 0;
    for (size_t i = 0; i < NUMBERS; i++)
        wrong += ((double *)file->vectors)[i] != expected[i];
    ck_assert_uint_eq(wrong, 0);
    house_file_free(file);
}
END_TEST

/* Among them are short decimals, ties in the 18th digit, and the neighbours of powers of ten. */
START_TEST(numbers_are_spelled_as_printf_does) {
    uint64_t state = 1;
    size_t wrong = 0;
    char ours[NUMBER_ROOM], theirs[NUMBER_ROOM];
    for (int i = 0; i < 200000; i++) {
        const uint64_t bits = next_random(&state);
        const double power = pow(10, (int)(bits % 19) - 6);
        const double x = i % 4 == 0   ? -ldexp(bits, i / 4 % 60 - 72)
                         : i % 4 == 1 ? (double)(bits % 100000000) / 1e4
                         : i % 4 == 2 ? ldexp(bits % (1 << 30), -(i / 4 % 40))
                                      : power * (1 + (i / 4 % 9 - 4) * 0x1p-53);
        snprintf(theirs, sizeof theirs, "%.17g", x);
        wrong +=
            house_io_spell_exactly(x, false, ours) != strlen(theirs) || strcmp(ours, theirs) != 0;
        const size_t length = house_io_spell_exactly(x, true, ours);
        wrong += strtod(ours, NULL) != x || (i % 4 == 1 && length > 9);
    }
    ck_assert_uint_eq(wrong, 0);
}
END_TEST

static house_status convert(const char *text, house_scalar scalar) {
    house_file *file;
    ck_assert_int_eq(house_read_vectors(save(text), 0, 0, &file), HOUSE_OK);
    const house_status status = house_file_convert(file, scalar);
    ck_assert_int_eq(file->scalar == scalar, status == HOUSE_OK);
    house_file_free(file);
    return status;
}

START_TEST(conversion_loses_nothing_silently) {
    ck_assert_int_eq(convert("1\n1e-60\n", HOUSE_FLOAT), HOUSE_OK);
    ck_assert_int_eq(convert("1 0\n1 1e-60\n", HOUSE_FLOAT), HOUSE_NOT_FINITE);
    ck_assert_int_eq(convert("1e60\n", HOUSE_COMPLEX_FLOAT), HOUSE_NOT_FINITE);
    ck_assert_int_eq(convert("1+0i\n", HOUSE_DOUBLE), HOUSE_OK);
    ck_assert_int_eq(convert("2i\n", HOUSE_DOUBLE), HOUSE_BAD_ARGUMENT);
    ck_assert_int_eq(convert("1\n", (house_scalar)7), HOUSE_BAD_ARGUMENT);
}
END_TEST

START_TEST(bad_arguments_and_paths_get_a_status) {
    const struct {
        const char *path;
        uint64_t flags;
        house_status status;
    } calls[] = {{NULL, 0, HOUSE_BAD_ARGUMENT},
                 {save("1\n"), HOUSE_READ_LAPLACIAN, HOUSE_BAD_ARGUMENT},
                 {"input", HOUSE_READ_DECIMAL_COMMA | HOUSE_READ_DECIMAL_POINT, HOUSE_BAD_ARGUMENT},
                 {"absent", 0, HOUSE_IO_FAILED},
                 {".", 0, HOUSE_IO_FAILED},
                 {"/dev/zero", 0, HOUSE_BAD_FILE}};
    for (int i = 0; i < COUNT(calls); i++) {
        house_file *file;
        ck_assert_int_eq(house_read_vectors(calls[i].path, 0, calls[i].flags, &file),
                         calls[i].status);
        ck_assert_int_eq(house_file_convert(file, HOUSE_FLOAT), HOUSE_BAD_ARGUMENT);
        house_file_free(file);
    }
    ck_assert_int_eq(house_read_matrix("input", 0, NULL), HOUSE_BAD_ARGUMENT);
    house_file_free(NULL);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("vectors");
    TCase *tests = scratch_case(suite);
    tcase_add_loop_test(tests, vectors_are_columns_or_rows, 0, COUNT(blocks));
    tcase_add_loop_test(tests, doubtful_vectors_are_refused, 0, COUNT(bad_blocks));
    tcase_add_test(tests, numbers_round_as_strtod_does);
    tcase_add_test(tests, numbers_are_spelled_as_printf_does);
    tcase_add_test(tests, conversion_loses_nothing_silently);
    tcase_add_test(tests, bad_arguments_and_paths_get_a_status);
    return suite;
}
