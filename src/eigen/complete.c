/* Up to which limit to check that nothing is missing, and by which of the ways in check/. */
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
    return fmax(
        p->options->value_tolerance * fabs(last->value) / 4,
        3 * fmax(s->course.method == HOUSE_METHOD_DENSE ? 0 : least_blur_of(s), least_rounding));
}

/* Moves a limit by a distance in the values, at the end of its arc that is near the last pair. */
static double shifted_limit(goal g, const pair *last, double limit, double distance) {
    if (is_empty_arc(g, limit) || isinf(limit))
        return limit;
    return key_past(g, last->value, depth_of(g, last->value, limit) + distance);
}

/* A count is clean if no locked value is near the limit, so that goes just past the last pair and
 * any that are tied with it. */
static double limit_past_ties(const solver *s, double limit, double blur) {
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

static finding check_by_inertia(solver *s, double *limit, double blur) {
    const locked *l = &s->locked;
    const double past = limit_past_ties(s, *limit, blur);
    const bool room = !s->evidence.cautious && isfinite(past) && !(past >= s->evidence.frontier);
    const double tested = room ? past : *limit;
    release_basis(s->problem); /* or it and the fronts of the count would make the peak */
    const finding found = count_missing(&s->inverse, l, arc_of(l->goal, tested), s->course.origin);
    *limit = found != UNDECIDED ? tested : *limit;
    return found;
}

static finding check_by_chance(solver *s, certificate *proof) {
    const problem *p = s->problem;
    transform *t = &s->transform;
    locked *l = &s->locked;
    /* The shares 1/2, 1/6, 1/12, ... of successive checks add up to 1. */
    s->all_checks++;
    const double probability =
        p->options->miss_probability / (double)(s->all_checks * (s->all_checks + 1));
    if (is_preconditioned(s)) {
        scalar *witness = reserve_starts(p, &s->starts, 1);
        const finding found =
            witness ? test_definiteness(&s->preconditioner, l, probability, proof, witness)
                    : UNDECIDED;
        s->starts.count = found == SOME_OUTSIDE;
        if (found == SOME_OUTSIDE)
            block_rescale(p->run, "a direction", witness);
        return found;
    }
    if (is_filtered(t) && proof->limit >= t->filter.bar) {
        t->filter = NO_FILTER;
        l->guards.count = 0;
    }
    /* An inverse can look only at an arc around its shift. */
    const bool ahead = l->goal.side == 0 || l->goal.side * (shift_of(t) - l->goal.best) > 0;
    if (is_inverted(t) && ahead && key_of(l->goal, shift_of(t)) > t->bound)
        proof->limit = fmax(proof->limit, key_past(l->goal, shift_of(t), blur_of(s)));
    return search_complement(t, s->course.width, proof->limit, probability, l);
}

/* What a method, the slices, the shift's inertia or an interval's count has shown already. */
static double limit_in_hand(const solver *s) {
    const locked *l = &s->locked;
    double limit = fmax(s->evidence.proved_limit, s->transform.bound);
    const arc span = s->counted.span;
    if (s->counted.count > 0 && compare_count(l, span, s->counted.count) == NONE_OUTSIDE)
        limit = fmax(limit, l->goal.side > 0 ? key_of(l->goal, span.to)
                            : l->goal.side < 0
                                ? key_of(l->goal, span.from)
                                : fmin(key_of(l->goal, span.from), key_of(l->goal, span.to)));
    return free_dimension(l) == 0 ? INFINITY : limit;
}

/* Solves at one end of an interval may be blind to its far end. A pair that only might lie inside
 * stands for a counted value, unless it is vague even beside the whole interval. */
static bool is_short_of_count(const solver *s) {
    const arc span = s->counted.span;
    const double tolerance = s->problem->options->value_tolerance;
    size_t found = 0;
    for (size_t place = 0; place < s->k; place++) {
        const pair *x = ranked_pair(&s->locked, place);
        const double depth = fmin(x->value - span.from, span.to - x->value), error = plain_error(x);
        const bool vague =
            x->rounding > fmax((span.to - span.from) / 1000, tolerance * fabs(x->value) / 16);
        found += depth > error || (depth >= -error && !vague);
    }
    return found < s->counted.count;
}

/* A search that has run out of vectors may only have been blind to some, near a singular shift or
 * far from any. Where there are factors, a count has the last word. */
static bool is_overruled(solver *s, double limit, double blur) {
    const bool counts = is_inverted(&s->transform) && !is_given(&s->inverse);
    return counts && s->evidence.proved_limit > -INFINITY && !s->tried.slicing &&
           free_dimension(&s->locked) > 0 && check_by_inertia(s, &limit, blur) == SOME_OUTSIDE;
}

/* LAPACK cannot tell a tie among vague values from a sharp value in their midst. Where no other
 * method may be asked, it is taken for a tie unless whole rows have drowned. */
static bool may_hide_sharper(const solver *s, const pair *last, double limit) {
    return (is_auto(s) || last->rounding > s->problem->least_ratio) &&
           limit < key_past(s->locked.goal, last->value, -margin_for_sharper(s, last));
}

static void accept_proof(solver *s, certificate proof, bool proved) {
    evidence *e = &s->evidence;
    set_errors(s, proof);
    e->complete = true;
    e->proved = proved;
    /* Only now is it known how much the preconditioner underrates the errors. */
    for (size_t place = 0; place < s->k && proof.softness > e->softness && isfinite(proof.softness);
         place++)
        e->doubtful |=
            ranked_pair(&s->locked, place)->error > ranked_pair(&s->locked, place)->allowed;
    if (e->doubtful) {
        e->softness = 2 * proof.softness;
        e->complete = false;
    }
}

bool check_completeness(solver *s) {
    const problem *p = s->problem;
    const goal g = s->locked.goal;
    evidence *e = &s->evidence;
    const pair *last = ranked_pair(&s->locked, s->k - 1);
    e->doubtful = e->missing = false;
    if (p->run->status)
        return true;
    const double blur = blur_of(s), needed = least_limit(s, expected_proof(s).softness);
    const double margin = fmin(margin_of(s, last, blur), margin_for_sharper(s, last));
    const double short_of_last = key_past(g, last->value, -margin);
    certificate proof = {fmax(shifted_limit(g, last, needed, blur), short_of_last), INFINITY};
    const bool overruled = !is_empty_arc(g, proof.limit) && is_overruled(s, proof.limit, blur);
    e->proved_limit = overruled ? -INFINITY : e->proved_limit;
    const double in_hand = limit_in_hand(s);
    const bool dense = s->course.method == HOUSE_METHOD_DENSE;
    if (dense && may_hide_sharper(s, last, in_hand))
        return false;
    if (dense || in_hand >= fmax(needed, short_of_last) || is_empty_arc(g, proof.limit)) {
        if (!dense && is_short_of_count(s))
            return false;
        accept_proof(s, (certificate){in_hand, INFINITY}, true);
        return true;
    }
    if (p->options->flags & HOUSE_SKIP_CHECK && !s->has_range)
        return true;

    p->effort->shown.checking = true;
    finding found =
        overruled || counting_pays(s) ? check_by_inertia(s, &proof.limit, blur) : UNDECIDED;
    const bool proved = found != UNDECIDED;
    if (!proved && is_running(p->effort))
        found = check_by_chance(s, &proof);
    if (found == NONE_OUTSIDE && is_short_of_count(s))
        found = UNDECIDED;
    p->effort->shown.checking = false;
    s->locked.guards.count = 0;
    e->checks++;
    e->last_limit = proof.limit;
    e->missing = found == SOME_OUTSIDE;
    e->proved = proved;
    e->serials_then = s->locked.serials;
    proof.limit = shifted_limit(g, last, proof.limit, -blur);
    if (found == NONE_OUTSIDE)
        accept_proof(s, proof, proved);
    else if (e->missing)
        set_errors(s, proof);
    /* Where one copy was missed there may be more. */
    if (e->missing && !takes_one_vector(s))
        s->course.width = BLOCK;
    return found != UNDECIDED;
}
