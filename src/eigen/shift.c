/* Where the shift goes, and when it moves.
 *
 * It moves only on evidence that cannot mislead: a singular factorization, a dominant eigenvalue
 * that power steps have shown, or a count. A move that a count speaks against is undone. Every step
 * is on the scale of the eigenvector in question, never on that of the norm. */
#include "eigen/solver.h"

enum {
    MOST_TRIES = 24,
    MOST_MOVES = 24,
    CLEAR_EPSILONS = 256 /* of its sensitivity: a shift that far from a value factors soundly */
};

/* With a callback the ratios are not taken row by row, and the largest row may have the least mass.
 */
double horizon(const problem *p) {
    if (!p->has_mass)
        return p->greatest_ratio * (is_stored(&p->a) ? 2 : 1 / DBL_EPSILON);
    const bool by_rows = is_stored(&p->a) && is_stored(&p->b);
    const double worst = by_rows || p->b.least_row == 0 ? 0 : p->a.largest_row / p->b.least_row;
    return fmax(p->greatest_ratio, worst) / DBL_EPSILON;
}

static double power_of_two(double x) { return isnormal(x) ? ldexp(1.0, ilogb(x)) : 1; }

static int count_projections(const transform *t, double distance) {
    enum { MARGIN_OF_SAFETY = 100, MOST = 24 };
    double largest = 1;
    for (size_t j = 0; j < t->locked->count; j++)
        largest =
            fmax(largest, is_inverted(t) ? t->unit / fabs(t->locked->pairs[j].value - shift_of(t))
                                         : fabs(t->locked->pairs[j].value) / distance);
    return (int)fmin(log(MARGIN_OF_SAFETY * largest) / -log(MARGIN_OF_SAFETY * EPSILON),
                     (double)MOST);
}

static double take_scales(transform *t) {
    enum { STEPS = 2 };
    const problem *p = t->problem;
    const glimpse seen = glimpse_dominant(t, STEPS);
    t->sensitivity = fmax(seen.sensitivity, p->least_ratio);
    if (t->kind == PLAIN)
        t->sensitivity = fmin(t->sensitivity, fmax(p->effort->norm, p->least_ratio));
    /* Below its rounding, an operator is noise, and there is nothing to bring near 1. */
    t->unit = power_of_two(is_inverted(t) ? seen.distance
                                          : fmax(seen.distance, EPSILON * t->sensitivity));
    t->projections = count_projections(t, fmax(seen.distance, EPSILON * p->least_ratio));
    return seen.distance;
}

/* What is seen may be only what the projections have left of far larger values, so it is looked at
 * again for as long as that calls for more of them. */
double calibrate(solver *s) {
    transform *t = &s->transform;
    t->projections = 0;
    if (free_dimension(&s->locked) == 0)
        return INFINITY;
    s->locked.guards.count = 0;
    double distance = take_scales(t);
    for (int before = 1; !is_inverted(t) && t->projections > before;) {
        before = t->projections;
        distance = take_scales(t);
    }
    return distance;
}

static void begin_inverting(solver *s) {
    s->transform.kind = SHIFT_INVERT;
    s->transform.filter = NO_FILTER;
    s->transform.unit = power_of_two(s->problem->least_ratio);
}

static double scale_of_row(const problem *p, size_t zero_row) {
    const size_t i = zero_row - 1;
    const bool known = zero_row > 0 && p->diagonal && mass_of_row(p, i) > 0;
    return fmax(known ? fabs(p->diagonal[i]) / mass_of_row(p, i) : 0, p->least_ratio);
}

static house_status refuse_singular(const problem *p) {
    house_fail(p->run, HOUSE_SINGULAR,
               "A - shift B is singular at every shift tried; A and B may share a null vector");
    return p->run->status;
}

/* A value within a few `epsilon` of its sensitivity counts as on the point. */
inertia settle_shift(solver *s, double point, int direction, double epsilon) {
    enum { ON_EPSILONS = 4, GROWTH = 16 };
    const problem *p = s->problem;
    const double clear = fmax(CLEAR_EPSILONS * DBL_EPSILON, 4 * ON_EPSILONS * epsilon);
    double step = 0;
    begin_inverting(s);
    for (int tries = 0; tries < MOST_TRIES && !p->run->status; tries++) {
        const inertia found = factor_pencil(&s->inverse, point + direction * step, LDL_ANY);
        if (found.status != HOUSE_OK && found.status != HOUSE_SINGULAR)
            return found;
        double scale = fabs(point) + scale_of_row(p, found.zero_row);
        if (found.status == HOUSE_OK) {
            const double distance = calibrate(s);
            scale = s->transform.sensitivity;
            if (distance > ON_EPSILONS * epsilon * scale)
                return found;
        }
        step = fmax(step * GROWTH * (tries > 2 ? GROWTH : 1), clear * scale);
    }
    return (inertia){.status = refuse_singular(p)};
}

/* Each value is taken at the top of its error if `lean` is 1, and at the bottom if it is -1. */
static size_t locked_below(const locked *l, double point, int lean) {
    size_t count = 0;
    for (size_t j = 0; j < l->count; j++) {
        const pair *x = &l->pairs[j];
        count += x->value + (lean && x->measured ? lean * plain_error(x) : 0) < point;
    }
    return count;
}

