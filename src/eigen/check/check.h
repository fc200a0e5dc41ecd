/* What is really known about a set of pairs: residuals, errors, and whether any is missing.
 *
 * Nothing here trusts the method that found them. In a basis of the pairs and their complement, A
 * is diagonal but for the residuals. Once it is shown that the complement has no key below some
 * limit, each value's error follows from its residual and its distance from that limit. */
#ifndef HOUSE_EIGEN_CHECK_H
#define HOUSE_EIGEN_CHECK_H

#include "eigen/transform/preconditioner.h"
#include "eigen/transform/transform.h"

/* measure.c */
/* Recomputes the residuals of new pairs, and bounds their couplings by those alone. */
void measure_pairs(const transform *t, locked *l) PER_TYPE(measure_pairs);
/* Takes the residuals of some pairs apart, for a sharper bound. That costs a solve each under an
 * inverse. `helper` may be NULL. */
void dissect_residuals(const transform *t, const preconditioner *helper, size_t count,
                       const size_t *indices, locked *l) PER_TYPE(dissect_residuals);
/* A measured pair's residual over what the tolerance allows. */
double excess_of(const problem *p, const pair *x) PER_TYPE(excess_of);
static inline bool is_converged(const problem *p, const pair *x) {
    return excess_of(p, x) <= 1 && x->error <= x->allowed;
}

/* allowance.c */
/* The error that is allowed a value which rounding does not leave vague. */
static inline double sharp_allowance(const problem *p, double value) {
    return p->options->value_tolerance * fabs(value);
}
/* Sets the error that is allowed, and the rounding that the value itself is subject to. `weight` is
 * x^H x. */
void set_allowance(const problem *p, const scalar *x, double weight, pair *found)
    PER_TYPE(set_allowance);
/* For a vague pair that lies partly in sharp rows. r is its residual at `quotient`. */
void consult_sharp_rows(const problem *p, const scalar *x, const scalar *r, double quotient,
                        pair *found) PER_TYPE(consult_sharp_rows);
/* For a pair whose residual has been taken apart. */
void withdraw_borrowed_allowance(const problem *p, pair *x) PER_TYPE(withdraw_borrowed_allowance);

/* errors.c: pairs are given by their places in the order */
typedef struct {
    double limit;    /* no key in the complement is below it */
    double softness; /* there, the inverse of A - limit B is at most this times T; or infinity */
} certificate;

double error_of(const locked *l, size_t place, certificate proof) PER_TYPE(error_of);
/* The least limit at which a pair keeps the promise; infinity if none would do. */
double limit_needed(const locked *l, size_t place, double softness) PER_TYPE(limit_needed);
/* The error that the method itself vouches for. */
static inline double vouched_error(const pair *x) {
    return x->radius + fabs(x->value - x->estimate);
}

/* How far a value is from some eigenvalue, whatever the gaps. */
static inline double plain_error(const pair *x) {
    return fmin(x->coupling + x->stiff + x->inside + x->rounding, vouched_error(x));
}

/* Three ways to show that the complement has no key below a limit. */

/* complement.c: by Lanczos on S, wrong with at most the given probability. */
finding search_complement(const transform *t, size_t width, double limit, double probability,
                          locked *l) PER_TYPE(search_complement);

/* definite.c: the same for an end of the spectrum, by preconditioned conjugate gradients. UNDECIDED
 * means that the preconditioner is unfit, unless the effort says otherwise. After SOME_OUTSIDE,
 * `witness` holds a vector that is better than the limit. */
finding test_definiteness(const preconditioner *helper, const locked *l, double probability,
                          certificate *proof, scalar *witness) PER_TYPE(test_definiteness);

/* inertia.c: by counting, which is a proof. */
typedef struct {
    double point;
    size_t below;
} census;
/* The census spares a factorization if it was taken at an end of the arc. */
finding count_missing(inverse *inv, const locked *l, arc span, census known)
    PER_TYPE(count_missing);
/* The same, given the number of eigenvalues in the arc. */
finding compare_count(const locked *l, arc span, size_t count) PER_TYPE(compare_count);

#endif
