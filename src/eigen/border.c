/* Shift and invert within the complement of known vectors that need not be eigenvectors.
 *
 * The inverse of K = A - shift B restricted to the complement is not the restricted inverse. With
 * Z = K^-1 Q1 and M = Q1^H Z it is K^-1 - Z M^-1 Q1^H K^-1, and M holds the rest of K's inertia. */
#include "base/lapack.h"
#include "eigen/solver.h"

static size_t count_negative(solver *s, size_t m, const scalar *matrix) {
    scalar *copy = house_allocate(s->run, m, m + 1, sizeof *copy);
    size_t negative = 0;
    for (size_t j = 0; copy && j < m; j++)
        for (size_t i = 0; i < m; i++)
            copy[i + j * m] = (matrix[i + j * m] + conjugate(matrix[j + i * m])) / 2;
    if (copy && small_eigenpairs(s->run, m, copy, (real *)(copy + m * m)))
        while (negative < m && ((real *)(copy + m * m))[negative] < 0)
            negative++;
    house_release(s->run, copy);
    return negative;
}

/* A zero pivot means that the shift is an eigenvalue in the complement; a tiny one serves as well.
 */
static void factor_border(solver *s, lapack_int m) {
    scalar *lu = s->inverse.border_lu;
    double largest = EPSILON;
    for (size_t i = 0; i < (size_t)m * m; i++)
        largest = fmax(largest, (double)fabs(lu[i]));
    const lapack_int info =
        LAPACK(getrf, getrf)(LAPACK_COL_MAJOR, m, m, lu, m, s->inverse.border_pivots);
    for (size_t i = 0; i < (size_t)m; i++)
        if (lu[i + i * m] == 0)
            lu[i + i * m] = (real)(EPSILON * largest);
    lapack_ok(s->run, "getrf", info < 0 ? info : 0);
}

size_t prepare_border(solver *s) {
    house_run *run = s->run;
    inverse *inv = &s->inverse;
    const space known = known_span(s);
    const size_t m = known.rank;
    if (m > 0 && !inv->border) {
        inv->border = house_allocate(run, s->n, m, sizeof *inv->border);
        inv->border_lu = house_allocate(run, m, m, sizeof *inv->border_lu);
        inv->border_pivots = house_allocate(run, m, 1, sizeof(lapack_int));
    }
    scalar *axes = temporary(s, FOR_TERM), *c = s->locked.work;
    for (size_t first = 0; first < m && !run->status; first += BLOCK) {
        const size_t count = smaller(BLOCK, m - first);
        memset(axes, 0, count * s->n * sizeof *axes);
        for (size_t i = 0; i < m * count; i++)
            c[i] = i % m == first + i / m ? -1 : 0;
        space_subtract(run, &known, count, c, axes);
        solve_unbordered(s, count, axes, inv->border + first * s->n);
        if (space_coordinates(run, &known, count, inv->border + first * s->n, c))
            memcpy(inv->border_lu + first * m, c, m * count * sizeof *c);
    }
    if (m == 0 || run->status)
        return 0;
    const size_t negative = count_negative(s, m, inv->border_lu);
    factor_border(s, (lapack_int)m);
    return negative;
}

void apply_border(solver *s, size_t count, scalar *y) {
    const space known = known_span(s);
    const lapack_int m = (lapack_int)known.rank;
    scalar *c = s->locked.work;
    if (m == 0 || !space_coordinates(s->run, &known, count, y, c))
        return;
    const int threads = house_set_blas_threads(1);
    const lapack_int info =
        LAPACK(getrs, getrs)(LAPACK_COL_MAJOR, 'N', m, (lapack_int)count, s->inverse.border_lu, m,
                             s->inverse.border_pivots, c, m);
    house_set_blas_threads(threads);
    if (lapack_ok(s->run, "getrs", info))
        block_update(s->run, known.rank, s->inverse.border, count, -1, c, known.rank, y);
}
