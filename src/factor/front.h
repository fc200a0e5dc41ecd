/* One dense front, and the kernels that eliminate its pivots. */
#ifndef HOUSE_FACTOR_FRONT_H
#define HOUSE_FACTOR_FRONT_H

#include "base/team.h"
#include "factor/watch.h"

/* Kernels work in whole vector registers and in squares on the diagonal. So each column has zeros
 * for PADDING rows past its end, and SLACK rows of zeros above its diagonal that may be
 * overwritten. */
enum { PADDING = 8 / PARTS, SLACK = 47 };

/* An update takes at most this many columns and pivots at a time. */
enum { TILE_COLUMNS = 384, TILE_PIVOTS = 256, TILE_ROOM = TILE_PIVOTS * (TILE_COLUMNS + PADDING) };

typedef struct {
    size_t rows, ld;
    size_t candidates; /* the leading rows, whose sums are complete */
    size_t pivots;     /* those of them that have been eliminated */
    scalar *a;         /* the lower triangle: L in the pivots' columns, then what is left */
    int32_t *labels;

    /* D. An entry below its diagonal is nonzero just where a 2x2 block begins. */
    real *diagonal;
    scalar *coupling;

    scalar *trial; /* room for two columns */

    /* A pivot gathers the rounding errors of the rows eliminated into it, each weighted by the
     * multipliers on its way. The real and imaginary parts of these weights count alike. Their sum
     * ignores cancellation, so it is capped at the number of those rows. */
    scalar *gathered;
    double most_gathered;
} ldl_front;

/* The threads that work on a front. */
typedef struct {
    house_run *run; /* NULL for the present thread alone */
    int threads;
    scalar *tiles; /* TILE_ROOM for each */
    ldl_watch *watch;
} ldl_crew;

static inline size_t leading_dimension(size_t rows) {
    const size_t lines = (rows + 2 * (size_t)PADDING - 1) / PADDING;
    return (lines | 1) * PADDING; /* an odd number of cache lines spreads a row over the cache */
}

static inline void crew_share(const ldl_crew *crew, int parts, double cycles, house_loop_body *body,
                              const void *context) {
    if (parts > 1)
        house_share(crew->run, (house_loop){parts, 1, cycles}, body, context);
    else
        body(context, (house_turn){0, 0});
}

static inline int crew_parts(const ldl_crew *crew, double cycles) {
    const double least_part = 4e4; /* cycles, for a thread to repay its waking */
    return crew->threads > 1 ? (int)fmax(fmin(cycles / least_part, crew->threads), 1) : 1;
}

/* Eliminates all the candidates that are stable pivots, and moves the others behind them. Adds
 * to the inertia, whose zero_row is a label. */
typedef struct {
    void (*eliminate)(ldl_front *front, const ldl_crew *crew, ldl_inertia *inertia);
} ldl_front_kernel;

#endif
