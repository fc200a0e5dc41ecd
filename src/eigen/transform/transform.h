/* The operator S that iteration runs on. It is self-adjoint in B's inner product, and its
 * eigenvalue theta stands for lambda: A itself, B^-1 A or (A - shift B)^-1 B, the first two perhaps
 * under a polynomial filter. */
#ifndef HOUSE_EIGEN_TRANSFORM_H
#define HOUSE_EIGEN_TRANSFORM_H

#include "eigen/problem/recurrence.h"
#include "eigen/transform/filter.h"
#include "eigen/transform/inverse.h"

typedef enum { PLAIN, MASS_INVERSE, SHIFT_INVERT } transform_kind;

typedef struct {
    const problem *problem;
    const locked *locked;
    const inverse *inverse;
    transform_kind kind;
    filter filter;

    /* A power of two that keeps theta near 1: it is lambda / unit, or unit / (lambda - shift). */
    double unit;
    /* The sensitivity of a typical vector in the complement, and so the scale of S's rounding. */
    double sensitivity;
    /* A projection leaves EPSILON of what it removes, so where locked values dwarf the rest, each
     * application of S is followed by this many. */
    int projections;
    /* Inertia has shown that every eigenvalue with a smaller key is locked. */
    double bound;
} transform;

static inline bool is_filtered(const transform *t) { return t->filter.degree > 1; }
static inline bool is_inverted(const transform *t) { return t->kind == SHIFT_INVERT; }
static inline double shift_of(const transform *t) {
    return is_inverted(t) ? t->inverse->shift : NAN;
}

/* Whether S may have fewer eigenvectors than rows. */
static inline bool hides_massless(const transform *t) {
    return is_inverted(t) && may_be_massless(t->problem);
}

/* The precision of S, which a factorization raises to double. */
static inline double epsilon_of(const transform *t) {
    return IS_SINGLE && (!is_inverted(t) || is_given(t->inverse)) ? FLT_EPSILON : DBL_EPSILON;
}

/* Y = S X, and the same without the filter, for at most BLOCK vectors. */
void apply_transform(const transform *t, size_t count, const scalar *x, scalar *y)
    PER_TYPE(apply_transform);
void apply_unfiltered(const transform *t, size_t count, const scalar *x, scalar *y)
    PER_TYPE(apply_unfiltered);

/* Takes those projections. */
void clear_of_dominant(const transform *t, size_t count, scalar *x) PER_TYPE(clear_of_dominant);

recurrence recurrence_on(const transform *t, size_t width, bool deflated) PER_TYPE(recurrence_on);

double value_of(const transform *t, double theta) PER_TYPE(value_of);
double theta_of(const transform *t, double value) PER_TYPE(theta_of);

/* The residual against S that ensures this one against A, in units of the values. */
double residual_against_s(const transform *t, double theta, double residual)
    PER_TYPE(residual_against_s);

/* The modelled cycles of S without its filter, per row and vector. */
double transform_cost(const transform *t) PER_TYPE(transform_cost);

/* Random vectors in the range of S, in which no eigenvector is hidden by a small mass. Its
 * component is that of a unit vector in a uniform one, times at least 1 / sqrt(mass_ceiling), and
 * times theta if there are both a mass and a shift. */
void draw_in_range(const transform *t, size_t count, scalar *x) PER_TYPE(draw_in_range);

/* What a few power steps in the complement show of the dominant eigenvalue, without the filter. */
typedef struct {
    double distance; /* from the shift, or from 0 without one; 0 if solves overflow */
    double sensitivity;
} glimpse;
glimpse glimpse_dominant(const transform *t, int steps) PER_TYPE(glimpse_dominant);

#endif
