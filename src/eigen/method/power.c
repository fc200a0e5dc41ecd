/* Power iteration in the complement, one pair at a time. */
#include "eigen/method/method.h"

#include <houseig/eig3.h>

/* A unit vector x with S x = alpha x + beta q. */
typedef struct {
    const transform *transform;
    const task *job;
    scalar *x, *q;
    double alpha, beta;
} iterate;

static double inner(const problem *p, const scalar *x, const scalar *y) {
    double dot;
    return block_column_dots(p->run, 1, x, weigh(p, 1, y), &dot) ? dot : 0;
}

static double normalise(const transform *t, scalar *x) {
    deflate(t->locked, 1, x);
    const double length = sqrt(fmax(inner(t->problem, x, x), 0.0));
    block_scale(t->problem->run, 1, length > 0 ? 1 / length : 0, x);
    return length;
}

static void advance(iterate *it) {
    const transform *t = it->transform;
    apply_transform(t, 1, it->x, it->q);
    it->alpha = inner(t->problem, it->x, it->q);
    block_combine(t->problem->run, 1, -it->alpha, it->x, 1, it->q);
    it->beta = normalise(t, it->q);
}

static double spread_of(const task *job) { return fmax(job->high, -job->low); }

static double allowed_residual(const iterate *it, double theta) {
    const transform *t = it->transform;
    const setting at = {.value = value_of(t, theta), .spread = spread_of(it->job)};
    return residual_against_s(t, theta, aimed_residual(t, it->job, at));
}

/* Part of the way from the far end to alpha, which leaves the wanted end the dominant one. Under an
 * inverse the far end is at most as large as the dominant theta, which the unit brings near 1. */
static double shift_for(const iterate *it) {
    const double part = 0.4, largest_theta = 4;
    const transform *t = it->transform;
    const goal g = t->locked->goal;
    if (g.side == 0)
        return is_inverted(t) ? 0 : theta_of(t, g.worst);
    if (is_inverted(t) && is_exterior(g))
        return 0;
    const double far = is_inverted(t) ? -g.side * largest_theta
                                      : theta_of(t, g.side > 0 ? it->job->high : it->job->low);
    return far + part * (it->alpha - far);
}

/* Between two dominant thetas on either side of the shift, x ends up between their eigenvectors.
 * Then x and q span the two, and the 2x2 problem parts them. Returns whether that gave x. */
static bool part_opposites(iterate *it, double shift, scalar *w) {
    const transform *t = it->transform;
    house_run *run = t->problem->run;
    apply_transform(t, 1, it->q, w);
    const double tensor[3] = {it->alpha, it->beta, inner(t->problem, it->q, w)};
    block_combine(run, 1, -tensor[1], it->x, 1, w);
    block_combine(run, 1, -tensor[2], it->q, 1, w);
    const double remainder = normalise(t, w);
    double theta[2], frame[2][2];
    if (house_eig2(tensor, theta, frame[0]) != HOUSE_OK || theta[0] >= shift || theta[1] <= shift)
        return false;
    const int best = theta[1] - shift >= shift - theta[0];
    if (remainder * fabs(frame[best][1]) >
        fmax(allowed_residual(it, theta[best]), 8 * EPSILON * fabs(theta[best])))
        return false;
    block_combine(run, 1, frame[best][1], it->q, frame[best][0], it->x);
    it->alpha = theta[best];
    return true;
}

/* A guess that is another eigenvector would never leave it, which the completeness check shows. */
static bool start(iterate *it, starts *guesses) {
    const transform *t = it->transform;
    for (int tries = 0; tries < 2 && !t->problem->run->status; tries++) {
        draw_start(t, guesses, tries == 0, 1, it->x);
        const double before = sqrt(fmax(inner(t->problem, it->x, it->x), 0.0));
        if (normalise(t, it->x) > DEPENDENT * before)
            return normalise(t, it->x) > 0;
    }
    return false;
}

/* Returns once x is good, or rounding has kept it from getting better. */
static void converge(iterate *it, scalar *spare) {
    enum { PARTING_PERIOD = 8, STALLED_STEPS = 100 };
    const transform *t = it->transform;
    double least = INFINITY;
    for (size_t step = 1, improved = 0;; step++) {
        advance(it);
        if (!keep_going(t->problem->effort) || it->beta <= allowed_residual(it, it->alpha))
            return;
        if (it->beta < least) {
            least = it->beta;
            improved = step;
        }
        const double rounding =
            is_inverted(t) ? 1e-3 * fabs(it->alpha) : 1e3 * EPSILON * spread_of(it->job) / t->unit;
        if (it->beta < rounding && step > improved + STALLED_STEPS)
            return;
        const double shift = shift_for(it);
        if (t->locked->goal.side == 0 && step % PARTING_PERIOD == 0 &&
            part_opposites(it, shift, spare))
            return;
        block_combine(t->problem->run, 1, it->beta, it->q, it->alpha - shift, it->x);
        normalise(t, it->x);
    }
}

outcome power_search(const transform *t, const task *job, starts *guesses, locked *l) {
    const problem *p = t->problem;
    iterate it = {.transform = t, .job = job, .x = reserve_pairs(l, 1), .q = reserve_basis(p, 2)};
    outcome result = NO_OUTCOME;
    if (!it.x || !it.q)
        return result;
    if (!start(&it, guesses)) {
        result.reason = NO_ROOM;
        return result;
    }
    converge(&it, it.q + p->n);
    /* As in Lanczos, one more solve makes the residual against A small too. */
    if (is_inverted(t) && it.beta <= allowed_residual(&it, it.alpha) && it.alpha != 0)
        block_combine(p->run, 1, it.beta / it.alpha, it.q, 1, it.x);
    l->pairs[l->count] = new_pair(value_of(t, it.alpha), shift_of(t));
    lock_pairs(l, 1);
    result.reason = is_running(p->effort) ? FOUND : INTERRUPTED;
    result.spread = is_inverted(t) ? 0 : spread_of(job);
    return result;
}
