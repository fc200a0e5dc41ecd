#include "eigen/problem/goal.h"

#include <stdlib.h>

/* The worst point is the one from which both ends have the same ratio of distances. */
goal interval_goal(double lower, double upper, double best) {
    if (best <= lower || best >= upper)
        return (goal){.best = best, .side = best <= lower ? 1 : -1};
    const double offset = 2 / (1 / (lower - best) + 1 / (upper - best));
    const bool centred = !(fabs(offset) < (upper - lower) / sqrt(DBL_EPSILON));
    return centred ? nearest_goal(best) : (goal){best, best + offset, 0};
}

goal reciprocal_goal(goal g) {
    if (g.side != 0)
        return (goal){.best = g.best == 0 ? g.side * INFINITY : 1 / g.best, .side = -g.side};
    return (goal){1 / g.best, 1 / g.worst, 0};
}

double key_of(goal g, double value) {
    if (g.side != 0)
        return is_exterior(g) ? g.side * value : -1 / (g.side * (value - g.best) + 0.0);
    if (is_exterior(g))
        return -fabs(value - g.worst);
    return isinf(g.worst) ? fabs(value - g.best) : fabs((value - g.best) / (value - g.worst));
}

double key_past(goal g, double value, double distance) {
    if (isinf(distance))
        return distance;
    if (g.side != 0) {
        const double moved = value + g.side * distance;
        const bool wraps = (g.side * (value - g.best) < 0) != (g.side * (moved - g.best) < 0);
        return wraps ? copysign(INFINITY, distance) : key_of(g, moved);
    }
    const double below = key_of(g, value - distance), above = key_of(g, value + distance);
    if (distance < 0)
        return fabs(value - g.best) <= -distance ? -INFINITY : fmin(below, above);
    return fabs(value - g.worst) <= distance ? INFINITY : fmax(below, above);
}

arc arc_of(goal g, double limit) {
    if (g.side != 0) {
        const double edge = is_exterior(g) ? g.side * limit : g.best - g.side / limit;
        return g.side > 0 ? (arc){g.best, edge} : (arc){edge, g.best};
    }
    if (is_exterior(g))
        return (arc){g.worst - fmin(limit, 0.0), g.worst + fmin(limit, 0.0)};
    if (isinf(g.worst))
        return (arc){g.best - limit, g.best + limit};
    const double apart = g.worst - g.best;
    const double toward = g.best + apart * limit / (1 + limit);
    const double away = g.best - apart * limit / (1 - limit);
    return apart > 0 ? (arc){away, toward} : (arc){toward, away};
}

double depth_of(goal g, double value, double limit) {
    if (is_empty_arc(g, limit))
        return -fabs(value - g.best);
    if (limit == INFINITY)
        return INFINITY;
    const arc a = arc_of(g, limit);
    const double from = g.side > 0 ? INFINITY : fabs(value - a.from);
    const double to = g.side < 0 ? INFINITY : fabs(value - a.to);
    return key_of(g, value) < limit ? fmin(from, to) : -fmin(from, to);
}

static int compare_ranked(const void *left, const void *right) {
    const ranked *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    if (a->value != b->value)
        return a->value > b->value ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

void sort_ranked(size_t count, ranked *list) {
    if (count > 1)
        qsort(list, count, sizeof *list, compare_ranked);
}
