/* One solve, by whichever means an inverse has. */
#include "eigen/transform/inverse.h"

/* With B, by conjugate gradients, preconditioned by the diagonal. */
static void solve_iteratively(const problem *p, const scalar *b, scalar *x) {
    house_run *run = p->run;
    scalar *r = temporary(p, FOR_SOLVE), *z = r + p->n, *direction = z + p->n;
    double square = 0, previous = INFINITY, goal = 0, curvature = 0;
    memset(x, 0, p->n * sizeof *x);
    memset(direction, 0, p->n * sizeof *direction);
    block_copy(run, 1, b, r);
    const int exponent = block_rescale(run, "a product", r);
    for (size_t step = 0; step < 1000 + 20 * run->total_rows; step++, previous = square) {
        scale_by_mass(p, -2, 1, r, z);
        if (!block_column_dots(run, 1, r, z, &square))
            return;
        goal = step == 0 ? EPSILON * EPSILON * square : goal;
        if (square <= goal) {
            block_scale(run, 1, ldexp(1.0, exponent), x);
            return;
        }
        block_combine(run, 1, 1, z, square / previous, direction);
        matrix_apply(run, &p->b, 1, direction, z);
        if (!block_column_dots(run, 1, direction, z, &curvature) || !(curvature > 0))
            break;
        block_combine(run, 1, square / curvature, direction, 1, x);
        block_combine(run, 1, -square / curvature, z, 1, r);
    }
    refuse_mass(p, "conjugate gradients could not solve with it; give a factorizer or an inverse");
}

double solve_cost(const inverse *inv) {
    enum { UNKNOWN_IN_PRODUCTS = 20, MASS_ITERATIONS = 40, VECTOR_WORK = 8 };
    const problem *p = inv->problem;
    if (pencil_is_open(&inv->factors))
        return inv->factors.forecast.solve_seconds * CYCLES_PER_SECOND / (BLOCK * total_rows(p));
    return is_given(inv) ? UNKNOWN_IN_PRODUCTS * p->a.cost
                         : MASS_ITERATIONS * (p->b.cost + VECTOR_WORK);
}

void solve_once(const inverse *inv, size_t count, const scalar *b, scalar *x) {
    const problem *p = inv->problem;
    p->effort->solves += p->run->status ? 0 : count;
    p->effort->work += solve_cost(inv) * (double)count * total_rows(p);
    if (is_given(inv)) {
        matrix_apply(p->run, &inv->given, count, b, x);
        block_scale(p->run, count, inv->given_scale, x);
    } else if (pencil_is_open(&inv->factors)) {
        pencil_solve(p->run, &inv->factors, count, b, x);
    } else {
        for (size_t j = 0; j < count && !p->run->status; j++)
            solve_iteratively(p, b + j * p->n, x + j * p->n);
    }
}

/* The right-hand sides may be what `weigh` returned, so B's product goes elsewhere. */
void solve_residual(const inverse *inv, size_t count, const scalar *b, const scalar *x, scalar *r) {
    const problem *p = inv->problem;
    scalar *bx = temporary(p, FOR_SOLVE);
    if (p->has_mass)
        matrix_apply(p->run, &p->b, count, x, bx);
    if (!inv->of_mass)
        multiply(p, count, x, r);
    block_combine_three(p->run, count, 1, b, inv->of_mass ? -1 : inv->shift, p->has_mass ? bx : x,
                        inv->of_mass ? 0 : -1, r);
}

/* Corrects until the residuals are well within the tolerance, or have stopped falling. */
void solve_unbordered(const inverse *inv, size_t count, const scalar *b, scalar *x) {
    enum { MOST_CORRECTIONS = 24 };
    const problem *p = inv->problem;
    scalar *r = temporary(p, FOR_REFINING), *correction = temporary(p, FOR_SOLVE);
    double wanted[BLOCK], lengths[BLOCK], before = 1;
    solve_once(inv, count, b, x);
    if (!inv->refine || !measure_lengths(p, count, b, wanted))
        return;
    for (int step = 0; step < MOST_CORRECTIONS; step++) {
        solve_residual(inv, count, b, x, r);
        if (!measure_lengths(p, count, r, lengths))
            return;
        double worst = 0;
        for (size_t j = 0; j < count; j++)
            worst = fmax(worst, wanted[j] > 0 ? lengths[j] / wanted[j] : 0);
        if (worst <= p->options->tolerance / 16 || (step > 0 && worst > before / 2))
            return;
        before = worst;
        solve_once(inv, count, r, correction);
        block_combine(p->run, count, 1, correction, 1, x);
    }
}
