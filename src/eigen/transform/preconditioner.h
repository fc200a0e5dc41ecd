/* A positive definite T that is like the inverse of A - value B near the smallest values, or of its
 * negative near the largest. */
#ifndef HOUSE_EIGEN_PRECONDITIONER_H
#define HOUSE_EIGEN_PRECONDITIONER_H

#include "eigen/transform/polynomial.h"

typedef enum { NO_PRECONDITIONER, IDENTITY, DIAGONAL, POLYNOMIAL, GIVEN } preconditioner_kind;

typedef struct {
    const problem *problem;
    preconditioner_kind kind;
    polynomial polynomial;
    matrix given;
    double gain; /* brings the given one to the scale of an inverse */

    /* Of the diagonal over the masses: its most wanted entry, and a share of the rest of that row,
     * as first guesses at the wanted values and their spacing. The driver moves them to the pairs
     * once it has some. */
    double edge, edge_gap;

    scalar *guards; /* scaled; see add_guards */
    size_t guard_count;
} preconditioner;

/* For a problem whose diagonal is known, and a goal of k values at one end. */
preconditioner diagonal_preconditioner(const problem *p, int side, size_t k)
    PER_TYPE(diagonal_preconditioner);

/* Returns false, with the run perhaps still sound, if the user's one is plainly not definite. */
bool take_preconditioner(const problem *p, preconditioner *t) PER_TYPE(take_preconditioner);

/* W = T R, for at most BLOCK vectors. The diagonal one is 1 / (|a_ii - value b_ii| + gap b_ii),
 * with a value for each vector. The gap keeps it from undoing a matrix that is nearly diagonal,
 * which would give back the vector whose residual it was. With no values it is the one fixed T of
 * the check, about the edge. Returns false if T has proved unfit. */
bool precondition(const preconditioner *t, size_t count, const double *values, double gap,
                  const scalar *r, scalar *w) PER_TYPE(precondition);

/* The fixed T is slowest along the vectors whose values lie just past the last one wanted. For
 * each of up to BLOCK Ritz pairs there it gains a term w w^H / |value - last|. */
void add_guards(preconditioner *t, double last, size_t count, const double *values,
                const scalar *vectors) PER_TYPE(add_guards);

/* The modelled cycles, per row and vector. */
double preconditioner_cost(const preconditioner *t) PER_TYPE(preconditioner_cost);

#endif
