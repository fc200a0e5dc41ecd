/* Bounds on the error of each value.
 *
 * By Courant and Fischer only the pairs from j on bear on value j, and by the Schur complement it
 * is right to within e if
 *
 *     gap + e >= the sum over those pairs of c_i^2 / (d_i + e).
 *
 * Here c_i is a pair's coupling to the complement, d_i its distance from value j, and gap the depth
 * of value j inside the limit, which may be negative. Pairs with d_i > c_i narrow the gap by
 * c_i^2 / d_i, and the others add up to one coupling c. That leaves (gap + e) e = c^2: an error of
 * c without a gap, and of c^2 / gap with one. */
#include "eigen/check/check.h"

typedef struct {
    double fixed;     /* the part of the error that no gap reduces */
    double square;    /* c^2 */
    double narrowing; /* of the gap */
    double yield;     /* the same sum for a preconditioned bound, where it takes no gap */
} terms;

/* What pair x may owe to another pair, along which its residual has not been measured. The other
 * one's residual bounds that only as far as the two are orthogonal, which is to some EPSILON. */
static void add_unseen(const pair *x, const pair *other, double *near, double *far) {
    enum { MOST_SKEW = 128 };
    const double e = fmin(x->coupling, other->whole), d = fabs(other->value - x->value);
    const double most = other->seen > x->serial ? other->inside : INFINITY;
    const double skew = fmin(x->coupling, MOST_SKEW * EPSILON * d);
    *far += d > 0 ? skew * (skew / d) : 0;
    /* The distance may be nothing but the other one's error. */
    const double apart = d - fmin(plain_error(other), other->allowed);
    *(apart > e ? far : near) += apart > e ? fmin(e * (e / apart), most) : pow(fmin(e, most), 2);
}

/* The root e of (gap + e) e = square. */
static double error_at_gap(const pair *x, double gap, double square) {
    gap = gap > 0 ? 1 / (1 / gap + 1 / x->reach) : gap;
    const double root = hypot(gap, 2 * sqrt(square));
    const double error = gap > 0 ? 2 * square / (root + gap) : (root - gap) / 2;
    return isnan(error) ? INFINITY : error;
}

/* No limit keeps away the values that lie behind the point where a one-sided goal begins. */
static double error_from_behind(const locked *l, size_t place) {
    const pair *x = ranked_pair(l, place);
    double gap = fabs(x->value - l->goal.best), square = 0;
    if (l->goal.side == 0 || is_exterior(l->goal) || free_dimension(l) == 0)
        return 0;
    for (size_t i = 0; i <= place; i++) {
        const double d = fabs(ranked_pair(l, i)->value - x->value), c = ranked_pair(l, i)->coupling;
        if (d > c)
            gap -= c * (c / d);
        else
            square += c * c;
    }
    return error_at_gap(x, gap, square);
}

/* How far the other's value would have to move to be as wanted as x's. */
static double lead_of(goal g, const pair *x, const pair *other) {
    return fabs(depth_of(g, other->value, key_of(g, x->value)));
}

static terms terms_of(const locked *l, size_t place, double softness) {
    const pair *x = ranked_pair(l, place);
    double near = 0, far = 0, shared = 0, overtaking = 0;
    terms t = {0};
    for (size_t i = 0; i < l->count; i++) {
        const pair *other = ranked_pair(l, i);
        const double d = fabs(other->value - x->value), c = other->coupling;
        if (i != place && other->serial >= x->seen)
            add_unseen(x, other, &near, &far);
        /* In a cluster, the couplings among the others move the values too. And the distance that
         * softened the coupling between these two may be nothing but the other one's error. */
        const double own = x->inside + x->stiff, theirs = other->inside + other->stiff;
        if (d <= 2 * (own + theirs))
            shared = fmax(shared,
                          fmin(theirs, fmax(16 * own, sqrt(own) * sqrt(d))) * (i == place ? 2 : 3));
        if (i < place)
            continue;
        /* A later pair whose value is still far off may belong before this one, even from the other
         * side of a shift. */
        const double doubt = other->stiff + other->inside + (other->seen < l->serials ? c : 0);
        if (i > place && doubt > other->allowed)
            overtaking = fmax(overtaking, doubt - fmin(d, lead_of(l->goal, x, other)));
        /* So may part of a mixture of sharp vectors, for which this one's allowance is no cover,
         * unless the mixture's value is proved sharp all the same. */
        if (i > place && 2 * other->misfit > d && other->rounding + doubt > other->allowed)
            overtaking = INFINITY;
        *(d > c ? &t.narrowing : &t.square) += d > c ? c * (c / d) : c * c;
        if (!(d > 2 * (double)l->count * softness * other->yield))
            t.yield += isinf(softness) ? INFINITY : 2 * softness * other->yield;
    }
    t.fixed =
        x->rounding + shared + sqrt(near) + 2 * far + overtaking + error_from_behind(l, place);
    return t;
}

/* Solves may find no more vectors in the complement, and yet it holds values too far off to see. */
static double deepest_seen(const locked *l, const pair *x) {
    return free_dimension(l) == 0 || isnan(x->shift)
               ? INFINITY
               : fmax(fabs(x->value - x->shift), l->problem->least_ratio) / EPSILON;
}

double error_of(const locked *l, size_t place, certificate proof) {
    const pair *x = ranked_pair(l, place);
    const terms t = terms_of(l, place, proof.softness);
    const double depth = fmin(depth_of(l->goal, x->value, proof.limit), deepest_seen(l, x));
    double error = free_dimension(l) == 0 && isinf(x->reach)
                       ? 0
                       : error_at_gap(x, depth - t.narrowing, t.square);
    error = fmin(error, fmax(-depth, t.yield));
    return fmin(t.fixed + error, vouched_error(x));
}

/* A tenth is held back, so that rounding in the keys does not tip a pair over. */
double limit_needed(const locked *l, size_t place, double softness) {
    const pair *x = ranked_pair(l, place);
    if (vouched_error(x) <= x->allowed)
        return -INFINITY;
    const terms t = terms_of(l, place, softness);
    const double budget = 0.9 * (x->allowed - t.fixed);
    if (!(budget > 0))
        return x->allowed == 0 && t.fixed == 0 && t.square == 0 ? key_of(l->goal, x->value)
                                                                : INFINITY;
    double gap = t.square / budget - budget;
    gap = gap <= 0 ? gap : gap < x->reach ? 1 / (1 / gap - 1 / x->reach) : INFINITY;
    return key_past(l->goal, x->value, t.yield <= budget ? -budget : gap + t.narrowing);
}
