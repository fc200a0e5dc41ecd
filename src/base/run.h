/* One call of the library: its rows, threads, memory and first failure.
 *
 * A failure sticks, and from then on allocations return NULL and sums do nothing, so a caller need
 * only test `status` before it branches on a result. All memory goes in house_run_end.
 *
 * Among processes, `status` is the same everywhere at all times. What only one process knows waits
 * in `pending` for the next sum. */
#ifndef HOUSE_BASE_RUN_H
#define HOUSE_BASE_RUN_H

#include "base/cpu.h"

#include <houseig/hooks.h>

#include <limits.h>

enum { MESSAGE_SIZE = 256, MAX_ROWS = INT_MAX - 63 };

typedef struct {
    size_t rows, total_rows, first_row;
    const house_partition *partition;
    size_t reductions;
    int threads;
    house_isa isa;
    double waited, waited_at, alone_until; /* seconds; see team.h */

    house_status status, pending;
    bool cancelled, cancel_pending;
    char message[MESSAGE_SIZE];

    struct house_allocation *allocations;
    void *scratch;
    size_t scratch_bytes;
} house_run;

house_run house_run_begin(size_t rows, int threads, const house_partition *partition);
house_status house_run_end(house_run *run);

/* A failure that every process has seen, and one that only this process has. Both return false. */
__attribute__((format(printf, 3, 4))) bool house_fail(house_run *run, house_status status,
                                                      const char *format, ...);
__attribute__((format(printf, 3, 4))) bool house_fail_here(house_run *run, house_status status,
                                                           const char *format, ...);
void house_cancel_here(house_run *run);

/* Every sum over rows goes through here. Returns whether the run is still sound. */
bool house_sum(house_run *run, size_t count, double *values);
static inline bool house_agree(house_run *run) { return house_sum(run, 0, NULL); }

/* An uninitialised array of rows x columns elements. Fails on all processes or on none. */
void *house_allocate(house_run *run, size_t rows, size_t columns, size_t element);
void *house_allocate_zeros(house_run *run, size_t rows, size_t columns, size_t element);
void house_release(house_run *run, void *memory);

/* Kept memory outlives its run, until it is freed or another run adopts it. */
void house_keep(house_run *run, void *memory);
void house_adopt(house_run *run, void *memory);
void house_free_kept(void *memory);

/* Memory for a leaf function, valid until the next call. NULL is a failure of this process only. */
void *house_scratch(house_run *run, size_t bytes);

static inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t larger(size_t a, size_t b) { return a > b ? a : b; }

#endif
