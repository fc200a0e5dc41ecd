/* Sliced ELLPACK: the form in which sparse matrices are multiplied.
 *
 * A slice is SLICE rows, padded to one width and stored across the rows. Three things cut its
 * traffic. Rows are sorted by length where that saves padding. A slice whose entries line up on a
 * few diagonals keeps one index per diagonal. Slices with equal values share them, which leaves
 * almost none for stencils and graphs. */
#ifndef HOUSE_MATRIX_SLICED_H
#define HOUSE_MATRIX_SLICED_H

#include "base/block.h"
#include "matrix/csr.h"

/* A diagonal can run past either end of a vector, so the work vectors have margins. */
enum { SLICE = 8, MARGIN = 2 * SLICE };

/* The most terms of a row that are summed at a stretch. */
enum { LONGEST_RUN = 128 };

typedef struct {
    const int32_t *indices; /* width x SLICE columns, or the first column of each diagonal */
    const scalar *values;   /* width x SLICE */
    int32_t width;
    bool diagonal;
} slice;

typedef struct {
    size_t count, entries;
    const slice *slices;
    const int32_t *order; /* the matrix row in each position; NULL if they are not moved */
    int parts;
    const size_t *first_slice; /* of each thread's part, and the end */
    scalar *work;              /* two blocks, each with its vectors interleaved */
    size_t bytes;              /* of the matrix, as one product reads it */
} sliced;

/* y = gain (A - center) x - keep y */
typedef struct {
    real gain, center, keep;
} fused_step;

/* Takes one step on slices first to end - 1, for 1 or BLOCK interleaved vectors. */
typedef void sliced_step(const slice *slices, size_t first, size_t end, fused_step step,
                         const scalar *x, scalar *y);

typedef struct {
    sliced_step *single, *block;
} sliced_kernels;

bool sliced_build(house_run *run, const csr *a, double scale, sliced *out) PER_TYPE(sliced_build);

/* Y = T((A - center) / radius) X for the Chebyshev polynomial T of the given degree, at least 1. */
void sliced_chebyshev(house_run *run, const sliced *a, double center, double radius, size_t degree,
                      size_t count, const scalar *x, scalar *y) PER_TYPE(sliced_chebyshev);

#endif
