/* What the calls promise apart from their numbers. */
#include "sample.h"
#include "support/heap.h"

#include <omp.h>
#include <pthread.h>
#include <stdlib.h>

house_status house_ldl_solve_s(ldl *f, size_t count, const float *b, float *x);
house_status house_ldl_solve_c(ldl *f, size_t count, const float _Complex *b, float _Complex *x);

enum { COUNT = 5 };

/* A shift next to the diagonal delays many pivots. */
static sample indefinite_grid(size_t x, size_t y, size_t z, bool is_complex) {
    sample a = empty_sample(x * y * z, is_complex, 0);
    add_grid(&a, 0, x, y, z);
    add_to_diagonal(&a, z > 1 ? -5.9993 : -3.9993);
    finish(&a);
    return a;
}

/* Analyses, factors, counts and solves. Asserts nothing, so that any thread may call it. */
static house_status run_all(const sample *a, const ldl_settings *settings, const double *b,
                            double *x) {
    const ldl_pattern pattern = pattern_of(a);
    ldl *f;
    ldl_inertia inertia;
    house_status status = ldl_analyse(&pattern, settings, &f);
    status = status ? status : ldl_factor(f, a->values, LDL_ANY, &inertia);
    status = status ? status : ldl_count(f, a->values, LDL_ANY, &inertia);
    status = status ? status : solve_sample(f, a, COUNT, b, x);
    ldl_free(f);
    return status;
}

static bool same_bits(const sample *a, const void *x, const void *y) {
    return memcmp(x, y, COUNT * a->n * (a->is_complex ? 2 : 1) * sizeof(double)) == 0;
}

/* Inside a host's parallel region, OpenMP grants one thread of the three. */
START_TEST(bits_repeat_with_any_team) {
    sample a = indefinite_grid(17, 16, 15, _i);
    const ldl_settings settings = {.is_complex = _i, .threads = 3};
    double *b = random_vectors(&a, COUNT), *x[4];
    house_status statuses[4];
    for (int i = 0; i < 4; i++)
        x[i] = random_vectors(&a, COUNT);
    for (int i = 0; i < 2; i++)
        statuses[i] = run_all(&a, &settings, b, x[i]);
#pragma omp parallel for num_threads(2)
    for (int i = 2; i < 4; i++)
        statuses[i] = run_all(&a, &settings, b, x[i]);
    for (int i = 3; i >= 0; i--) {
        ck_assert(statuses[i] == HOUSE_OK && same_bits(&a, x[0], x[i]));
        free(x[i]);
    }
    free(b);
    free_sample(&a);
}

START_TEST(each_allocation_fails) {
    sample a = indefinite_grid(30, 29, 1, _i);
    const ldl_settings settings = {.is_complex = _i, .threads = 2};
    double *b = random_vectors(&a, COUNT), *x = random_vectors(&a, COUNT);
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(0); /* the watch counts without a lock */
    size_t turn = 0;
    do {
        watch_heap(++turn);
        const house_status status = run_all(&a, &settings, b, x);
        heap.watching = false;
        ck_assert_int_eq(status, heap.calls >= turn ? HOUSE_OUT_OF_MEMORY : HOUSE_OK);
        ck_assert_int_eq(heap.live, 0);
    } while (heap.calls >= turn);
    ck_assert_uint_gt(turn, 50);
    omp_set_max_active_levels(levels);
    free(x);
    free(b);
    free_sample(&a);
}

typedef struct {
    pthread_t caller;
    size_t calls, cancel_at;
    bool misused;
} listener;

static int listen_in(void *context, double done) {
    listener *l = context;
    l->misused |= !pthread_equal(l->caller, pthread_self()) || !(done >= 0 && done <= 1);
    return ++l->calls == l->cancel_at;
}

