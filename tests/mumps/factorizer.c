/* The factorizer on its own, against LAPACK's eigenvalues and recomputed residuals. */
#define _POSIX_C_SOURCE 200809L
#include "suite.h"

#include <houseig/mumps.h>

#include <cblas.h>
#include <lapacke.h>

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST = 400, BLOCK = 37 };

/* One symmetric matrix in both forms, with the state of its factorization. */
typedef struct problem {
    int n;
    double dense[MOST][MOST];
    int64_t offsets[MOST + 1], columns[MOST * MOST];
    double values[MOST * MOST];
    house_operator lower;
    void *state;
    size_t negative_count;
} problem;

static problem *zero_problem(int n) {
    problem *p = calloc(1, sizeof *p);
    ck_assert_ptr_nonnull(p);
    p->n = n;
    return p;
}

static void set(problem *p, int i, int j, double value) { p->dense[i][j] = p->dense[j][i] = value; }

static void fill_random(lapack_int seed, int count, double *x) {
    lapack_int state[4] = {seed, 2, 3, 5};
    LAPACKE_dlarnv(2, state, count, x);
}

/* About 2% of the entries, and a tridiagonal band that keeps it regular. */
static problem *random_problem(int n, int seed, double diagonal_size) {
    problem *p = zero_problem(n);
    double draws[2 * MOST];
    for (int i = 0; i < n; i++) {
        fill_random(seed * MOST + i, 2 * MOST, draws);
        for (int j = 0; j < i; j++)
            if (j == i - 1 || draws[MOST + j] > 0.96)
                set(p, i, j, draws[j]);
        set(p, i, i, diagonal_size * draws[i]);
    }
    return p;
}

static problem *path_laplacian(int n) {
    problem *p = zero_problem(n);
    for (int i = 1; i < n; i++) {
        set(p, i, i - 1, -1);
        p->dense[i][i]++;
        p->dense[i - 1][i - 1]++;
    }
    return p;
}

static void compress(problem *p) {
    int64_t entry = 0;
    for (int i = 0; i < p->n; i++) {
        for (int j = 0; j <= i; j++)
            if (j == i || p->dense[i][j] != 0) {
                p->columns[entry] = j;
                p->values[entry++] = p->dense[i][j];
            }
        p->offsets[i + 1] = entry;
    }
    p->lower = house_csr64(HOUSE_DOUBLE, p->n, p->offsets, p->columns, p->values, HOUSE_LOWER);
}

static house_status shift_and_factor(problem *p, double shift) {
    const house_factorizer *mumps = house_mumps();
    for (int i = 0; i < p->n; i++)
        p->dense[i][i] -= shift;
    compress(p);
    double flops;
    const house_status status =
        p->state ? HOUSE_OK : mumps->analyse(mumps->context, &p->lower, &p->state, &flops);
    return status == HOUSE_OK ? mumps->factor(p->state, &p->lower, &p->negative_count) : status;
}

static void discard(problem *p) {
    house_mumps()->release(p->state);
    free(p);
}

static void check_solves(const problem *p, int count) {
    static double b[BLOCK * MOST], x[BLOCK * MOST];
    const int n = p->n;
    fill_random(1, count * n, b);
    memcpy(x, b, sizeof x);
    ck_assert_int_eq(house_mumps()->solve(p->state, count, x), HOUSE_OK);
    cblas_dsymm(CblasColMajor, CblasLeft, CblasLower, n, count, -1, *p->dense, MOST, x, n, 1, b, n);
    const double norm = LAPACKE_dlange(LAPACK_COL_MAJOR, '1', n, n, *p->dense, MOST);
    for (ptrdiff_t j = 0; j < count; j++)
        ck_assert_double_le(cblas_dnrm2(n, b + j * n, 1),
                            20 * DBL_EPSILON * norm * cblas_dnrm2(n, x + j * n, 1));
}

static void check_factors(const problem *p) {
    static double copy[MOST][MOST];
    double values[MOST];
    memcpy(copy, p->dense, sizeof copy);
    ck_assert_int_eq(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'L', p->n, *copy, MOST, values), 0);
    size_t negative_count = 0;
    for (int i = 0; i < p->n; i++)
        negative_count += values[i] < 0;
    ck_assert_uint_eq(p->negative_count, negative_count);
    check_solves(p, 1);
    check_solves(p, BLOCK);
}

