/* The nearest neighbours of a tree's own sites. */
#ifndef HOUSE_ROT3_SEARCH_H
#define HOUSE_ROT3_SEARCH_H

#include "rot3/patch.h"
#include "rot3/tree.h"

/* A series of searches on one thread, at ascending positions. Set the first five fields, and leave
 * the rest zero. */
typedef struct {
    const point_tree *tree;
    house_isa isa;
    size_t k;
    double radius; /* infinite for none */
    site *found;   /* search_room(k) of them */

    site_patch patch;
    size_t patch_end; /* the first position that it does not serve */
    double usual;     /* the squared distance of the kth neighbour, in the leaf before */
    double reached;   /* the sum of the same in this leaf, */
    size_t searches;  /* and its terms */
} tree_search;

static inline size_t search_room(size_t k) { return larger(2 * k + LEAF, PATCH_SITES); }

/* Returns how many neighbours the site at this position has, itself included, and leaves them in
 * `found` in no order: x[0] is the squared distance, and the index a position in the tree. */
size_t house_search_tree(tree_search *search, size_t position);

#endif
