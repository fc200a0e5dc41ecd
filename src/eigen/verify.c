/* Whether the k best pairs are good enough to be worth a check, and what to do if they are not. */
#include "eigen/solver.h"

/* A check cannot place an eigenvalue more finely than its operator's rounding. */
double least_blur_of(const solver *s) {
    const transform *t = &s->transform;
    const pair *last = ranked_pair(&s->locked, wanted_count(s) - 1);
    const double size = is_inverted(t)         ? 2 * fabs(last->value - shift_of(t))
                        : is_preconditioned(s) ? 0
                                               : s->evidence.spread;
    return 2 * EPSILON * size;
}

/* Nor can it place one like the last pair's more finely than that pair's rounding. Each false alarm
 * shows the blur to be worse than it seemed. */
double blur_of(const solver *s) {
    const pair *last = ranked_pair(&s->locked, wanted_count(s) - 1);
    return ldexp(fmax(least_blur_of(s), last->rounding), 2 * (int)s->evidence.false_alarms);
}

/* Halfway to the next Ritz value, if there is room; and otherwise just short of the last pair. */
certificate expected_proof(const solver *s) {
    const locked *l = &s->locked;
    const evidence *e = &s->evidence;
    certificate proof = {fmax(e->proved_limit, s->transform.bound),
                         is_preconditioned(s) ? e->softness : INFINITY};
    if (free_dimension(l) == 0)
        proof.limit = INFINITY;
    if (wanted_count(s) == 0 || proof.limit == INFINITY || s->course.method == HOUSE_METHOD_DENSE)
        return proof;
    const double last = ranked_pair(l, wanted_count(s) - 1)->value, blur = blur_of(s);
    const double room = isnan(e->frontier) ? 0 : depth_of(l->goal, last, e->frontier);
    const double depth = room > 8 * blur ? fmin(room, horizon(s->problem)) / 2 - blur : -4 * blur;
    proof.limit = fmax(proof.limit, key_past(l->goal, last, depth));
    return proof;
}

void set_errors(solver *s, certificate proof) {
    locked *l = &s->locked;
    for (size_t place = 0; place < wanted_count(s); place++)
        if (!ranked_pair(l, place)->reserved)
            ranked_pair(l, place)->error = error_of(l, place, proof);
}

static bool is_coarse(const solver *s, size_t place, certificate proof) {
    const pair *x = ranked_pair(&s->locked, place);
    return !x->reserved && !(limit_needed(&s->locked, place, proof.softness) <= proof.limit &&
                             error_of(&s->locked, place, proof) <= x->allowed);
}

static bool is_loose(const solver *s, size_t place) {
    return !(excess_of(s->problem, ranked_pair(&s->locked, place)) <= 1);
}

/* Lists the coarse pairs, or all, whose residuals could still be taken apart. */
static size_t list_undissected(const solver *s, bool all, size_t *indices) {
    const locked *l = &s->locked;
    const certificate proof = expected_proof(s);
    size_t count = 0;
    for (size_t place = 0; place < (all ? l->count : wanted_count(s)); place++) {
        const pair *x = ranked_pair(l, place);
        if (x->seen < l->serials &&
            (all ? !x->reserved || x->seen == 0 : is_coarse(s, place, proof)))
            indices[count++] = l->order[place].index;
    }
    return count;
}

static bool any_coarse(const solver *s) {
    const certificate proof = expected_proof(s);
    for (size_t place = 0; place < wanted_count(s); place++)
        if (is_coarse(s, place, proof))
            return true;
    return false;
}

static quality judge_pairs(solver *s) {
    house_run *run = s->problem->run;
    locked *l = &s->locked;
    const preconditioner *helper = is_preconditioned(s) ? &s->preconditioner : NULL;
    measure_pairs(&s->transform, l);
    for (int pass = 0; pass < 2 && !run->status && part_by_sensitivity(s); pass++)
        measure_pairs(&s->transform, l);
    bool coarse = !run->status && any_coarse(s);
    size_t *indices = coarse ? house_allocate(run, l->count, 1, sizeof *indices) : NULL;
    for (int all = 0; all < 2 && coarse && !run->status; all++) {
        dissect_residuals(&s->transform, helper, list_undissected(s, all, indices), indices, l);
        coarse = any_coarse(s);
    }
    house_release(run, indices);
    for (size_t place = 0; place < wanted_count(s) && !coarse && !run->status; place++)
        if (is_loose(s, place))
            return LOOSE;
    return coarse || found_count(l) < s->k ? COARSE : SOUND;
}

