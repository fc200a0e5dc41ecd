/* Chebyshev iteration leaves the error 1 - lambda q_d = T_d(x) / T_d(x0), where x maps [lowest, 1]
 * to [1, -1] and x0 is the image of 0. Since T_2d = 2 T_d^2 - 1,
 *
 *     q_2d = q_d (T_d(x0) + T_d(x)) 2 T_d(x0) / T_2d(x0).
 *
 * So q is a product of positive factors, each of which the filter's own kernel can apply. */
#include "matrix/rough.h"

#include "matrix/sliced.h"

struct rough_inverse {
    sliced slices;
    scalar *term;
};

rough_inverse *rough_open(house_run *run, const size_t *offsets, const int32_t *columns,
                          const narrow_scalar *values) {
    rough_inverse *a = house_allocate(run, 1, 1, sizeof *a);
    if (!a || !sliced_build(run, &(csr){run->rows, offsets, columns, values}, 1, &a->slices))
        return NULL;
    a->term = house_allocate(run, run->rows, BLOCK, sizeof *a->term);
    return a->term ? a : NULL;
}

void rough_solve(house_run *run, const rough_inverse *a, double lowest, size_t degree, size_t count,
                 narrow_scalar *x) {
    const double top = 1.001; /* room for the rounding of the entries */
    const double center = (top + lowest) / 2, radius = (top - lowest) / 2;
    double at_zero = center / radius, gain = 1 / center;
    for (size_t d = 1; d < degree; d *= 2) {
        const double doubled = 2 * at_zero * at_zero - 1;
        gain *= 2 * at_zero / doubled;
        sliced_chebyshev(run, &a->slices, center, -radius, d, count, x, a->term);
        block_combine(run, count, gain, a->term, gain * at_zero, x);
        at_zero = doubled;
        gain = 1;
    }
}
