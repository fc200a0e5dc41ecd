/* The graph of a matrix, in which rows that belong together are one vertex. */
#ifndef HOUSE_FACTOR_GRAPH_H
#define HOUSE_FACTOR_GRAPH_H

#include "base/run.h"
#include "factor/ldl.h"

enum { NONE = -1 };

/* The neighbours of v are neighbours[starts[v]] to neighbours[starts[v + 1] - 1], without v. */
typedef struct {
    int32_t n;
    int32_t *starts, *neighbours;
    int32_t *weights; /* the rows that each vertex stands for */
} ldl_graph;

static inline int32_t *new_indices(house_run *run, size_t count) {
    return house_allocate(run, count, 1, sizeof(int32_t));
}

static inline int32_t *new_filled(house_run *run, size_t count, int32_t value) {
    int32_t *indices = new_indices(run, count);
    for (size_t i = 0; indices && i < count; i++)
        indices[i] = value;
    return indices;
}

/* A vertex with more neighbours than this is a hub, such as a constraint on a whole face. It would
 * be a short cut for every search, so it goes last. `links` counts each edge from both ends. */
static inline double hub_degree(double n, double links) {
    return fmin(10 * sqrt(n), 100 + 20 * links / n);
}

/* Also gives the vertex of each row. */
bool ldl_graph_of(house_run *run, const ldl_pattern *lower, ldl_graph *graph, int32_t *vertex_of)
    SYMBOL(house_ldl_graph_of);

void ldl_release_graph(house_run *run, ldl_graph *graph) SYMBOL(house_ldl_release_graph);

#endif