START_TEST(inertia_and_solutions_follow_the_shift) {
    const int orders[] = {1, 2, 3, 17, 120, MOST};
    problem *p = random_problem(orders[_i], _i, 1);
    const double steps[] = {0, -10, 9.5, 1, 10};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        ck_assert_int_eq(shift_and_factor(p, steps[i]), HOUSE_OK);
        check_factors(p);
    }
    discard(p);
}
END_TEST

START_TEST(a_zero_diagonal_is_no_obstacle) {
    problem *p = random_problem(MOST, _i, 0);
    ck_assert_int_eq(shift_and_factor(p, 0), HOUSE_OK);
    check_factors(p);
    discard(p);
}
END_TEST

/* The pattern promises no fill, but every pivot must wait for the dense last row. */
START_TEST(the_workspace_grows_when_pivots_are_put_off) {
    problem *p = zero_problem(MOST);
    for (int i = 0; i < MOST; i++) {
        set(p, MOST - 1, i, 1);
        set(p, i, i, i % 2 ? 1e-6 : -2e-6);
    }
    ck_assert_int_eq(shift_and_factor(p, 0), HOUSE_OK);
    check_factors(p);
    discard(p);
}
END_TEST

START_TEST(any_scale_serves) {
    problem *p = random_problem(60, 4, 1);
    cblas_dscal(MOST * MOST, _i ? 1e140 : 1e-140, *p->dense, 1);
    ck_assert_int_eq(shift_and_factor(p, 0), HOUSE_OK);
    check_factors(p);
    discard(p);
}
END_TEST

START_TEST(a_nearly_singular_matrix_is_factored) {
    problem *p = path_laplacian(50);
    ck_assert_int_eq(shift_and_factor(p, _i ? 1e-14 : -1e-14), HOUSE_OK);
    ck_assert_uint_eq(p->negative_count, _i);
    check_solves(p, 2);
    discard(p);
}
END_TEST

START_TEST(a_singular_matrix_is_reported_in_silence_and_the_state_lives_on) {
    problem *p = random_problem(30, 1, 1);
    for (int j = 0; j < p->n; j++)
        set(p, 7, j, 0);

    FILE *capture = tmpfile();
    ck_assert_ptr_nonnull(capture);
    const int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO);
    fflush(NULL);
    dup2(fileno(capture), STDOUT_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    const house_status status = shift_and_factor(p, 0);
    fflush(NULL);
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    ck_assert_int_eq(lseek(fileno(capture), 0, SEEK_END), 0);
    close(out);
    close(err);
    fclose(capture);

    ck_assert_int_eq(status, HOUSE_SINGULAR);
    ck_assert_int_eq(shift_and_factor(p, 0.01), HOUSE_OK);
    check_factors(p);
    discard(p);
}
END_TEST

START_TEST(bad_input_is_refused) {
    const house_factorizer *mumps = house_mumps();
    problem *p = path_laplacian(5);
    ck_assert_int_eq(shift_and_factor(p, NAN), HOUSE_NOT_FINITE);

    void *state;
    double flops;
    house_operator other = p->lower;
    other.n = (size_t)1 << 31;
    ck_assert_int_eq(mumps->analyse(mumps->context, &other, &state, &flops), HOUSE_TOO_LARGE);
    other = house_dense(HOUSE_DOUBLE, 5, p->dense, MOST, 0);
    ck_assert_int_eq(mumps->analyse(mumps->context, &other, &state, &flops), HOUSE_BAD_ARGUMENT);
    discard(p);
}
END_TEST

START_TEST(a_full_matrix_costs_a_third_of_n_cubed) {
    problem *p = zero_problem(200);
    for (int i = 0; i < p->n; i++)
        for (int j = 0; j <= i; j++)
            set(p, i, j, 1);
    compress(p);
    double flops;
    ck_assert_int_eq(house_mumps()->analyse(NULL, &p->lower, &p->state, &flops), HOUSE_OK);
    ck_assert_double_eq_tol(flops / (200.0 * 200 * 200 / 3), 1, 0.05);
    discard(p);
}
END_TEST

