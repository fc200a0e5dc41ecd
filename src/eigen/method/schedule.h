/* When Lanczos should next solve its projected problem, short of a restart. For small matrices
 * that costs more than a step, so the pairs are looked at only when they may be ready. */
#ifndef HOUSE_EIGEN_SCHEDULE_H
#define HOUSE_EIGEN_SCHEDULE_H

#include "eigen/method/krylov.h"

typedef struct {
    size_t steps, last_step, next_step;
    double first_work, last_work;
    double greatest_shortfall, last_shortfall;
} schedule;

static inline bool is_long_enough(const krylov *k, const task *job) {
    return k->size + found_count(k->transform->locked) >= job->k;
}

static inline bool is_due(const krylov *k, const task *job, const schedule *when) {
    enum { DOMINANCE_SHOWS = 3 }; /* steps */
    const locked *l = k->transform->locked;
    const problem *p = k->problem;
    if (when->steps == DOMINANCE_SHOWS && is_inverted(k->transform))
        return true;
    if (job->exhaustive || !is_long_enough(k, job) || when->steps < when->next_step)
        return false;
    return is_costly(p) || (k->limit < free_dimension(l) &&
                            p->effort->work - when->last_work >= 2 * projected_cost(k->size));
}

/* Convergence speeds up as it goes, so this allows for more than the recent rate. */
static inline void reschedule(const problem *p, const standing *now, schedule *when) {
    const double acceleration = 1.5, least_rate = 2.5;
    effort *e = p->effort;
    const double recent =
        (when->last_shortfall - now->shortfall) / (double)(when->steps - when->last_step);
    const double rate = fmax(acceleration * recent, least_rate) * (is_costly(p) ? 2 : 1);
    when->next_step = when->steps + (size_t)(now->shortfall / rate);
    when->last_step = when->steps;
    when->last_work = e->work;
    when->last_shortfall = now->shortfall;
    when->greatest_shortfall = fmax(when->greatest_shortfall, now->shortfall);
    const double gained = fmax(when->greatest_shortfall - now->shortfall, 1e-3);
    e->work_left = (e->work - when->first_work) * now->shortfall / gained;
}

#endif
