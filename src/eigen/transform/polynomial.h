/* A preconditioner that a stored sparse matrix makes for itself: T = W q(W (A - shift) W) W.
 *
 * The diagonal W gives all rows one size, so the number of products goes as the root of a typical
 * row's size where a filter's goes as the root of the largest. rough.h has q. */
#ifndef HOUSE_EIGEN_POLYNOMIAL_H
#define HOUSE_EIGEN_POLYNOMIAL_H

#include "eigen/problem/problem.h"
#include "matrix/rough.h"

typedef struct {
    const rough_inverse *inverse;
    double *weights;
    narrow_scalar *block;
    double lowest;
    size_t degree;
} polynomial;

/* The shift needs a diagonal entry in every row that is not empty. */
bool has_polynomial(const problem *p) PER_TYPE(has_polynomial);

/* The mean of Gershgorin's discs of a stored matrix, in shares of the width of all together. */
typedef struct {
    double reach; /* from the wanted end to the disc's far side */
    double diameter;
} mean_disc;
mean_disc discs_of(const problem *p, int side) PER_TYPE(discs_of);

/* For values from about `first` to `gap` further in, and a method that spends `overhead` cycles
 * for each row of each vector that it preconditions. */
bool open_polynomial(const problem *p, int side, double first, double gap, double overhead,
                     polynomial *q) PER_TYPE(open_polynomial);

/* W = T R, for at most BLOCK vectors. Returns false, with W = 0, if it meets values far beyond
 * `first`, on which q grows without bound. */
bool apply_polynomial(const problem *p, const polynomial *q, size_t count, const scalar *r,
                      scalar *w) PER_TYPE(apply_polynomial);

/* The modelled cycles of one of its products, per row and vector. */
static inline double narrow_cost(const problem *p) { return p->a.cost * (IS_SINGLE ? 1 : 0.6); }

#endif
