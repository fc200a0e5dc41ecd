/* A block Krylov decomposition S V = V H + W R E^H, where W is the block that follows V's `size`
 * columns and E picks V's last block. */
#ifndef HOUSE_EIGEN_KRYLOV_H
#define HOUSE_EIGEN_KRYLOV_H

#include "eigen/method/method.h"

typedef struct {
    const problem *problem;
    const transform *transform;

    size_t width, limit; /* the columns of a block, and the most of V */
    size_t size;
    size_t kept;    /* the Ritz vectors that V began with at the last restart */
    double bulk;    /* of the block after V, when it was last pure */
    bool exhausted; /* no further vector could be found */
    bool spans_all; /* because the complement has none, and not because rounding hid them */
    scalar *v;
    scalar *h;              /* upper triangle, with columns limit + width apart */
    scalar r[BLOCK][BLOCK]; /* r[column][row] */

    /* The Ritz pairs of H */
    scalar *y;
    real *theta;
    ranked *order;
    double *aims;        /* for their residuals against A, in that order */
    double largest;      /* of any |theta| in this run */
    double locked_theta; /* the same for those locked at its restarts */
    scalar *work;        /* as large as H */
} krylov;

/* Counts of Ritz pairs, from the most wanted on. */
typedef struct {
    size_t needed;    /* those that belong among the k best */
    size_t reachable; /* those that this run can make accurate */
    size_t converged;
    double shortfall; /* the log of the worst needed residual over what is allowed */
    bool drowned;     /* the next one is lost in the rounding errors of a larger theta */
} standing;

/* orthonormalise.c: makes the block after V orthonormal, to V too and in the complement. Its
 * coefficients go to `column` and to r. Returns false if there is no room for it. */
bool orthonormalise_block(krylov *k, size_t first_near, scalar *column)
    PER_TYPE(orthonormalise_block);

/* purify.c: shortens V by a block */
void purify_basis(krylov *k) PER_TYPE(purify_basis);

/* ritz.c. Pairs are numbered from the most wanted. */
bool assess_ritz_pairs(krylov *k, const task *job, standing *out) PER_TYPE(assess_ritz_pairs);
double ritz_residual(const krylov *k, size_t number) PER_TYPE(ritz_residual);
/* `improve` gives S x / theta in place of x. It takes no product, and is far better against A. */
void form_ritz_vectors(const krylov *k, size_t first, size_t count, bool improve, scalar *x)
    PER_TYPE(form_ritz_vectors);
/* Whether the first `count` improved pairs meet their aims against A itself. */
bool pass_against_a(const krylov *k, size_t count) PER_TYPE(pass_against_a);

/* restart.c */
void lock_ritz_pairs(const krylov *k, size_t count, bool improve, locked *l)
    PER_TYPE(lock_ritz_pairs);
/* For the pairs just locked, of which the last one wanted is number `edge`. */
void post_guards(const krylov *k, size_t edge, size_t first, locked *l) PER_TYPE(post_guards);
void thick_restart(krylov *k, const standing *now, locked *l) PER_TYPE(thick_restart);

#endif
