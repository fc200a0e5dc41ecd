/* The state of one truncated SVD. All of it is in terms of the tall matrix B of tall.h. */
#ifndef HOUSE_SVD_SVD_H
#define HOUSE_SVD_SVD_H

#include "ortho/space.h"
#include "svd/request.h"
#include "svd/tall.h"

typedef struct {
    double value;
    double left_residual, right_residual; /* |B v - s u| and |B^H u - s v| */
} triplet;

typedef struct {
    house_run *run;
    const svd_request *asked;
    tall b;

    /* The user's known vectors lie on B's right, or on its left if it was turned. The space of the
     * other side is empty. */
    space known_left, known_right;

    size_t count;  /* of the triplets in hand, most wanted first */
    size_t locked; /* the leading ones that are final, and deflated */
    size_t capacity;
    size_t guesses; /* vectors v to start from, after the locked ones */
    triplet *triplets;
    scalar *u;

    /* v and w follow a basis of known_right, which is where `basis` and `dual` begin. With
     * w = B^H u / s, B (I - v w^H) = (I - u u^H) B: one projection on the short side deflates a
     * triplet on both. */
    scalar *basis, *v, *dual, *w;

    double norm;     /* of B, from below */
    double rounding; /* the error of a product with a unit vector, over the norm */
    size_t searches;
    house_status stop; /* why the search ended early */
    bool complete, proved;
} svd;

static inline size_t free_order(const svd *s) { return s->b.n - s->known_right.rank; }
static inline size_t deflated_count(const svd *s) { return s->known_right.rank + s->locked; }

static inline size_t products_left(const svd *s) {
    const size_t most = s->asked->options.max_products;
    return most - smaller(products_of(&s->b), most);
}

static inline uint64_t random_key(const svd *s) {
    return scramble(s->asked->options.seed) + s->searches;
}

/* The error of a product with a unit vector. Even a zero matrix needs a scale to search on. */
static inline double noise_of(const svd *s) {
    const double size = fmax(s->norm, s->b.hidden_norm);
    return s->rounding * (size > 0 ? size : 1);
}

/* extract.c */

/* Takes the known span out of vectors of this length. */
void strip_span(house_run *run, const space *known, size_t rows, size_t count, scalar *x)
    PER_TYPE(strip_span);

/* Makes room for this many triplets, and drops those in hand. */
bool reserve_triplets(svd *s, size_t count) PER_TYPE(reserve_triplets);

/* The k most wanted triplets of B on the span of the first `count` vectors v, with residuals. */
bool extract_triplets(svd *s, size_t count) PER_TYPE(extract_triplets);

/* The same on all that is not known: a direct method. */
bool extract_from_all(svd *s) PER_TYPE(extract_from_all);

/* Recomputes the residuals, and w. */
void measure_triplets(svd *s) PER_TYPE(measure_triplets);

/* search.c */

/* How many vectors to search for, and how closely: to residuals of at most tolerance (s^2 + shift).
 */
typedef struct {
    size_t count;
    double shift, tolerance;
    size_t max_products;
} goal;

/* For the next search on B's right. */
house_options search_options(svd *s, goal aim) PER_TYPE(search_options);

/* The result is yours to free, and NULL if the run has failed. */
house_result *run_search(svd *s, const house_operator *a, size_t k, const house_options *options)
    PER_TYPE(run_search);

/* null.c: replaces the left vectors of the first `zeros` triplets. */
void find_left_null_vectors(svd *s, size_t zeros) PER_TYPE(find_left_null_vectors);

/* gram.c: G = B^H B with the known vectors and the locked triplets deflated. */

typedef struct {
    svd *s;
    bool deflated;
    double unit, shift; /* the eigensolver sees (G + shift) / unit */
    scalar *formed;     /* G's lower triangle, where that is cheaper than passes over B */
    scalar *short_block, *long_block, *weights;
} gram;

bool gram_open(svd *s, bool deflated, gram *g) PER_TYPE(gram_open);
void gram_close(gram *g) PER_TYPE(gram_close);

/* The largest singular value that is left, from below and seldom under half of it; and a rough
 * guess at the next distinct one. */
typedef struct {
    double top, next;
} outlook;

outlook gram_survey(gram *g) PER_TYPE(gram_survey);

/* What a search found: vectors after the locked ones, and that no singular value beyond `edge` was
 * left out if it is `complete`. */
typedef struct {
    size_t count;
    double edge;
    bool complete, proved;
} finding;

finding gram_search(gram *g, goal aim) PER_TYPE(gram_search);

/* result.c */

/* The residual that the tolerance allows a triplet, or rounding if that is more. */
double allowed_svd_residual(const svd *s, double value) PER_TYPE(allowed_svd_residual);

void write_triplets(svd *s, house_svd_result *result) PER_TYPE(write_triplets);

#endif
