/* What is deflated: the known vectors, and the pairs found so far.
 *
 * Known vectors may have any lengths and angles, and go into a Householder space. The pairs are
 * orthonormal already, and are projected out as they are: a reflector would put an error of EPSILON
 * into its pivot row, where a graded vector may have an entry of 1e-30. With a mass matrix the
 * known span gets such a basis too, since the inner product is B's. */
#ifndef HOUSE_EIGEN_LOCKED_H
#define HOUSE_EIGEN_LOCKED_H

#include "eigen/problem/problem.h"
#include "ortho/space.h"

/* Errors and their parts are in units of the values. check/ fills them in. */
typedef struct {
    double value;
    double shift;  /* of the inverse that found it, or NaN */
    int reserved;  /* by how many earlier goals of the same solve; it then leads all others */
    bool outlier;  /* deflated only because it is large */
    size_t serial; /* in the order of locking */

    /* What the method itself vouches for: an eigenvalue within `radius` of `estimate`. */
    double estimate, radius;

    bool measured;
    double residual, length, mass_length; /* |A x - value B x|, |x| and |B x| */
    double allowed;                       /* the error that the promise allows */
    double rounding;                      /* in evaluating the value */
    double whole;                         /* what the whole residual may move the value by */

    /* A vague pair's sharp rows may confirm it as a true vector, or leave a residual. */
    bool confirmed;
    double misfit;

    /* Once the residual is taken apart, along the pairs with serials below `seen` and the rest. */
    size_t seen;
    double inside;   /* the error along those pairs */
    double coupling; /* to the rest */
    double reach;    /* the distance beyond which a gap no longer helps */
    double stiff;    /* the error along vectors of far larger values */
    double yield;    /* r^H T r for a preconditioner T, or infinity */
    double error;
} pair;

/* Ritz pairs just short of the wanted ones, which shorten the completeness check. Their vectors
 * follow those of the pairs, and they last until those or the transform change. Davidson's have
 * their values for thetas, and no residuals. */
enum { MOST_GUARDS = 24 };
typedef struct {
    size_t count;
    double theta[MOST_GUARDS], residual[MOST_GUARDS];
} guards;

typedef struct {
    const problem *problem;
    space known;     /* of B times the known vectors */
    scalar *columns; /* with B, a basis of the known span; then the pairs' vectors */
    scalar *vectors; /* of the pairs */
    scalar *work;

    size_t count, capacity, serials;
    pair *pairs;
    goal goal;
    ranked *order;
    size_t outliers;
    guards guards;

    /* Projection leaves out the first `dormant` pairs, which lie far from the shift, and takes in
     * `guarding` guards. */
    size_t dormant, guarding;
} locked;

static inline size_t free_dimension(const locked *l) {
    return l->problem->run->total_rows - l->known.rank - l->count;
}

static inline size_t found_count(const locked *l) { return l->count - l->outliers; }

static inline pair *ranked_pair(const locked *l, size_t place) {
    return &l->pairs[l->order[place].index];
}

static inline scalar *vector_of(const locked *l, const pair *p) {
    return l->vectors + (size_t)(p - l->pairs) * l->problem->n;
}

/* Deflates the known vectors, and makes room for about k pairs. */
bool open_locked(const problem *p, size_t k, locked *l) PER_TYPE(open_locked);

/* Room for this many more pairs: returns where their vectors go. Their values follow the pairs. */
scalar *reserve_pairs(locked *l, size_t more) PER_TYPE(reserve_pairs);

static inline pair new_pair(double value, double shift) {
    return (pair){
        .value = value, .shift = shift, .estimate = value, .radius = INFINITY, .error = INFINITY};
}

/* The parts of a residual hold only as long as the other pairs stay. */
static inline void forget_parts(pair *x) {
    x->seen = 0;
    x->coupling = x->whole;
    x->reach = x->yield = INFINITY;
    x->inside = x->stiff = 0;
}

static inline void forget_all_parts(locked *l) {
    for (size_t j = 0; j < l->count; j++)
        forget_parts(&l->pairs[j]);
}

/* Takes in the pairs just written, as they are or after orthonormalising them, which drops any that
 * add nothing. */
void take_pairs(locked *l, size_t count) PER_TYPE(take_pairs);
void lock_pairs(locked *l, size_t count) PER_TYPE(lock_pairs);

/* Removes the pairs whose values have been set to NaN. */
void drop_marked(locked *l) PER_TYPE(drop_marked);
/* Sets all pairs aside for the time of another goal (1), or takes that back (-1). */
void reserve_locked(locked *l, int change) PER_TYPE(reserve_locked);
void unlock_unreserved(locked *l) PER_TYPE(unlock_unreserved);
void rank_pairs(locked *l) PER_TYPE(rank_pairs);

/* project.c: for at most BLOCK vectors */
/* Onto the complement, in B's inner product. */
void deflate(const locked *l, size_t count, scalar *x) PER_TYPE(deflate);
/* The adjoint of that, for residuals. If `along` is given it gets the part along each pair. */
void deflate_dual(const locked *l, size_t count, scalar *r, scalar *along) PER_TYPE(deflate_dual);
/* Takes the known span, times B, out of residuals at right angles. Adds the squares removed. */
void strip_known(const locked *l, size_t count, scalar *r, double *removed) PER_TYPE(strip_known);
/* A basis W of B times the known span: some of its columns, and W^H x, which lasts until the next
 * call. */
void known_duals(const locked *l, size_t first, size_t count, scalar *w) PER_TYPE(known_duals);
scalar *known_coordinates(const locked *l, size_t count, const scalar *x)
    PER_TYPE(known_coordinates);

static inline size_t known_columns(const locked *l) {
    return l->problem->has_mass ? l->known.rank : 0;
}

/* A view that projects out the known span and none of the pairs. */
static inline locked without_pairs(const locked *l) {
    return (locked){
        .problem = l->problem, .known = l->known, .columns = l->columns, .work = l->work};
}

/* The columns that projection takes out. */
static inline const scalar *active_columns(const locked *l, size_t *count) {
    const size_t known = known_columns(l);
    const size_t first = known > 0 ? 0 : l->dormant;
    *count = known + l->count + l->guarding - first;
    return l->columns + first * l->problem->n;
}

#endif
