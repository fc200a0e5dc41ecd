/* Each allocation, callback and call of LAPACK's SVD fails in turn. */
#include "support/heap.h"
#include "trial.h"

#include <lapacke.h>

enum { PATHS = 6 };

/* Between them: every storage, both methods, several searches, and known vectors on each side. */
static trial nth_trial(house_scalar scalar, size_t path) {
    const size_t rows = path % 2 ? 72 : 400, columns = path == 5 ? 20 : 472 - rows;
    const size_t layout =
        (const size_t[]){BY_COLUMNS, 22, COMPRESSED, CALLED, CALLED, BY_ROWS}[path];
    const block a = with_decay(scalar, rows, columns, path < 3 ? DOMINATED : COPIES);
    trial t = trial_of(scalar, a, layout, 2);
    t.options.flags = path == 2 ? 0 : path == 4 ? HOUSE_CENTER : HOUSE_CENTER | HOUSE_SCALE;
    t.which = path == 5 ? HOUSE_SMALLEST : HOUSE_LARGEST;
    if (path == 1 || path == 2 || path == 5)
        set_known(&t, random_block(scalar, columns, 1));
    return t;
}

START_TEST(allocations) {
    const trial t = nth_trial(_i % SCALARS, (size_t)_i);
    bool reached = true;
    for (size_t turn = 1; reached; turn++) {
        house_svd_result *r;
        watch_heap(turn);
        const house_status status = house_svds(&t.given, t.k, t.which, &t.options, &r);
        heap.watching = false;
        reached = heap.calls >= turn;
        ck_assert_msg(status == HOUSE_OK ? turn > 1 : reached && status == HOUSE_OUT_OF_MEMORY,
                      "%s at allocation %zu", house_status_name(status), turn);
        ck_assert_pstr_eq(r ? complaint_about(&t, r) : NULL, NULL);
        heap.watching = true;
        house_svd_result_free(r);
        heap.watching = false;
        ck_assert_msg(heap.live == 0, "a leak at allocation %zu", turn);
    }
}

START_TEST(callbacks) {
    const trial t = nth_trial(HOUSE_DOUBLE, 3 + pick(&_i, 2));
    product_log *log = t.given.context;
    log->with_nan = pick(&_i, 2);
    demand(&t, HOUSE_OK);
    /* The first and last calls differ most from one another. */
    for (size_t calls = log->calls, at = 1; at <= calls;
         at += at < 12 || at + 20 > calls ? 1 : 13) {
        log->calls = 0;
        log->fail_at = at;
        demand(&t, log->with_nan ? HOUSE_NOT_FINITE : HOUSE_CALLBACK_FAILED);
        ck_assert_uint_eq(log->calls, at);
    }
}

static size_t svd_calls, failing_svd;

/* NOLINTBEGIN(bugprone-reserved-identifier) */
__typeof__(LAPACKE_dgesdd_work) __real_LAPACKE_dgesdd_work, __wrap_LAPACKE_dgesdd_work;
lapack_int __wrap_LAPACKE_dgesdd_work(int layout, char job, int m, int n, double *a, int lda,
                                      double *s, double *u, int ldu, double *vt, int ldvt,
                                      double *work, int size, int *integers) {
    return ++svd_calls == failing_svd
               ? 1
               : __real_LAPACKE_dgesdd_work(layout, job, m, n, a, lda, s, u, ldu, vt, ldvt, work,
                                            size, integers);
}
/* NOLINTEND(bugprone-reserved-identifier) */

START_TEST(lapack) {
    const trial t = nth_trial(HOUSE_DOUBLE, _i ? 5 : 2);
    svd_calls = failing_svd = 0;
    demand(&t, HOUSE_OK);
    ck_assert_uint_gt(svd_calls, 0);
    for (failing_svd = svd_calls; failing_svd > 0; failing_svd--) {
        svd_calls = 0;
        demand(&t, HOUSE_LAPACK_FAILED);
    }
}

Suite *test_suite(void) {
    Suite *suite = suite_create("faults");
    add_cases(suite, allocations, PATHS);
    add_cases(suite, callbacks, 4);
    add_cases(suite, lapack, 2);
    return suite;
}
