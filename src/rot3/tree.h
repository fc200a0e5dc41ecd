/* A k-d tree over sites. */
#ifndef HOUSE_ROT3_TREE_H
#define HOUSE_ROT3_TREE_H

#include "base/run.h"
#include "rot3/sites.h"

/* Past this, squared distances may overflow. */
#define MAX_COORDINATE 1e150

/* A leaf has at most LEAF sites, and each side of a split at least LEAST_SIDE. */
enum { LEAF = 32, LEAST_SIDE = 8 };

typedef struct {
    double low[3], high[3];
} tree_box;

/* The tight bounds of the two sides of a split, and where each is split in turn. */
typedef struct {
    tree_box boxes[2];
    size_t splits[2];
} tree_node;

/* A subtree is a range of the sites. One that is no leaf is split at some position in that range,
 * which also tells where its node is: no two splits are closer than LEAST_SIDE. */
typedef struct {
    size_t count, root_split;
    tree_box box;
    site *sites;
    tree_node *nodes;
} point_tree;

static inline tree_node *node_at(const point_tree *tree, size_t split) {
    return &tree->nodes[split / LEAST_SIDE];
}

typedef struct {
    size_t begin, split, end;
    const tree_box *box;
} subtree;

static inline subtree whole_tree(const point_tree *tree) {
    return (subtree){0, tree->root_split, tree->count, &tree->box};
}

static inline bool is_leaf(subtree part) { return part.end - part.begin <= LEAF; }

static inline subtree side_of(const point_tree *tree, subtree part, bool upper) {
    const tree_node *node = node_at(tree, part.split);
    return (subtree){upper ? part.split : part.begin, node->splits[upper],
                     upper ? part.end : part.split, &node->boxes[upper]};
}

/* Reorders the sites, whose coordinates must be within MAX_COORDINATE. Fails through the run. */
point_tree house_build_tree(house_run *run, size_t count, site *sites);

#endif
