#include "entry.h"
#include "files.h"

static const double real_matrix[3][3] = {{2, -1.5, 0}, {-1.5, 1200, 0.25}, {0, 0.25, 4}};

#define LOWER "1 1 2\n2 1 -1.5\n2 2 1200\n3 2 .25\n3 3 4\n"
#define UPPER_REST "1 2 -1.5\n2 3 0.25\n"

static const char *const real_spellings[] = {
    COORDINATE "real symmetric\n3 3 5\n" LOWER,
    COORDINATE "real hermitian\n3 3 5\n" LOWER,
    COORDINATE "real symmetric\n3 3 7\n" LOWER UPPER_REST,
    COORDINATE "real general\n3 3 7\n" UPPER_REST LOWER,
    COORDINATE "real\n3 3 7\n" UPPER_REST LOWER,
    COORDINATE "real symmetric\n3 3 5\n1 1 2\n2 2 1200\n3 3 4\n" UPPER_REST,
    COORDINATE "real symmetric\n3 3 5\n3 3 4\n2 3 .25\n2 2 1200\n2 1 -1.5\n1 1 2",
    COORDINATE "real symmetric\n3 3 7\n1 2 0\n3 1 0.0\n" LOWER,
    COORDINATE "real symmetric\n3 3 9\n2 1 1\n2 2 -200\n" LOWER "2 1 -1\n2 2 200\n",
    COORDINATE "real symmetric\n3 3 5\n1 1 .2D+01\n2 1 -15d-1\n2 2 +1.2E3\n3 2 2.5Q-1\n3 3 4.\n",
    COORDINATE "real symmetric\n3.0 3.0 5.0\n1.0e+00 1 2\n2. 1 -1.5\n2 2 1200\n3 2 .25\n3 03 4\n",
    "\xef\xbb\xbf\n% by \xe9\xff\r\n %%matrixmarket MATRIX Coordinate REAL Symmetric\r\n\r\n"
    "3\t3 5 % sizes\r1 1 2\r\n%\n2\xc2\xa0"
    "1 \xe2\x88\x92"
    "1.5\n\n2 2 1200 \n  3 2 .25\n3 3 4\n\x1a",
    ARRAY "real symmetric\n3 3\n2\n-1.5\n0\n1200\n0.25\n4\n",
    ARRAY "real symmetric\n3 3\n2\n-1.5\n0\n-1.5\n1200\n0.25\n0\n0.25\n4\n",
    ARRAY "double general\n3 3\n2 -1.5 0\n-1.5 1200 0.25\n0 0.25 4\n",
    "2 -1.5 0\n-1.5 1200 0.25\n0 0.25 4\n",
    "%% from MATLAB\n   2.0e+00  -1.5e+00   0\n  -1.5\t1200 0.25\n 0 0.25 4 # last\n",
    "2\t\t-1.5\t0\n-1.5\t1200\t0.25\n0\t0.25\t\t4\n",
    "[[ 2.  -1.5  0. ]\n [-1.5 1200. 0.25]\n [0. 0.25 4. ]]\n",
    "[[2, -1.5, 0],\n [-1.5, 1200, 0.25],\n [0, 0.25, 4]]\n",
    "[2 -1.5 0;\n-1.5 1200 0.25;\n0 0.25 4];\n",
    "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",2,-1.5,0\n\"2\",-1.5,1200,0.25\n\"3\",0,0.25,4\n",
    "\"V1\" \"V2\" \"V3\"\n\"1\" 2 -1.5 0\n\"2\" -1.5 1200 0.25\n\"3\" 0 0.25 4\n",
    ",0,1,2\n0,2,-1.5,0\n1,-1.5,1200,0.25\n2,0,0.25,4\n",
    "0,1,2\n2,-1.5,0\n-1.5,1200,0.25\n0,0.25,4\n",
    "1 2 -1.5 0\n2 -1.5 1200 0.25\n3 0 0.25 4\n",
    "sep=;\nStiffness 2024;;;\n;a;b;c\na;2;-1,5;0\nb;-1,5;1.200;0,25\n;;;\nc;0;0,25;4\n",
    ",,,,\n,2,-1.5,0,\n,-1.5,\"1,200\",0.25,\n,0,0.25,4,\n",
    "2 -1,5 0\n-1,5 1200 0,25\n0 0,25 4\n",
};

START_TEST(real_spellings_give_one_matrix) {
    house_file *file;
    ck_assert_msg(!house_read_matrix(save(real_spellings[_i]), 0, &file), "%s", file->message);
    ck_assert_uint_eq(file->n, 3);
    ck_assert_int_eq(file->matrix->scalar, HOUSE_DOUBLE);
    for (size_t i = 0; i < 9; i++)
        ck_assert_double_eq(entry(file->matrix, i / 3, i % 3, 0), real_matrix[i / 3][i % 3]);
    house_file_free(file);
}
END_TEST

