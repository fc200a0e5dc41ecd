/* The completeness check.
 *
 * Lanczos vectors are v_j = p_j(S) g / |g| for a random g in the complement of what was found. They
 * have length 1, so an eigenvector u with its eigenvalue beyond t has |u^H g| <= |g| / |p_j(t)|, as
 * long as all roots of p_j lie on this side of t. A root beyond t is a Ritz value there, and proves
 * a miss. For g uniform in a cube of side 2, |u^H g| <= c has probability at most sqrt(2) c
 * (K. Ball's bound on sections of the cube), and independent vectors multiply the odds. */
#include "eigen/recurrence.h"

/* The pivots of t - T_j are the ratios beta_j p_j(t) / p_(j-1)(t). Below, all is mirrored. */
typedef struct {
    double t, sign, pivot;
    double log_odds; /* of having overlooked an eigenvalue beyond t */
} sentinel;

/* Returns false once a root has passed t. */
static bool advance(sentinel *w, double alpha, double previous_beta, double beta) {
    w->pivot = w->sign * (w->t - alpha) - previous_beta * previous_beta / w->pivot;
    if (!(w->pivot > 0))
        return false;
    w->log_odds -= log(w->pivot) - log(fmax(beta, DBL_MIN));
    return true;
}

/* Starts again from S v, which is free of B's null space. That multiplies u's share by at least
 * |t| / |S v|, and the bound goes on from there. */
static void purify(solver *s, recurrence *r, sentinel *watch) {
    recurrence_restart(s, r, r->apply);
    for (size_t i = 0; i < 2 * r->width; i++) {
        watch[i].pivot = INFINITY;
        if (isfinite(watch[i].log_odds))
            watch[i].log_odds -= log(fabs(watch[i].t)) - log(fmax(r->beta[i / 2], DBL_MIN));
    }
}

verdict search_outside(solver *s, recurrence *r, double below, double above, double probability,
                       double handicap, size_t most_steps) {
    const double enough = log(probability) / (double)r->width;
    sentinel watch[2 * BLOCK] = {0};
    for (size_t i = 0; i < 2 * r->width; i++) {
        const double t = i % 2 ? above : below;
        const double odds = isinf(t) ? 0 : sqrt(2.0) * r->beta[i / 2] * handicap;
        watch[i] = (sentinel){t, i % 2 ? 1 : -1, INFINITY, log(odds)};
    }
    double bulk = bulk_of(s, r->width, r->current);
    for (size_t step = 0; step < most_steps && keep_going(s); step++) {
        if (step > 0 && bulk_of(s, r->width, r->current) > SWOLLEN * bulk) {
            purify(s, r, watch);
            bulk = bulk_of(s, r->width, r->current);
        }
        double previous_beta[BLOCK];
        memcpy(previous_beta, r->beta, sizeof previous_beta);
        if (!recurrence_step(s, r))
            break;
        bool sure = true;
        for (size_t i = 0; i < 2 * r->width; i++) {
            const size_t j = i / 2;
            if (isinf(watch[i].log_odds))
                continue;
            if (!advance(&watch[i], r->alpha[j], previous_beta[j], r->beta[j]))
                return SOME_OUTSIDE;
            if (watch[i].log_odds <= enough)
                watch[i].log_odds = -INFINITY;
            else
                sure = false;
        }
        if (sure)
            return NONE_OUTSIDE;
    }
    return UNDECIDED;
}

static verdict search_complement(solver *s, double below, double above, double handicap) {
    /* The shares 1/2, 1/6, 1/12, ... of successive checks add up to 1. */
    s->checks++;
    const double probability = s->options->miss_probability / (double)(s->checks * (s->checks + 1));
    /* With B, a solve turns the component u^H B g, which a small mass can hide, into u^H g. */
    recurrence r = {.apply = apply_operator, .width = s->width, .weighted = true, .deflated = true};
    if (!recurrence_start(s, &r, s->has_mass ? apply_inverse : NULL))
        return UNDECIDED;
    return search_outside(s, &r, below, above, probability, handicap, SIZE_MAX);
}

