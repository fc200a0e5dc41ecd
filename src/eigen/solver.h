/* The state of one solve, and what the files of the solver offer each other.
 *
 * A and B are the scaled matrices of matrix.h, and eigenvalues are in their units. Iteration runs
 * on an operator S, self-adjoint in B's inner product, whose eigenvalue theta stands for lambda:
 * A itself, B^-1 A or (A - shift B)^-1 B, the first two perhaps under a polynomial filter. */
#ifndef HOUSE_EIGEN_SOLVER_H
#define HOUSE_EIGEN_SOLVER_H

#include "eigen/request.h"
#include "matrix/pencil.h"
#include "ortho/space.h"

typedef enum { PLAIN, MASS_INVERSE, SHIFT_INVERT } transform;

/* T_degree((lambda - center) / radius). The degree is odd, which keeps the order of everything
 * outside the damped interval. Degree 1 is no filter. */
typedef struct {
    size_t degree;
    double center, radius;
    double cut, bar;   /* the key where the damped interval begins, and the last one clear of it */
    bool deflate_each; /* the locked span is too far from invariant to skip any degree */
} filter;

typedef struct {
    double value;
    double residual, error;     /* set by measuring */
    double length, mass_length; /* |x| and |B x| */
} pair;

/* An eigenvalue's place in an order of preference; see key_of. */
typedef struct {
    double key, value;
    size_t index;
} ranked;

/* Ritz pairs of S just short of the wanted ones, which shorten the completeness check. Their
 * vectors follow those of the pairs, and they last until those or S change. */
enum { MOST_GUARDS = 24 };
typedef struct {
    size_t count;
    double theta[MOST_GUARDS], residual[MOST_GUARDS];
} guards;

/* The vectors that are deflated: first the known ones, then the pairs found. */
typedef struct {
    space span; /* of B times the vectors */
    size_t known_rank;
    double leak; /* about how much of S's image of the known span lies outside it */

    size_t count, measured, capacity;
    pair *pairs;
    ranked *order;
    scalar *vectors; /* of the pairs */
    guards guards;

    /* With B: a B-orthonormal basis of the known span, which `vectors` follows, and the triangular
     * R of B [known, vectors] = Q1 R. */
    scalar *known, *r;
    scalar *work;
} locked;

/* What solving with A - shift B, or with B, needs. */
typedef struct {
    matrix given; /* the user's inverse */
    double given_scale;
    pencil factors;
    real *mass_diagonal;
    /* The inverse within the complement of the known span: K^-1 Q1, and LU of Q1^H K^-1 Q1. */
    scalar *border, *border_lu;
    void *border_pivots;
    size_t count;
} inverse;

typedef struct {
    house_run *run;
    const request *asked;
    const house_options *options;
    size_t n; /* local rows */
    size_t k;
    house_method method;
    bool has_mass;

    matrix a, b;
    double norm, mass_norm; /* never above the true ones */
    double low, high;       /* estimated bounds on the spectrum */

    house_which which; /* under SHIFT_INVERT always HOUSE_NEAREST, to the target */
    transform transform;
    double target, shift;
    double lower, upper; /* of an interval, widened by rounding */
    inverse inverse;
    filter filter;
    size_t widenings;

    locked locked;
    scalar *starts;
    size_t start_count;

    size_t width;      /* of a block */
    double strictness; /* the share of the tolerance that iteration aims at */
    double best_key;   /* of any Ritz value so far */
    size_t shift_moves, refinements, checks, false_alarms;
    double last_excess;
    double last_limit, newest_key; /* of the last check, and of the pairs locked since */
    bool complete, proved, checking;
    bool exhaustive; /* span the whole complement rather than restart */

    double work, work_left, patience; /* in modelled cycles */
    bool gave_up;                     /* a direct method has become the cheaper way */
    house_status stop;                /* the budget is spent, or the user cancelled */
    uint64_t draws;

    scalar *basis; /* shared by the stages, which never overlap */
    size_t basis_columns;
    scalar *temporary; /* blocks for the innermost calls; see `temporary` */
} solver;

typedef enum { FOR_MASS, FOR_PRODUCT, FOR_FILTER, FOR_TERM, FOR_SOLVE } temporary_use;
enum { TEMPORARY_BLOCKS = FOR_SOLVE + 1 };

static inline scalar *temporary(const solver *s, temporary_use use) {
    return s->temporary + (size_t)use * BLOCK * s->n;
}

static inline bool running(const solver *s) { return !s->run->status && !s->stop && !s->gave_up; }

