/* Solving with K = A - shift B, or with B: by the user's inverse, a factorization, or iteration. */
#ifndef HOUSE_EIGEN_INVERSE_H
#define HOUSE_EIGEN_INVERSE_H

#include "eigen/locked/locked.h"

/* For the inverse within the complement of the known span; see border.c. */
typedef struct {
    scalar *solved, *lu;
    void *pivots;
    size_t negative;  /* how many of K's negative eigenvalues belong to the known span */
    double clearance; /* about the distance from the shift to an eigenvalue that the span hides */
    bool sound;       /* that distance is enough to trust the count */
} border;

typedef struct {
    const problem *problem;
    const locked *locked;
    bool of_mass;
    double shift;
    bool refine; /* solves are inexact, and are corrected by their residuals */

    matrix given; /* given.name is NULL without one */
    double given_scale;
    pencil factors;
    border border;
} inverse;

static inline bool is_given(const inverse *inv) { return inv->given.name != NULL; }

/* Takes the user's inverse of B, or of K. One for a shift a little way off is used for that shift,
 * and one that is far from either is refused. */
bool take_inverse(inverse *inv, bool of_mass, double shift) PER_TYPE(take_inverse);

/* Prepares to solve with B, by whatever means suit it. */
bool invert_mass(inverse *inv) PER_TYPE(invert_mass);

/* Prepares to factor K, for a problem that has a factorizer. */
house_status analyse_pencil(inverse *inv) PER_TYPE(analyse_pencil);

/* The counts are within the complement of the known span. Counting leaves the shift where it is,
 * and says HOUSE_SINGULAR if its count cannot be trusted. */
inertia factor_pencil(inverse *inv, double shift, ldl_expectation expectation)
    PER_TYPE(factor_pencil);
inertia count_below(inverse *inv, double shift) PER_TYPE(count_below);
/* Goes back to a shift that has been factored before. */
bool restore_factors(inverse *inv, double shift) PER_TYPE(restore_factors);
/* Whether counting takes one factorization, and not a second to restore the first. */
static inline bool counts_in_place(const inverse *inv) {
    return inv->factors.own && inv->locked->known.rank == 0;
}

/* For at most BLOCK vectors. */
void solve(const inverse *inv, size_t count, const scalar *b, scalar *x) PER_TYPE(solve_with);
/* The modelled cycles, per row and vector. */
double solve_cost(const inverse *inv) PER_TYPE(solve_cost);

/* solve.c: the same without the border, and without the refinement too. */
void solve_unbordered(const inverse *inv, size_t count, const scalar *b, scalar *x)
    PER_TYPE(solve_unbordered);
void solve_once(const inverse *inv, size_t count, const scalar *b, scalar *x) PER_TYPE(solve_once);
/* R = B - K X, or the same with the mass matrix. */
void solve_residual(const inverse *inv, size_t count, const scalar *b, const scalar *x, scalar *r)
    PER_TYPE(solve_residual);

/* border.c */
void prepare_border(inverse *inv) PER_TYPE(prepare_border);
void apply_border(const inverse *inv, size_t count, scalar *x) PER_TYPE(apply_border);

#endif
