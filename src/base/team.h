/* How loops are shared among threads.
 *
 * A loop is cut into parts by its size and the thread count alone, so its bits are repeatable. How
 * many threads then take those parts is free to vary: when other programs hold the cores, each
 * short loop waits a time slice for a thread that is not running, and one thread is far faster. */
#ifndef HOUSE_BASE_TEAM_H
#define HOUSE_BASE_TEAM_H

#include "base/run.h"

typedef struct {
    int parts, threads;
    double deadline; /* a loop that ends after this has been kept waiting */
} house_team;

/* How many parts pay off for a loop of about this many cycles. */
int house_parts(const house_run *run, double cycles);

house_team house_team_begin(const house_run *run, int parts, double cycles);
void house_team_end(house_run *run, house_team team);

/* Sets the threads of an OpenMP BLAS for the calling thread alone. Returns the count before. */
int house_set_blas_threads(int threads);

#endif
