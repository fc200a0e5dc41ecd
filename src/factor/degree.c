/* SuiteSparse's CAMD, through the entry point that works in its caller's memory. That one does not
 * allocate, print or draw random numbers. */
#include "factor/degree.h"

#ifdef WITH_CAMD
#include <camd.h>

bool ldl_available(void) { return true; }

/* The graph in CAMD's form: the vertices to sort, then the rim of their other neighbours. */
typedef struct {
    int n, edges;
    int *vertices, *starts, *lengths, *lists;
} subgraph;

static void copy_subgraph(const ldl_graph *graph, int32_t *local, int count, subgraph *sub) {
    for (int i = 0; i < count; i++)
        local[sub->vertices[i]] = i;
    for (int i = 0; i < count; i++) {
        const int32_t vertex = sub->vertices[i];
        sub->starts[i] = sub->edges;
        sub->lengths[i] = graph->starts[vertex + 1] - graph->starts[vertex];
        for (int32_t edge = graph->starts[vertex]; edge < graph->starts[vertex + 1]; edge++) {
            const int32_t other = graph->neighbours[edge];
            if (local[other] == NONE) {
                sub->vertices[sub->n] = other;
                sub->lengths[sub->n] = 0;
                local[other] = sub->n++;
            }
            if (local[other] >= count)
                sub->lengths[local[other]]++;
            sub->lists[sub->edges++] = local[other];
        }
    }
    /* The rim gets its edges to the inside only. Filling from the ends leaves the starts. */
    for (int i = count; i < sub->n; i++)
        sub->starts[i] = sub->edges += sub->lengths[i];
    for (int i = 0; sub->n > count && i < count; i++)
        for (int edge = sub->starts[i]; edge < sub->starts[i] + sub->lengths[i]; edge++)
            if (sub->lists[edge] >= count)
                sub->lists[--sub->starts[sub->lists[edge]]] = i;
    for (int i = 0; i < sub->n; i++)
        local[sub->vertices[i]] = NONE;
}

bool ldl_minimum_degree(house_run *run, const ldl_graph *graph, int32_t *local, int32_t count,
                        int32_t *vertices) {
    enum { VERTICES, STARTS, LENGTHS, SETS, ORDER, WORK, ARRAYS = WORK + 7 };
    size_t edges = 0;
    for (int32_t i = 0; i < count; i++)
        edges += (size_t)(graph->starts[vertices[i] + 1] - graph->starts[vertices[i]]);
    const size_t most = smaller((size_t)count + edges, (size_t)graph->n) + 1;
    const size_t room = smaller(2 * edges + 2 * most, INT_MAX);
    int *memory = house_scratch(run, (ARRAYS * most + room) * sizeof(int)), *array[ARRAYS];
    if (!memory)
        return false;
    for (size_t i = 0; i < ARRAYS; i++)
        array[i] = memory + i * most;
    subgraph sub = {
        count, 0, array[VERTICES], array[STARTS], array[LENGTHS], memory + ARRAYS * most};
    memcpy(sub.vertices, vertices, (size_t)count * sizeof *vertices);
    copy_subgraph(graph, local, count, &sub);
    for (int i = 0; i < sub.n; i++)
        array[SETS][i] = i >= count;

    int **work = array + WORK;
    camd_2(sub.n, sub.starts, sub.lists, sub.lengths, (int)room, sub.edges, work[0], work[1],
           array[ORDER], work[2], work[3], work[4], work[5], NULL, NULL, array[SETS], work[6]);
    for (int i = 0; i < sub.n; i++)
        if (array[ORDER][i] < count)
            *vertices++ = sub.vertices[array[ORDER][i]];
    return true;
}

#else

bool ldl_available(void) { return false; }

bool ldl_minimum_degree(house_run *run, const ldl_graph *graph, int32_t *local, int32_t count,
                        int32_t *vertices) {
    (void)graph, (void)local, (void)count, (void)vertices;
    return house_fail(run, HOUSE_NEEDS_SOLVER, "this build has no ordering; install SuiteSparse");
}

#endif
