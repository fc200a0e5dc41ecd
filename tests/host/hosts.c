/* Solves inside programs that use threads, BLAS and fork themselves. CTest runs this again under
 * OpenMP settings that withhold threads, and takes a hang for a failure. */
#define _DEFAULT_SOURCE
#include "suite.h"

#include <houseig/eigen.h>

#include <cblas.h>
#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ORDER = 400, PAIRS = 200, SIDE = 24, GRID = SIDE * SIDE, NEAR_PAIRS = 4 };
static const double shift = 3.01;

static double dense[ORDER * ORDER], dense_values[ORDER];
static int32_t offsets[GRID + 1], columns[3 * GRID];
static double entries[3 * GRID], grid_values[GRID];

static int nearer(const void *a, const void *b) {
    const double gap = fabs(*(const double *)a - shift) - fabs(*(const double *)b - shift);
    return (gap > 0) - (gap < 0);
}

/* The matrix min(i, j) and the Laplacian of a square grid, whose spectra have closed forms. */
static void make_problems(void) {
    for (int i = 0; i < ORDER; i++) {
        for (int j = 0; j < ORDER; j++)
            dense[i * ORDER + j] = 1 + fmin(i, j);
        dense_values[i] = pow(2 * sin((2 * i + 1) * M_PI / (4 * ORDER + 2)), -2);
    }
    for (int i = 0, count = 0; i < GRID; offsets[++i] = count) {
        const int x = i % SIDE, y = i / SIDE;
        if (y > 0)
            columns[count] = i - SIDE, entries[count++] = -1;
        if (x > 0)
            columns[count] = i - 1, entries[count++] = -1;
        columns[count] = i, entries[count++] = 4;
        grid_values[i] =
            4 - 2 * cos((x + 1) * M_PI / (SIDE + 1)) - 2 * cos((y + 1) * M_PI / (SIDE + 1));
    }
    qsort(grid_values, GRID, sizeof *grid_values, nearer);
}

/* A hash of the vectors' bits, or 0 if the values are wrong. Frees the result. */
static uint64_t digest(house_result *result, size_t count, const double *expected) {
    bool right = result && result->status == HOUSE_OK && result->count == count;
    for (size_t i = 0; right && i < count; i++)
        right = fabs(result->values[i] - expected[i]) < 1e-12 * expected[0];
    uint64_t hash = 0;
    for (size_t i = 0; right && i < result->n * count * sizeof(double); i++)
        hash = hash * 1099511628211u + ((unsigned char *)result->vectors)[i];
    house_result_free(result);
    return right ? hash | 1 : 0;
}

/* Both the dense method and a factorization. 0 if either is wrong. */
static uint64_t solve(int threads) {
    house_options options = house_default_options();
    options.threads = threads;
    options.shift = shift;
    house_result *result;
    const house_operator grid =
        house_csr(HOUSE_DOUBLE, GRID, offsets, columns, entries, HOUSE_LOWER);
    house_eigs(&grid, NEAR_PAIRS, HOUSE_NEAREST, &options, &result);
    const uint64_t first = digest(result, NEAR_PAIRS, grid_values);

    options.shift = 0;
    options.method = HOUSE_METHOD_DENSE;
    const house_operator a = house_dense(HOUSE_DOUBLE, ORDER, dense, 0, 0);
    house_eigs(&a, PAIRS, HOUSE_LARGEST, &options, &result);
    return first * digest(result, PAIRS, dense_values);
}

/* A thread of the host, which solves until it is told to stop. */
typedef struct {
    int threads;
    uint64_t expected;
    atomic_bool stop;
    int wrong;
    pthread_t id;
} neighbour;

static void *keep_solving(void *context) {
    neighbour *self = context;
    do
        self->wrong += solve(self->threads) != self->expected;
    while (!self->stop);
    return NULL;
}

static void start(neighbour *other) {
    other->expected = solve(other->threads);
    ck_assert_uint_ne(other->expected, 0);
    ck_assert_int_eq(pthread_create(&other->id, NULL, keep_solving, other), 0);
}

