/* From what the user asked for to one goal, or to two in turn. */
#include "eigen/solve.h"
#include "eigen/solver.h"

/* Beyond the horizon every point ranks the values alike, and a nearer one loses fewer digits. */
static goal to_internal(const solver *s, goal g) {
    const problem *p = s->problem;
    g = p->reciprocal ? reciprocal_goal(g) : g;
    const double edge = p->options->inverse && s->inverse_is_shifted ? DBL_MAX : horizon(p);
    if (isfinite(g.best))
        g.best = fmin(fmax(to_scaled(p, g.best), -edge), edge);
    if (isfinite(g.worst))
        g.worst = fmin(fmax(to_scaled(p, g.worst), -edge), edge);
    return g;
}

static goal goal_of(const solver *s, house_which which) {
    const house_options *o = s->problem->options;
    const double opposite = o->distance == HOUSE_DISTANCE_PLAIN      ? INFINITY
                            : o->distance == HOUSE_DISTANCE_BUCKLING ? 0
                                                                     : -o->shift;
    switch (which) {
    case HOUSE_SMALLEST:
        return to_internal(s, s->problem->reciprocal ? (goal){.side = 1} : end_goal(1));
    case HOUSE_LARGEST:
        return end_goal(-1);
    case HOUSE_MAGNITUDE:
        return farthest_goal(0);
    case HOUSE_NEAREST:
        return to_internal(s, (goal){o->shift, opposite, 0});
    case HOUSE_FARTHEST:
        return to_internal(s, (goal){opposite, o->shift, 0});
    case HOUSE_ABOVE:
    case HOUSE_BELOW:
        return to_internal(s, (goal){.best = o->shift, .side = which == HOUSE_ABOVE ? 1 : -1});
    default:
        return to_internal(s, nearest_goal(0));
    }
}

static bool is_settled(const solver *s) {
    const locked *l = &s->locked;
    bool settled = is_alive(s) && found_count(l) >= s->k;
    for (size_t place = 0; settled && place < s->k; place++)
        settled = is_converged(s->problem, ranked_pair(l, place));
    return settled;
}

/* Keeps the present k pairs deflated for the time of another goal. */
static void reserve_wanted(solver *s) {
    locked *l = &s->locked;
    for (size_t place = s->k; place < l->count; place++)
        if (!ranked_pair(l, place)->reserved || ranked_pair(l, place)->outlier)
            ranked_pair(l, place)->value = NAN;
    drop_marked(l);
    reserve_locked(l, 1);
    s->earlier_unchecked |= !s->evidence.complete;
    s->earlier_unproved |= !s->evidence.proved;
}

/* One side of a shift may turn out to hold fewer than k values, and goes on from the other end. */
static void pursue(solver *s, goal g, size_t k) {
    pursue_goal(s, g, k);
    if (s->k < k && is_settled(s)) {
        const goal near = s->locked.goal;
        reserve_wanted(s);
        pursue_goal(s, end_goal(g.side), k);
        s->locked.goal = near;
        reserve_locked(&s->locked, -1);
    }
    s->k = larger(s->k, k);
}

/* The first goal's pairs stay deflated, which keeps the halves apart even where they meet in a
 * repeated eigenvalue. Returns the first goal, as it came to be. */
static goal pursue_both(solver *s, house_which first, house_which second, size_t k) {
    pursue(s, goal_of(s, first), k - k / 2);
    const goal done = s->locked.goal;
    if (k >= 2 && is_settled(s)) {
        reserve_wanted(s);
        pursue(s, goal_of(s, second), k);
    }
    s->k = k;
    return done;
}

/* The sign that A has if it is semidefinite, by its diagonal; 0 if it plainly is not. */
static bool may_be_semidefinite(const problem *p, int sign) {
    for (size_t i = 0; is_stored(&p->a) && i < p->n; i++)
        if (sign * p->diagonal[i] <= 0 && p->a.row_size[i] > 0 && mass_of_row(p, i) > 0)
            return false;
    return true;
}

/* Most callers have a semidefinite matrix, whose least values are at an end and need no factors. If
 * the k-th is as far past 0 as the first is short of it, all others are further. */
