/* The deflation space in compact WY form: Q = H_1 ... H_rank = I - Y T Y^H.
 *
 * Q's first `rank` columns, Q1, are a basis of the span, and the rest one of its complement. The
 * leading parts of Y and T give the same for the vectors appended first, so a copy of the struct
 * with a lower rank is that smaller space. */
#ifndef HOUSE_ORTHO_SPACE_H
#define HOUSE_ORTHO_SPACE_H

#include "base/block.h"

/* A vector this close to the span, relative to its length, adds nothing to it. */
#define DEPENDENT (512 * EPSILON)

/* Vectors per pass of the functions below. */
enum { SPACE_PANEL = 8 };

/* All zeros is the empty space. */
typedef struct {
    size_t rank, capacity;
    scalar *y;    /* rows x capacity; column j is zero above global row j */
    scalar *t;    /* capacity x capacity, upper triangular */
    scalar *head; /* capacity x capacity: Y's pivot rows, on every process */
} space;

bool space_reserve(house_run *run, space *q, size_t capacity) PER_TYPE(space_reserve);

/* `moderate` promises finite vectors whose squares are in range, and saves a pass. */
bool space_append(house_run *run, space *q, size_t count, const scalar *x, bool moderate)
    PER_TYPE(space_append);

/* X = Q^H X and X = Q X. */
bool space_rotate_in(house_run *run, const space *q, size_t count, scalar *x)
    PER_TYPE(space_rotate_in);
bool space_rotate_out(house_run *run, const space *q, size_t count, scalar *x)
    PER_TYPE(space_rotate_out);

/* For count <= SPACE_PANEL, with one pass over Y each: C = Q1^H X, and X -= Q1 C. Together they
 * rotate in, clear the first `rank` rows and rotate out, at half the cost of doing so.
 * C is rank x count, and is followed by room for twice as much. */
bool space_coordinates(house_run *run, const space *q, size_t count, const scalar *x, scalar *c)
    PER_TYPE(space_coordinates);
void space_subtract(house_run *run, const space *q, size_t count, scalar *c, scalar *x)
    PER_TYPE(space_subtract);

#endif
