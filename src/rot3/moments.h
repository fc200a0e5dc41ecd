/* What covariances, principal axes and normals share. All of it is in double. */
#ifndef HOUSE_ROT3_MOMENTS_H
#define HOUSE_ROT3_MOMENTS_H

#include <houseig/pca.h>

enum { BLOCK_POINTS = 64 };

/* The index that stands for no neighbour. */
enum { PADDING = -1 };

/* Points with positive weights, gathered from wherever the caller holds them. */
typedef struct {
    size_t count;
    double x[3][BLOCK_POINTS];
    double weights[BLOCK_POINTS];
} point_block;

house_moments house_moments_of_block(const point_block *block);

/* Adds b to a, unchecked: a NaN or an infinity in either ends up in a. */
void house_moments_combine(const house_moments *b, house_moments *a);

/* The stride that a caller's stands for, or 0 if there is none. */
static inline size_t point_stride(size_t stride) {
    return stride == 0 ? 3 : stride < 3 ? 0 : stride;
}

/* Principal axes come from the eigenpairs of minus the covariance, whose ascending order and signs
 * are the ones wanted. Rounding can leave such a value on the wrong side of zero. */
static inline double variance_of(double negated) { return negated >= 0 ? 0 : -negated; }

#endif
