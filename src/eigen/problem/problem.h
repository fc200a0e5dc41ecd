/* The pencil A x = lambda B x, its scales, and how accurately it is to be solved.
 *
 * A and B are the scaled matrices of matrix.h, and eigenvalues are in their units. A problem does
 * not change once it is open; only the counts and the work space that it points to do. */
#ifndef HOUSE_EIGEN_PROBLEM_H
#define HOUSE_EIGEN_PROBLEM_H

#include "eigen/problem/effort.h"
#include "eigen/problem/goal.h"
#include "matrix/pencil.h"

/* The most vectors that `weigh` takes. */
enum { WIDE = 4 * BLOCK };

typedef struct {
    scalar *basis; /* shared by the stages, which never overlap */
    size_t basis_columns;
    scalar *blocks; /* see `temporary` */
} workspace;

typedef struct {
    house_run *run;
    effort *effort;
    workspace *work;
    const house_options *options;
    size_t n; /* local rows */

    matrix a, b;
    bool has_mass;
    bool reciprocal;        /* for buckling: A and B have changed places */
    const double *diagonal; /* of A, if it is known */

    double mass_norm; /* never above the true one */
    /* Bounds on the spectrum of B once its diagonal is scaled to 1. The floor is 0 where B may be
     * singular. */
    double mass_floor, mass_ceiling;
    size_t massless_rows;

    /* The least and greatest that a row of A has of size per mass. */
    double least_ratio, greatest_ratio;
} problem;

/* A block of vectors for each use, so that callers and callees do not collide. */
typedef enum { FOR_PRODUCT, FOR_FILTER, FOR_TERM, FOR_SOLVE, FOR_REFINING, FOR_MASS } temporary_use;

static inline scalar *temporary(const problem *p, temporary_use use) {
    return p->work->blocks + (size_t)use * BLOCK * p->n;
}

static inline double total_rows(const problem *p) { return (double)p->run->total_rows; }
static inline bool is_costly(const problem *p) { return p->a.source.flags & HOUSE_COSTLY; }
static inline bool is_relative(const problem *p) { return p->options->flags & HOUSE_RELATIVE; }
static inline bool may_be_massless(const problem *p) { return p->has_mass && p->mass_floor == 0; }

/* B's diagonal, or what stands for it. */
static inline double mass_of_row(const problem *p, size_t i) {
    return !p->b.diagonal ? p->mass_norm : p->b.diagonal[i] > 0 ? p->b.diagonal[i] : 0;
}

/* From the user's units to ours, for the pencil as it is solved, and back. */
static inline double to_scaled(const problem *p, double value) {
    return ldexp(value, ilogb(p->a.scale) - ilogb(p->b.scale));
}
static inline double to_user(const problem *p, double value) {
    return ldexp(value, ilogb(p->b.scale) - ilogb(p->a.scale));
}

/* The counts and the work space are the caller's, zeroed. */
bool open_problem(const request *asked, effort *e, workspace *work, problem *p)
    PER_TYPE(open_problem);

/* Makes the estimate of |A| good to a factor of 2, for methods that do not see it on their way. */
void estimate_norm(const problem *p) PER_TYPE(estimate_norm);

/* products.c */
scalar *reserve_basis(const problem *p, size_t columns) PER_TYPE(reserve_basis);
void release_basis(const problem *p) PER_TYPE(release_basis);
void multiply(const problem *p, size_t count, const scalar *x, scalar *y) PER_TYPE(multiply);
/* B x, which lasts until the next call, or x itself. */
const scalar *weigh(const problem *p, size_t count, const scalar *x) PER_TYPE(weigh);
/* Multiplies each row by its mass to the power halves / 2, for halves from -2 to 2. A negative
 * power leaves a row without mass as it is. */
void scale_by_mass(const problem *p, int halves, size_t count, const scalar *x, scalar *y)
    PER_TYPE(scale_by_mass);
/* 2-norms of any magnitude, for at most BLOCK vectors. */
bool measure_lengths(const problem *p, size_t count, const scalar *x, double *lengths)
    PER_TYPE(measure_lengths);
/* The greatest of them, where a singular B may be letting vectors swell unseen; otherwise 0. Unit
 * vectors this much longer than at the start are in need of purifying. */
double bulk_of(const problem *p, size_t count, const scalar *x) PER_TYPE(bulk_of);
enum { SWOLLEN = 100 };
/* Whether this process's share of a solution is finite, with room to spare. */
bool is_in_range(const problem *p, const scalar *x) PER_TYPE(is_in_range);
uint64_t draw_key(const problem *p) PER_TYPE(draw_key);
void draw_random(const problem *p, size_t count, scalar *x) PER_TYPE(draw_random);

/* accuracy.c: what the tolerances mean */
void note_norm(const problem *p, double rayleigh_quotient) PER_TYPE(note_norm);
/* What the tolerance is relative to, and the residual that it allows, in units of the values. */
double spectral_scale(const problem *p, double value) PER_TYPE(spectral_scale);
double residual_tolerance(const problem *p, double value) PER_TYPE(residual_tolerance);
/* |x|^H (|A| + |value| |B|) |x|: rounding the entries moves x's value by up to EPSILON times this.
 * The bound is far cheaper, and is all there is for a callback. */
double sensitivity(const problem *p, double value, const scalar *x) PER_TYPE(sensitivity);
double sensitivity_bound(const problem *p, double value, const scalar *x)
    PER_TYPE(sensitivity_bound);
/* These two take x^H B x = 1 and |x|, and leave out entries so faint that they may be noise, which
 * in a huge row would excuse any error. The first is the bound again. The second is how near to
 * zero a value of x has to be to count as zero. */
double sensitivity_of_bulk(const problem *p, double value, const scalar *x, double length)
    PER_TYPE(sensitivity_of_bulk);
double zero_level(const problem *p, const scalar *x, double length) PER_TYPE(zero_level);

/* mass.c */
bool check_mass(problem *p) PER_TYPE(check_mass);
/* Whether x^H B x, given as `weighted`, is rounding error. A negative one fails the run. */
bool is_massless(const problem *p, const scalar *x, double weighted) PER_TYPE(is_massless);
bool refuse_mass(const problem *p, const char *why) PER_TYPE(refuse_mass);

/* factoring.c */
/* Whether A - shift B can be factored; NULL then stands for the library's own method. */
bool find_factorizer(const problem *p, const house_factorizer **found) PER_TYPE(find_factorizer);
ldl_settings factoring_settings(const problem *p) PER_TYPE(factoring_settings);
/* What factoring a matrix of this pattern would take, for the price of a product or two. */
ldl_forecast guess_factoring(const problem *p, const matrix *m) PER_TYPE(guess_factoring);
/* Fails the run, unless the factorization was only cancelled. */
bool refuse_factoring(const problem *p, house_status status) PER_TYPE(refuse_factoring);

/* The cycles that a modelled second of ldl.h stands for, on the two cores that it assumes. */
#define CYCLES_PER_SECOND 6e9

static inline double factoring_cycles(ldl_forecast f) {
    return (f.analysis_seconds + f.factor_seconds) * CYCLES_PER_SECOND;
}

#endif
