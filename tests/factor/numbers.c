/* Inertia against LAPACK or a closed form, and the backward error of solves. */
#include "sample.h"

#include <stdlib.h>

/* Threshold pivoting lets entries grow a few thousandfold; a definite matrix has no growth. */
static const double STABLE = 2e-12, DEFINITE = 4e-15;

typedef enum {
    ONE_ROW,
    DIAGONAL,
    DENSE,
    DENSE_HOLLOW,
    RANDOM,
    HOLLOW,
    TINY_DIAGONAL,
    SHIFTED_GRID,
    SADDLE,
    SADDLE_OF_DIAGONAL,
    DISCONNECTED,
    DENSE_ROWS,
    TWINS,
    KINDS
} kind;

static void add_random(sample *a, size_t rows, size_t per_row) {
    for (size_t i = 0; i < rows * per_row; i++) {
        const size_t row = i / per_row, column = draw_index(a, rows);
        if (row != column)
            add(a, row, column, draw_number(a));
    }
}

static void add_disorder(sample *a, size_t rows, double size) {
    for (size_t row = 0; row < rows; row++)
        add(a, row, row, size * draw(a));
}

/* The last rows each bind three of the others. */
static void add_constraints(sample *a, size_t count) {
    const size_t unknowns = a->n - count;
    for (size_t i = 0; i < count; i++) {
        add(a, unknowns + i, 2 * i, 1);
        for (int more = 0; more < 2; more++)
            add(a, unknowns + i, draw_index(a, unknowns), draw_number(a) / 3);
    }
}

static sample sample_of(kind which, bool is_complex, uint64_t seed) {
    const size_t n = which == ONE_ROW ? 1 : which == DENSE || which == DENSE_HOLLOW ? 131 : 240;
    sample a = empty_sample(n, is_complex, seed);
    switch (which) {
    case DENSE:
    case DENSE_HOLLOW:
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < i + (which == DENSE); j++)
                add(&a, i, j, draw_number(&a));
        break;
    case RANDOM:
    case HOLLOW:
    case TINY_DIAGONAL:
        add_random(&a, n, 4);
        add_disorder(&a, n, which == RANDOM ? 1 : which == HOLLOW ? 0 : 1e-18);
        break;
    case SHIFTED_GRID:
        add_grid(&a, 0, 16, 15, 1);
        add_to_diagonal(&a, -4 + 1e-3 * draw(&a));
        break;
    case SADDLE:
    case SADDLE_OF_DIAGONAL:
        if (which == SADDLE)
            add_grid(&a, 0, 14, 12, 1);
        for (size_t row = 0; row < 168; row++)
            add(&a, row, row, which == SADDLE ? 0 : 2 + draw(&a));
        add_constraints(&a, n - 168);
        break;
    case DISCONNECTED:
        add_grid(&a, 0, 11, 10, 1);
        add_grid(&a, 115, 5, 5, 4);
        add_disorder(&a, n, 3);
        break;
    case DENSE_ROWS:
        add_grid(&a, 2, 17, 14, 1);
        for (size_t i = 4; i < 2 * n; i++)
            add(&a, i % 2, i / 2, draw_number(&a));
        break;
    case TWINS:
        for (size_t i = 0; i < 3 * n; i++)
            for (size_t step = 0; step <= 24; step += step ? 21 : 3)
                add(&a, i / 3, (i / 9 * 3 + step + i % 3) % n, draw_number(&a));
        break;
    default:
        add_disorder(&a, n, 1);
    }
    finish(&a);
    return a;
}

/* Returns the inertia, having checked it and the solves. */
static ldl_inertia check(sample *a, const sample *scaled, const double *scales, size_t negative,
                         double allowed, int threads) {
    ldl *f = analysed(scaled, threads);
    ldl_inertia inertia, counted;
    ck_assert_int_eq(ldl_factor(f, scaled->values, LDL_ANY, &inertia), HOUSE_OK);
    ck_assert_uint_eq(inertia.negative, negative);
    ck_assert_uint_eq(inertia.zero, 0);
    ck_assert_int_eq(ldl_count(f, scaled->values, LDL_DEFINITE, &counted),
                     negative > 0 ? HOUSE_NOT_DEFINITE : HOUSE_OK);
    ck_assert_int_eq(ldl_count(f, scaled->values, LDL_ANY, &counted), HOUSE_OK);
    ck_assert(counted.negative == negative && counted.growth == inertia.growth);
    ck_assert_double_le(backward_error(f, a, scales, 1 + draw_index(a, 13)), allowed);
    ldl_free(f);
    return inertia;
}

