/* Ruling out eigenvalues beyond a point t.
 *
 * Lanczos vectors are v_j = p_j(S) g / |g| for a random g. They have
 * length 1, so an eigenvector u with its eigenvalue beyond t has |u^H g| <= |g| / |p_j(t)|, as
 * long as all roots of p_j lie on this side of t. A root beyond t is a Ritz value there, and proves
 * an eigenvalue. For g uniform in a cube of side 2, |u^H g| <= c has probability at most sqrt(2) c
 * (K. Ball's bound on sections of the cube), and independent vectors multiply the odds. */
#include "eigen/problem/recurrence.h"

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
static void purify(const problem *p, recurrence *r, sentinel *watch) {
    r->apply(r->context, r->width, r->current, r->next);
    recurrence_start(p, r);
    for (size_t i = 0; i < 2 * r->width; i++) {
        watch[i].pivot = INFINITY;
        if (isfinite(watch[i].log_odds))
            watch[i].log_odds -= log(fabs(watch[i].t)) - log(fmax(r->beta[i / 2], DBL_MIN));
    }
}

finding search_outside(const problem *p, recurrence *r, double below, double above,
                       double probability, double handicap, size_t most_steps) {
    const double enough = log(probability) / (double)r->width;
    sentinel watch[2 * BLOCK] = {0};
    for (size_t i = 0; i < 2 * r->width; i++) {
        const double t = i % 2 ? above : below;
        const double odds = isinf(t) ? 0 : sqrt(2.0) * r->beta[i / 2] * handicap;
        watch[i] = (sentinel){t, i % 2 ? 1 : -1, INFINITY, log(odds)};
    }
    double bulk = r->weighted ? bulk_of(p, r->width, r->current) : 0;
    for (size_t step = 0; step < most_steps && keep_going(p->effort); step++) {
        if (step > 0 && bulk > 0 && bulk_of(p, r->width, r->current) > SWOLLEN * bulk) {
            purify(p, r, watch);
            bulk = bulk_of(p, r->width, r->current);
        }
        double previous_beta[BLOCK];
        memcpy(previous_beta, r->beta, sizeof previous_beta);
        if (!recurrence_step(p, r))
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