START_TEST(concurrent_runs_give_the_same_bits) {
    enum { RUNS = 12 };
    static double x[RUNS][MOST];
    problem *problems[RUNS];
    house_status statuses[RUNS];
    for (int run = 0; run < RUNS; run++) {
        problems[run] = random_problem(MOST, run % 2, 1);
        fill_random(1, MOST, x[run]);
    }
#pragma omp parallel for num_threads(4)
    for (int run = 0; run < RUNS; run++) {
        statuses[run] = shift_and_factor(problems[run], 0);
        if (statuses[run] == HOUSE_OK)
            statuses[run] = house_mumps()->solve(problems[run]->state, 1, x[run]);
    }
    for (int run = 0; run < RUNS; run++) {
        ck_assert_int_eq(statuses[run], HOUSE_OK);
        ck_assert_mem_eq(x[run], x[run % 2], sizeof x[run]);
        check_solves(problems[run], 1);
        discard(problems[run]);
    }
}
END_TEST

/* The circulant graph that joins i to i +- 1, 3, 9, ..., whose factors fill in enough to call for
 * nested dissection. Its eigenvalues are sums of cosines. */
START_TEST(a_costly_pattern_is_reordered_the_same_way_each_time) {
    enum { N = 4001, STEPS = 7, RUNS = 2 };
    static int64_t offsets[N + 1], columns[N * (STEPS + 1)];
    static double values[N * (STEPS + 1)], x[RUNS][N];
    const double diagonal = 9;
    size_t expected_count = 0, counts[RUNS] = {0};
    for (int i = 0; i < N; i++) {
        double eigenvalue = diagonal;
        for (int step = 1; step < N / 2; step *= 3)
            eigenvalue += 2 * cos(2 * acos(-1) * i * step / N);
        expected_count += eigenvalue < 0;
        offsets[i + 1] = offsets[i];
        for (int j = 0; j <= i; j++) {
            const int gap = i - j < N / 2 ? i - j : N - (i - j);
            if (gap == 0 || 729 % gap == 0) {
                columns[offsets[i + 1]] = j;
                values[offsets[i + 1]++] = gap ? 1 : diagonal;
            }
        }
        x[0][i] = x[1][i] = 1;
    }
    const house_operator a = house_csr64(HOUSE_DOUBLE, N, offsets, columns, values, HOUSE_LOWER);
    double flops[RUNS] = {0};
#pragma omp parallel for num_threads(RUNS)
    for (int run = 0; run < RUNS; run++) {
        void *state;
        if (house_mumps()->analyse(NULL, &a, &state, &flops[run]) != HOUSE_OK)
            continue;
        if (house_mumps()->factor(state, &a, &counts[run]) == HOUSE_OK)
            house_mumps()->solve(state, 1, x[run]);
        house_mumps()->release(state);
    }
    ck_assert_double_gt(flops[0], 5e4 * offsets[N]);
    ck_assert_uint_eq(counts[0], expected_count);
    ck_assert_mem_eq(x[0], x[1], sizeof x[0]);
    for (int i = 0; i < N; i++)
        ck_assert_double_eq_tol(x[0][i] * (diagonal + 2 * STEPS), 1, 1e-11);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = tcase_create("factorizer");
    tcase_add_loop_test(tests, inertia_and_solutions_follow_the_shift, 0, 6);
    tcase_add_loop_test(tests, a_zero_diagonal_is_no_obstacle, 0, 3);
    tcase_add_test(tests, the_workspace_grows_when_pivots_are_put_off);
    tcase_add_loop_test(tests, any_scale_serves, 0, 2);
    tcase_add_loop_test(tests, a_nearly_singular_matrix_is_factored, 0, 2);
    tcase_add_test(tests, a_singular_matrix_is_reported_in_silence_and_the_state_lives_on);
    tcase_add_test(tests, bad_input_is_refused);
    tcase_add_test(tests, a_full_matrix_costs_a_third_of_n_cubed);
    tcase_add_test(tests, concurrent_runs_give_the_same_bits);
    tcase_add_test(tests, a_costly_pattern_is_reordered_the_same_way_each_time);
    Suite *suite = suite_create("mumps");
    suite_add_tcase(suite, tests);
    return suite;
}