/* For a one-sided goal: whether all values from its start to the shift are locked. A pair
 * that may lie beyond the shift cannot stand for one of them. */
static bool none_behind(const solver *s, size_t below) {
    const locked *l = &s->locked;
    const census origin = s->course.origin;
    return below + locked_below(l, origin.point, 0) ==
           origin.below + locked_below(l, s->inverse.shift, l->goal.side);
}

static void make_home(solver *s, size_t below) {
    s->course.home = (census){s->inverse.shift, below};
    s->course.home_bound = s->transform.bound;
}

void return_home(solver *s) {
    if (!is_inverted(&s->transform) || s->inverse.shift == s->course.home.point)
        return;
    s->transform.bound = s->course.home_bound;
    if (restore_factors(&s->inverse, s->course.home.point))
        calibrate(s);
}

/* Sideways for a two-sided goal, and forward for a one-sided one. */
static bool step_aside(solver *s, double distance) {
    const goal g = s->locked.goal;
    const double from = g.side == 0 ? g.best : s->inverse.shift;
    const int direction = g.side == 0 ? -1 : g.side;
    if (is_given(&s->inverse) || !(ASIDE * distance < horizon(s->problem)) ||
        s->course.shift_moves++ >= MOST_MOVES)
        return false;
    const inertia found =
        settle_shift(s, from + direction * ASIDE * distance, direction, DBL_EPSILON);
    if (found.status)
        return refuse_factoring(s->problem, found.status);
    if (g.side != 0 && s->inverse.border.sound && none_behind(s, found.negative))
        s->transform.bound = key_of(g, s->inverse.shift);
    else if (is_end_goal(g)) /* these factors may round a value to behind the old bound */
        s->transform.bound -= fabs(key_of(g, s->inverse.shift) - s->transform.bound);
    return true;
}

/* On an eigenvalue that the known span hides, a solve in the complement is a small difference of
 * huge terms, and no large theta gives that away. */
static bool avoid_cancellation(solver *s, double distance) {
    const double share = fmin(pow(EPSILON, 0.375), ASIDE / 4);
    return s->inverse.border.clearance < share * distance && step_aside(s, distance);
}

bool leave_locked_pairs(solver *s, double distance, double share) {
    double nearest = s->inverse.border.clearance;
    for (size_t j = 0; j < s->locked.count; j++)
        nearest = fmin(nearest, fabs(s->locked.pairs[j].value - s->inverse.shift));
    return nearest < share * distance ? step_aside(s, distance) : avoid_cancellation(s, distance);
}

bool approach_values(solver *s, double first, double last) {
    const double nearest = 1.0 / 16, farthest = 0.5; /* of the distance that there is now */
    const goal g = s->locked.goal;
    const double before = s->inverse.shift, distance = g.side * (first - before);
    if (!is_inverted(&s->transform) || is_given(&s->inverse) || !(distance > 0) ||
        s->course.shift_moves++ >= MOST_MOVES)
        return false;
    double short_of = fmax(fmin(fabs(last - first) / 2, farthest * distance), nearest * distance);
    for (; short_of < distance && is_alive(s); short_of *= 3) {
        const inertia found = factor_pencil(&s->inverse, first - g.side * short_of, LDL_ANY);
        if (found.status == HOUSE_OK && s->inverse.border.sound && none_behind(s, found.negative)) {
            s->transform.bound = key_of(g, s->inverse.shift);
            calibrate(s);
            return true;
        }
    }
    restore_factors(&s->inverse, before);
    return false;
}

static census count_at_end(const solver *s, int side) {
    const size_t all = s->problem->run->total_rows - s->locked.known.rank;
    return (census){-side * INFINITY, side > 0 ? 0 : all};
}

static house_status use_given_inverse(solver *s) {
    goal *g = &s->locked.goal;
    begin_inverting(s);
    if (!is_given(&s->inverse) && !take_inverse(&s->inverse, false, g->best))
        return s->problem->run->status;
    const double rounding = 16 * EPSILON, distance = calibrate(s);
    if (distance < rounding * s->transform.sensitivity)
        g->best -= g->side * 2 * rounding * s->transform.sensitivity;
    make_home(s, 0);
    return s->problem->run->status;
}

/* Lowers k if the goal's side of the shift runs out; the rest are best found from their own end. */
static void stop_at_end(solver *s, size_t below) {
    const locked *l = &s->locked;
    const size_t open_below = below - smaller(below, locked_below(l, s->inverse.shift, 0));
    const size_t ahead =
        l->goal.side < 0 ? open_below : free_dimension(l) - smaller(open_below, free_dimension(l));
    if (l->goal.side != 0 && !s->has_range && !may_be_massless(s->problem) &&
        !s->problem->reciprocal && s->inverse.border.sound && l->count + ahead < s->k)
        s->k = ahead > 0 ? l->count + ahead : 0;
}

