/* Up to which key it has to be shown that nothing is missing. */
#include "eigen/solver.h"

/* The least limit at which all k values keep the promise. */
static double least_limit(const solver *s, double softness) {
    double limit = -INFINITY;
    for (size_t place = 0; place < s->k; place++)
        if (!ranked_pair(&s->locked, place)->reserved)
            limit = fmax(limit, limit_needed(&s->locked, place, softness));
    return limit;
}

/* By how much a value has to beat the last pair to count as missed. That adds to the pair's error,
 * so the first margin is small beside its residual. It is as wide as the promise allows after an
 * alarm, which may have been for a tie, and where the next value is nearer than that. A zero may
 * have many copies that Davidson never saw, and so near to those, conjugate gradients drown in
 * rounding. */
static double margin_of(const solver *s, const pair *last, double blur) {
    const problem *p = s->problem;
    const transform *t = &s->transform;
    double widest = fmin(residual_tolerance(p, last->value), last->allowed / 4);
    if (is_inverted(t))
        widest = fmin(widest, p->options->tolerance * fabs(last->value - shift_of(t)));
    else if (!is_preconditioned(s))
        widest =
            fmin(widest, 4 * p->options->tolerance * fmax(s->evidence.spread, fabs(last->value)));
    const bool crowded = !isnan(s->evidence.frontier) &&
                         depth_of(s->locked.goal, last->value, s->evidence.frontier) < widest;
    const bool zero = is_preconditioned(s) && fabs(last->value) <= last->allowed;
    const bool wide = s->evidence.checks > 0 || crowded || zero;
    return fmax(wide ? widest : fmin(widest, last->coupling / 2), 3 * blur);
}

/* Far sharper values than the last may lie within its margin, if there are rows to hold them. They
 * are sought to their own accuracy, until a false alarm shows that vague ones are in the way. */
static double margin_for_sharper(const solver *s, const pair *last) {
    enum { FAR_SHARPER = 4096 };
    const problem *p = s->problem;
    const double least_rounding = EPSILON * p->least_ratio;
    if (last->rounding < FAR_SHARPER * least_rounding || s->evidence.false_alarms > 0 ||
        s->has_range)
        return INFINITY;
    const double blur = s->course.method == HOUSE_METHOD_DENSE ? 0 : least_blur_of(s);
    return fmax(sharp_allowance(p, last->value) / 4, 3 * fmax(blur, least_rounding));
}

double shifted_limit(goal g, const pair *last, double limit, double distance) {
    if (is_empty_arc(g, limit) || isinf(limit))
        return limit;
    return key_past(g, last->value, depth_of(g, last->value, limit) + distance);
}

/* A count is clean if no locked value is near the limit, so that goes just past the last pair and
 * any that are tied with it. */
double limit_past_ties(const solver *s, double limit, double blur) {
    const locked *l = &s->locked;
    for (size_t place = s->k - 1; place < l->count; place++) {
        const pair *x = ranked_pair(l, place);
        const double clear = 4 * (plain_error(x) + blur);
        if (place >= s->k && key_past(l->goal, x->value, -clear) > limit)
            break;
        limit = fmax(limit, key_past(l->goal, x->value, clear));
    }
    return limit;
}

/* LAPACK cannot tell a tie among vague values from a sharp value in their midst. Where no other
 * method may be asked, it is taken for a tie unless whole rows have drowned. */
bool may_hide_sharper(const solver *s, const pair *last, double limit) {
    return (is_auto(s) || last->rounding > s->problem->least_ratio) &&
           limit < key_past(s->locked.goal, last->value, -margin_for_sharper(s, last));
}

demand demand_of(const solver *s) {
    const goal g = s->locked.goal;
    const pair *last = ranked_pair(&s->locked, s->k - 1);
    const double blur = blur_of(s), needed = least_limit(s, expected_proof(s).softness);
    const double margin = fmin(margin_of(s, last, blur), margin_for_sharper(s, last));
    const double short_of_last = key_past(g, last->value, -margin);
    return (demand){fmax(needed, short_of_last),
                    fmax(shifted_limit(g, last, needed, blur), short_of_last), blur};
}
