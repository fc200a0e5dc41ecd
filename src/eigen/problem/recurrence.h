/* Plain three-term Lanczos on up to BLOCK independent vectors, with no basis kept, and two things
 * that it tells about an operator's spectrum. */
#ifndef HOUSE_EIGEN_RECURRENCE_H
#define HOUSE_EIGEN_RECURRENCE_H

#include "eigen/problem/problem.h"

typedef struct {
    void (*apply)(const void *context, size_t count, const scalar *x, scalar *y);
    void (*project)(const void *context, size_t count, scalar *x); /* may be NULL */
    const void *context;
    size_t width;
    bool weighted; /* in B's inner product */

    scalar *previous, *current, *next;
    double alpha[BLOCK];
    double beta[BLOCK]; /* after the start: the length of each starting vector */
} recurrence;

/* Takes room in the problem's basis, and returns where the starting vectors go. */
scalar *recurrence_open(const problem *p, recurrence *r) PER_TYPE(recurrence_open);
bool recurrence_start(const problem *p, recurrence *r) PER_TYPE(recurrence_start);
bool recurrence_step(const problem *p, recurrence *r) PER_TYPE(recurrence_step);

/* From a random start, a node of weight w stands for about n w eigenvalues. */
enum { NODES = 24 };
typedef struct {
    size_t count;
    real theta[NODES];
    double weight[NODES], residual[NODES];
} gauss_rule;

/* For a started recurrence of width 1. */
bool gauss_rule_of(const problem *p, recurrence *r, size_t most_nodes, gauss_rule *rule)
    PER_TYPE(gauss_rule_of);

typedef enum { UNDECIDED, NONE_OUTSIDE, SOME_OUTSIDE } finding;

/* sentinel.c: whether a started recurrence's operator has an eigenvalue outside [below, above].
 * NONE_OUTSIDE is wrong with at most the given probability, if an eigenvector's component in each
 * starting vector is at least that of a unit vector in a random one, divided by `handicap`. */
finding search_outside(const problem *p, recurrence *r, double below, double above,
                       double probability, double handicap, size_t most_steps)
    PER_TYPE(search_outside);

/* The modelled cycles, per row and vector, of orthogonalising a block against this many columns. */
static inline double orthogonalising_cost(size_t columns, size_t width) {
    return 40 + (double)columns * (0.5 + 3 / (double)width);
}

#endif
