/* When Lanczos should next solve its projected problem, short of a restart. For small matrices
 * that costs more than a step, so the pairs are looked at only when they may be ready. */
#ifndef HOUSE_EIGEN_SCHEDULE_H
#define HOUSE_EIGEN_SCHEDULE_H

#include "eigen/krylov.h"

typedef struct {
    size_t steps, last_step, next_step;
    double first_work, last_work;
    double greatest_shortfall, last_shortfall;
} schedule;

static inline bool is_due(const solver *s, const krylov *k, const schedule *when) {
    if (s->exhaustive || k->size + s->locked.count < s->k || when->steps < when->next_step)
        return false;
    return is_costly(s) || (k->limit < free_dimension(s) &&
                            s->work - when->last_work >= 2 * projected_cost(k->size));
}

/* Convergence speeds up as it goes, so this allows for more than the recent rate. */
static inline void reschedule(solver *s, const standing *now, schedule *when) {
    const double recent =
        (when->last_shortfall - now->shortfall) / (double)(when->steps - when->last_step);
    const double rate = fmax(1.5 * recent, 2.5) * (is_costly(s) ? 2 : 1);
    when->next_step = when->steps + (size_t)(now->shortfall / rate);
    when->last_step = when->steps;
    when->last_work = s->work;
    when->last_shortfall = now->shortfall;
    when->greatest_shortfall = fmax(when->greatest_shortfall, now->shortfall);
    const double gained = fmax(when->greatest_shortfall - now->shortfall, 1e-3);
    s->work_left = (s->work - when->first_work) * now->shortfall / gained;
}

#endif
