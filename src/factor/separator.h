/* Small sets of vertices that cut a piece of a graph in two. */
#ifndef HOUSE_FACTOR_SEPARATOR_H
#define HOUSE_FACTOR_SEPARATOR_H

#include "factor/graph.h"

/* The mark of a vertex outside all pieces. Earlier separators wall each piece in, so threads can
 * work on different ones in the same arrays. */
enum { WALL = INT32_MAX };

/* Places in `order`. */
typedef struct {
    int32_t first, end;
} ldl_piece;

typedef struct {
    const ldl_graph *graph;
    int32_t *order;
    int32_t *mark; /* by vertex: WALL, or the piece's own business */

    /* Room to work in: by vertex, and by place. */
    int32_t *growth, *next, *previous;
    int32_t *queue, *members, *moves;
} ldl_cutter;

/* Rearranges a piece into two halves and, behind them, a new wall. Returns the rows in that wall,
 * or NONE, with the piece still whole, if it has no good separator. */
int32_t ldl_separate(const ldl_cutter *cutter, ldl_piece piece, ldl_piece halves[2])
    SYMBOL(house_ldl_separate);

#endif