static void pursue_least(solver *s, size_t k) {
    const locked *l = &s->locked;
    for (int side = 1; side >= -1 && k > 0 && !s->problem->reciprocal; side -= 2) {
        /* A singular mass has infinite values at the upper end. */
        if (!may_be_semidefinite(s->problem, side) || (side < 0 && s->problem->massless_rows > 0))
            continue;
        pursue(s, end_goal(side), k);
        if (!is_settled(s))
            return;
        const pair *first = ranked_pair(l, 0), *last = ranked_pair(l, k - 1);
        if (side * (first->value + last->value) >= -(first->error + last->error))
            return;
        unlock_unreserved(&s->locked);
        if (is_stored(&s->problem->a))
            break;
    }
    pursue(s, goal_of(s, HOUSE_LEAST_MAGNITUDE), k);
}

/* The count, or the dense method's rounding, may have taken in values that lie just outside. */
static void pursue_interval(solver *s) {
    const problem *p = s->problem;
    locked *l = &s->locked;
    const double lower = p->options->lower, upper = p->options->upper, edge = horizon(p);
    s->has_range = true;
    s->range = p->reciprocal ? (arc){upper == 0 ? -INFINITY : to_scaled(p, 1 / upper),
                                     lower == 0 ? INFINITY : to_scaled(p, 1 / lower)}
                             : (arc){to_scaled(p, lower), to_scaled(p, upper)};
    const arc finite = {fmin(fmax(s->range.from, -edge), edge),
                        fmin(fmax(s->range.to, -edge), edge)};
    pursue(s, goal_of_range(s->range, finite), 0);
    for (size_t place = 0; place < l->count && !p->run->status; place++) {
        pair *x = ranked_pair(l, place);
        const bool outside = fmax(s->range.from - x->value, x->value - s->range.to) > x->error;
        x->value = place >= s->k || outside ? NAN : x->value;
    }
    const size_t before = smaller(l->count, s->k);
    if (!p->run->status)
        drop_marked(l);
    s->k -= p->run->status ? 0 : before - l->count;
}

static bool check_count(const problem *p, size_t k, size_t known_rank) {
    const size_t n = p->run->total_rows;
    return k <= n - known_rank ||
           house_fail(p->run, HOUSE_BAD_ARGUMENT,
                      "k is %zu, but n = %zu with a known rank of %zu leaves %zu eigenpairs", k, n,
                      known_rank, n - known_rank);
}

static void solve_open(solver *s, house_which which, size_t k, house_result *result) {
    goal first = {0}, second;
    copy_starts(s);
    if (which == HOUSE_BOTH_ENDS) {
        first = pursue_both(s, HOUSE_LARGEST, HOUSE_SMALLEST, k);
        second = s->locked.goal;
    } else if (which == HOUSE_BOTH_SIDES) {
        const house_options *o = s->problem->options;
        const bool turned = o->distance != HOUSE_DISTANCE_PLAIN && o->shift < 0;
        first = pursue_both(s, turned ? HOUSE_BELOW : HOUSE_ABOVE,
                            turned ? HOUSE_ABOVE : HOUSE_BELOW, k);
        second = s->locked.goal;
    } else if (which == HOUSE_INTERVAL) {
        pursue_interval(s);
        second = end_goal(s->problem->reciprocal ? -1 : 1);
    } else if (which == HOUSE_LEAST_MAGNITUDE) {
        pursue_least(s, k);
        second = goal_of(s, which);
    } else {
        pursue(s, goal_of(s, which), k);
        second = which == HOUSE_NEAREST ? goal_of(s, which) : s->locked.goal;
    }
    write_result(s, first, second, result);
}

void TYPED(solve)(house_run *run, const request *asked, house_result *result) {
    effort spent = {.run = run, .options = &asked->options, .allowed = NO_END};
    workspace work = {0};
    problem p;
    const size_t k = asked->which == HOUSE_INTERVAL ? 0 : asked->k;
    solver s = {.problem = &p, .inverse = {.problem = &p, .locked = &s.locked}};
    s.inverse_is_shifted = is_near_shift(asked->which);
    if (open_problem(asked, &spent, &work, &p) && check_count(&p, k, 0) &&
        open_locked(&p, k, &s.locked) && check_count(&p, k, s.locked.known.rank))
        solve_open(&s, asked->which, k, result);
    pencil_close(run, &s.inverse.factors);
    result->method = s.course.method ? s.course.method : result->method;
    result->products = spent.products;
    result->solves = spent.solves;
    result->factorizations = spent.factorizations;
}
