/* The tree of fronts: dense matrices, each of which eliminates a few consecutive columns and passes
 * what is left to its parent. Rows go by their labels, which are their places in the order. */
#ifndef HOUSE_FACTOR_TREE_H
#define HOUSE_FACTOR_TREE_H

#include "factor/elimination.h"

typedef struct {
    int32_t first, pivots; /* its own labels */
    int32_t below;         /* the number of later rows that they reach */
    int32_t parent, child, sibling;
    int32_t first_descendant; /* its subtree is the fronts from that one to itself */
    size_t rows_at;           /* where the tree lists those later rows, ascending */
} ldl_node;

/* An entry of the permuted lower triangle. */
typedef struct {
    int32_t row;
    uint32_t source : 31;  /* its place among the caller's values */
    uint32_t mirrored : 1; /* that value is its conjugate */
} ldl_entry;

typedef struct {
    int32_t n, count;
    ldl_node *nodes;
    int32_t *rows;
    int32_t *label_of;      /* each of the caller's rows */
    int32_t *column_starts; /* in `entries`; a column begins with its diagonal entry */
    ldl_entry *entries;
} ldl_tree;

/* The caller's values are met in no order, so a walk through the entries asks for them early. */
static inline void prefetch_value(const ldl_tree *tree, int32_t at, const void *values,
                                  size_t size) {
    enum { AHEAD = 32 };
    if (at + AHEAD < tree->column_starts[tree->n])
        __builtin_prefetch((const char *)values + tree->entries[at + AHEAD].source * size);
}

bool ldl_build_tree(house_run *run, const ldl_pattern *lower, const ldl_graph *graph,
                    const int32_t *vertex_of, const ldl_elimination *elimination, ldl_tree *tree)
    SYMBOL(house_ldl_build_tree);

#endif
