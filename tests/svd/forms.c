/* Every way to hand a matrix over, at sizes where the iteration and the threads run. */
#include "trial.h"

static const uint64_t treatments[] = {0, HOUSE_CENTER, HOUSE_SCALE, HOUSE_CENTER | HOUSE_SCALE};

START_TEST(each_layout) {
    const size_t layout = pick(&_i, LAYOUTS), turn = (size_t)_i + layout;
    const bool is_wide = pick(&_i, 2);
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t rows = is_wide ? 83 : 330, columns = is_wide ? 330 : 83;
    const double density =
        (layout + layout / 2 + scalar / 2) % 2 ? 0.2 : 0.04; /* each has its kernel */
    trial t = trial_of(scalar, scattered(scalar, rows, columns, density), layout, 5);
    t.options.flags = treatments[(turn + turn / 2) % 4];
    t.options.threads = turn % 5 == 0 ? 3 : 1;
    demand(&t, HOUSE_OK);
}

/* Too many columns for the squared matrix to be formed. The largest value is 1 by construction. */
START_TEST(long_dense_rows) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t layout = pick(&_i, 2), rows = layout == BY_ROWS ? 1101 : 531,
                 columns = 1632 - rows;
    trial t = trial_of(scalar, with_decay(scalar, rows, columns, SLOW_DECAY), layout, 1);
    t.options.threads = 2;
    const house_svd_result *r = attempt(&t);
    ck_assert_int_eq(r->status, HOUSE_OK);
    const block u = widen(scalar, rows, 1, r->left), v = widen(scalar, columns, 1, r->right);
    const double tolerance = is_single(scalar) ? 1e-5 : 1e-12;
    ck_assert_double_eq_tol(r->values[0], 1, 32 * epsilon_of(scalar));
    ck_assert_double_le(frobenius_norm(plus(times(t.a, v), -1, u)), tolerance);
    ck_assert_double_le(frobenius_norm(plus(adjoint_times(t.a, u), -1, v)), tolerance);
}

START_TEST(a_pattern_without_values) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const block a = scattered(HOUSE_DOUBLE, 200, 150, 0.03);
    for (size_t i = 0; i < a.rows * a.columns; i++)
        a.at[i] = a.at[i] != 0;
    trial t = trial_of(scalar, a, COMPRESSED, 4);
    t.options.flags = pick(&_i, 2) ? HOUSE_CENTER : 0;
    ck_assert_ptr_null(t.given.values);
    demand(&t, HOUSE_OK);
}

START_TEST(the_bits_repeat) {
    trial t = trial_of(HOUSE_DOUBLE, scattered(HOUSE_DOUBLE, 400, 150, 0.3), (size_t)_i, 6);
    t.options.flags = HOUSE_CENTER;
    t.options.threads = 3;
    const house_svd_result *first = attempt(&t), *second = attempt(&t);
    ck_assert_int_eq(first->status, HOUSE_OK);
    ck_assert_mem_eq(first->left, second->left, t.k * t.a.rows * sizeof(double));
    ck_assert_mem_eq(first->right, second->right, t.k * t.a.columns * sizeof(double));
}

Suite *test_suite(void) {
    Suite *suite = suite_create("forms");
    add_cases(suite, each_layout, LAYOUTS * 2 * SCALARS);
    add_cases(suite, long_dense_rows, 2 * SCALARS);
    add_cases(suite, a_pattern_without_values, 2 * SCALARS);
    add_cases(suite, the_bits_repeat, PLAIN_LAYOUTS);
    return suite;
}
