/* Plain three-term Lanczos on up to BLOCK independent vectors, with no basis kept. */
#ifndef HOUSE_EIGEN_RECURRENCE_H
#define HOUSE_EIGEN_RECURRENCE_H

#include "eigen/solver.h"

typedef struct {
    block_operator *apply;
    size_t width;
    bool weighted; /* in B's inner product */
    bool deflated;

    scalar *previous, *current, *next;
    double alpha[BLOCK];
    double beta[BLOCK]; /* after the start: the length of each starting vector */
} recurrence;

/* Starts from random vectors, passed through `prepare` if there is one. Uses the solver's basis. */
bool recurrence_start(solver *s, recurrence *r, block_operator *prepare) PER_TYPE(recurrence_start);
/* The same from the current vectors. */
bool recurrence_restart(solver *s, recurrence *r, block_operator *prepare)
    PER_TYPE(recurrence_restart);
bool recurrence_step(solver *s, recurrence *r) PER_TYPE(recurrence_step);

typedef enum { UNDECIDED, NONE_OUTSIDE, SOME_OUTSIDE } verdict;

/* check.c: whether a started recurrence's operator has an eigenvalue outside [below, above].
 * NONE_OUTSIDE is wrong with at most the given probability, if an eigenvector's component in each
 * starting vector is at least that of a unit vector in the random one, divided by `handicap`. */
verdict search_outside(solver *s, recurrence *r, double below, double above, double probability,
                       double handicap, size_t most_steps) PER_TYPE(search_outside);

#endif