START_TEST(each_kind) {
    sample a = sample_of(_i / 2 % KINDS, _i % 2, (uint64_t)_i);
    check(&a, &a, NULL, negative_eigenvalues(&a), STABLE, 1 + _i % 3);
    free_sample(&a);
}

/* Where a whole matrix has no diagonal to speak of, its entries do not tell its units. */
START_TEST(scaled_over_sixty_orders) {
    const kind which = _i / 2 % KINDS;
    const bool hollow = which == DENSE_HOLLOW || which == HOLLOW || which == TINY_DIAGONAL;
    sample a = sample_of(which, _i % 2, (uint64_t)_i), scaled = empty_sample(a.n, _i % 2, 0);
    double *scales = random_vectors(&a, 1);
    for (size_t i = 0; i < a.n; i++)
        scales[i] = pow(10, 30 * scales[hollow ? 2 * a.n - 1 : i]);
    for (const struct triplet *t = a.triplets; t < a.triplets + a.count; t++)
        add(&scaled, t->row, t->column, t->value * scales[t->row] * scales[t->column]);
    finish(&scaled);
    check(&a, &scaled, scales, negative_eigenvalues(&a), STABLE, 2);
    free(scales);
    free_sample(&scaled);
    free_sample(&a);
}

START_TEST(small_random_patterns) {
    sample a = empty_sample(2 + (size_t)_i / 4, _i % 2, (uint64_t)_i);
    add_random(&a, a.n, 1 + draw_index(&a, 3));
    for (size_t row = 0; row < a.n; row++)
        add(&a, row, row ^ (row < (a.n & ~(size_t)1) && _i % 4 < 2), draw_number(&a));
    finish(&a);
    check(&a, &a, NULL, negative_eigenvalues(&a), STABLE, 1);
    free_sample(&a);
}

/* Large enough for dissection, BLAS, shared fronts and shared solves. */
START_TEST(large_grids) {
    const size_t shapes[][3] = {{110, 93, 1}, {19, 18, 17}, {30000, 1, 1}};
    const size_t *side = shapes[_i / 4];
    const double shift = _i / 2 % 2 ? 3.1234 : -1e-3;
    sample a = empty_sample(side[0] * side[1] * side[2], _i % 2, 1);
    add_grid(&a, 0, side[0], side[1], side[2]);
    add_to_diagonal(&a, -shift);
    finish(&a);
    const size_t negative = grid_values_below(side[0], side[1], side[2], shift);
    const ldl_inertia inertia =
        check(&a, &a, NULL, negative, negative ? STABLE : DEFINITE, 2 + _i % 3);
    ck_assert(negative > 0 || (inertia.delayed == 0 && inertia.growth <= 2));
    free_sample(&a);
}

/* A bipartite graph with equal sides has as many negative eigenvalues as positive ones. */
START_TEST(every_pivot_is_a_pair) {
    enum { SIDE = 70 };
    sample a = empty_sample((size_t)SIDE * SIDE, _i, 2);
    for (size_t i = 0; i < a.n; i++) {
        if (i % SIDE > 0)
            add(&a, i, i - 1, i % 2 ? 4 : draw_number(&a) / 2);
        if (i >= SIDE)
            add(&a, i, i - SIDE, draw_number(&a) / 2);
    }
    finish(&a);
    ck_assert_uint_gt(check(&a, &a, NULL, a.n / 2, STABLE, 2).delayed, 0);
    free_sample(&a);
}

/* A chain held by a penalty at one end and pulled at the other stretches evenly. */
START_TEST(penalty_keeps_small_entries) {
    enum { N = 300 };
    sample a = empty_sample(N, false, 0);
    add_grid(&a, 0, N, 1, 1);
    add(&a, 0, 0, 1e30);
    finish(&a);
    ldl *f = analysed(&a, 1);
    ldl_inertia inertia;
    ck_assert_int_eq(ldl_factor(f, a.values, LDL_DEFINITE, &inertia), HOUSE_OK);
    double x[N] = {[N - 1] = 1};
    ck_assert_int_eq(ldl_solve(f, 1, x, x), HOUSE_OK);
    for (int i = 0; i < N; i++)
        ck_assert_double_eq_tol(x[i] / (1e-30 + i), 1, 1e-11);
    ldl_free(f);
    free_sample(&a);
}

