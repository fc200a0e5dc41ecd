#include "factor/tree.h"

/* Joining a child to its parent stores zeros, which every solve reads and every factorization
 * multiplies. It saves a front, its list of rows, and the passing on of its square. Along a chain
 * the cost per pivot is least when a front's zeros equal that saving, here in entries of L for a
 * run of a few dozen solves. */
static double affordable_zeros(double below, double parent_rows) {
    const double front = 20, row = 0.75, square = 0.03, multiplying = 0.003;
    return (front + below * (row + square * below)) / (1 + multiplying * parent_rows);
}

/* Leaves the pivots of a front at its last step, and 0 at the others. Returns the fronts. */
static int32_t join_steps(house_run *run, const ldl_graph *graph, const ldl_elimination *steps,
                          int32_t *pivots) {
    int32_t *child = new_filled(run, 2 * (size_t)graph->n, NONE), fronts = graph->n;
    float *zeros = house_allocate(run, (size_t)graph->n, 1, sizeof *zeros);
    if (run->status)
        return 0;
    int32_t *sibling = child + graph->n;
    const int32_t *below = steps->below;
    for (int32_t step = 0; step < graph->n; step++) {
        pivots[step] = graph->weights[steps->vertex[step]];
        zeros[step] = 0;
        for (int32_t at = child[step]; at != NONE; at = sibling[at]) {
            const int32_t rows = pivots[step] + below[step];
            const double added = (double)pivots[at] * (rows - below[at]);
            if (added > 0 && zeros[at] + added > affordable_zeros(below[at], rows))
                continue;
            zeros[step] += zeros[at] + (float)added;
            pivots[step] += pivots[at];
            pivots[at] = 0;
            fronts--;
        }
        if (steps->parent[step] == NONE)
            continue;
        /* The child with the most rows gets the first chance. */
        int32_t *link = &child[steps->parent[step]];
        if (*link != NONE && below[*link] > below[step])
            link = &sibling[*link];
        sibling[step] = *link;
        *link = step;
    }
    house_release(run, zeros);
    house_release(run, child);
    return fronts;
}

/* Fills in the nodes, and replaces each step's pivots by its front. Returns the rows to list. */
static size_t link_nodes(int32_t steps_count, const ldl_elimination *steps, int32_t *front_of,
                         ldl_tree *tree) {
    ldl_node *nodes = tree->nodes;
    for (int32_t step = steps_count - 1, front = tree->count; step >= 0; step--) {
        const int32_t pivots = front_of[step];
        const int32_t parent = steps->parent[step] == NONE ? NONE : front_of[steps->parent[step]];
        front_of[step] = pivots > 0 ? --front : parent;
        if (pivots == 0)
            continue;
        nodes[front] = (ldl_node){0, pivots, steps->below[step], parent, NONE, NONE, front, 0};
        if (parent != NONE) {
            nodes[front].sibling = nodes[parent].child;
            nodes[parent].child = front;
        }
    }
    size_t rows = 0;
    for (int32_t front = 0, label = 0; front < tree->count; front++) {
        ldl_node *node = &nodes[front];
        node->first = label;
        node->rows_at = rows;
        if (node->child != NONE)
            node->first_descendant = nodes[node->child].first_descendant;
        label += node->pivots;
        rows += (size_t)node->below;
    }
    return rows;
}

typedef struct {
    int32_t front, label; /* the first of its rows' labels */
} home;

/* A vertex's rows lie in each front on the way from an earlier neighbour's to its own. */
static void list_rows(house_run *run, const ldl_graph *graph, const home *homes, ldl_tree *tree) {
    typedef struct {
        int32_t *end, parent, last_vertex;
    } list;
    int32_t *vertex_at = new_filled(run, (size_t)tree->n, NONE);
    list *lists = house_allocate(run, (size_t)tree->count, 1, sizeof *lists);
    if (run->status)
        return;
    for (int32_t vertex = 0; vertex < graph->n; vertex++)
        vertex_at[homes[vertex].label] = vertex;
    for (int32_t front = 0; front < tree->count; front++)
        lists[front] =
            (list){tree->rows + tree->nodes[front].rows_at, tree->nodes[front].parent, NONE};
    for (int32_t label = 0; label < tree->n;) {
        const int32_t vertex = vertex_at[label], weight = graph->weights[vertex];
        const int32_t own = homes[vertex].front;
        for (int32_t edge = graph->starts[vertex]; edge < graph->starts[vertex + 1]; edge++)
            for (int32_t front = homes[graph->neighbours[edge]].front;
                 front < own && lists[front].last_vertex != vertex; front = lists[front].parent) {
                lists[front].last_vertex = vertex;
                for (int32_t row = label; row < label + weight; row++)
                    *lists[front].end++ = row;
            }
        label += weight;
    }
    house_release(run, lists);
    house_release(run, vertex_at);
}

static void permute_entries(house_run *run, const ldl_pattern *lower, ldl_tree *tree) {
    int32_t *starts = tree->column_starts = new_filled(run, lower->n + 1, 0);
    tree->entries = house_allocate(run, lower->offsets[lower->n], 1, sizeof(ldl_entry));
    if (run->status)
        return;
    const int32_t *label_of = tree->label_of;
    for (size_t row = 0; row < lower->n; row++)
        for (size_t entry = lower->offsets[row]; entry < lower->offsets[row + 1]; entry++) {
            const int32_t i = label_of[row], j = label_of[lower->columns[entry]];
            starts[i < j ? i : j]++;
        }
    for (size_t column = 0; column < lower->n; column++)
        starts[column + 1] += starts[column];

    /* Filling the columns from their ends moves each offset back to its start. */
    for (size_t row = 0; row < lower->n; row++)
        for (size_t entry = lower->offsets[row]; entry < lower->offsets[row + 1] - 1; entry++) {
            const int32_t i = label_of[row], j = label_of[lower->columns[entry]];
            tree->entries[--starts[i < j ? i : j]] =
                (ldl_entry){i < j ? j : i, (uint32_t)entry, i < j};
        }
    for (size_t row = 0; row < lower->n; row++)
        tree->entries[--starts[label_of[row]]] =
            (ldl_entry){label_of[row], (uint32_t)(lower->offsets[row + 1] - 1), false};
}

bool ldl_build_tree(house_run *run, const ldl_pattern *lower, const ldl_graph *graph,
                    const int32_t *vertex_of, const ldl_elimination *elimination, ldl_tree *tree) {
    int32_t *front_of = new_indices(run, (size_t)graph->n);
    tree->n = (int32_t)lower->n;
    tree->count = join_steps(run, graph, elimination, front_of);
    tree->nodes = house_allocate(run, (size_t)tree->count, 1, sizeof(ldl_node));
    tree->label_of = new_indices(run, lower->n);
    home *homes = house_allocate(run, (size_t)graph->n, 1, sizeof *homes);
    int32_t *labelled = new_filled(run, (size_t)tree->count, 0);
    if (run->status)
        return false;
    tree->rows = new_indices(run, link_nodes(graph->n, elimination, front_of, tree));
    for (int32_t step = 0; step < graph->n; step++) {
        const int32_t vertex = elimination->vertex[step], front = front_of[step];
        homes[vertex] = (home){front, tree->nodes[front].first + labelled[front]};
        labelled[front] += graph->weights[vertex];
    }
    list_rows(run, graph, homes, tree);
    for (size_t row = 0; row < lower->n; row++)
        tree->label_of[row] = homes[vertex_of[row]].label++;
    house_release(run, labelled);
    house_release(run, homes);
    house_release(run, front_of);
    permute_entries(run, lower, tree);
    return !run->status;
}
