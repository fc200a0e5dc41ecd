/* Which factorization a problem can have. */
#include "eigen/problem/problem.h"

/* A callback up to this order is tabulated in fewer products than iterating on it would take. */
enum { MOST_TABULATED = 2000 };

bool find_factorizer(const problem *p, const house_factorizer **found) {
    const house_options *o = p->options;
    *found = &house_lapack_factorizer;
    if (!is_stored(&p->a) || (p->has_mass && !is_stored(&p->b)))
        return !p->run->partition && o->method == HOUSE_METHOD_AUTO && p->n <= MOST_TABULATED;
    if (o->factorizer)
        *found = o->factorizer;
    else if (!is_sparse(&p->a) || (p->has_mass && !is_sparse(&p->b)))
        return true;
    else if (ldl_available() && !(o->flags & HOUSE_NO_FACTOR))
        *found = NULL;
    else
        return p->n <= MAX_LAPACK_SPARSE;
    return true;
}

static int report_progress(void *context, double done) {
    effort *e = context;
    (void)done;
    keep_going(e);
    return e->stop == HOUSE_CANCELLED;
}

ldl_settings factoring_settings(const problem *p) {
    return (ldl_settings){IS_COMPLEX, p->run->threads, report_progress, p->effort};
}

ldl_forecast guess_factoring(const problem *p, const matrix *m) {
    const house_factorizer *factorizer;
    const ldl_settings settings = factoring_settings(p);
    const ldl_pattern pattern = {p->n, m->rows.offsets, m->rows.columns};
    ldl_forecast guess = {.bytes = INFINITY, .factor_seconds = INFINITY};
    if (!find_factorizer(p, &factorizer))
        return guess;
    if (factorizer == &house_lapack_factorizer || !is_sparse(m)) {
        const double order = (double)(p->n * PARTS);
        return hooked_forecast(order * order * order / 3, p->n * PARTS);
    }
    ldl_forecast found;
    return ldl_guess(&pattern, &settings, &found) == HOUSE_OK ? found : guess;
}

bool refuse_factoring(const problem *p, house_status status) {
    if (status == HOUSE_CANCELLED && p->effort->stop == HOUSE_CANCELLED)
        return false;
    return house_fail(p->run, status, "the factorizer failed: %s%s", house_status_message(status),
                      status == HOUSE_OUT_OF_MEMORY ? "; an inverse of your own needs no factors"
                                                    : "");
}
