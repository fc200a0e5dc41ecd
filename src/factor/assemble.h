/* Moving numbers into and out of a front. */
#ifndef HOUSE_FACTOR_ASSEMBLE_H
#define HOUSE_FACTOR_ASSEMBLE_H

#include "factor/factors.h"
#include "factor/front.h"

/* What a front leaves to its parent: a lower triangle packed by columns, then what its rows have
 * gathered, then their labels. */
static inline scalar *gathered_of_remainder(scalar *remainder, size_t rows) {
    return remainder + rows * (rows + 1) / 2;
}

static inline int32_t *labels_of_remainder(scalar *remainder, size_t rows) {
    return (int32_t *)(gathered_of_remainder(remainder, rows) + rows);
}

/* Sets the front to the node's columns of S A S. `place` has the row of each of its labels. */
void front_begin(const ldl_front *front, const ldl_crew *crew, const ldl_tree *tree,
                 const ldl_node *node, const scalar *values, const double *scales,
                 const int32_t *place) PER_TYPE(ldl_front_begin);

/* Adds a child's remainder, whose labels are overwritten. Their places must ascend. */
void front_add(const ldl_front *front, const ldl_crew *crew, const int32_t *place, size_t rows,
               scalar *remainder) PER_TYPE(ldl_front_add);

void front_pass_on(const ldl_front *front, const ldl_crew *crew, scalar *remainder)
    PER_TYPE(ldl_front_pass_on);

/* Writes D^-1 and L into a panel whose sizes are set. */
void front_store(const ldl_front *front, const ldl_crew *crew, const ldl_panel *panel)
    PER_TYPE(ldl_front_store);

#endif