static void finish(neighbour *other) {
    other->stop = true;
    pthread_join(other->id, NULL);
    ck_assert_int_eq(other->wrong, 0);
}

static bool child_solves(uint64_t expected) {
    enum { PATIENCE_SECONDS = 120 };
    const pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE_SECONDS);
        _exit(solve(2) != expected);
    }
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

START_TEST(bits_follow_the_option_alone) {
    const int before = omp_get_max_threads();
    omp_set_num_threads(1);
    const uint64_t expected = solve(2);
    ck_assert_uint_ne(expected, 0);
    omp_set_num_threads(3);
    ck_assert_uint_eq(solve(2), expected);
    ck_assert_int_eq(omp_get_max_threads(), 3);
    omp_set_num_threads(before);
}

START_TEST(at_once_on_unequal_threads) {
    const uint64_t expected = solve(2);
    neighbour other = {.threads = 4};
    start(&other);
    for (int i = 0; i < 4; i++)
        ck_assert_uint_eq(solve(2), expected);
    finish(&other);
}

START_TEST(inside_a_parallel_region) {
    const uint64_t expected = solve(2);
    const int levels = omp_get_max_active_levels();
    int right = 0;
    omp_set_max_active_levels(_i);
#pragma omp parallel for num_threads(2) reduction(+ : right)
    for (int i = 0; i < 2; i++)
        right += expected != 0 && solve(2) == expected;
    omp_set_max_active_levels(levels);
    ck_assert_int_eq(right, 2);
}

START_TEST(after_a_fork) {
    const uint64_t expected = solve(2);
    ck_assert(expected != 0 && child_solves(expected));
    ck_assert_uint_eq(solve(2), expected);
}

START_TEST(forked_while_another_thread_solves) {
    neighbour other = {.threads = 2};
    start(&other);
    for (int i = 0; i < 4; i++)
        ck_assert(child_solves(other.expected));
    finish(&other);
}

START_TEST(beside_the_hosts_own_blas) {
    static double square[ORDER * ORDER];
    neighbour other = {.threads = 3};
    start(&other);
    for (int i = 0; i < 10; i++) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, ORDER, ORDER, ORDER, 1, dense, ORDER,
                    dense, ORDER, 0, square, ORDER);
        ck_assert_double_eq(square[ORDER * ORDER - 1], ORDER * (ORDER + 1) * (2 * ORDER + 1) / 6.0);
    }
    finish(&other);
}

/* NOLINTBEGIN(readability-redundant-declaration): OpenBLAS's header has them, but not as weak. */
int openblas_get_parallel(void) __attribute__((weak));
int openblas_get_num_threads(void) __attribute__((weak));
void openblas_set_num_threads(int threads) __attribute__((weak));
/* NOLINTEND(readability-redundant-declaration) */

START_TEST(a_blas_pool_gets_its_threads_back) {
    ck_assert_msg(openblas_get_parallel && openblas_get_parallel() == 1, "not the pthread build");
    openblas_set_num_threads(1);
    const uint64_t expected = solve(2);
    openblas_set_num_threads(3);
    neighbour other = {.threads = 2};
    start(&other);
    ck_assert_uint_eq(solve(2), expected);
    finish(&other);
    ck_assert_int_eq(openblas_get_num_threads(), 3);
}

Suite *test_suite(void) {
    make_problems();
    Suite *suite = suite_create("hosts");
    TCase *cases = tcase_create("hosts");
    tcase_add_test(cases, bits_follow_the_option_alone);
    tcase_add_test(cases, at_once_on_unequal_threads);
    tcase_add_loop_test(cases, inside_a_parallel_region, 0, 3);
    tcase_add_test(cases, after_a_fork);
    tcase_add_test(cases, forked_while_another_thread_solves);
    /* On a short team, the host's own call would hang without any help from us. */
    if (!getenv("HOUSEIG_SHORT_TEAM"))
        tcase_add_test(cases, beside_the_hosts_own_blas);
    if (getenv("HOUSEIG_PTHREAD_BLAS"))
        tcase_add_test(cases, a_blas_pool_gets_its_threads_back);
    suite_add_tcase(suite, cases);
    return suite;
}