static inline size_t free_dimension(const solver *s) {
    return s->run->total_rows - s->locked.span.rank;
}

static inline bool is_costly(const solver *s) { return s->a.source.flags & HOUSE_COSTLY; }

/* Where a block's extra products are not repaid, or the method has no use for one. */
static inline bool takes_one_vector(const solver *s) {
    return (is_costly(s) && !(s->a.source.flags & HOUSE_BLOCKED)) || s->options->inverse ||
           s->method == HOUSE_METHOD_POWER;
}

static inline space known_span(const solver *s) {
    space known = s->locked.span;
    known.rank = s->locked.known_rank;
    return known;
}

static inline bool is_filtered(const solver *s) { return s->filter.degree > 1; }

/* The smaller its key, the more an eigenvalue is wanted. */
static inline double key_of(const solver *s, double value) {
    return s->which == HOUSE_LARGEST     ? -value
           : s->which == HOUSE_MAGNITUDE ? -fabs(value)
           : s->which == HOUSE_NEAREST   ? fabs(value - s->target)
                                         : value;
}

/* From the user's eigenvalues to ours. */
static inline double to_scaled(const solver *s, double value) {
    return ldexp(value, ilogb(s->a.scale) - ilogb(s->b.scale));
}

/* problem.c */
bool open_problem(solver *s) PER_TYPE(open_problem);
scalar *reserve_basis(solver *s, size_t columns) PER_TYPE(reserve_basis);
/* Replaces the starting vectors by room for this many. */
scalar *reserve_starts(solver *s, size_t count) PER_TYPE(reserve_starts);
void draw_random(solver *s, size_t count, scalar *x) PER_TYPE(draw_random);
/* Uses up to `most` starting vectors for a block, and fills the rest of it at random. */
void draw_start(solver *s, size_t most, size_t width, scalar *x) PER_TYPE(draw_start);

/* plan.c */
void choose_method(solver *s) PER_TYPE(choose_method);
/* Reports progress, and returns whether iteration should go on. */
bool keep_going(solver *s) PER_TYPE(keep_going);
/* After a method has ended: returns whether another one is now to run. */
bool change_method(solver *s) PER_TYPE(change_method);
size_t basis_limit(const solver *s) PER_TYPE(basis_limit);
/* In cycles per row and vector, for a basis of this size. */
double orthogonalising_cost(const solver *s, size_t size) PER_TYPE(orthogonalising_cost);
double transform_cost(const solver *s) PER_TYPE(transform_cost);
static inline double projected_cost(size_t size) {
    return (250 + 2 * (double)size) * (double)size * (double)size * (IS_COMPLEX ? 2 : 1);
}

/* tolerance.c */
void note_norm(double *norm, double ritz_value) PER_TYPE(note_norm);
double spectral_scale(const solver *s, double value) PER_TYPE(spectral_scale);
double value_tolerance(const solver *s, double value) PER_TYPE(value_tolerance);
/* A measured pair's residual over what the tolerance allows. */
double excess_of(const solver *s, const pair *p) PER_TYPE(excess_of);
/* The residual against A that iteration aims at, and the one against S that ensures it. */
double aimed_residual(const solver *s, double value) PER_TYPE(aimed_residual);
double allowed_residual(const solver *s, double theta) PER_TYPE(allowed_residual);
/* By how much an eigenvalue has to beat this pair to count as more wanted. */
double margin_of(const solver *s, const pair *p) PER_TYPE(margin_of);
void sort_ranked(size_t count, ranked *list) PER_TYPE(sort_ranked);

/* transform.c: for at most BLOCK vectors */
typedef void block_operator(solver *s, size_t count, const scalar *x, scalar *y);
block_operator apply_transform PER_TYPE(apply_transform); /* S without its filter */
block_operator apply_inverse PER_TYPE(apply_inverse);
/* B x, which lasts until the next call, or x itself. */
const scalar *weigh(solver *s, size_t count, const scalar *x) PER_TYPE(weigh);
double value_of(const solver *s, double theta) PER_TYPE(value_of);

/* filter.c */
block_operator apply_operator PER_TYPE(apply_operator); /* S */
double filter_at(const filter *f, double value) PER_TYPE(filter_at);
double filter_inverse(const filter *f, double theta) PER_TYPE(filter_inverse);
/* Keys of the spectrum's wanted end, the last wanted value and the cut-off. */
typedef struct {
    double first, last, cut;
} landmarks;
filter design_filter(const solver *s, landmarks at, double most_degree) PER_TYPE(design_filter);
bool filter_may_pay(const solver *s) PER_TYPE(filter_may_pay);
/* Given the keys of the first and last pairs still sought. Returns whether the filter changed. */
bool steepen_filter(solver *s, double first, double last) PER_TYPE(steepen_filter);

