/* The deflation space: a growing span, and an orthonormal basis of its complement.
 *
 * Householder reflectors, held as Q = I - Y T Y^H, carry the span onto the first `rank` axes; the
 * other n - rank columns of Q are the complement's basis. Memory is O(n rank). Blocks of vectors
 * are column-major, of the space's scalar type. Calls that take a const space may run at once. */
#ifndef HOUSEIG_SPACE_H
#define HOUSEIG_SPACE_H

#include <houseig/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct house_space house_space;

/* An empty span in n dimensions. *space is NULL after a failure. */
HOUSE_API house_status house_space_create(house_scalar scalar, size_t n, house_space **space);

/* Accepts NULL. */
HOUSE_API void house_space_free(house_space *space);

/* Adds vectors of n scalars, of any length and at any angles. One that is zero, or lies within
 * 512 epsilon of the span so far, adds nothing. A failure leaves the space as it was. */
HOUSE_API house_status house_space_append(house_space *space, size_t count, const void *vectors);

/* The dimension of the span; 0 for NULL. */
HOUSE_API size_t house_space_rank(const house_space *space);

/* From vectors of n scalars to their n - rank coordinates in the complement. */
HOUSE_API house_status house_space_to_complement(const house_space *space, size_t count,
                                                 const void *vectors, void *coordinates);

/* From n - rank coordinates each to vectors of n scalars, which are orthogonal to the span. */
HOUSE_API house_status house_space_from_complement(const house_space *space, size_t count,
                                                   const void *coordinates, void *vectors);

/* The complement's basis vectors first to first + count - 1, of n - rank. */
HOUSE_API house_status house_space_complement_basis(const house_space *space, size_t first,
                                                    size_t count, void *vectors);

#ifdef __cplusplus
}
#endif

#endif
