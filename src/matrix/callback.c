/* Operators given by a function. */
#include "matrix/matrix.h"

#include <stdio.h>

/* A callback's own buffers may hold no more than the BLOCK vectors that it is promised. A NaN shows
 * in the next sum, which saves a pass here. */
void callback_apply(house_run *run, const matrix *a, size_t count, const scalar *x, scalar *y) {
    const size_t n = run->rows, most = a->source.flags & HOUSE_BLOCKED ? count : BLOCK;
    for (size_t j = 0; j < count && !run->status; j += most) {
        const int code =
            a->source.apply(a->source.context, n, smaller(most, count - j), x + j * n, y + j * n);
        if (code != 0)
            house_fail_here(run, HOUSE_CALLBACK_FAILED, "the callback of %s returned %d", a->name,
                            code);
    }
    if (run->pending)
        memset(y, 0, run->rows * count * sizeof *y);
    block_scale(run, count, a->scale, y);
}

/* Processes can only sum, so they count the rows of each binary order of magnitude. */
static void find_extreme_rows(house_run *run, matrix *a) {
    enum { LOWEST = DBL_MIN_EXP - DBL_MANT_DIG, ORDERS = DBL_MAX_EXP - LOWEST };
    double counts[ORDERS] = {0};
    for (size_t i = 0; i < run->rows; i++)
        if (a->row_size[i] > 0)
            counts[ilogb(a->row_size[i]) - LOWEST]++;
    house_sum(run, ORDERS, counts);
    for (int order = 0; order < ORDERS; order++) {
        if (counts[order] > 0)
            a->largest_row = ldexp(1.0, order + LOWEST);
        if (a->least_row == 0)
            a->least_row = a->largest_row;
    }
}

/* A Hermitian operator has x^H (A y) = conj(y^H (A x)). For random x and y, the two differ by
 * about the unsymmetric part's share of |A x| |y| / sqrt(n). */
void callback_inspect(house_run *run, matrix *a, double tolerance) {
    enum { X, Y, AX, AY, VECTORS };
    const size_t n = run->rows;
    scalar *v = house_allocate(run, n, VECTORS, sizeof *v), dots[VECTORS][VECTORS];
    if (!v)
        return;
    const double small = ldexp(1.0, -ilogb((double)run->total_rows) - 2); /* against overflow */
    for (size_t j = X; j <= Y; j++)
        block_random(run, scramble(j + 1), v + j * n);
    block_scale(run, CALLBACK_PROBES, small, v);
    callback_apply(run, a, CALLBACK_PROBES, v, v + AX * n);
    for (size_t i = 0; i < n; i++)
        a->row_size[i] =
            fmin(2 * (size_of(v[AX * n + i]) + size_of(v[AY * n + i])) / small, DBL_MAX);
    find_extreme_rows(run, a);

    char product[64];
    snprintf(product, sizeof product, "a product from the callback of %s", a->name);
    const int exponent = block_rescale(run, product, v + AX * n);
    const double ratio = ldexp(1.0, block_rescale(run, product, v + AY * n) - exponent);
    if (block_dots(run, VECTORS, v, VECTORS, v, dots[0])) {
        const double difference = fabs(ratio * dots[AY][X] - conjugate(dots[AX][Y]));
        const double size = sqrt(real_part(dots[X][X])) *
                            (sqrt(real_part(dots[AX][AX])) + ratio * sqrt(real_part(dots[AY][AY])));
        const double limit = asymmetry_limit(tolerance);
        if (difference > size * (limit / sqrt((double)run->total_rows) + 64 * EPSILON))
            house_fail(run, HOUSE_NOT_SYMMETRIC,
                       "the callback of %s is not %s; if its products are inexact, loosen the "
                       "tolerance",
                       a->name, IS_COMPLEX ? "Hermitian" : "symmetric");
    }
    house_release(run, v);
}