/* survey.c */
void estimate_norms(solver *s) PER_TYPE(estimate_norms);
void bound_spectrum(solver *s) PER_TYPE(bound_spectrum);
void choose_filter(solver *s) PER_TYPE(choose_filter);

/* deflate.c */
bool deflate_known(solver *s) PER_TYPE(deflate_known);
void measure_leak(solver *s) PER_TYPE(measure_leak);
/* Projects at most BLOCK vectors onto the complement. Adds the squares removed, if asked. */
void deflate(solver *s, size_t count, scalar *x, double *removed) PER_TYPE(deflate);
/* Takes the known span, times B, out of at most BLOCK residuals. */
void strip_known(solver *s, size_t count, scalar *r) PER_TYPE(strip_known);
/* Room for this many more pairs: returns where their vectors go. Their values follow the pairs. */
scalar *reserve_pairs(solver *s, size_t more) PER_TYPE(reserve_pairs);
/* Deflates the pairs just written. `afresh` orthonormalises them first. */
void lock_pairs(solver *s, size_t count, bool afresh) PER_TYPE(lock_pairs);
void unlock_all(solver *s) PER_TYPE(unlock_all);
void rank_pairs(solver *s) PER_TYPE(rank_pairs);

/* verify.c */
void measure_pairs(solver *s) PER_TYPE(measure_pairs);
void ensure_orthonormal(solver *s) PER_TYPE(ensure_orthonormal);
/* Returns false if pairs were unlocked, to be found again more accurately. */
bool verify_pairs(solver *s) PER_TYPE(verify_pairs);

/* lanczos.c and power.c: one run from one start, which locks what it finds */
void lanczos_search(solver *s) PER_TYPE(lanczos_search);
void power_search(solver *s) PER_TYPE(power_search);

/* check.c: sets s->complete */
void check_completeness(solver *s) PER_TYPE(check_completeness);

/* dense.c */
void solve_dense(solver *s) PER_TYPE(solve_dense);

/* shift.c */
const house_factorizer *factorizer_for(const solver *s) PER_TYPE(factorizer_for);
bool open_factors(solver *s) PER_TYPE(open_factors);
void invert_near_target(solver *s) PER_TYPE(invert_near_target);
void invert_in_interval(solver *s) PER_TYPE(invert_in_interval);
void invert_beyond_end(solver *s) PER_TYPE(invert_beyond_end);
/* A theta this many times another shows a shift too close to an eigenvalue. */
static inline double singular_ratio(void) { return pow(EPSILON, -0.375); }
/* To this distance from the target, which stays. */
void move_shift(solver *s, double distance) PER_TYPE(move_shift);
/* Moves the shift a small part of the way to a key, if it is ours to move. */
bool leave_eigenvalue(solver *s, double key) PER_TYPE(leave_eigenvalue);
void widen_interval(solver *s) PER_TYPE(widen_interval);

/* border.c. Returns how many of A - shift B's negative eigenvalues belong to the known span. */
size_t prepare_border(solver *s) PER_TYPE(prepare_border);
void apply_border(solver *s, size_t count, scalar *y) PER_TYPE(apply_border);
block_operator solve_unbordered PER_TYPE(solve_unbordered);

/* mass.c */
bool check_mass(solver *s) PER_TYPE(check_mass);
/* Whether x^H B x is rounding error beside x^H x. Fails the run if it is truly negative. */
bool is_massless(solver *s, double weighted, double square) PER_TYPE(is_massless);
/* For when no vector with mass is left before k pairs are found. */
bool refuse_count(solver *s) PER_TYPE(refuse_count);
void invert_mass(solver *s) PER_TYPE(invert_mass);
block_operator solve_mass_iteratively PER_TYPE(solve_mass_iteratively);

/* purify.c: the greatest length of at most BLOCK vectors, where a singular B may be letting them
 * swell; otherwise 0. Unit vectors this much longer than at the start are in need of purifying. */
double bulk_of(solver *s, size_t count, const scalar *x) PER_TYPE(bulk_of);
enum { SWOLLEN = 100 };

/* result.c */
void write_result(solver *s, house_result *result) PER_TYPE(write_result);

#endif
