/* A call of house_eigs, held together with what is needed to judge its result. */
#ifndef HOUSE_TESTS_PROBLEM_H
#define HOUSE_TESTS_PROBLEM_H

#include "cases.h"
#include "form.h"

#include <houseig/eigen.h>

typedef struct {
    matrix a, mass; /* mass.n is 0 where there is none */
    block known;
    size_t known_rank;

    house_operator *op;
    size_t k;
    house_which which;
    house_options options;
} problem;

typedef enum { NO_KNOWN, EXACT, INEXACT, ARBITRARY, DEPENDENT, KNOWN_KINDS } known_kind;

problem pose(matrix a, form shape, size_t k, house_which which, house_method method);
void set_mass(problem *p, matrix mass, form shape);
void set_start(problem *p, block start);
/* Beside a closed form, these have to be the most wanted eigenvectors. */
void set_known(problem *p, block known, size_t rank);
/* EXACT gives the most wanted eigenvectors, skewed; INEXACT disturbs them in the fourth digit. */
void choose_known(problem *p, known_kind kind, size_t rank);
/* Supplies the inverse of A - shift B for HOUSE_NEAREST, and otherwise that of B. */
void set_inverse(problem *p, form shape);

/* For tables too large to run four times over: each row takes the next scalar type. */
static inline house_scalar in_turn(size_t row) { return row % SCALARS; }

/* The result lives until release_scratch. A solve that stalls with no budget set is cancelled. */
house_result *solve(const problem *p);
block vectors_of(const house_result *result);
bool same_bits(const house_result *x, const house_result *y);

/* Solves, and fails the test unless the status is as given and the judge has no complaint. */
house_result *expect(const problem *p, house_status status);
house_result *expect_either(const problem *p, house_status status, house_status other);
const char *describe(const problem *p);

/* For what the judge cannot rank or resolve: success, with the k values as given, each to a share
 * of itself, and with vectors that belong to them. */
house_result *expect_values(const problem *p, const double *values, double share);
/* The eigenvalues of a matrix, or of a pencil if mass.n is not 0, ascending. */
double *ascending_values(matrix a, matrix mass);

/* The truth, from LAPACK or a closed form. */
typedef struct {
    size_t count;
    double *values; /* the finite ones in the known span's complement, most wanted first */
    double norm, mass_norm;
    double least_mass; /* B's least eigenvalue, or 0 where B is singular and A has to be definite */
    block span;        /* an orthonormal basis of B times the known span */
} reference;

reference reference_of(const problem *p);
/* All eigenvectors of the undeflated problem, most wanted first. */
block wanted_vectors(const problem *p);
/* Larger for a more wanted value. */
double desire(const problem *p, double value);

/* Holds a result to every promise that eigen.h makes for its status, trusting none of its figures.
 * Returns NULL, or the first promise broken. */
const char *judge(const problem *p, const house_result *result);

/* Formats into scratch memory. */
__attribute__((format(printf, 1, 2))) const char *text(const char *format, ...);

#endif
