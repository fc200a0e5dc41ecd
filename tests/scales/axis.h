/* A chain of points with all its eigenpairs: one direction of a grid. */
#ifndef HOUSE_TESTS_SCALES_AXIS_H
#define HOUSE_TESTS_SCALES_AXIS_H

#include "pencil.h"

typedef enum {
    HELD,
    FREE,
    RING,      /* with complex springs, a magnetic flux passes through it */
    PENALISED, /* the ends are held by huge diagonal entries */
    TAPERED    /* D M D, for a well conditioned M and a D of many orders of magnitude */
} axis_kind;

/* As in `mode`, without the share of B. `rough` is the part of x^H diag(T) x on those diagonal
 * entries that do not stay exact when another axis's are added. */
typedef struct {
    fine value;
    double weight, reach, rough;
} axis_mode;

typedef struct {
    axis_kind kind;
    size_t size;
    double *diagonal;
    wide *spring; /* entry (i + 1, i) is -spring[i]; a ring's last one closes it */
    axis_mode *modes;
} axis;

/* Those without one are solved by bisection, in size^2 steps. Only they fill in the weights. */
static inline bool has_closed_form(axis_kind kind) { return kind <= RING; }

/* `orders` of magnitude is the size of a penalty, or the span of a tapered diagonal. */
axis random_axis(house_scalar scalar, axis_kind kind, size_t size, double orders);

/* A unit vector, in scratch memory. */
fine_complex *axis_vector(const axis *t, size_t index);

#endif
