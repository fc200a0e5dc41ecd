/* Operators given by a function. */
#include "matrix/matrix.h"

#include <stdio.h>

/* A NaN shows in the next sum, which saves a pass here. */
void callback_apply(house_run *run, const matrix *a, size_t count, const scalar *x, scalar *y) {
    const int code = a->source.apply(a->source.context, run->rows, count, x, y);
    if (code != 0)
        house_fail_here(run, HOUSE_CALLBACK_FAILED, "the callback of %s returned %d", a->name,
                        code);
    if (run->pending)
        memset(y, 0, run->rows * count * sizeof *y);
    block_scale(run, count, a->scale, y);
}

/* A Hermitian operator has x^H (A y) = conj(y^H (A x)). For random x and y, the two differ by
 * about the unsymmetric part's share of |A x| |y| / sqrt(n). */
int callback_check(house_run *run, matrix *a) {
    enum { X, Y, AX, AY, VECTORS };
    const size_t n = run->rows;
    scalar *v = house_allocate(run, n, VECTORS, sizeof *v), dots[VECTORS][VECTORS];
    if (!v)
        return 0;
    for (size_t j = X; j <= Y; j++) {
        block_random(run, scramble(j + 1), v + j * n);
        block_rescale(run, a->name, v + j * n);
    }
    matrix_apply(run, a, 2, v, v + AX * n);
    char product[64];
    snprintf(product, sizeof product, "a product from the callback of %s", a->name);
    const int exponent = block_rescale(run, product, v + AX * n);
    const double ratio = ldexp(1.0, block_rescale(run, product, v + AY * n) - exponent);
    if (block_dots(run, VECTORS, v, VECTORS, v, dots[0])) {
        const double difference = fabs(ratio * dots[AY][X] - conjugate(dots[AX][Y]));
        const double size = sqrt(real_part(dots[X][X])) *
                            (sqrt(real_part(dots[AX][AX])) + ratio * sqrt(real_part(dots[AY][AY])));
        if (difference > size * (sqrt(EPSILON / (double)run->total_rows) + 64 * EPSILON))
            house_fail(run, HOUSE_NOT_SYMMETRIC, "the callback of %s is not %s", a->name,
                       IS_COMPLEX ? "Hermitian" : "symmetric");
    }
    house_release(run, v);
    return exponent;
}
