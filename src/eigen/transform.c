/* The spectral transforms: A, B^-1 A and (A - shift B)^-1 B. */
#include "eigen/solver.h"

const scalar *weigh(solver *s, size_t count, const scalar *x) {
    if (!s->has_mass)
        return x;
    matrix_apply(s->run, &s->b, count, x, temporary(s, FOR_MASS));
    return temporary(s, FOR_MASS);
}

void solve_unbordered(solver *s, size_t count, const scalar *x, scalar *y) {
    s->inverse.count += count;
    if (s->options->inverse) {
        matrix_apply(s->run, &s->inverse.given, count, x, y);
        block_scale(s->run, count, s->inverse.given_scale, y);
    } else if (s->inverse.factors.open) {
        block_copy(s->run, count, x, y);
        pencil_solve(s->run, &s->inverse.factors, count, y);
    } else {
        solve_mass_iteratively(s, count, x, y);
    }
}

void apply_inverse(solver *s, size_t count, const scalar *x, scalar *y) {
    solve_unbordered(s, count, x, y);
    if (s->transform == SHIFT_INVERT) {
        apply_border(s, count, y);
        /* A locked eigenvalue at the shift blows rounding errors up past what one pass removes. */
        deflate(s, count, y, NULL);
    }
}

void apply_transform(solver *s, size_t count, const scalar *x, scalar *y) {
    s->work += transform_cost(s) * (double)count * (double)s->run->total_rows;
    if (s->transform == PLAIN) {
        matrix_apply(s->run, &s->a, count, x, y);
    } else if (s->transform == MASS_INVERSE) {
        matrix_apply(s->run, &s->a, count, x, temporary(s, FOR_PRODUCT));
        apply_inverse(s, count, temporary(s, FOR_PRODUCT), y);
    } else {
        apply_inverse(s, count, weigh(s, count, x), y);
    }
}

double value_of(const solver *s, double theta) {
    if (s->transform == SHIFT_INVERT)
        return s->shift + 1 / copysign(fmax(fabs(theta), DBL_MIN), theta);
    return filter_inverse(&s->filter, theta);
}
