/* L and D as the solves read them.
 *
 * A solve works on a table with a row for each label, in which the right-hand sides lie side by
 * side. Each part of its schedule has further rows of its own, which stand in for the labels of the
 * top, so that no two threads write to one row. */
#ifndef HOUSE_FACTOR_FACTORS_H
#define HOUSE_FACTOR_FACTORS_H

#include "factor/schedule.h"

enum { STRIP = 4 };

/* A front's share, in one piece of memory:
 * - for each row, its row of the table, as an int32_t;
 * - for each pivot, the diagonal of D^-1, as a double;
 * - if there are 2x2 blocks, for each pivot the scalar of D^-1 below that;
 * - L below its diagonal, in strips of STRIP columns and a narrower last one, each row by row. */
typedef struct {
    void *data;
    int32_t rows;
    uint32_t pivots : 31, has_pairs : 1;
} ldl_panel;

/* The places of those arrays, in doubles. */
typedef struct {
    size_t diagonal, coupling, strips, end;
} ldl_layout;

static inline ldl_layout layout_of(size_t rows, size_t pivots, bool has_pairs, size_t parts) {
    ldl_layout layout = {.diagonal = (rows + 1) / 2};
    layout.coupling = layout.diagonal + pivots;
    layout.strips = layout.coupling + (has_pairs ? parts * pivots : 0);
    layout.end = layout.strips + parts * (pivots * rows - pivots * (pivots + 1) / 2);
    return layout;
}

typedef struct {
    ldl_schedule schedule;
    int32_t top_count;
    int32_t *top_labels;
    int32_t *top_place; /* of each label among those, or NONE */

    ldl_panel *panels; /* of each front; NULL while there are no factors */
    double *scales;    /* of each of the caller's rows */
    const struct ldl_sweeps *sweeps;
} ldl_factors;

/* The first of the rows that stand in for the top. */
static inline size_t stand_ins_of(const ldl_tree *tree, const ldl_factors *factors, int part) {
    return (size_t)tree->n + (size_t)part * (size_t)factors->top_count;
}

/* The bytes in a row of the table. */
enum { NARROW_ROW = 32, WIDE_ROW = 64 };

/* Each takes the fronts of one owner. `forward` applies D^-1 L^-1, and `backward` L^-H. */
typedef void ldl_sweep(const ldl_factors *factors, int32_t fronts, int owner, size_t row_bytes,
                       double *table);
typedef struct ldl_sweeps {
    ldl_sweep *forward, *backward;
} ldl_sweeps;

#endif
