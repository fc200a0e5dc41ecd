/* Spectra, shapes and columns that are hard on a squared matrix. */
#include "trial.h"

#include <math.h>

START_TEST(each_decay) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const decay kind = pick(&_i, DECAYS);
    const size_t layout = pick(&_i, 2) ? COMPRESSED : BY_ROWS;
    const size_t rows = (scalar + kind) % 2 ? 140 : 170;
    const trial t = trial_of(scalar, with_decay(scalar, rows, 310 - rows, kind), layout, 14);
    demand(&t, HOUSE_OK);
}

/* The judge allows what the tolerance does. Small values owe more: LAPACK's own error. */
START_TEST(small_values_keep_their_digits) {
    const house_scalar scalar = pick(&_i, 2) ? HOUSE_COMPLEX_DOUBLE : HOUSE_DOUBLE;
    const block a = with_decay(scalar, 200, 140, STEEP);
    const trial t = trial_of(scalar, a, pick(&_i, PLAIN_LAYOUTS), 12);
    const house_svd_result *r = demand(&t, HOUSE_OK);
    for (size_t j = 0; j < t.k; j++)
        ck_assert_double_eq_tol(r->values[j], pow(10, -10.0 * (double)j / 11),
                                8 * epsilon_of(scalar));
}

START_TEST(small_shapes_in_full) {
    static const size_t shapes[][2] = {{1, 1}, {1, 9}, {9, 1}, {2, 2}, {5, 3}, {3, 5}, {40, 70}};
    const size_t *shape = shapes[pick(&_i, COUNT(shapes))];
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t layout = pick(&_i, PLAIN_LAYOUTS), k = shape[0] < shape[1] ? shape[0] : shape[1];
    const block a =
        pick(&_i, 2) ? zeros(shape[0], shape[1]) : random_block(scalar, shape[0], shape[1]);
    trial t = trial_of(scalar, a, layout, k);
    demand(&t, HOUSE_OK);
    t.which = HOUSE_SMALLEST;
    t.options.flags = HOUSE_CENTER | HOUSE_SCALE;
    demand(&t, HOUSE_OK);
}

START_TEST(the_smallest) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const decay kind = pick(&_i, DECAYS);
    trial t =
        trial_of(scalar, with_decay(scalar, 90, 110, kind), (scalar + kind) % PLAIN_LAYOUTS, 3);
    t.which = HOUSE_SMALLEST;
    demand(&t, HOUSE_OK);
}

/* The n - 1 x n difference matrix has the values 2 sin(pi j / 2 n), and a zero row adds a 0. */
START_TEST(the_smallest_of_a_large_matrix) {
    const size_t n = (const size_t[]){500, 4000}[pick(&_i, 2)], zero_rows = pick(&_i, 2);
    int32_t *offsets = scratch(n + 1, sizeof *offsets), *indices = scratch(2 * n, sizeof *indices);
    double *values = scratch(2 * n, sizeof *values);
    for (size_t e = 0; e < 2 * (n - 1); e++) {
        indices[e] = (int32_t)((e + 1) / 2);
        values[e] = e % 2 ? 1 : -1;
        offsets[e / 2 + 1] = offsets[n] = (int32_t)e + 1;
    }
    const trial t = {.given = house_rectangle_csr(HOUSE_DOUBLE, n - 1 + zero_rows, n, offsets,
                                                  indices, values, 0),
                     .k = 3,
                     .which = HOUSE_SMALLEST,
                     .options = house_default_svd_options()};
    const house_svd_result *r = attempt(&t);
    ck_assert_msg(r->status == HOUSE_OK, "%s", r->message);
    for (size_t j = 0; j < t.k; j++)
        ck_assert_double_eq_tol(r->values[j],
                                2 * sin(acos(0) * (double)(j + 1 - zero_rows) / (double)n), 1e-13);
}

/* Among ordinary sparse columns: some far from 0, one constant, one empty, one nearly full. */
START_TEST(means_that_dwarf_the_spread) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t layout = (const size_t[]){BY_ROWS, BY_COLUMNS, COMPRESSED, 8, 22}[pick(&_i, 5)];
    const size_t rows = pick(&_i, 2) ? 90 : 300;
    const block a = scattered(scalar, rows, 390 - rows, 0.2);
    const double far = is_single(scalar) ? 1e5 : 1e13;
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 4; j < a.columns; j += 9)
            *cell(a, i, j) += far * (double)(j % 5 + 1) / 3;
        *cell(a, i, 0) = far / 7;
        *cell(a, i, 1) = 0;
        *cell(a, i, 2) = i == 5 ? 0 : 3;
    }
    trial t = trial_of(scalar, a, layout, 6);
    t.options.flags = HOUSE_CENTER | (pick(&_i, 2) ? HOUSE_SCALE : 0);
    demand(&t, HOUSE_OK);
}

/* A callback's products have lost the spread before they can be centred. */
START_TEST(a_callback_admits_to_lost_digits) {
    const block a = scattered(HOUSE_DOUBLE, 200, 120, 0.5);
    for (size_t i = 0; i < a.rows * a.columns; i++)
        a.at[i] += 1e7;
    trial t = trial_of(HOUSE_DOUBLE, a, CALLED, 3);
    t.options.flags = HOUSE_CENTER;
    ck_assert_int_eq(attempt(&t)->status, HOUSE_TOLERANCE_UNREACHABLE);
    t.options.tolerance = 1e-6;
    const house_svd_result *r = attempt(&t);
    ck_assert_int_eq(r->status, HOUSE_OK);
    t.given = trial_of(HOUSE_DOUBLE, a, BY_ROWS, 3).given;
    ck_assert_double_eq_tol(r->values[2], demand(&t, HOUSE_OK)->values[2], 1e-6 * r->values[0]);
}

START_TEST(entries_whose_squares_leave_the_range) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t layout = pick(&_i, PLAIN_LAYOUTS);
    const double size = pick(&_i, 2) ? huge_of(scalar) : 1 / huge_of(scalar);
    trial t = trial_of(scalar, scaled(scattered(scalar, 260, 95, 0.3), size), layout, 3);
    t.options.flags = (const uint64_t[]){0, HOUSE_CENTER, HOUSE_CENTER | HOUSE_SCALE}[pick(&_i, 3)];
    demand(&t, HOUSE_OK);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("spectra");
    add_cases(suite, each_decay, SCALARS * DECAYS * 2);
    add_cases(suite, small_values_keep_their_digits, 2 * PLAIN_LAYOUTS);
    add_cases(suite, small_shapes_in_full, 7 * SCALARS * PLAIN_LAYOUTS * 2);
    add_cases(suite, the_smallest, SCALARS * DECAYS);
    add_cases(suite, the_smallest_of_a_large_matrix, 4);
    add_cases(suite, means_that_dwarf_the_spread, SCALARS * 5 * 2 * 2);
    add_cases(suite, a_callback_admits_to_lost_digits, 1);
    add_cases(suite, entries_whose_squares_leave_the_range, SCALARS * PLAIN_LAYOUTS * 2 * 3);
    return suite;
}