/* Two free grids and an empty row have three zero eigenvalues. */
START_TEST(singular_and_nearly_so) {
    const size_t side = 40, grid = side * side;
    sample a = empty_sample(2 * grid + 1, _i % 2, 0);
    add_grid(&a, 0, side, side, 1);
    add_grid(&a, grid + 1, side, side / 4, 4);
    finish(&a);
    ldl *f = analysed(&a, 2);
    ldl_inertia inertia;
    ck_assert_int_eq(ldl_factor(f, a.values, LDL_DEFINITE, &inertia), HOUSE_SINGULAR);
    ck_assert(inertia.zero == 3 && inertia.negative == 0 && inertia.smallest_pivot == 0);
    ck_assert_int_eq(solve_sample(f, &a, 0, NULL, NULL), HOUSE_BAD_ARGUMENT);

    const double shift = _i / 2 ? 1e-13 : -1e-13;
    add_to_diagonal(&a, -shift);
    finish(&a);
    ck_assert_int_eq(ldl_factor(f, a.values, LDL_ANY, &inertia), HOUSE_OK);
    ck_assert(inertia.negative == (shift > 0 ? 3 : 0) && inertia.smallest_pivot < 1e-9);
    ck_assert_double_le(backward_error(f, &a, NULL, 4), DEFINITE);
    ldl_free(f);
    free_sample(&a);
}

/* A stiff link leaves a pivot far below n epsilon, yet far above its own rounding. */
START_TEST(stiff_links_are_not_singular) {
    sample a = empty_sample((size_t)90 * 90, _i, 0);
    add_grid(&a, 0, 90, 90, 1);
    add_to_diagonal(&a, 0.01);
    for (size_t i = 0; i + 1 < a.n; i += 7) {
        add(&a, i, i, 1e14);
        add(&a, i + 1, i + 1, 1e14);
        add(&a, i + 1, i, -1e14);
    }
    finish(&a);
    ck_assert_uint_eq(check(&a, &a, NULL, 0, DEFINITE, 2).delayed, 0);
    free_sample(&a);
}

START_TEST(a_repeated_constraint_is_named) {
    sample a = empty_sample(103, _i, 0);
    add_grid(&a, 0, 10, 10, 1);
    add(&a, 100, 7, 1);
    for (size_t row = 101; row < 103; row++) {
        add(&a, row, 20, 0.3 * (double)row);
        add(&a, row, 77, -0.7 * (double)row);
    }
    finish(&a);
    ldl *f = analysed(&a, 1);
    ldl_inertia inertia;
    ck_assert_int_eq(ldl_factor(f, a.values, LDL_ANY, &inertia), HOUSE_SINGULAR);
    ck_assert(inertia.zero == 1 && inertia.negative == 2 && inertia.zero_row > 100);
    ck_assert_ptr_nonnull(strstr(ldl_message(f), "row 10"));
    ldl_free(f);
    free_sample(&a);
}

START_TEST(extreme_magnitudes) {
    sample a = sample_of(_i / 2 ? SADDLE : HOLLOW, false, 5), scaled = empty_sample(a.n, false, 0);
    double *scales = random_vectors(&a, 1);
    for (size_t i = 0; i < a.n; i++)
        scales[i] = _i % 2 ? 1e150 : 1e-150;
    for (const struct triplet *t = a.triplets; t < a.triplets + a.count; t++)
        add(&scaled, t->row, t->column, t->value * scales[0] * scales[0]);
    finish(&scaled);
    check(&a, &scaled, scales, negative_eigenvalues(&a), STABLE, 1);
    free(scales);
    free_sample(&scaled);
    free_sample(&a);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("factor");
    add_loop(suite, each_kind, 2 * KINDS);
    add_loop(suite, scaled_over_sixty_orders, 2 * KINDS);
    add_loop(suite, small_random_patterns, 200);
    add_loop(suite, large_grids, 12);
    add_loop(suite, every_pivot_is_a_pair, 2);
    add_loop(suite, penalty_keeps_small_entries, 1);
    add_loop(suite, singular_and_nearly_so, 4);
    add_loop(suite, stiff_links_are_not_singular, 2);
    add_loop(suite, a_repeated_constraint_is_named, 2);
    add_loop(suite, extreme_magnitudes, 4);
    return suite;
}
