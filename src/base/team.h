/* How loops are shared among threads.
 *
 * A loop is cut into parts by its size and the thread count alone, so its bits are repeatable. How
 * many threads then take those parts is free to vary: when other programs hold the cores, each
 * short loop waits a time slice for a thread that is not running, and one thread is far faster. */
#ifndef HOUSE_BASE_TEAM_H
#define HOUSE_BASE_TEAM_H

#include "base/run.h"

typedef struct {
    int parts;
    size_t phases; /* all parts finish one before any begins the next */
    double cycles; /* about how long the whole takes */
} house_loop;

/* A loop of one phase, in as many parts as pay off. */
house_loop house_loop_of(const house_run *run, double cycles);

typedef struct {
    size_t phase;
    int part;
} house_turn;

typedef void house_loop_body(const void *context, house_turn turn);
void house_share(house_run *run, house_loop loop, house_loop_body *body, const void *context);

/* Sets the threads of an OpenMP BLAS for the calling thread alone. Returns the count before. */
int house_set_blas_threads(int threads);

/* The same for work on a matrix of this order. Threads only slow a small one down. */
static inline int house_suit_blas_threads(const house_run *run, size_t order) {
    return house_set_blas_threads(order < 400 ? 1 : run->threads);
}

#endif
