/* Both products of a sparse B with BLOCK vectors, in one pass over its rows.
 *
 * Each column has a slot with its entries of x and of y side by side. Summing a row against x
 * brings those slots into the cache, and adding the row to y then finds them there. */
#ifndef HOUSE_SVD_SPARSE_KERNEL_H
#define HOUSE_SVD_SPARSE_KERNEL_H

#include "svd/tall.h"

/* A number of each vector: the real parts, then any imaginary parts. Sums of a million terms need
 * double precision even when the matrix has single. */
typedef double lanes __attribute__((vector_size(BLOCK * sizeof(double))));
typedef struct {
    lanes part[PARTS];
} bundle;

typedef struct {
    bundle x, y;
} slot;

/* Entries that are looked at ahead of their turn; the indices go on that far past the last. */
enum { LOOK_AHEAD = 24 };

typedef struct {
    /* Fills the slots from s->x and clears their y. */
    void (*spread)(const tall *b, const sweep *s, slot *slots);
    void (*rows)(const tall *b, const sweep *s, size_t first, size_t end, slot *slots);
    /* Sums all parts' slots into some rows of s->y. */
    void (*collect)(const tall *b, const sweep *s, size_t first, size_t end);
} sparse_kernels;

#endif