static const char *const complex_spellings[] = {
    COORDINATE "complex hermitian\n2 2 3\n1 1 1 0\n2 1 2 3\n2 2 4 0\n",
    COORDINATE "complex hermitian\n2 2 3\n1 1 1 0\n1 2 2 -3\n2 2 4 0\n",
    COORDINATE "complex general\n2 2 4\n1 1 1 0\n1 2 2 -3\n2 1 2 3\n2 2 4 0\n",
    ARRAY "complex hermitian\n2 2\n1 0\n2 3\n4 0\n",
    ARRAY "complex general\n2 2\n1 0\n2 3\n2 -3\n4 0\n",
    " (1.0e+00+0.0e+00j)  (2.0e+00+-3.0e+00j)\n (2+3j)  (4-0j)\n",
    "1,2-3i\n2 + 3i,4+0i\n",
};

START_TEST(complex_spellings_give_one_matrix) {
    const double expected[2][2][2] = {{{1, 0}, {2, -3}}, {{2, 3}, {4, 0}}};
    house_file *file;
    ck_assert_msg(!house_read_matrix(save(complex_spellings[_i]), 0, &file), "%s", file->message);
    ck_assert_int_eq(file->scalar, HOUSE_COMPLEX_DOUBLE);
    for (size_t i = 0; i < 8; i++)
        ck_assert_double_eq(entry(file->matrix, i / 4, i / 2 % 2, i % 2),
                            expected[i / 4][i / 2 % 2][i % 2]);
    house_file_free(file);
}
END_TEST

static const struct {
    const char *text;
    house_status status;
    const char *cause;
} refusals[] = {
    {" \n", HOUSE_BAD_FILE, "empty"},
    {"%%MatrixMerket matrix array real general\n1 1\n1\n", HOUSE_BAD_FILE, "line 1: the banner"},
    {ARRAY "pattern general\n1 1\n", HOUSE_BAD_FILE, "field"},
    {ARRAY "real general\n", HOUSE_BAD_FILE, "truncated"},
    {ARRAY "real general\n0 0\n", HOUSE_BAD_FILE, "empty"},
    {ARRAY "real general\n1 2\n1\n2\n", HOUSE_BAD_FILE, "not square"},
    {ARRAY "real general\n1000000 1000000\n1\n", HOUSE_BAD_FILE, "truncated"},
    {ARRAY "real symmetric\n3 3\n1\n2 3\n4 5 6\n", HOUSE_BAD_FILE, "line 4"},
    {ARRAY "real skew-symmetric\n2 2\n5\n", HOUSE_NOT_SYMMETRIC, "(1, 2) is -5"},
    {COORDINATE "real general\n9 9 1000000000000\n1 1 1\n", HOUSE_TOO_LARGE, "line 2"},
    {COORDINATE "real general\n3000000000 3000000000 0\n", HOUSE_TOO_LARGE, "limit"},
    {COORDINATE "real general\n2 2 2000000000\n1 1 1\n", HOUSE_BAD_FILE, "truncated"},
    {COORDINATE "real general\n2 2 1\n1 1 1\n2 2 1\n", HOUSE_BAD_FILE, "line 4: more entries"},
    {COORDINATE "real general\n2 2 1\n0 1 1\n", HOUSE_BAD_FILE, "line 3: the row index 0"},
    {COORDINATE "real general\n2 2 1\n1 1.5 1\n", HOUSE_BAD_FILE, "whole"},
    {COORDINATE "real general\n2 2 1\n1 1 1 0\n", HOUSE_BAD_FILE, "too many"},
    {COORDINATE "pattern general\n2 2 1\n1 1 7\n", HOUSE_BAD_FILE, "too many"},
    {COORDINATE "complex general\n2 2 1\n1 1 7\n", HOUSE_BAD_FILE, "imaginary part is missing"},
    {COORDINATE "real general\n2 2 1\n1 1 1,5\n", HOUSE_BAD_FILE, "comma"},
    {COORDINATE "real general\n2 2 1\n1 1 1.5x\n", HOUSE_BAD_FILE, "not a number"},
    {COORDINATE "real general\n2 2 1\n1 1 -NaN\n", HOUSE_NOT_FINITE, "line 3"},
    {COORDINATE "real general\n2 2 1\n1 1 1e309\n", HOUSE_NOT_FINITE, "out of range"},
    {COORDINATE "real general\n2 2 2\n1 1 1e308\n1 1 1e308\n", HOUSE_NOT_FINITE, "sum"},
    {"1 2\n0 1\n", HOUSE_NOT_SYMMETRIC, "one triangle"},
    {COORDINATE "real symmetric\n3 3 6\n" LOWER "1 2 -1.5\n", HOUSE_NOT_SYMMETRIC, "neither"},
    {COORDINATE "real symmetric\n2 2 2\n1 2 1\n2 1 3\n", HOUSE_NOT_SYMMETRIC, "line 4"},
    {COORDINATE "complex symmetric\n2 2 1\n2 1 1 1\n", HOUSE_NOT_SYMMETRIC, "not Hermitian"},
    {COORDINATE "complex hermitian\n2 2 1\n2 2 1 1\n", HOUSE_NOT_SYMMETRIC, "diagonal"},
    {"1 2 3\n2.1 1 5\n3 9 1\n", HOUSE_NOT_SYMMETRIC, "(3, 2) is 9 but entry (2, 3) is 5"},
    {"1e30 0 0\n0 1 2\n0 3 1\n", HOUSE_NOT_SYMMETRIC, "(3, 2)"},
    {"2 1\n1.000001 2\n", HOUSE_NOT_SYMMETRIC, "(2, 1)"},
    {"1 2 3\n2 1\n3 0 1\n", HOUSE_BAD_FILE, "line 2"},
    {"1,2,3\n2,1,0,7\n3,0,1\n", HOUSE_BAD_FILE, "line 2"},
    {"1,2,3\n2,,0\n3,0,1\n", HOUSE_NOT_FINITE, "line 2"},
    {"1,2,3\n2,one,0\n3,0,1\n", HOUSE_BAD_FILE, "line 2: \"one\" in column 2"},
    {"1,500\t2\n2\t1\n", HOUSE_BAD_FILE, "ambiguous"},
    {"1.5;2\n2;1,5\n", HOUSE_BAD_FILE, "line 2"},
    {"\x93NUMPY\1", HOUSE_BAD_FILE, "NumPy"},
    {"\x1f\x8b\x08", HOUSE_BAD_FILE, "gzip"},
};

