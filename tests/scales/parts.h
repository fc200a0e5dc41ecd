/* The two kinds of part that a pencil is made of. */
#ifndef HOUSE_TESTS_SCALES_PARTS_H
#define HOUSE_TESTS_SCALES_PARTS_H

#include "axis.h"

enum { MOST_AXES = 3, LARGEST_BLOCK = 4 };

/* Rows that make B singular and leave the finite eigenvalues as they are. */
typedef enum {
    NOTHING,
    FOLLOWERS,  /* a point without mass, on a spring */
    MULTIPLIERS /* a point with mass, on a spring, and the Lagrange multiplier that pins it */
} attachment;

/* For L the Kronecker sum of the axes, A = scale (L + offset) and B = mass (1 - blend L). */
typedef struct {
    size_t dimensions, points;
    axis axes[MOST_AXES];
    double scale, mass; /* powers of two; scale may be negative */

    /* These are for closed forms only, and must leave the entries exact. */
    double offset, blend;
    bool hub; /* one more point, joined to all; for real FREE axes without blend or attachments */
    attachment attached;
    size_t stride; /* between the points with an attachment */
} lattice;

/* Of about `points` points, with scale and mass 1. Closed forms of different kinds may be mixed. */
lattice random_grid(house_scalar scalar, axis_kind kind, size_t points, double orders);
void add_grid(pencil *p, lattice g);

/* Mixes the values in small blocks by plane rotations, and solves what rounding leaves of those.
 * Gentle rotations are so slight between values of unlike size that the smaller keeps its digits.
 * Where the pencil has a mass, B is diagonal and near `mass`. */
void add_blocks(pencil *p, const double *values, size_t count, double mass, bool gentle);

#endif
