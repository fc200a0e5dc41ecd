/* Each LAPACK call reports a failure in turn. The linker routes the calls through this file.
 * One source serves all scalar types, so the real double routines stand for the rest. */
#include "paths.h"
#include "suite.h"

#include <lapacke.h>

static struct {
    size_t calls, fail_at;
    lapack_int info;
    const char *failed;
} lapack;

static lapack_int report(const char *routine, lapack_int info) {
    if (++lapack.calls != lapack.fail_at)
        return info;
    lapack.failed = routine;
    return lapack.info;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses) */
#define WRAP(routine, parameters, arguments)                                                       \
    __typeof__(LAPACKE_d##routine##_work) __real_LAPACKE_d##routine##_work,                        \
        __wrap_LAPACKE_d##routine##_work;                                                          \
    lapack_int __wrap_LAPACKE_d##routine##_work parameters {                                       \
        return report(#routine, __real_LAPACKE_d##routine##_work arguments);                       \
    }

/* clang-format off */
WRAP(geqrf, (int o, int m, int n, double *a, int lda, double *tau, double *w, int lw),
            (o, m, n, a, lda, tau, w, lw))
WRAP(getrf, (int o, int m, int n, double *a, int lda, int *pivots), (o, m, n, a, lda, pivots))
WRAP(getrs, (int o, char t, int n, int k, const double *a, int lda, const int *pivots, double *b,
             int ldb), (o, t, n, k, a, lda, pivots, b, ldb))
WRAP(orgqr, (int o, int m, int n, int k, double *a, int lda, const double *tau, double *w, int lw),
            (o, m, n, k, a, lda, tau, w, lw))
WRAP(ormtr, (int o, char s, char u, char t, int m, int n, const double *a, int lda,
             const double *tau, double *c, int ldc, double *w, int lw),
            (o, s, u, t, m, n, a, lda, tau, c, ldc, w, lw))
WRAP(potrf, (int o, char u, int n, double *a, int lda), (o, u, n, a, lda))
WRAP(stedc, (int o, char job, int n, double *d, double *e, double *z, int ldz, double *w, int lw,
             int *iw, int liw), (o, job, n, d, e, z, ldz, w, lw, iw, liw))
WRAP(stevx, (int o, char job, char range, int n, double *d, double *e, double vl, double vu, int il,
             int iu, double tol, int *m, double *v, double *z, int ldz, double *w, int *iw, int *f),
            (o, job, range, n, d, e, vl, vu, il, iu, tol, m, v, z, ldz, w, iw, f))
WRAP(syevd, (int o, char job, char u, int n, double *a, int lda, double *v, double *w, int lw,
             int *iw, int liw), (o, job, u, n, a, lda, v, w, lw, iw, liw))
WRAP(sygst, (int o, int type, char u, int n, double *a, int lda, const double *b, int ldb),
            (o, type, u, n, a, lda, b, ldb))
WRAP(sytrd, (int o, char u, int n, double *a, int lda, double *d, double *e, double *tau, double *w,
             int lw), (o, u, n, a, lda, d, e, tau, w, lw))
WRAP(sytrf, (int o, char u, int n, double *a, int lda, int *pivots, double *w, int lw),
            (o, u, n, a, lda, pivots, w, lw))
WRAP(sytrs, (int o, char u, int n, int k, const double *a, int lda, const int *pivots, double *b,
             int ldb), (o, u, n, k, a, lda, pivots, b, ldb))
/* clang-format on */
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */

/* A positive info is news about the matrix, which the solver can sometimes work round. */
static bool is_due(house_status status) {
    if (lapack.info > 0 && strstr("getrf stevx sytrf", lapack.failed))
        return status == HOUSE_OK || status == HOUSE_NOT_DEFINITE;
    if (lapack.info > 0 && strcmp(lapack.failed, "potrf") == 0)
        return status == HOUSE_NOT_DEFINITE;
    return status == HOUSE_LAPACK_FAILED;
}

START_TEST(each_call_in_turn) {
    lapack.info = pick(&_i, 2) ? 1 : -1;
    const problem p = nth_path(HOUSE_DOUBLE, pick(&_i, PATHS));
    lapack.calls = lapack.fail_at = 0;
    expect(&p, HOUSE_OK);
    const size_t calls = lapack.calls;
    ck_assert_uint_gt(calls, 0);
    for (lapack.fail_at = 1; lapack.fail_at <= calls; lapack.fail_at++) {
        lapack.calls = 0;
        const house_result *result = solve(&p);
        ck_assert_msg(is_due(result->status), "%s: \"%s\" after %s gave %d", describe(&p),
                      result->message, lapack.failed, lapack.info);
        ck_assert_pstr_eq(judge(&p, result), NULL);
    }
}

Suite *test_suite(void) {
    Suite *suite = suite_create("lapack");
    add_cases(suite, each_call_in_turn, 2 * PATHS);
    return suite;
}
