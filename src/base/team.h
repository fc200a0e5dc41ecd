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

/* BLAS and LAPACK always run on the calling thread alone, and large calls are shared out by
 * house_share (see shared.h). OpenBLAS's own threading is not safe inside a host: its count is
 * global to the process, changing it frees buffers that other calls are using, and its threads spin
 * for ever if OpenMP grants fewer than it asked for.
 *
 * So every call of either stands between these two, on the thread that leads, and no callback
 * does. They may be nested. */
typedef struct {
    int threads; /* the host's OpenMP setting */
} house_blas;

house_blas house_blas_begin(void);
void house_blas_end(house_blas host);

/* A loop over `count` columns or rows, in strips of `width` that are dealt to the parts in turn.
 * The body may call BLAS. */
typedef struct {
    house_loop loop;
    size_t count, width;
} house_strips;

typedef struct {
    size_t first, count;
    int part;
} house_strip;

typedef void house_strip_body(const void *context, house_strip strip);
void house_share_strips(house_run *run, house_strips strips, house_strip_body *body,
                        const void *context);

#endif