START_TEST(cancelled_at_any_point) {
    sample a = indefinite_grid(15, 14, 13, false);
    listener l = {.caller = pthread_self()};
    const ldl_settings settings = {false, 2, listen_in, &l};
    double *b = random_vectors(&a, COUNT), *x = random_vectors(&a, COUNT);
    for (l.cancel_at = 1;; l.cancel_at += 1 + l.cancel_at / 3) {
        l.calls = 0;
        const house_status status = run_all(&a, &settings, b, x);
        if (l.calls < l.cancel_at)
            break;
        ck_assert(status == HOUSE_CANCELLED && l.calls == l.cancel_at);
    }
    ck_assert(!l.misused);
    ck_assert_uint_gt(l.cancel_at,
                      5); /* the reports that fall to the caller however threads race */
    free(x);
    free(b);
    free_sample(&a);
}

START_TEST(a_handle_outlives_its_failures) {
    sample a = indefinite_grid(30, 29, 1, false), other = indefinite_grid(30, 29, 1, false);
    ldl *f = analysed(&a, 1);
    ldl_inertia inertia;
    ck_assert_int_eq(ldl_factor(f, a.values, LDL_DEFINITE, &inertia), HOUSE_NOT_DEFINITE);
    ck_assert_int_eq(ldl_solve(f, 0, NULL, NULL), HOUSE_BAD_ARGUMENT);
    watch_heap(3);
    ck_assert_int_eq(ldl_factor(f, a.values, LDL_ANY, &inertia), HOUSE_OUT_OF_MEMORY);
    heap.watching = false;
    ck_assert_int_eq(ldl_factor(f, a.values, LDL_ANY, &inertia), HOUSE_OK);
    ck_assert_str_eq(ldl_message(f), "");

    /* Counts, failed or not, leave the factors alone. */
    add_to_diagonal(&other, 2);
    finish(&other);
    ck_assert_int_eq(ldl_count(f, other.values, LDL_ANY, &inertia), HOUSE_OK);
    ck_assert_uint_eq(inertia.negative, grid_values_below(30, 29, 1, 1.9993));
    other.values[100 + _i] = _i % 2 ? NAN : INFINITY;
    ck_assert_int_eq(ldl_count(f, other.values, LDL_ANY, &inertia), HOUSE_NOT_FINITE);
    ck_assert_double_le(backward_error(f, &a, NULL, 4), 1e-12);
    ldl_free(f);
    free_sample(&other);
    free_sample(&a);
}

/* Single precision is the double solve, rounded. */
START_TEST(solves_convert) {
    sample a = indefinite_grid(12, 11, 1, _i);
    const size_t reals = COUNT * a.n * (_i ? 2 : 1);
    double *wide = random_vectors(&a, COUNT);
    float *narrow = (float *)random_vectors(&a, COUNT);
    for (size_t i = 0; i < reals; i++)
        wide[i] = narrow[i] = (float)wide[i];
    ldl *f = analysed(&a, 1);
    ldl_inertia inertia;
    ck_assert_int_eq(ldl_factor(f, a.values, LDL_ANY, &inertia), HOUSE_OK);
    ck_assert_int_eq(solve_sample(f, &a, COUNT, wide, wide), HOUSE_OK);
    ck_assert_int_eq(house_ldl_solve_s(f, COUNT, narrow, narrow),
                     _i ? HOUSE_BAD_ARGUMENT : HOUSE_OK);
    ck_assert_int_eq(house_ldl_solve_c(f, COUNT, (void *)narrow, (void *)narrow),
                     _i ? HOUSE_OK : HOUSE_BAD_ARGUMENT);
    for (size_t i = 0; i < reals; i++)
        ck_assert(narrow[i] == (float)wide[i]);
    ldl_free(f);
    free(narrow);
    free(wide);
    free_sample(&a);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("factor calls");
    add_loop(suite, bits_repeat_with_any_team, 2);
    add_loop(suite, each_allocation_fails, 2);
    add_loop(suite, cancelled_at_any_point, 1);
    add_loop(suite, a_handle_outlives_its_failures, 4);
    add_loop(suite, solves_convert, 2);
    return suite;
}
