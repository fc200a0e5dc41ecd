/* The Ritz pairs of a Krylov decomposition: forming and judging them. */
#include "base/lapack.h"
#include "eigen/method/krylov.h"

/* S x - theta x = W R E^H y for the Ritz vector x = V y. Returns the norm of the coefficients. */
static double residual_of(const krylov *k, size_t index, scalar coefficients[BLOCK]) {
    const scalar *last = k->y + (index + 1) * k->size - k->width;
    double norm = 0;
    for (size_t i = 0; i < k->width; i++) {
        coefficients[i] = 0;
        for (size_t j = i; j < k->width; j++)
            coefficients[i] += k->r[j][i] * last[j];
        norm = hypot(norm, (double)fabs(coefficients[i]));
    }
    return norm;
}

double ritz_residual(const krylov *k, size_t number) {
    scalar coefficients[BLOCK];
    return residual_of(k, k->order[number].index, coefficients);
}

/* Under an inverse, a theta near 0 can stand for a value that inertia has ruled out. */
static bool solve_projected(krylov *k) {
    const transform *t = k->transform;
    const size_t m = k->size;
    for (size_t j = 0; j < m; j++)
        memcpy(k->y + j * m, k->h + j * (k->limit + k->width), m * sizeof *k->y);
    if (!small_eigenpairs(k->problem->run, m, k->y, k->theta))
        return false;
    k->problem->effort->work += projected_cost(m);
    for (size_t i = 0; i < m; i++) {
        const double value = value_of(t, k->theta[i]), key = key_of(t->locked->goal, value);
        k->order[i] = (ranked){key < t->bound ? INFINITY : key, value, i};
    }
    sort_ranked(m, k->order);
    k->largest = fmax(k->largest, (double)fmax(-k->theta[0], k->theta[m - 1]));
    if (t->kind == PLAIN && !is_filtered(t))
        note_norm(k->problem, value_of(t, k->largest));
    return true;
}

static void set_aims(krylov *k, const task *job, size_t needed) {
    const transform *t = k->transform;
    double spread = is_filtered(t) ? fabs(t->filter.center) + t->filter.radius : 0;
    for (size_t i = k->size; i-- > 0;) {
        const double value = k->order[i].value;
        const double gap = needed < k->size ? fabs(k->order[needed].value - value) : 0;
        spread = fmax(spread, fabs(value));
        k->aims[i] = aimed_residual(t, job, (setting){value, i < needed ? gap : 0, spread});
    }
}

static bool is_direct(const krylov *k) {
    return !is_inverted(k->transform) && !is_filtered(k->transform);
}

/* The largest |theta| of a Ritz pair and those less wanted. They lie between these two. */
static double spread_from(const krylov *k, size_t number) {
    return fmax(fabs(k->theta[k->order[number].index]),
                fabs(k->theta[k->order[k->size - 1].index]));
}

/* Near a singular shift, solves are not quite symmetric, and the projected matrix spreads that over
 * all smaller thetas. */
static double asymmetry_of_solves(const transform *t, double dominant) {
    enum { MARGIN_OF_SAFETY = 100 };
    const double rounding = MARGIN_OF_SAFETY * epsilon_of(t) * t->sensitivity;
    return is_inverted(t) ? residual_against_s(t, dominant, rounding) : 0;
}

bool assess_ritz_pairs(krylov *k, const task *job, standing *out) {
    enum { DWARFED = 16 }; /* less than this, and locking the larger theta gains too little */
    const transform *t = k->transform;
    if (!solve_projected(k))
        return false;
    *out = (standing){.needed = count_needed(t->locked, job, k->size, k->order)};
    set_aims(k, job, out->needed);
    double dominant = k->locked_theta;
    for (; out->reachable < k->size; out->reachable++) {
        const ranked *next = &k->order[out->reachable];
        const double theta = k->theta[next->index];
        const double allowed = residual_against_s(t, theta, k->aims[out->reachable]);
        if ((is_filtered(t) && next->key >= t->filter.bar) || next->key == INFINITY)
            break;
        dominant = fmax(dominant, fabs(theta));
        /* Without a transform, theta may be small only because it lies near 0. */
        const double size = is_direct(k) ? spread_from(k, out->reachable) : fabs(theta);
        out->drowned = DWARFED * size < dominant &&
                       (EPSILON * dominant > allowed || size < asymmetry_of_solves(t, dominant));
        if (out->drowned)
            break;
        const double residual = ritz_residual(k, out->reachable);
        if (out->converged == out->reachable && residual <= allowed)
            out->converged++;
        else if (out->reachable < out->needed && residual > allowed)
            out->shortfall = fmax(out->shortfall, log(residual / fmax(allowed, DBL_MIN)));
    }
    return true;
}

void form_ritz_vectors(const krylov *k, size_t first, size_t count, bool improve, scalar *x) {
    const size_t rows = k->size + (improve ? k->width : 0);
    for (size_t j = 0; j < count; j++) {
        const size_t index = k->order[first + j].index;
        scalar coefficients[BLOCK], *column = k->work + j * rows;
        memcpy(column, k->y + index * k->size, k->size * sizeof *column);
        const bool small = residual_of(k, index, coefficients) < fabs(k->theta[index]);
        for (size_t i = 0; improve && i < k->width; i++)
            column[k->size + i] = small ? coefficients[i] / k->theta[index] : 0;
    }
    block_rotate(k->problem->run, rows, k->v, count, k->work, rows, x);
}

/* The bound in residual_against_s is for errors along damped eigenvectors. Those along close
 * neighbours weigh far less against A. The last pairs are tried first, as the likeliest to fail. */
bool pass_against_a(const krylov *k, size_t count) {
    const problem *p = k->problem;
    const transform *t = k->transform;
    scalar *x = temporary(p, FOR_TERM), *r = temporary(p, FOR_FILTER);
    while (count > 0) {
        const size_t width = smaller(BLOCK, count);
        const ranked *pairs = k->order + (count -= width);
        double squares[BLOCK];
        form_ritz_vectors(k, count, width, true, x);
        apply_unfiltered(t, width, x, r);
        for (size_t j = 0; j < width; j++)
            block_combine(p->run, 1, -pairs[j].value / t->unit, x + j * p->n, 1, r + j * p->n);
        deflate(t->locked, width, r);
        block_column_dots(p->run, width, r, weigh(p, width, r), squares);
        for (size_t j = 0; j < width; j++)
            if (p->run->status || t->unit * sqrt(fabs(squares[j])) > k->aims[count + j])
                return false;
    }
    return true;
}
