/* What a solve has spent, and whether it may go on. Every layer adds to these counts.
 *
 * Work is in modelled processor cycles and never read from a clock, so that every run and every
 * process makes the same choices. */
#ifndef HOUSE_EIGEN_EFFORT_H
#define HOUSE_EIGEN_EFFORT_H

#include "base/scalar.h"
#include "eigen/problem/request.h"

/* How long the driver lets one course run before it looks again. */
typedef struct {
    double work;
    double hopeless_work; /* the same, once the method's own forecast is past `work` too */
    size_t products;
} allowance;

#define NO_END ((allowance){INFINITY, INFINITY, SIZE_MAX})

typedef struct {
    house_run *run;
    const house_options *options;
    size_t products, solves, factorizations;
    double work, work_left; /* on this course */
    allowance allowed;
    bool overdue;      /* the allowance is used up */
    house_status stop; /* the budget is spent, or the user cancelled */
    house_progress shown;
    uint64_t draws; /* of random vectors */
    double norm;    /* the most that has been seen of |A|, and never above it */
    bool norm_is_good;
} effort;

static inline bool is_running(const effort *e) {
    return !e->run->status && !e->stop && !e->overdue;
}

/* Reports progress, and returns whether to go on. */
bool keep_going(effort *e) SYMBOL(house_keep_going);

#endif
