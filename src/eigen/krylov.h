/* A block Krylov decomposition S V = V H + W R E^H, where W is the block that follows V's `size`
 * columns and E picks V's last block. */
#ifndef HOUSE_EIGEN_KRYLOV_H
#define HOUSE_EIGEN_KRYLOV_H

#include "eigen/solver.h"

typedef struct {
    size_t width, limit; /* the columns of a block, and the most of V */
    size_t size;
    size_t kept;    /* the Ritz vectors that V began with at the last restart */
    double bulk;    /* of the block after V, when it was last pure */
    bool exhausted; /* V spans the whole complement */
    scalar *v;
    scalar *h;              /* upper triangle, with columns limit + width apart */
    scalar r[BLOCK][BLOCK]; /* r[column][row] */

    /* The Ritz pairs of H */
    scalar *y;
    real *theta;
    ranked *order;
    double largest; /* of any |theta| in this run */
    scalar *work;   /* as large as H */
} krylov;

/* Counts of Ritz pairs, from the most wanted on. */
typedef struct {
    size_t needed;    /* those that belong among the k best */
    size_t reachable; /* those that this run can make accurate */
    size_t converged;
    double shortfall; /* the log of the worst needed residual over what is allowed */
    bool drowned;     /* the next one is lost in the rounding errors of a larger theta */
    bool singular;    /* and so far that the shift must be on an eigenvalue */
} standing;

/* orthonormalise.c: makes the block after V orthonormal, to V too and in the complement. Its
 * coefficients go to `column` and to r. Returns false if there is no room for it. */
bool orthonormalise_block(solver *s, krylov *k, size_t first_near, scalar *column)
    PER_TYPE(orthonormalise_block);

/* purify.c: shortens V by a block */
void purify_basis(solver *s, krylov *k) PER_TYPE(purify_basis);

/* ritz.c. Pairs are numbered from the most wanted. */
bool assess_ritz_pairs(solver *s, krylov *k, standing *out) PER_TYPE(assess_ritz_pairs);
double ritz_residual(const krylov *k, size_t number) PER_TYPE(ritz_residual);
/* `improve` gives S x / theta in place of x. It takes no product, and is far better against A. */
void form_ritz_vectors(solver *s, krylov *k, size_t first, size_t count, bool improve, scalar *x)
    PER_TYPE(form_ritz_vectors);
/* Whether the first `count` improved pairs meet the tolerance against A itself. */
bool pass_against_a(solver *s, krylov *k, size_t count) PER_TYPE(pass_against_a);

/* restart.c */
void lock_ritz_pairs(solver *s, krylov *k, size_t count, bool improve) PER_TYPE(lock_ritz_pairs);
void lock_with_guards(solver *s, krylov *k, size_t count, bool improve) PER_TYPE(lock_with_guards);
void keep_as_starts(solver *s, krylov *k, size_t count) PER_TYPE(keep_as_starts);
void thick_restart(solver *s, krylov *k, const standing *now) PER_TYPE(thick_restart);

#endif
