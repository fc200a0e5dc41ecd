#include "factor/tree.h"

#include "base/team.h"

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

typedef struct {
    int32_t *end, parent, last_vertex;
} row_list;

/* A vertex's rows lie in each front on the way from an earlier neighbour's to its own. */
static void list_rows(const ldl_graph *graph, const home *homes, const int32_t *vertex_at,
                      row_list *lists, const ldl_tree *tree) {
    for (int32_t front = 0; front < tree->count; front++)
        lists[front] =
            (row_list){tree->rows + tree->nodes[front].rows_at, tree->nodes[front].parent, NONE};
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
}

static void permute_entries(const ldl_pattern *lower, const ldl_tree *tree) {
    int32_t *starts = tree->column_starts;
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

/* The two lists of the tree, which can be written side by side. */
typedef struct {
    const ldl_pattern *lower;
    const ldl_graph *graph;
    const ldl_tree *tree;
    home *homes;
    int32_t *vertex_at; /* by its first label */
    row_list *lists;
    int parts;
} listing;

static void write_lists(const void *context, house_turn turn) {
    const listing *l = context;
    if (turn.part == 0)
        list_rows(l->graph, l->homes, l->vertex_at, l->lists, l->tree);
    if (turn.part == l->parts - 1)
        permute_entries(l->lower, l->tree);
}

/* `taken` has a zero for each vertex, and there are no more fronts than vertices. */
static void give_labels(const listing *l, const int32_t *vertex_of, const int32_t *vertex_by_step,
                        const int32_t *front_of, int32_t *taken) {
    for (int32_t step = 0; step < l->graph->n; step++) {
        const int32_t vertex = vertex_by_step[step], front = front_of[step];
        l->homes[vertex] = (home){front, l->tree->nodes[front].first + taken[front]};
        l->vertex_at[l->homes[vertex].label] = vertex;
        taken[front] += l->graph->weights[vertex];
    }
    memset(taken, 0, (size_t)l->tree->count * sizeof *taken);
    for (size_t row = 0; row < l->lower->n; row++)
        l->tree->label_of[row] = l->homes[vertex_of[row]].label + taken[vertex_of[row]]++;
}

bool ldl_build_tree(house_run *run, const ldl_pattern *lower, const ldl_graph *graph,
                    const int32_t *vertex_of, const ldl_elimination *elimination, ldl_tree *tree) {
    const size_t n = lower->n, stored = lower->offsets[n], vertices = (size_t)graph->n;
    int32_t *front_of = new_indices(run, vertices);
    tree->n = (int32_t)n;
    tree->count = join_steps(run, graph, elimination, front_of);
    tree->nodes = house_allocate(run, (size_t)tree->count, 1, sizeof(ldl_node));
    if (run->status)
        return false;
    tree->rows = new_indices(run, link_nodes(graph->n, elimination, front_of, tree));
    tree->label_of = new_indices(run, n);
    tree->column_starts = new_filled(run, n + 1, 0);
    tree->entries = house_allocate(run, stored, 1, sizeof(ldl_entry));
    house_loop loop = house_loop_of(run, 50.0 * (double)stored);
    loop.parts = loop.parts > 1 ? 2 : 1;
    const listing l = {lower,
                       graph,
                       tree,
                       house_allocate(run, vertices, 1, sizeof(home)),
                       new_indices(run, n),
                       house_allocate(run, (size_t)tree->count, 1, sizeof(row_list)),
                       loop.parts};
    int32_t *taken = new_filled(run, vertices, 0);
    if (run->status)
        return false;
    give_labels(&l, vertex_of, elimination->vertex, front_of, taken);
    house_share(run, loop, write_lists, &l);
    house_release(run, taken);
    house_release(run, l.lists);
    house_release(run, l.vertex_at);
    house_release(run, l.homes);
    house_release(run, front_of);
    return true;
}