START_TEST(refusals_name_the_cause) {
    house_file *file;
    ck_assert_int_eq(house_read_matrix(save(refusals[_i].text), 0, &file), refusals[_i].status);
    ck_assert_int_eq(file->status, refusals[_i].status);
    ck_assert_ptr_null(file->matrix);
    ck_assert_msg(!strncmp(file->message, "input: ", 7) &&
                      strstr(file->message, refusals[_i].cause),
                  "%s", file->message);
    house_file_free(file);
}
END_TEST

static const struct {
    const char *text;
    uint64_t flags;
    double diagonal, beside; /* entries (1, 1) and (2, 1) */
    bool warns;
} readings[] = {
    {"1 0.30000000000000004\n0.29999999999999993 1\n", 0, 1, 0.3, false},
    {"1 1e-17\n0 0\n", 0, 1, 5e-18, false},
    {"1 0.333333\n0.333334 1\n", 0, 1, 0.3333335, true},
    {"2,100\n100,500\n", 0, 2, 100, false},
    {"Title\n1 2\n2 5\n", 0, 1, 2, false},
    {"1 2\n4 1\n", HOUSE_READ_SYMMETRIZE, 1, 3, false},
    {"1,500\t2\n2\t1\n", HOUSE_READ_DECIMAL_COMMA, 1.5, 2, false},
    {"1,500\t2\n2\t1\n", HOUSE_READ_DECIMAL_POINT, 1500, 2, false},
    {"1,500;2\n2;1\n", 0, 1.5, 2, false},
    {"1.500;2\n2;1\n", 0, 1.5, 2, false},
    {"7 2 3\n2 0 0\n3 0 0\n", HOUSE_READ_LAPLACIAN, 5, -2, false},
    {"0 -2\n-2 0\n", HOUSE_READ_LAPLACIAN, -2, 2, true},
    {COORDINATE "real symmetric\n4 4 3\n1 1 7\n2 1 2\n3 1 3\n", HOUSE_READ_LAPLACIAN, 5, -2, false},
    {COORDINATE "pattern symmetric\n3 3 3\n2 1\n1 2\n3 1\n", HOUSE_READ_LAPLACIAN, 2, -1, false},
};

START_TEST(rounding_and_flags_are_honoured) {
    house_file *file;
    const house_status status =
        house_read_matrix(save(readings[_i].text), readings[_i].flags, &file);
    ck_assert_msg(!status, "%s", file->message);
    ck_assert_double_eq(entry(file->matrix, 0, 0, 0), readings[_i].diagonal);
    ck_assert_double_eq_tol(entry(file->matrix, 1, 0, 0) / readings[_i].beside, 1, 1e-15);
    ck_assert_double_eq(entry(file->matrix, 1, 0, 0), entry(file->matrix, 0, 1, 0));
    ck_assert_int_eq(*file->warning != '\0', readings[_i].warns);
    house_file_free(file);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("matrices");
    TCase *tests = scratch_case(suite);
    tcase_add_loop_test(tests, real_spellings_give_one_matrix, 0, COUNT(real_spellings));
    tcase_add_loop_test(tests, complex_spellings_give_one_matrix, 0, COUNT(complex_spellings));
    tcase_add_loop_test(tests, refusals_name_the_cause, 0, COUNT(refusals));
    tcase_add_loop_test(tests, rounding_and_flags_are_honoured, 0, COUNT(readings));
    return suite;
}
