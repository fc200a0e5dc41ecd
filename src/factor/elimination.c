/* Liu's elimination tree, and the column counts of Gilbert, Ng and Peyton with weighted rows. Both
 * take a time nearly linear in the edges, whatever the fill. */
#include "factor/elimination.h"

/* The parent of a step is the first later one that its subtree has an edge to. */
static void find_parents(const ldl_graph *graph, const int32_t *order, const int32_t *step_of,
                         int32_t *shortcut, int32_t *parent) {
    for (int32_t step = 0; step < graph->n; step++) {
        parent[step] = shortcut[step] = NONE;
        const int32_t end = graph->starts[order[step] + 1];
        for (int32_t edge = graph->starts[order[step]]; edge < end; edge++)
            for (int32_t at = step_of[graph->neighbours[edge]]; at < step;) {
                const int32_t next = shortcut[at];
                shortcut[at] = step;
                if (next == NONE) {
                    parent[at] = step;
                    break;
                }
                at = next;
            }
    }
}

/* Gives each step its place in a postorder. `room` is first the size of a subtree, and then the
 * end of the places that are still free in it. */
static void postorder(int32_t n, const int32_t *parent, int32_t *room, int32_t *place) {
    for (int32_t step = 0; step < n; step++)
        room[step] = 1;
    for (int32_t step = 0; step < n; step++)
        if (parent[step] != NONE)
            room[parent[step]] += room[step];
    for (int32_t step = n - 1, room_for_roots = n; step >= 0; step--) {
        int32_t *end = parent[step] == NONE ? &room_for_roots : &room[parent[step]];
        place[step] = *end - 1;
        *end -= room[step];
        room[step] = place[step];
    }
}

static int32_t find_root(int32_t *link, int32_t at) {
    while (link[at] != at)
        at = link[at] = link[link[at]];
    return at;
}

/* Row i of L covers the paths from its earlier neighbours up to i. Its weight is added where each
 * path starts and taken off where it meets the one before, so sums over subtrees count the rows. */
static void count_rows(const ldl_graph *graph, const int32_t *step_of, int32_t *link,
                       int32_t *last_start, ldl_elimination *result) {
    int32_t *below = result->below;
    for (int32_t step = 0; step < graph->n; step++) {
        link[step] = last_start[step] = step;
        below[step] = 0;
    }
    for (int32_t step = 0; step < graph->n; step++) {
        const int32_t vertex = result->vertex[step], parent = result->parent[step];
        for (int32_t edge = graph->starts[vertex]; edge < graph->starts[vertex + 1]; edge++) {
            const int32_t neighbour = graph->neighbours[edge], row = step_of[neighbour];
            if (row < step)
                continue;
            below[step] += graph->weights[neighbour];
            below[find_root(link, last_start[row])] -= graph->weights[neighbour];
            last_start[row] = step;
        }
        if (parent != NONE) {
            link[step] = parent;
            below[parent] += below[step];
        }
        result->entries += entries_of(graph->weights[vertex], below[step]);
        result->flops += flops_of(graph->weights[vertex], below[step]);
    }
}

bool ldl_eliminate(house_run *run, const ldl_graph *graph, const int32_t *order,
                   ldl_elimination *result) {
    const size_t n = (size_t)graph->n;
    *result =
        (ldl_elimination){new_indices(run, n), new_indices(run, n), new_indices(run, n), 0, 0};
    int32_t *step_of = new_indices(run, 3 * n);
    if (run->status)
        return false;
    int32_t *parent = step_of + n, *place = parent + n;
    for (int32_t step = 0; step < graph->n; step++)
        step_of[order[step]] = step;
    find_parents(graph, order, step_of, place, parent);
    postorder(graph->n, parent, result->below, place);
    for (size_t step = 0; step < n; step++) {
        step_of[order[step]] = place[step];
        result->vertex[place[step]] = order[step];
        result->parent[place[step]] = parent[step] == NONE ? NONE : place[parent[step]];
    }
    count_rows(graph, step_of, parent, place, result);
    house_release(run, step_of);
    return true;
}

void ldl_release_elimination(house_run *run, ldl_elimination *elimination) {
    house_release(run, elimination->below);
    house_release(run, elimination->parent);
    house_release(run, elimination->vertex);
}
