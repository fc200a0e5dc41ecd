/* An order of preference among eigenvalues.
 *
 * Think of the real line as a circle, closed at infinity. A goal names its best point, and the
 * values that are wanted more than a given one always fill an arc around that point. Each value has
 * a key, and the smaller its key, the more it is wanted. */
#ifndef HOUSE_EIGEN_GOAL_H
#define HOUSE_EIGEN_GOAL_H

#include "base/scalar.h"

typedef struct {
    double best;
    double worst; /* of a two-sided goal, whose key is |value - best| / |value - worst| */
    int side;     /* 1 goes upward from the best point and -1 downward; 0 goes both ways */
} goal;

/* Upward from `from` to `to`, through infinity if from > to. */
typedef struct {
    double from, to;
} arc;

/* The smallest values for side 1, and the largest for -1. */
static inline goal end_goal(int side) { return (goal){.best = -side * INFINITY, .side = side}; }
static inline goal nearest_goal(double point) { return (goal){point, INFINITY, 0}; }
static inline goal farthest_goal(double point) { return (goal){INFINITY, point, 0}; }

/* Such a goal is reached by products alone; any other needs an inverse. */
static inline bool is_exterior(goal g) { return isinf(g.best); }
static inline bool is_end_goal(goal g) { return g.side != 0 && is_exterior(g); }

/* The goal that wants [lower, upper] before all else, beginning at a point of it. */
goal interval_goal(double lower, double upper, double best) SYMBOL(house_interval_goal);

/* The same order, for the reciprocals of the values. */
goal reciprocal_goal(goal g) SYMBOL(house_reciprocal_goal);

double key_of(goal g, double value) SYMBOL(house_key_of);

/* The least key whose arc reaches `distance` past a value. A negative distance falls short. */
double key_past(goal g, double value, double distance) SYMBOL(house_key_past);

/* Whether no value has a key below the limit. */
static inline bool is_empty_arc(goal g, double limit) {
    return limit == -INFINITY || (g.side == 0 && !is_exterior(g) && limit <= 0);
}

/* The values with keys below a finite limit. */
arc arc_of(goal g, double limit) SYMBOL(house_arc_of);

/* How far a value lies inside the arc of a limit; negative if it is outside. */
double depth_of(goal g, double value, double limit) SYMBOL(house_depth_of);

/* A value's place in the order. */
typedef struct {
    double key, value;
    size_t index;
} ranked;

/* Of equal keys, the larger value leads. */
void sort_ranked(size_t count, ranked *list) SYMBOL(house_sort_ranked);

#endif
