/* Whether anything is missing: by what is known already, or by one of the ways in check/. */
#include "eigen/solver.h"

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
    size_t found = 0;
    for (size_t place = 0; place < s->k; place++) {
        const pair *x = ranked_pair(&s->locked, place);
        const double depth = fmin(x->value - span.from, span.to - x->value), error = plain_error(x);
        const bool vague = x->rounding > fmax((span.to - span.from) / 1000,
                                              sharp_allowance(s->problem, x->value) / 16);
        found += depth > error || (depth >= -error && !vague);
    }
    return found < s->counted.count;
}

/* A search that has run out of vectors may only have been blind to some, near a singular shift or
 * far from any. A count has the last word. */
static bool is_overruled(solver *s, double limit, double blur) {
    const bool counts = is_inverted(&s->transform) && !is_given(&s->inverse);
    return counts && s->evidence.proved_limit > -INFINITY && !s->tried.slicing &&
           free_dimension(&s->locked) > 0 && check_by_inertia(s, &limit, blur) == SOME_OUTSIDE;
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

static bool run_check(solver *s, demand due, bool by_count) {
    const problem *p = s->problem;
    const pair *last = ranked_pair(&s->locked, s->k - 1);
    evidence *e = &s->evidence;
    certificate proof = {due.tested, INFINITY};
    p->effort->shown.checking = true;
    finding found = by_count ? check_by_inertia(s, &proof.limit, due.blur) : UNDECIDED;
    e->proved = found != UNDECIDED;
    if (!e->proved && is_running(p->effort))
        found = check_by_chance(s, &proof);
    if (found == NONE_OUTSIDE && is_short_of_count(s))
        found = UNDECIDED;
    p->effort->shown.checking = false;
    s->locked.guards.count = 0;
    e->checks++;
    e->last_limit = proof.limit;
    e->missing = found == SOME_OUTSIDE;
    e->serials_then = s->locked.serials;
    proof.limit = shifted_limit(s->locked.goal, last, proof.limit, -due.blur);
    if (found == NONE_OUTSIDE)
        accept_proof(s, proof, e->proved);
    else if (e->missing)
        set_errors(s, proof);
    /* Where one copy was missed there may be more. */
    if (e->missing && !takes_one_vector(s))
        s->course.width = BLOCK;
    return found != UNDECIDED;
}

bool check_completeness(solver *s) {
    const problem *p = s->problem;
    const pair *last = ranked_pair(&s->locked, s->k - 1);
    evidence *e = &s->evidence;
    e->doubtful = e->missing = false;
    if (p->run->status)
        return true;
    const demand due = demand_of(s);
    const bool dense = s->course.method == HOUSE_METHOD_DENSE;
    const bool nothing_due = is_empty_arc(s->locked.goal, due.tested);
    const bool overruled = !nothing_due && is_overruled(s, due.tested, due.blur);
    if (overruled)
        e->proved_limit = -INFINITY;

    const double in_hand = limit_in_hand(s);
    if (dense || nothing_due || in_hand >= due.proved) {
        if (dense ? may_hide_sharper(s, last, in_hand) : is_short_of_count(s))
            return false;
        accept_proof(s, (certificate){in_hand, INFINITY}, true);
        return true;
    }
    const bool skipped = p->options->flags & HOUSE_SKIP_CHECK && !s->has_range;
    return skipped || run_check(s, due, overruled || counting_pays(s));
}
