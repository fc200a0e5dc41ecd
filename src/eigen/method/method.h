/* The methods. Each makes one run, locks the pairs that it finds, and says why it stopped. None of
 * them changes the transform, or decides what is to run next. */
#ifndef HOUSE_EIGEN_METHOD_H
#define HOUSE_EIGEN_METHOD_H

#include "eigen/transform/preconditioner.h"
#include "eigen/transform/transform.h"

/* Guesses at the vectors. A run uses them up, and may leave better ones. */
typedef struct {
    scalar *vectors;
    size_t count;
} starts;

/* Fewer than k pairs will do, once `count` of them lie in the span. A count of 0 is no quota. */
typedef struct {
    arc span;
    size_t count;
} quota;

typedef struct {
    size_t k; /* the pairs wanted, those already locked included; the goal is the locked pairs' */
    size_t width, basis_limit;
    double strictness;  /* the share of the tolerances to aim at */
    double low, high;   /* estimated bounds on the spectrum, for power iteration */
    size_t patience;    /* the restarts without a new pair that count as a stall; 0 for no limit */
    size_t most_degree; /* of a filter under Davidson's method */
    quota quota;
    bool exhaustive; /* span the whole complement rather than restart */
    bool guard;      /* a check follows, which guards would shorten */
} task;

typedef enum {
    FOUND,      /* what was needed, or all of it that the transform shows */
    DROWNED,    /* the rest is lost in the rounding of the pairs just locked */
    STALLED,    /* restarts are gaining little; the best vectors are now the starts */
    NO_ROOM,    /* the complement has too few vectors with mass for a block */
    MISLED,     /* the preconditioner is not definite */
    INTERRUPTED /* see the effort */
} stop_reason;

typedef struct {
    stop_reason reason;
    double first, last; /* the values of the best and the last Ritz pairs still sought */
    double frontier;    /* the key of the best Ritz value left unlocked, or NaN */
    double spread;      /* the largest |value| met outside the locked pairs, without a shift */
    bool proved;        /* no key below the frontier is missing */
} outcome;

#define NO_OUTCOME ((outcome){.reason = INTERRUPTED, .first = NAN, .last = NAN, .frontier = NAN})

outcome lanczos_search(const transform *t, const task *job, starts *guesses, locked *l)
    PER_TYPE(lanczos_search);
outcome power_search(const transform *t, const task *job, starts *guesses, locked *l)
    PER_TYPE(power_search);
/* For an end of the spectrum. A filter in the transform takes the preconditioner's place. */
outcome davidson_search(const transform *t, const preconditioner *helper, const task *job,
                        starts *guesses, locked *l) PER_TYPE(davidson_search);
/* Finds the k best pairs, or with a range all that may lie in it. Values that rounding cannot tell
 * from the best point of a one-sided goal are put on its side, by moving that point. */
outcome dense_search(size_t k, const arc *range, locked *l) PER_TYPE(dense_search);

/* starts.c */
/* Replaces the starting vectors by room for this many. */
scalar *reserve_starts(const problem *p, starts *guesses, size_t count) PER_TYPE(reserve_starts);
/* Uses up to `most` starting vectors for a block, and fills the rest of it at random. */
void draw_start(const transform *t, starts *guesses, size_t most, size_t width, scalar *x)
    PER_TYPE(draw_start);

/* aim.c */
/* Where a Ritz value lies among the others. */
typedef struct {
    double value;
    double gap;    /* to the best one that is not needed; 0 if unknown */
    double spread; /* the largest |value| of it and those less wanted */
} setting;
/* The residual against A, in units of the values, at which a pair is likely to pass its checks. */
double aimed_residual(const transform *t, const task *job, setting at) PER_TYPE(aimed_residual);
/* How many of these Ritz values, in order, belong among the k best. At least one does. */
size_t count_needed(const locked *l, const task *job, size_t size, const ranked *order)
    PER_TYPE(count_needed);
/* How many pairs a quota still lacks. */
size_t count_lacking(const locked *l, quota q) PER_TYPE(count_lacking);

/* The modelled cycles of solving a projected problem, and of the dense method. */
static inline double projected_cost(size_t size) {
    return (250 + 2 * (double)size) * (double)size * (double)size * (IS_COMPLEX ? 2 : 1);
}
/* Of a Davidson step without its products, per row and vector. */
static inline double davidson_cost(size_t size, size_t width) {
    return 2 * orthogonalising_cost(size, width);
}
static inline double dense_cost(const problem *p) {
    const double n = total_rows(p);
    return (0.17 * n + 450) * n * n * (p->has_mass ? 2 : 1);
}

#endif