/* What inertia or a method has proved holds only as far as no pair is given up. */
static void drop_pairs(solver *s, double best_dropped) {
    s->evidence.proved_limit =
        best_dropped < s->evidence.proved_limit ? -INFINITY : s->evidence.proved_limit;
    s->evidence.frontier = fmin(s->evidence.frontier, best_dropped);
    drop_marked(&s->locked);
    if (best_dropped < s->transform.bound)
        return_home(s);
    if (best_dropped < s->transform.bound)
        s->transform.bound = -INFINITY;
}

/* A poor vector may stand for a better value than its own, which the method estimated. */
static double best_key_of(const locked *l, const pair *x) {
    return fmin(key_of(l->goal, x->value), key_of(l->goal, x->estimate));
}

/* Pairs beyond the k best widen the gap for a check unless they are poor, but cost time. */
static void drop_extras(solver *s) {
    enum { SPARE = 4 * BLOCK, POOR = 4 };
    locked *l = &s->locked;
    const bool crowded = found_count(l) > 2 * s->k + SPARE && s->evidence.checks == 0;
    double best = INFINITY;
    for (size_t place = s->k; place < l->count; place++) {
        pair *x = ranked_pair(l, place);
        const bool poor = x->measured && excess_of(s->problem, x) > POOR && !is_loose(s, s->k - 1);
        if (!x->outlier && (poor || (crowded && place >= s->k + s->k / 4))) {
            best = fmin(best, best_key_of(l, x));
            x->value = NAN;
        }
    }
    if (best < INFINITY)
        drop_pairs(s, best);
}

/* The preconditioner of a check is fixed: about the first value, and with the search's guards. */
static void fix_preconditioner(solver *s) {
    const locked *l = &s->locked;
    const size_t last = wanted_count(s) - 1;
    const double first = l->order[0].value, span = fabs(l->order[last].value - first);
    if (!is_preconditioned(s) || s->evidence.checks > 0 || l->pairs[l->order[last].index].seen > 0)
        return;
    s->preconditioner.edge = first;
    s->preconditioner.edge_gap = fmax(span / (double)s->k, EPSILON * s->problem->least_ratio);
    add_guards(&s->preconditioner, l->order[last].value, l->guards.count, l->guards.theta,
               l->vectors + l->count * s->problem->n);
}

/* A full basis places the next value no better than the worst of its pairs that are uncertain. */
static void doubt_full_basis(solver *s) {
    double worst = 0;
    for (size_t j = 0; j < s->locked.count; j++) {
        const pair *x = &s->locked.pairs[j];
        const double doubt = x->coupling + x->rounding;
        if (doubt > sharp_allowance(s->problem, x->value))
            worst = fmax(worst, doubt);
    }
    s->evidence.proved_limit -= fmin(4 * worst, DBL_MAX);
}

/* Rounding in a vector's stiff rows may cost its value digits and still keep the promise. One solve
 * brings them back. */
static bool is_worth_polishing(const solver *s) {
    for (size_t place = 0; place < wanted_count(s); place++) {
        const pair *x = ranked_pair(&s->locked, place);
        if (x->stiff > s->problem->options->tolerance * fabs(x->value) + 4 * x->rounding)
            return true;
    }
    return false;
}

quality verify_pairs(solver *s) {
    const bool inverted = is_inverted(&s->transform);
    fix_preconditioner(s);
    drop_extras(s);
    measure_pairs(&s->transform, &s->locked);
    drop_extras(s);
    if (!inverted && s->course.method != HOUSE_METHOD_DENSE)
        doubt_full_basis(s);
    quality found = judge_pairs(s);
    if (s->course.method == HOUSE_METHOD_DENSE)
        return found;
    if (inverted && (found != SOUND || is_worth_polishing(s)) && !s->problem->run->status) {
        /* Near a singular shift even a full basis can mislead. */
        s->evidence.proved_limit = s->tried.slicing ? s->evidence.proved_limit : -INFINITY;
        polish_pairs(s);
        found = judge_pairs(s);
    }
    if (found != SOUND && !s->problem->run->status) {
        rayleigh_ritz(s);
        found = judge_pairs(s);
    }
    return found;
}

