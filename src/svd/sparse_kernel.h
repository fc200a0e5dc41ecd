/* Products of a sparse B with a few vectors, which are interleaved so that an entry of B meets one
 * cache line. There are two ways.
 *
 * Fused: one pass over the rows. Each part has a slot for every column, with its entries of x and
 * of y side by side. Summing a row against x brings those slots into the cache, and adding the row
 * to y then finds them there.
 *
 * Paired: with few entries to a column, such slots would outweigh the matrix and fall out of the
 * cache. B^H is then stored too, and both products only sum rows against vectors that all share. */
#ifndef HOUSE_SVD_SPARSE_KERNEL_H
#define HOUSE_SVD_SPARSE_KERNEL_H

#include "svd/tall.h"

/* Entries that are fetched ahead of their turn: enough to cover a trip to memory. The indices go on
 * that far past the last. */
enum { LOOK_AHEAD = 256 };

/* The phases of a sweep. The last is left out if y is not wanted. */
enum { FUSED_PHASES = 2, PAIRED_PHASES = 3 };

typedef void sparse_phase(const tall *b, const sweep *s, size_t part);

typedef struct {
    sparse_phase *fused[FUSED_PHASES], *paired[PAIRED_PHASES];
} sparse_kernels;

/* The room that they need, in rows of BLOCK wide numbers. Means take one more for each part. */
static inline size_t room_rows(const tall *b) {
    const size_t parts = b->sparse.parts;
    return b->sparse.paired ? b->n + b->m + 2 * parts : 2 * (b->n + 1) * parts;
}

#endif
