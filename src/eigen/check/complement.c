/* The completeness check: Lanczos on S from random vectors, in the complement of all that was
 * found. problem/sentinel.c has the odds. */
#include "eigen/check/check.h"

/* The thetas that stand for no key below the limit. */
typedef struct {
    double below, above;
} theta_range;

/* Under an inverse the arc has to hold the shift. Behind a one-sided goal's shift there is nothing
 * to look for, if that is where it begins or where inertia has vouched up to. */
static theta_range harmless_thetas(const transform *t, double limit) {
    const goal g = t->locked->goal;
    const arc wanted = arc_of(g, limit);
    if (!is_inverted(t))
        return (theta_range){isinf(wanted.to) ? -INFINITY : theta_of(t, wanted.to),
                             isinf(wanted.from) ? INFINITY : theta_of(t, wanted.from)};
    theta_range range = {theta_of(t, wanted.from), theta_of(t, wanted.to)};
    const double shift = shift_of(t);
    if (g.side == 0)
        return range;
    const arc vouched = arc_of(g, t->bound);
    const double start = t->bound == -INFINITY ? g.best : g.side > 0 ? vouched.to : vouched.from;
    const bool nothing_behind = key_of(g, shift) <= t->bound || g.side * (shift - start) <= 0;
    *(g.side > 0 ? &range.below : &range.above) =
        nothing_behind ? -g.side * INFINITY : theta_of(t, start);
    return range;
}

static finding search_range(const transform *t, size_t width, theta_range range,
                            double probability) {
    const problem *p = t->problem;
    recurrence r = recurrence_on(t, width, true);
    scalar *x = recurrence_open(p, &r);
    if (!x)
        return UNDECIDED;
    draw_in_range(t, width, x);
    /* A solve on top of a locked value leaves more of its vector than one projection takes out. */
    if (p->has_mass)
        clear_of_dominant(t, width, x);
    double handicap = sqrt(p->mass_ceiling);
    if (p->has_mass && is_inverted(t))
        handicap /= fmax(fmin(fabs(range.below), fabs(range.above)), EPSILON);
    if (!recurrence_start(p, &r))
        return UNDECIDED;
    return search_outside(p, &r, range.below, range.above, probability, handicap, SIZE_MAX);
}

/* Steps are few when the next eigenvalue is far from the limit, so the guards are deflated too.
 * They are not eigenvectors, but by the Schur complement it is enough to move each end t inward by
 * the sum of residual^2 / |t - theta|. A failure proves no miss: an eigenvalue may lie between the
 * two. */
static bool passes_with_guards(const transform *t, size_t width, theta_range range,
                               double probability, locked *l) {
    const guards *g = &l->guards;
    theta_range inner = range;
    for (size_t i = 0; i < g->count; i++) {
        if (!(g->theta[i] > range.below && g->theta[i] < range.above))
            return false;
        inner.below += g->residual[i] * g->residual[i] / (g->theta[i] - range.below);
        inner.above -= g->residual[i] * g->residual[i] / (range.above - g->theta[i]);
    }
    if (g->count == 0 || (is_inverted(t) && (inner.below >= 0 || inner.above <= 0)))
        return false;
    l->guarding = g->count;
    const bool passed = search_range(t, width, inner, probability) == NONE_OUTSIDE;
    l->guarding = 0;
    return passed;
}

finding search_complement(const transform *t, size_t width, double limit, double probability,
                          locked *l) {
    const theta_range range = harmless_thetas(t, limit);
    const double share = l->guards.count > 0 ? probability / 2 : probability;
    if (passes_with_guards(t, width, range, share, l))
        return NONE_OUTSIDE;
    return is_running(t->problem->effort) ? search_range(t, width, range, share) : UNDECIDED;
}
