/* Known and starting vectors, progress, budgets and bad arguments. */
#include "trial.h"

#include <math.h>

static trial ordinary(size_t layout) {
    return trial_of(HOUSE_DOUBLE, scattered(HOUSE_DOUBLE, 260, 200, 0.2), layout, 5);
}

START_TEST(more_without_starting_over) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t rows = pick(&_i, 2) ? 140 : 170;
    const decay kind = pick(&_i, 2) ? DOMINATED : COPIES;
    trial t = trial_of(scalar, with_decay(scalar, rows, 310 - rows, kind), (scalar + kind) % 4, 4);
    const house_svd_result *first = demand(&t, HOUSE_OK);
    set_known(&t, with_dependents(scalar, widen(scalar, t.a.columns, t.k, first->right)));
    ck_assert_uint_eq(demand(&t, HOUSE_OK)->known_rank, 4);
}

/* Even the vectors of zero values stay out of the known span, on whichever side that lies. */
START_TEST(all_that_is_left) {
    const size_t rank = (const size_t[]){3, 10, 17, 30}[pick(&_i, 4)];
    trial t = trial_of(HOUSE_COMPLEX_DOUBLE, with_decay(HOUSE_COMPLEX_DOUBLE, 20, 30, LOW_RANK),
                       BY_ROWS, rank < 10 ? 20 : 30 - rank);
    t.which = pick(&_i, 2);
    set_known(&t, random_block(t.scalar, 30, rank));
    demand(&t, HOUSE_OK);
    t.k++;
    demand(&t, HOUSE_BAD_ARGUMENT);
}

START_TEST(a_good_start_saves_products) {
    const size_t rows = _i ? 200 : 300;
    trial t = trial_of(HOUSE_DOUBLE, scattered(HOUSE_DOUBLE, rows, 500 - rows, 0.3), COMPRESSED, 3);
    t.options.flags = HOUSE_SKIP_CHECK;
    const house_svd_result *cold = demand(&t, HOUSE_OK);
    ck_assert(!cold->complete);
    t.options.start = cold->right;
    t.options.start_count = t.k;
    t.options.tolerance = 1e-11;
    ck_assert_uint_lt(demand(&t, HOUSE_OK)->products, cold->products / 2);
}

START_TEST(a_start_that_hides_the_largest) {
    trial t = ordinary(COMPRESSED);
    t.options.start = (const double *)demand(&t, HOUSE_OK)->right + t.a.columns;
    t.options.start_count = t.k = 4;
    demand(&t, HOUSE_OK);
}

typedef struct {
    size_t calls, cancel_at, products;
    bool checked;
} watcher;

static int watch(void *context, const house_progress *progress) {
    watcher *w = context;
    ck_assert(progress->wanted == 5 && progress->products >= w->products);
    w->products = progress->products;
    w->checked |= progress->checking;
    return ++w->calls == w->cancel_at;
}

START_TEST(progress_and_cancelling) {
    trial t = ordinary(CALLED);
    watcher w = {0};
    t.options.progress = watch;
    t.options.progress_context = &w;
    ck_assert_uint_eq(demand(&t, HOUSE_OK)->products, ((product_log *)t.given.context)->vectors);
    ck_assert(w.checked);
    for (size_t calls = w.calls, at = 1; at <= calls; at += calls / 4 + 1) {
        w = (watcher){.cancel_at = at};
        ck_assert(!demand(&t, HOUSE_CANCELLED)->complete);
    }
}

START_TEST(limits_are_reported) {
    trial t = ordinary(COMPRESSED);
    t.options.max_products = 60;
    ck_assert_uint_gt(demand(&t, HOUSE_BUDGET_SPENT)->count, 0);
    t.options.max_products = 0;
    t.options.tolerance = 1e-18;
    const house_svd_result *r = demand(&t, HOUSE_TOLERANCE_UNREACHABLE);
    ck_assert_uint_eq(r->count, t.k);
    ck_assert_double_le(r->right_residuals[4], 1e-13 * r->norm);
}

START_TEST(bad_arguments) {
    trial t[14];
    for (int i = 0; i < COUNT(t); i++)
        t[i] =
            trial_of(HOUSE_DOUBLE, scattered(HOUSE_DOUBLE, 6, 4, 1), i < 2 ? CALLED : BY_ROWS, 2);
    t[0].given.product = NULL;
    ((product_log *)t[1].given.context)->wrong_adjoint = true;
    t[2].given.values = NULL;
    t[3].given.leading = 3;
    t[4].given.rows = 0;
    t[5].given.flags = HOUSE_LOWER;
    t[6].given.struct_size = 8;
    t[7].k = 5;
    t[8].which = HOUSE_NEAREST;
    t[9].options.flags = HOUSE_RELATIVE;
    t[10].options.tolerance = NAN;
    t[11].options.known_count = 1;
    t[12].options.threads = -1;
    t[13].options.struct_size = 0;
    for (int i = 0; i < COUNT(t); i++)
        demand(&t[i], HOUSE_BAD_ARGUMENT);
    ck_assert_int_eq(house_svds(&t[7].given, 1, HOUSE_LARGEST, NULL, NULL), HOUSE_BAD_ARGUMENT);
    t[7].given.rows = (size_t)1 << 31;
    demand(&t[7], HOUSE_TOO_LARGE);
}

START_TEST(bad_sparse_arrays) {
    trial t = trial_of(HOUSE_DOUBLE, scattered(HOUSE_DOUBLE, 6, 4, 1), COMPRESSED, 2);
    int32_t *spoiled = (int32_t *)(_i < 2 ? t.given.offsets : t.given.indices);
    spoiled[_i] = (const int32_t[]){1, -4, 4, -1}[_i];
    demand(&t, HOUSE_BAD_CSR);
}

START_TEST(numbers_that_are_not_finite) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const block a = scattered(scalar, 6, 4, 1);
    trial sound = trial_of(scalar, a, BY_ROWS, 2);
    *cell(a, 3, 2) = pick(&_i, 2) ? NAN : INFINITY;
    trial t = trial_of(scalar, a, pick(&_i, PLAIN_LAYOUTS), 2);
    t.options.flags = pick(&_i, 2) ? HOUSE_CENTER : 0;
    demand(&t, HOUSE_NOT_FINITE);
    sound.options.start = narrow(scalar, columns_of(a, 2, 1));
    sound.options.start_count = 1;
    demand(&sound, HOUSE_NOT_FINITE);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("options");
    add_cases(suite, more_without_starting_over, SCALARS * 2 * 2);
    add_cases(suite, all_that_is_left, 4 * 2);
    add_cases(suite, a_good_start_saves_products, 2);
    add_cases(suite, a_start_that_hides_the_largest, 1);
    add_cases(suite, progress_and_cancelling, 1);
    add_cases(suite, limits_are_reported, 1);
    add_cases(suite, bad_arguments, 1);
    add_cases(suite, bad_sparse_arrays, 4);
    add_cases(suite, numbers_that_are_not_finite, SCALARS * 2 * PLAIN_LAYOUTS * 2);
    return suite;
}