/* Steps are few when the next eigenvalue is far from t, so the guards are deflated too. They are
 * not eigenvectors, but by the Schur complement it is enough to move t inward by the sum of
 * residual^2 / |t - theta|. This proves no miss: an eigenvalue may lie between the two. */
static bool passes_with_guards(solver *s, double below, double above) {
    locked *l = &s->locked;
    const guards *g = &l->guards;
    double raise = 0, lower = 0;
    for (size_t i = 0; i < g->count; i++) {
        if (!(g->theta[i] > below && g->theta[i] < above))
            return false;
        raise += g->residual[i] * g->residual[i] / (g->theta[i] - below);
        lower += g->residual[i] * g->residual[i] / (above - g->theta[i]);
    }
    const size_t rank = l->span.rank;
    const bool passed =
        g->count > 0 &&
        space_append(s->run, &l->span, g->count, l->vectors + l->count * s->n, true) &&
        search_complement(s, below + raise, above - lower, 1) == NONE_OUTSIDE;
    l->span.rank = rank;
    return passed;
}

/* Whether S has no eigenvalue that stands for a key below `limit`. */
static bool none_below_key(solver *s, double limit) {
    double below = -INFINITY, above = INFINITY, handicap = s->has_mass ? sqrt(2 * s->mass_norm) : 1;
    if (s->transform == SHIFT_INVERT) {
        /* The shift has to lie within the limit. If it cannot, the limit is within rounding. */
        if (limit > 0 && limit <= 2 * fabs(s->shift - s->target))
            move_shift(s, limit / 4);
        if (s->run->status || limit <= fabs(s->shift - s->target))
            return !s->run->status;
        below = 1 / (s->target - s->shift - limit);
        above = 1 / (s->target - s->shift + limit);
        handicap /= s->has_mass ? fmin(-below, above) : 1;
    } else {
        if (is_filtered(s) && limit >= s->filter.bar) {
            s->filter.degree = 1;
            s->locked.guards.count = 0;
        }
        below = s->which == HOUSE_LARGEST ? below : filter_at(&s->filter, limit);
        above = s->which == HOUSE_SMALLEST ? above : filter_at(&s->filter, -limit);
    }
    return passes_with_guards(s, below, above) ||
           (running(s) && search_complement(s, below, above, handicap) == NONE_OUTSIDE);
}

/* In an interval, k is the count that inertia has given. A value that is only inside by its error
 * is returned, but cannot stand for one of that count. */
static size_t count_inside(const solver *s, bool strictly) {
    size_t count = 0;
    for (; count < s->k; count++) {
        const pair *p = &s->locked.pairs[s->locked.order[count].index];
        const double slack = strictly ? 0 : p->error + margin_of(s, p);
        if (p->value < s->lower - slack || p->value > s->upper + slack)
            break;
    }
    return count;
}

void check_completeness(solver *s) {
    const bool interval = s->asked->which == HOUSE_INTERVAL;
    s->proved |= free_dimension(s) == 0 || (interval && count_inside(s, true) == s->k);
    s->complete = s->proved;
    if (!s->complete) {
        /* After a miss, a new pair should have beaten the limit. */
        const ranked *last = &s->locked.order[s->k - 1];
        s->false_alarms += s->checks > 0 && s->newest_key >= s->last_limit;
        s->last_limit = last->key - margin_of(s, &s->locked.pairs[last->index]);
        s->newest_key = INFINITY;
        s->checking = true;
        s->complete = none_below_key(s, s->last_limit);
        s->checking = false;
        /* Where one copy was missed there may be more. */
        if (!s->complete && !takes_one_vector(s))
            s->width = BLOCK;
        s->locked.guards.count = 0;
    }
    /* Inertia may have counted eigenvalues that lie just outside. */
    if (s->complete && interval)
        s->k = count_inside(s, false);
}