house_status invert_at_goal(solver *s) {
    goal *g = &s->locked.goal;
    if (s->problem->options->inverse && s->inverse_is_shifted)
        return use_given_inverse(s);
    const house_status status = analyse_pencil(&s->inverse);
    if (status)
        return status;
    const inertia found = s->inverse.shift == g->best && s->has_range && g->side != 0
                              ? (inertia){.negative = s->course.origin.below}
                              : settle_shift(s, g->best, g->side != 0 ? -g->side : -1,
                                             IS_SINGLE && g->side != 0 ? FLT_EPSILON : DBL_EPSILON);
    if (found.status)
        return found.status;
    g->best = g->side != 0 ? s->inverse.shift : g->best;
    s->course.origin = (census){s->inverse.shift, found.negative};
    /* From beyond an end, the nearest values are that end's. */
    for (int side = -1; side <= 1 && s->inverse.border.sound; side += 2) {
        const bool facing =
            g->side == side || (g->side == 0 && isinf(g->worst) && s->inverse.shift == g->best);
        if (facing && found.negative == count_at_end(s, side).below) {
            *g = end_goal(side);
            s->course.origin = count_at_end(s, side);
            s->transform.bound = key_of(*g, s->inverse.shift);
            rank_pairs(&s->locked);
        }
    }
    stop_at_end(s, found.negative);
    make_home(s, found.negative);
    leave_locked_pairs(s, s->transform.unit, ON_TOP);
    return s->problem->run->status;
}

/* Whether inertia shows all values beyond a key to be locked. `status` gets any real failure. */
static bool is_beyond(solver *s, double key, house_status *status) {
    const int side = s->locked.goal.side;
    const bool definite = side > 0 && s->course.origin.below == 0 && s->locked.count == 0;
    const inertia found = factor_pencil(&s->inverse, side * key, definite ? LDL_DEFINITE : LDL_ANY);
    const bool news = found.status == HOUSE_SINGULAR || found.status == HOUSE_NOT_DEFINITE;
    *status = news ? HOUSE_OK : found.status;
    s->course.home.below = found.negative;
    return found.status == HOUSE_OK && s->inverse.border.sound && none_behind(s, found.negative) &&
           calibrate(s) > 0;
}

/* Lagrange multipliers leave A - shift B with negative eigenvalues at every shift. */
static house_status count_constraints(solver *s) {
    const problem *p = s->problem;
    bool constrained = false;
    for (size_t i = 0; p->massless_rows > 0 && p->diagonal && i < p->n; i++)
        constrained |= mass_of_row(p, i) == 0 && p->diagonal[i] <= 0;
    if (!constrained || s->locked.goal.side < 0)
        return HOUSE_OK;
    const inertia found =
        factor_pencil(&s->inverse, -p->greatest_ratio / sqrt(DBL_EPSILON), LDL_ANY);
    s->course.origin.below = found.status == HOUSE_OK ? found.negative : 0;
    return found.status == HOUSE_SINGULAR ? HOUSE_OK : found.status;
}

/* Steps outward, ever faster, until nothing is beyond, and then back by halving the orders of
 * magnitude. Stiff matrices have their lowest values at zero or just above, so the first try is
 * just below it if that is near. */
house_status invert_beyond_end(solver *s, double key, double gap) {
    enum { GROWTH = 16 };
    const double near_zero = 1e-3; /* of the spectrum */
    const problem *p = s->problem;
    const double tiny = 2 * CLEAR_EPSILONS * DBL_EPSILON * p->least_ratio;
    house_status status = analyse_pencil(&s->inverse);
    begin_inverting(s);
    s->course.origin = count_at_end(s, s->locked.goal.side);
    if (status || (status = count_constraints(s)))
        return status;

    const bool from_zero =
        isinf(key) || (key >= 0 && key < fmax(near_zero * p->greatest_ratio, 2 * gap));
    const double start = from_zero ? 0 : key;
    double step = from_zero ? tiny : fmax(fmax(gap, tiny), sqrt(DBL_EPSILON) * fabs(key));
    double too_short = step, growth = GROWTH;
    for (int tries = 0; !is_beyond(s, start - step, &status); tries++) {
        if (status || !is_alive(s))
            return status ? status : p->run->status ? p->run->status : p->effort->stop;
        if (tries == MOST_TRIES || step > horizon(p) + fabs(start)) {
            house_fail(
                p->run, HOUSE_SINGULAR,
                "no shift makes A - shift B definite; A must be positive where B is singular");
            return p->run->status;
        }
        too_short = step;
        step = fmin(step * growth, 2 * (horizon(p) + fabs(start)));
        growth *= tries > 0 ? growth : 1;
    }
    for (bool there = true; !status && (step > GROWTH * 1.01 * too_short || !there);) {
        const double middle =
            step > GROWTH * 1.01 * too_short ? sqrt(step) * sqrt(too_short) : step;
        there = is_beyond(s, start - middle, &status) || middle == step;
        *(there ? &step : &too_short) = middle;
    }
    s->transform.bound = start - step;
    make_home(s, s->course.home.below);
    leave_locked_pairs(s, s->transform.unit, ON_TOP);
    return status ? status : p->run->status;
}
