/* The fill that the orderings leave, and what is forecast of it. */
#include "sample.h"
#include "support/heap.h"

#include <stdlib.h>

/* Makes a definite matrix of the pattern, and checks that it solves. */
static ldl_forecast forecast_and_solve(sample *a) {
    add_to_diagonal(a, 100);
    finish(a);
    ldl *f = analysed(a, 2);
    const ldl_forecast forecast = ldl_forecast_of(f);
    ldl_inertia inertia;
    ck_assert_int_eq(ldl_factor(f, a->values, LDL_DEFINITE, &inertia), HOUSE_OK);
    /* The hub of a star sums n terms. */
    ck_assert_double_le(backward_error(f, a, NULL, 1), DBL_EPSILON * (double)a->n);
    ldl_free(f);
    return forecast;
}

static ldl_forecast guess_of(const sample *a) {
    size_t *offsets = calloc(a->n + 2, sizeof *offsets);
    int32_t *columns = calloc(2 * a->count, sizeof *columns);
    if (!offsets || !columns)
        abort();
    for (const struct triplet *t = a->triplets; t < a->triplets + a->count; t++) {
        offsets[t->row + 2]++;
        offsets[t->column + 2] += t->row != t->column;
    }
    for (size_t row = 0; row < a->n; row++)
        offsets[row + 2] += offsets[row + 1];
    for (const struct triplet *t = a->triplets; t < a->triplets + a->count; t++) {
        columns[offsets[t->row + 1]++] = (int32_t)t->column;
        if (t->row != t->column)
            columns[offsets[t->column + 1]++] = (int32_t)t->row;
    }
    ldl_forecast guess;
    const ldl_pattern full = {a->n, offsets, columns};
    ck_assert_int_eq(ldl_guess(&full, &(ldl_settings){.threads = 2}, &guess), HOUSE_OK);
    free(columns);
    free(offsets);
    return guess;
}

/* George's dissection of a k x k grid leaves 31/4 k^2 log2 k entries, less lower terms. Cuts along
 * the diagonals of a five-point grid leave under half of that, however it is numbered. */
START_TEST(a_square_is_dissected) {
    enum { SIDE = 256, N = SIDE * SIDE };
    const size_t stride = _i == 1 ? 40503 : 1;
    sample a = empty_sample(N, false, 0);
    for (size_t i = 0; i < N; i++) {
        if (i % SIDE > 0)
            add(&a, i * stride % N, (i - 1) * stride % N, -1);
        if (i >= SIDE)
            add(&a, i * stride % N, (i - SIDE) * stride % N, -1);
    }
    for (size_t i = 0; _i == 2 && i < 3000; i++) /* and however three hubs tie it together */
        add(&a, i % 3, draw_index(&a, N), 1e-3);
    ck_assert_double_le(forecast_and_solve(&a).entries, 31.0 / 8 * N * log2(SIDE));
    free_sample(&a);
}

/* A star, a tree and a path need no fill, so what they get is the zeros of their small fronts. */
START_TEST(trees_stay_sparse) {
    sample a = empty_sample(25000, false, 0);
    for (size_t i = 1; i < a.n; i++)
        add(&a, i, _i == 0 ? 0 : _i == 1 ? draw_index(&a, i) : i - 1, 1e-3);
    ck_assert_double_le(forecast_and_solve(&a).entries, 8.0 * (double)a.n);
    ck_assert_double_le(guess_of(&a).flops, 1e8);
    free_sample(&a);
}

/* Three unknowns to a node fill as 3x3 blocks do, with all their entries or with some dropped. */
START_TEST(nodes_are_ordered_whole) {
    sample nodes = empty_sample((size_t)12 * 11 * 10, false, 0);
    add_grid(&nodes, 0, 12, 11, 10);
    const double entries = forecast_and_solve(&nodes).entries;
    sample a = empty_sample(3 * nodes.n, false, 0);
    for (const struct triplet *t = nodes.triplets; t < nodes.triplets + nodes.count; t++)
        for (size_t k = 0; k < 9; k++)
            if (_i == 0 || k % 4 == 0 || draw(&a) > -0.5)
                add(&a, 3 * t->row + k / 3, 3 * t->column + k % 3, draw(&a));
    ck_assert_double_le(forecast_and_solve(&a).entries, 9 * entries);
    free_sample(&a);
    free_sample(&nodes);
}

START_TEST(guesses_are_near) {
    const size_t shapes[][3] = {
        {150, 140, 1}, {70, 60, 4}, {300, 9, 8}, {24, 23, 22}, {12000, 1, 1}};
    const size_t *side = shapes[_i];
    sample a = empty_sample(side[0] * side[1] * side[2], false, 0);
    add_grid(&a, 0, side[0], side[1], side[2]);
    for (size_t i = 0; side[1] == 1 && i < 3 * a.n; i++) /* an expander */
        add(&a, i / 3, draw_index(&a, a.n), 1);
    finish(&a);
    ldl *f = analysed(&a, 2);
    const ldl_forecast guess = guess_of(&a), forecast = ldl_forecast_of(f);
    ck_assert_msg(fabs(log(guess.flops / forecast.flops)) < log(5), "%g flops for %g", guess.flops,
                  forecast.flops);
    ck_assert_double_le(fabs(log(guess.entries / forecast.entries)), log(3));
    ck_assert_double_le(fabs(log(guess.bytes / forecast.bytes)), log(3));
    ldl_free(f);
    free_sample(&a);
}

START_TEST(a_dense_matrix_has_exact_counts) {
    const double n = 90;
    sample a = empty_sample((size_t)n, _i, 0);
    for (size_t i = 0; i < a.n * a.n; i++)
        add(&a, i / a.n, i % a.n, draw_number(&a) / 4);
    const ldl_forecast forecast = forecast_and_solve(&a);
    ck_assert_double_eq(forecast.entries, n * (n + 1) / 2);
    ck_assert_double_eq_tol(forecast.flops, (_i ? 4 : 1) * n * (n + 1) * (2 * n + 1) / 6, 1e-6);
    free_sample(&a);
}

START_TEST(a_count_does_not_hold_the_factors) {
    sample a = empty_sample((size_t)200 * 200, false, 0);
    add_grid(&a, 0, 200, 200, 1);
    add_to_diagonal(&a, 1);
    finish(&a);
    ldl *f = analysed(&a, 1);
    const ldl_forecast forecast = ldl_forecast_of(f);
    const double factors = forecast.entries * sizeof(double);
    ldl_inertia inertia;
    watch_heap(0);
    const house_status counted = ldl_count(f, a.values, LDL_ANY, &inertia);
    const heap_record counting = heap;
    const house_status factored = ldl_factor(f, a.values, LDL_ANY, &inertia);
    heap.watching = false;
    ck_assert(counted == HOUSE_OK && factored == HOUSE_OK && counting.live == 0);
    ck_assert_double_lt((double)counting.largest, factors / 2); /* a huge page is a quarter */
    ck_assert((double)heap.largest > factors && (double)heap.largest < forecast.bytes);
    ldl_free(f);
    free_sample(&a);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("factor analysis");
    add_loop(suite, a_square_is_dissected, 3);
    add_loop(suite, trees_stay_sparse, 3);
    add_loop(suite, nodes_are_ordered_whole, 2);
    add_loop(suite, guesses_are_near, 5);
    add_loop(suite, a_dense_matrix_has_exact_counts, 2);
    add_loop(suite, a_count_does_not_hold_the_factors, 1);
    return suite;
}
