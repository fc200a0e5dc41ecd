/* The completeness check with a preconditioner.
 *
 * Nothing lies below t in the complement exactly when K = A - t B is positive definite there, and
 * by Sylvester's law exactly when T K has only positive eigenvalues there. Run conjugate gradients
 * on K y = g for a random g. A direction of negative curvature proves a miss. Until one comes, the
 * residual is q(K T) g for a polynomial q with q(0) = 1 and positive roots, so |q| >= 1 at any
 * eigenvalue of T K that is not positive. Its eigenvector u, of length 1, thus has
 *
 *     |u^H g| <= |u^H r| <= |r|,
 *
 * which for g uniform in a cube of side 2 has probability at most sqrt(2) |r|. Nothing about T
 * enters but that it is semidefinite: one that is blind to u only keeps r from falling. Rows are
 * weighted by the roots of their masses throughout.
 *
 * Up to mu = 1 / (2 |q'(0)|), q is still above 1/2. So at twice the odds T K has no eigenvalue
 * below mu either, and r^H K^-1 r <= r^H T r / mu for the residuals of the pairs. */
#include "eigen/check/check.h"

typedef struct {
    const preconditioner *helper;
    const locked *locked;
    double t;
    scalar *r, *z, *direction, *product;
} gradients;

/* z = T r in the complement. Returns r^H z, or 0 if T is unfit. */
static double precondition_residual(const gradients *c) {
    const problem *p = c->locked->problem;
    double yield = 0;
    if (!precondition(c->helper, 1, NULL, 0, c->r, c->z))
        return 0;
    deflate(c->locked, 1, c->z);
    block_column_dots(p->run, 1, c->r, c->z, &yield);
    return yield;
}

static double curvature_along(const gradients *c) {
    const problem *p = c->locked->problem;
    const int side = c->locked->goal.side;
    double curvature = 0;
    multiply(p, 1, c->direction, c->product);
    block_combine(p->run, 1, -side * c->t, weigh(p, 1, c->direction), side, c->product);
    block_column_dots(p->run, 1, c->direction, c->product, &curvature);
    return curvature;
}

static double odds_of_miss(const gradients *c) {
    const problem *p = c->locked->problem;
    double length = INFINITY;
    scale_by_mass(p, -1, p->has_mass, c->r, c->product);
    measure_lengths(p, 1, p->has_mass ? c->product : c->r, &length);
    return 2 * sqrt(2.0) * length;
}

finding test_definiteness(const preconditioner *helper, const locked *l, double probability,
                          certificate *proof, scalar *witness) {
    const problem *p = l->problem;
    gradients c = {helper, l, l->goal.side * proof->limit, .direction = witness};
    if (!(c.r = reserve_basis(p, 3)))
        return UNDECIDED;
    c.z = c.r + p->n;
    c.product = c.z + p->n;
    draw_random(p, 1, c.r);
    scale_by_mass(p, 1, 1, c.r, c.r);
    deflate_dual(l, 1, c.r, NULL);

    double yield = INFINITY, slope = 0, direction_at_zero = 0; /* |q'(0)|, and its next term */
    while (keep_going(p->effort)) {
        const double before = yield;
        yield = precondition_residual(&c);
        if (!(yield > 0))
            break;
        block_combine(p->run, 1, 1, c.z, yield / before, c.direction);
        const double curvature = curvature_along(&c);
        if (!(curvature > 0))
            return p->run->status ? UNDECIDED : SOME_OUTSIDE;
        block_combine(p->run, 1, -yield / curvature, c.product, 1, c.r);
        direction_at_zero = 1 + yield / before * direction_at_zero;
        slope += yield / curvature * direction_at_zero;
        proof->softness = 2 * slope;
        p->effort->work += orthogonalising_cost(2 * (l->known.rank + l->count), 1) * total_rows(p);
        deflate_dual(l, 1, c.r, NULL);
        if (odds_of_miss(&c) <= probability)
            return p->run->status ? UNDECIDED : NONE_OUTSIDE;
    }
    return UNDECIDED;
}
