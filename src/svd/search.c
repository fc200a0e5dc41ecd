/* Calls of the eigensolver, under the budget, the progress function and the odds of the whole. */
#include "svd/svd.h"

static int report_progress(void *context, const house_progress *inner) {
    const svd *s = context;
    const house_svd_options *o = &s->asked->options;
    const house_progress whole = {.wanted = s->asked->k,
                                  .converged = s->locked + inner->converged,
                                  .products = products_of(&s->b),
                                  .checking = inner->checking};
    return o->progress(o->progress_context, &whole);
}

house_options search_options(svd *s, goal aim) {
    const house_svd_options *given = &s->asked->options;
    const double number = (double)++s->searches;
    house_options o = house_default_options();
    o.flags = HOUSE_RELATIVE | (given->flags & HOUSE_SKIP_CHECK);
    o.threads = s->run->threads;
    o.tolerance = aim.tolerance;
    o.known = s->basis;
    o.known_count = deflated_count(s);
    o.start = s->v + s->locked * s->b.n;
    o.start_count = s->guesses;
    /* The shares 1/2, 1/6, 1/12, ... of successive searches add up to 1. */
    o.miss_probability = given->miss_probability / (number * (number + 1));
    o.seed = random_key(s);
    o.max_products = larger(aim.max_products / 2, 1);
    o.basis_size = given->basis_size;
    o.progress = given->progress ? report_progress : NULL;
    o.progress_context = s;
    return o;
}

/* Pairs that fall short of the tolerance are still pairs: residuals against B will judge them. */
house_result *run_search(svd *s, const house_operator *a, size_t k, const house_options *options) {
    house_result *r;
    const house_status status = house_eigs(a, k, s->asked->which, options, &r);
    if (status == HOUSE_BUDGET_SPENT || status == HOUSE_CANCELLED)
        s->stop = status;
    else if (status != HOUSE_OK && status != HOUSE_TOLERANCE_UNREACHABLE)
        house_fail(s->run, status, "%s", r ? r->message : "out of memory");
    if (!s->run->status)
        return r;
    house_result_free(r);
    return NULL;
}
