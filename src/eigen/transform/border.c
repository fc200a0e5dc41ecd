/* Shift and invert within the complement of known vectors that need not be eigenvectors.
 *
 * The inverse of K = A - shift B restricted to the complement is not the restricted inverse. For a
 * basis W of B times the known span, with Z = K^-1 W and M = W^H Z, it is K^-1 - Z M^-1 W^H K^-1,
 * and M holds the rest of K's inertia. */
#include "base/lapack.h"
#include "eigen/transform/inverse.h"

/* A column of M is rounded on the scale of its largest entry, and those may differ by many orders.
 * So each entry is read from the smaller of its two columns, and all are scaled to about 1, which
 * keeps the inertia. An eigenvalue that is then lost in rounding has no sign to count. */
static void count_negative(house_run *run, size_t m, border *edge) {
    enum { ROUNDINGS = 8 };
    const scalar *matrix = edge->lu;
    scalar *scaled = house_allocate(run, m, m + 1, sizeof *scaled);
    if (!scaled)
        return;
    real *roots = (real *)(scaled + m * m), *values = roots;
    for (size_t j = 0; j < m; j++) {
        double largest = 0;
        for (size_t i = 0; i < m; i++)
            largest = fmax(largest, size_of(matrix[i + j * m]));
        roots[j] = largest > 0 ? (real)sqrt(largest) : 1;
    }
    for (size_t j = 0; j < m; j++)
        for (size_t i = 0; i <= j; i++)
            scaled[i + j * m] =
                (roots[j] <= roots[i] ? matrix[i + j * m] : conjugate(matrix[j + i * m])) /
                roots[i] / roots[j];
    const bool solved = small_eigenpairs(run, m, scaled, values);
    edge->negative = 0;
    for (size_t j = 0; solved && j < m; j++) {
        edge->negative += values[j] < 0;
        edge->sound &= fabs(values[j]) > ROUNDINGS * EPSILON;
    }
    house_release(run, scaled);
}

/* A zero pivot means that the shift is an eigenvalue in the complement. A tiny one will do. */
static void factor_border(house_run *run, lapack_int m, border *edge) {
    scalar *lu = edge->lu;
    double largest = EPSILON;
    for (size_t i = 0; i < (size_t)m * m; i++)
        largest = fmax(largest, (double)fabs(lu[i]));
    const house_blas host = house_blas_begin();
    const lapack_int info = LAPACK(getrf, getrf)(LAPACK_COL_MAJOR, m, m, lu, m, edge->pivots);
    house_blas_end(host);
    for (size_t i = 0; i < (size_t)m; i++)
        if (lu[i + i * m] == 0)
            lu[i + i * m] = (real)(EPSILON * largest);
    lapack_ok(run, "getrf", info < 0 ? info : 0);
}

/* Near an eigenvalue of the whole problem Z is huge, and M's other eigenvalues are lost in its
 * rounding. Spoils z. */
static void judge_column(inverse *inv, scalar *z) {
    const problem *p = inv->problem;
    const int exponent = block_rescale(p->run, "a solution", z);
    double square = 0;
    if (!block_column_dots(p->run, 1, z, weigh(p, 1, z), &square) || !(square > 0))
        return;
    const double distance = ldexp(1 / sqrt(square), -exponent);
    inv->border.clearance = fmin(inv->border.clearance, distance);
    if (distance * square < cbrt(EPSILON * EPSILON) * sensitivity_bound(p, inv->shift, z))
        inv->border.sound &=
            distance * square > cbrt(EPSILON * EPSILON) * sensitivity(p, inv->shift, z);
}

void prepare_border(inverse *inv) {
    const problem *p = inv->problem;
    house_run *run = p->run;
    border *edge = &inv->border;
    const size_t m = inv->locked->known.rank;
    edge->clearance = INFINITY;
    edge->sound = true;
    if (m > 0 && !edge->solved) {
        edge->solved = house_allocate(run, p->n, m, sizeof *edge->solved);
        edge->lu = house_allocate(run, m, m, sizeof *edge->lu);
        edge->pivots = house_allocate(run, m, 1, sizeof(lapack_int));
    }
    scalar *w = temporary(p, FOR_TERM);
    for (size_t first = 0; first < m && !run->status; first += BLOCK) {
        const size_t count = smaller(BLOCK, m - first);
        scalar *z = edge->solved + first * p->n;
        known_duals(inv->locked, first, count, w);
        solve_unbordered(inv, count, w, z);
        const scalar *c = known_coordinates(inv->locked, count, z);
        if (c)
            memcpy(edge->lu + first * m, c, m * count * sizeof *c);
        block_copy(run, count, z, w);
        for (size_t j = 0; j < count; j++)
            judge_column(inv, w + j * p->n);
    }
    if (m == 0 || run->status)
        return;
    count_negative(run, m, edge);
    factor_border(run, (lapack_int)m, edge);
}

void apply_border(const inverse *inv, size_t count, scalar *x) {
    house_run *run = inv->problem->run;
    const lapack_int m = (lapack_int)inv->locked->known.rank;
    scalar *c = m > 0 ? known_coordinates(inv->locked, count, x) : NULL;
    if (!c)
        return;
    const house_blas host = house_blas_begin();
    const lapack_int info = LAPACK(getrs, getrs)(LAPACK_COL_MAJOR, 'N', m, (lapack_int)count,
                                                 inv->border.lu, m, inv->border.pivots, c, m);
    house_blas_end(host);
    if (lapack_ok(run, "getrs", info))
        block_update(run, (size_t)m, inv->border.solved, count, -1, c, (size_t)m, x);
}
