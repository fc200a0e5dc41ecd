/* A k-d tree, for finding the nearest neighbours of its own sites. */
#ifndef HOUSE_ROT3_TREE_H
#define HOUSE_ROT3_TREE_H

#include "base/run.h"
#include "rot3/sites.h"

/* Past this a coordinate's square may overflow. */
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
    site *sites;
    tree_node *nodes;
} point_tree;

static inline tree_node *node_at(const point_tree *tree, size_t split) {
    return &tree->nodes[split / LEAST_SIDE];
}

/* Reorders the sites, whose coordinates must be within MAX_COORDINATE. Fails through the run. */
point_tree house_build_tree(house_run *run, size_t count, site *sites);

/* A series of searches on one thread. It is fastest when each site is near the one before. */
typedef struct {
    const point_tree *tree;
    size_t k;
    double radius;  /* infinite for none */
    site *found;    /* search_room(k) of them */
    double reached; /* the squared distance of the last kth neighbour; start with infinity */
} tree_search;

static inline size_t search_room(size_t k) { return 2 * k + LEAF; }

/* Returns how many neighbours the site at this position has, itself included, and leaves them in
 * `found` in no order: x[0] is the squared distance, and the index a position in the tree. */
size_t house_search_tree(tree_search *search, size_t position);

#endif
