/* Which thread takes which fronts. Whole subtrees go to parts that run side by side, and the top of
 * the tree comes after them. */
#ifndef HOUSE_FACTOR_SCHEDULE_H
#define HOUSE_FACTOR_SCHEDULE_H

#include "factor/tree.h"

enum { TOP = -1 };

typedef struct {
    int parts;
    int16_t *owner;         /* of each front: a part, or TOP */
    double cycles, elapsed; /* the work of all threads, and the time from start to end */
} ldl_schedule;

/* The cycles that a front takes when `threads` share it. */
typedef double ldl_front_cost(double pivots, double below, bool is_complex, int threads);

bool ldl_schedule_fronts(house_run *run, const ldl_tree *tree, ldl_front_cost *cost,
                         bool is_complex, ldl_schedule *schedule) SYMBOL(house_ldl_schedule_fronts);

#endif
