/* The 2x2 eigenproblem in every lane, and the parts of it that the 3x3 one shares. */
#ifndef HOUSE_ROT3_EIG2_LANES_H
#define HOUSE_ROT3_EIG2_LANES_H

#include "ortho/lanes.h"

/* NUDGE is far below epsilon, yet its fourth power is a normal number. */
#if IS_SINGLE
#define NUDGE 0x1p-28f
#define LEAST_SIZE (2 * FLT_MIN)
#define REAL_MAX FLT_MAX
#else
#define NUDGE 0x1p-100
#define LEAST_SIZE (2 * DBL_MIN)
#define REAL_MAX DBL_MAX
#endif

/* The power of two that brings a size into [2, 4): its exponent's bits are the size's, inverted.
 * The size must be at least LEAST_SIZE. An infinite one gives 0. */
INLINE lanes scale_for(lanes size) {
    return (lanes)(~(lane_bits)size & (lane_bits)splat(INFINITY));
}

/* The reciprocal of such a power. */
INLINE lanes unscale(lanes scale) {
    const lane_bits one = (lane_bits)splat(1);
    return (lanes)(one - (lane_bits)scale + one);
}

INLINE lanes larger_magnitude(lanes a, lanes b) { return larger(magnitude(a), magnitude(b)); }

INLINE lane_bits both_finite(lanes a, lanes b) {
    return (magnitude(a) <= REAL_MAX) & (magnitude(b) <= REAL_MAX);
}

INLINE void spoil_unless(lane_bits finite, int count, lanes *x) {
    for (int i = 0; i < count; i++)
        x[i] = choose(finite, x[i], splat(NAN));
}

/* Has the sign of the component of largest magnitude. The weights settle ties, such as in
 * (1, -1, 0), for the first component, so that rounding does not. */
INLINE lanes leading_sign(lanes x, lanes y, lanes z) {
    y *= (real)(1 - 128 * EPSILON);
    z *= (real)(1 - 256 * EPSILON);
    return larger(larger(x, y), z) + smaller(smaller(x, y), z);
}

/* [d e; e -d] has the eigenvalues +-radius. The nudge keeps that from being zero. */
INLINE lanes radius_of(lanes d, lanes e) {
    return roots_of(fused(d, d, fused(e, e, splat(NUDGE * NUDGE * NUDGE * NUDGE)))).root;
}

/* Returns whether all lanes are finite. */
INLINE bool solve_eig2(const lanes tensor[3], lanes values[2], lanes frame[4]) {
    const lanes xx = tensor[0], xy = tensor[1], yy = tensor[2];
    const lanes scale =
        scale_for(larger(larger_magnitude(xx, yy), larger_magnitude(xy, splat(LEAST_SIZE))));
    const lanes d = (yy * scale - xx * scale) / 2;
    const lanes e = xy * scale, tangent = e / (magnitude(d) + radius_of(d, e));

    /* The values lie outside the diagonal entries by this much: by nothing if xy = 0. */
    const lanes excess = tangent * xy;
    values[0] = smaller(xx, yy) - excess;
    values[1] = larger(xx, yy) + excess;

    lanes x = roots_of(fused(tangent, tangent, splat(1))).inverse, y = 0 - tangent * x;
    swap_where(d < 0, &x, &y);
    const lanes sign = leading_sign(x, y, splat(0));
    frame[0] = frame[3] = signed_by(x, sign);
    frame[1] = signed_by(y, sign);
    frame[2] = 0 - frame[1];

    const lane_bits finite = both_finite(values[0], values[1]);
    if (!any_lane(~finite))
        return true;
    spoil_unless(finite, 2, values);
    spoil_unless(finite, 4, frame);
    return false;
}

#endif
