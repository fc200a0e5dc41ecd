/* The shared BLAS and LAPACK calls against the plain ones. Compiled once per scalar type. */
#include "base/shared.h"
#include "base/block.h"
#include "base/lapack.h"
#include "suite.h"

enum { COUNT = 37, PADDING = 3 };
static const size_t orders[] = {1, 5, 193, 331};
static const int thread_counts[] = {1, 2, 5};
enum { ORDERS = 4, CASES = 3 * ORDERS };

static house_run run;
static size_t n, ld;

static void begin(int number) {
    n = orders[number % ORDERS];
    ld = n + PADDING;
    run = house_run_begin(n, thread_counts[number / ORDERS], NULL);
    house_blas_begin(); /* for the calls that we compare with */
}

static scalar *random_array(uint64_t key, size_t columns) {
    scalar *x = house_allocate(&run, ld, columns, sizeof *x);
    for (size_t i = 0; i < ld * columns; i++)
        x[i] = make_scalar(uniform(key, 2 * i), uniform(key, 2 * i + 1));
    return x;
}

/* Only the lower triangle counts. The upper one is left as noise, which must not be read. */
static scalar *hermitian(uint64_t key, real shift) {
    scalar *a = random_array(key, n);
    for (size_t i = 0; i < n; i++)
        a[i + i * ld] = real_part(a[i + i * ld]) + shift;
    return a;
}

static void assert_close(size_t columns, bool lower, const scalar *x, const scalar *y) {
    double error = 0, size = 0;
    for (size_t j = 0; j < columns; j++) {
        for (size_t i = lower ? j : 0; i < n; i++) {
            error += squared_modulus(x[i + j * ld] - y[i + j * ld]);
            size += squared_modulus(y[i + j * ld]);
        }
    }
    ck_assert_double_le(sqrt(error / size), 50 * EPSILON);
}

static scalar *plain_product(const scalar *a, const scalar *x) {
    const scalar one = 1, zero = 0;
    scalar *y = random_array(0, COUNT);
    (void)BLAS(symm, hemm)(CblasColMajor, CblasLeft, CblasLower, n, COUNT, BLAS_SCALAR(one), a, ld,
                           x, ld, BLAS_SCALAR(zero), y, ld);
    return y;
}

START_TEST(a_q_equals_q_t) {
    begin(_i);
    scalar *a = hermitian(1, 0), *x = random_array(2, COUNT), *tx = random_array(0, COUNT);
    scalar *tau = random_array(0, 1);
    real *d = (real *)random_array(0, 2), *e = d + n;
    ck_assert(shared_tridiagonalise(&run, n, a, ld, d, e, tau));
    for (size_t j = 0; j < COUNT; j++)
        for (size_t i = 0, at = j * ld; i < n; i++, at++)
            tx[at] = (i > 0 ? e[i - 1] * x[at - 1] : 0) + d[i] * x[at] +
                     (i + 1 < n ? e[i] * x[at + 1] : 0);
    scalar *qx = random_array(2, COUNT), *work = random_array(0, COUNT);
    ck_assert_int_eq(LAPACK(ormtr, unmtr)(LAPACK_COL_MAJOR, 'L', 'L', 'N', n, COUNT, a, ld, tau, qx,
                                          ld, work, ld * COUNT),
                     0);
    ck_assert(shared_apply_reflectors(&run, n, a, ld, tau, COUNT, tx, ld));
    assert_close(COUNT, false, tx, plain_product(hermitian(1, 0), qx));
    ck_assert_int_eq(house_run_end(&run), HOUSE_OK);
}

START_TEST(pencil_and_back) {
    begin(_i);
    scalar *a = hermitian(1, 0), *expected = hermitian(1, 0), *l = hermitian(3, (real)n + 1);
    ck_assert_int_eq(LAPACK(potrf, potrf)(LAPACK_COL_MAJOR, 'L', n, l, ld), 0);
    ck_assert_int_eq(LAPACK(sygst, hegst)(LAPACK_COL_MAJOR, 1, 'L', n, expected, ld, l, ld), 0);
    ck_assert(shared_reduce_pencil(&run, n, a, l, ld));
    assert_close(n, true, a, expected);

    scalar *x = random_array(2, COUNT), *y = random_array(2, COUNT);
    ck_assert_int_eq(LAPACK(trtrs, trtrs)(LAPACK_COL_MAJOR, 'L', 'C', 'N', n, COUNT, l, ld, y, ld),
                     0);
    shared_solve_adjoint(&run, n, l, ld, COUNT, x, ld);
    assert_close(COUNT, false, x, y);
    ck_assert_int_eq(house_run_end(&run), HOUSE_OK);
}

START_TEST(product) {
    begin(_i);
    ld = n;
    scalar *a = hermitian(1, 0), *x = random_array(2, COUNT), *y = random_array(0, COUNT);
    shared_product(&run, n, true, a, ld, COUNT, x, y);
    assert_close(COUNT, false, y, plain_product(a, x));
    ck_assert_int_eq(house_run_end(&run), HOUSE_OK);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("shared");
    TCase *cases = tcase_create("shared");
    tcase_add_loop_test(cases, a_q_equals_q_t, 0, CASES);
    tcase_add_loop_test(cases, pencil_and_back, 0, CASES);
    tcase_add_loop_test(cases, product, 0, CASES);
    suite_add_tcase(suite, cases);
    return suite;
}
