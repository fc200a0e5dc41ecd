/* What an order of elimination makes of a graph: its tree, and the size of each column of L. */
#ifndef HOUSE_FACTOR_ELIMINATION_H
#define HOUSE_FACTOR_ELIMINATION_H

#include "factor/graph.h"

/* Indexed by step. Each subtree takes consecutive steps, and ends with its root. */
typedef struct {
    int32_t *vertex, *parent;
    int32_t *below;        /* the rows of L under the vertex's own */
    double entries, flops; /* of L, and of a real factorization */
} ldl_elimination;

/* The result has the fill of `order`, which lists the vertices from first to last. */
bool ldl_eliminate(house_run *run, const ldl_graph *graph, const int32_t *order,
                   ldl_elimination *result) SYMBOL(house_ldl_eliminate);

void ldl_release_elimination(house_run *run, ldl_elimination *elimination)
    SYMBOL(house_ldl_release_elimination);

/* Of `pivots` columns of L that have `below` rows under them. */
static inline double entries_of(double pivots, double below) {
    return pivots * (below + (pivots + 1) / 2);
}

static inline double flops_of(double pivots, double below) {
    return pivots * (below * (below + pivots + 1) + (pivots + 1) * (2 * pivots + 1) / 6);
}

#endif
