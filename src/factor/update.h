/* Subtracts the products L D L^H of eliminated pivots from the rest of a front. A kernel source. */
#ifndef HOUSE_FACTOR_UPDATE_H
#define HOUSE_FACTOR_UPDATE_H

#include "factor/front.h"

typedef struct {
    size_t first, end;
} ldl_range;

/* In place, for a range of columns from their diagonal down. */
void update_columns(const ldl_front *front, const ldl_crew *crew, ldl_range pivots,
                    ldl_range columns) SYMBOL(KERNEL(ldl_update_columns));

/* A copy of one column of the Hermitian matrix that is left, in the rows from front->pivots on,
 * less the products of the pivots from `first_pivot` on. There are at most TILE_PIVOTS of them. */
void updated_column(const ldl_front *front, size_t first_pivot, size_t column, scalar *copy)
    SYMBOL(KERNEL(ldl_updated_column));

#endif
