/* The 2x2 eigenproblem in every lane, and the parts of it that the 3x3 one shares. */
#ifndef HOUSE_ROT3_EIG2_LANES_H
#define HOUSE_ROT3_EIG2_LANES_H

#include "ortho/lanes.h"

/* NUDGE is far below epsilon, yet its fourth power is a normal number. */
#if IS_SINGLE
#define NUDGE 0x1p-28f
#define REAL_MIN FLT_MIN
#define REAL_MAX FLT_MAX
#else
#define NUDGE 0x1p-100
#define REAL_MIN DBL_MIN
#define REAL_MAX DBL_MAX
#endif

/* The power of two just below x, held to where it and its reciprocal are normal numbers. */
INLINE lanes unit_below(lanes x) {
    const lanes power = (lanes)((lane_bits)x & (lane_bits)splat(INFINITY));
    return smaller(larger(power, splat(REAL_MIN)), splat(1 / REAL_MIN));
}

/* Negates the exponent. */
INLINE lanes reciprocal_of_unit(lanes unit) {
    const lane_bits one = (lane_bits)splat(1);
    return (lanes)(one - (lane_bits)unit + one);
}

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

/* [d b; b -d] has the eigenvalues +-radius, and (x, y) is an eigenvector of the upper one. */
typedef struct {
    lanes radius, x, y, length;
} plane_pair;

INLINE plane_pair solve_plane(lanes d, lanes b) {
    const lanes radius = square_root(fused(d, d, b * b));
    /* Of (radius + d, b) and (b, radius - d), take the one that does not cancel. */
    const lanes sum = radius + (magnitude(d) + NUDGE * NUDGE);
    plane_pair pair = {radius, sum, b, square_root(fused(sum, sum, b * b))};
    swap_where(d < 0, &pair.x, &pair.y);
    return pair;
}

/* Returns whether all lanes are finite. */
INLINE bool solve_eig2(const lanes tensor[3], lanes values[2], lanes frame[4]) {
    const lanes xx = tensor[0], xy = tensor[1], yy = tensor[2];
    const lanes unit = unit_below(larger(larger(magnitude(xx), magnitude(yy)), magnitude(xy)));
    const lanes scale = reciprocal_of_unit(unit), d = (yy * scale - xx * scale) / 2;
    const plane_pair lower = solve_plane(d, 0 - xy * scale);

    /* The values lie outside the diagonal entries by this much: by nothing if xy = 0. */
    const lanes excess = larger(splat(0), lower.radius - magnitude(d)) * unit;
    values[0] = smaller(xx, yy) - excess;
    values[1] = larger(xx, yy) + excess;

    const lanes sign = leading_sign(lower.x, lower.y, splat(0));
    frame[0] = frame[3] = signed_by(lower.x, sign) / lower.length;
    frame[1] = signed_by(lower.y, sign) / lower.length;
    frame[2] = 0 - frame[1];

    const lane_bits finite = both_finite(values[0], values[1]);
    if (!any_lane(~finite))
        return true;
    spoil_unless(finite, 2, values);
    spoil_unless(finite, 4, frame);
    return false;
}

#endif