size_t reopen_pairs(solver *s, double *first, double *last) {
    const problem *p = s->problem;
    locked *l = &s->locked;
    const certificate proof = expected_proof(s);
    const size_t wanted = wanted_count(s);
    size_t leading = wanted;
    double best = INFINITY;
    *first = *last = NAN;
    bool *fails = house_allocate(p->run, l->count, 1, sizeof *fails);
    if (!fails || !reserve_starts(p, &s->starts, wanted))
        return 0;
    for (size_t place = 0; place < l->count; place++) {
        const pair *x = ranked_pair(l, place);
        /* A misfit casts doubt on the pair's neighbours, though its own value may pass. */
        fails[place] =
            !x->reserved && !x->outlier &&
            (is_loose(s, place) || x->misfit > 0 ||
             (place < wanted ? is_coarse(s, place, proof) : plain_error(x) > x->allowed));
    }
    s->starts.count = 0;
    for (size_t place = 0; place < l->count; place++) {
        pair *x = ranked_pair(l, place);
        if (!fails[place])
            continue;
        if (place < wanted) {
            block_copy(p->run, 1, vector_of(l, x), s->starts.vectors + s->starts.count++ * p->n);
            *first = leading == wanted ? x->value : *first;
            *last = x->value;
            leading = smaller(leading, place);
        }
        best = fmin(best, best_key_of(l, x));
        x->value = NAN;
    }
    house_release(p->run, fails);
    drop_pairs(s, best);
    /* Less wanted pairs must not pass for those that have gone. */
    s->evidence.missing |= leading < wanted && found_count(l) >= s->k;
    s->evidence.last_limit = INFINITY;
    s->evidence.serials_then = l->serials;
    return leading;
}

/* The worst ratio of a residual or an error to what is allowed. It is 0 if every pair that falls
 * short is asked for less than rounding leaves, and is near that. */
static double worst_excess(const solver *s) {
    enum { FAR = 100 };
    const problem *p = s->problem;
    const certificate proof = expected_proof(s);
    double worst = 0;
    for (size_t place = 0; place < wanted_count(s); place++) {
        const pair *x = ranked_pair(&s->locked, place);
        const double rounding = EPSILON * spectral_scale(p, x->value) * p->mass_norm * x->length;
        const double excess = excess_of(p, x);
        if (excess > 1 && (x->residual > FAR * rounding || x->residual / excess > rounding / FAR))
            worst = fmax(worst, excess);
        if (is_coarse(s, place, proof))
            worst = fmax(worst,
                         fmin(fmax(error_of(&s->locked, place, proof) / x->allowed, 1.0), DBL_MAX));
    }
    return found_count(&s->locked) < s->k ? fmax(worst, 1.0) : worst;
}

/* Removes whatever may have stood between the estimated residuals and the true ones. Without a
 * shift, coarse values are more often a matter of scale, which no strictness cures. */
bool refine_course(solver *s, quality found) {
    enum { LEAST_TRIES = 3, MOST_TRIES = 8 };
    course *c = &s->course;
    transform *t = &s->transform;
    const double excess = is_alive(s) && c->method != HOUSE_METHOD_DENSE ? worst_excess(s) : 0;
    const size_t least_tries = found == COARSE && !is_inverted(t) ? 1 : LEAST_TRIES;
    const bool improving = c->refinements < MOST_TRIES && excess < c->last_excess / 2;
    if (excess == 0 || (c->refinements >= least_tries && !improving))
        return false;
    c->last_excess = excess;
    c->strictness /= fmin(fmax(2 * excess, 4.0), 64.0);
    double first, last;
    reopen_pairs(s, &first, &last);
    if (c->refinements++ > 0)
        t->filter.degree = t->filter.degree / 3 | 1;
    t->filter.deflate_each |= c->refinements > 1 || s->locked.known.rank > 0;
    s->inverse.refine |= c->refinements > 1 && t->kind != PLAIN &&
                         (is_given(&s->inverse) || pencil_is_open(&s->inverse.factors));
    if (is_inverted(t) && is_alive(s) && !approach_values(s, first, last))
        leave_locked_pairs(s, fmax(calibrate(s), fabs(last - shift_of(t))), ASIDE / 4);
    return true;
}
