/* Every form of a rotation is converted through a quaternion of any length. Leaving it
 * unnormalised saves the square roots, and each form has one that suffers no cancellation. */
#ifndef HOUSE_ROT3_QUAT_H
#define HOUSE_ROT3_QUAT_H

#include "rot3/vec3.h"

typedef struct {
    double w;
    vec3 v;
} quat;

static inline quat load_quat(const real q[4]) { return (quat){q[0], load_vector(q + 1)}; }

static inline void store_quat(quat a, real q[4]) { q[0] = a.w, store_vector(a.v, q + 1); }

static inline quat quat_times(double k, quat q) { return (quat){k * q.w, times(k, q.v)}; }

static inline double quat_dot(quat a, quat b) { return a.w * b.w + dot(a.v, b.v); }

static inline quat quat_safely_scaled(quat q) {
    return quat_times(safe_scale(fabs(q.w) + largest_of(q.v)), q);
}

static inline quat normalized(quat q) {
    q = quat_safely_scaled(q);
    const double length = sqrt(quat_dot(q, q));
    return (quat){q.w / length, over(q.v, length)};
}

static inline quat quat_product(quat a, quat b) {
    return (quat){a.w * b.w - dot(a.v, b.v),
                  plus(plus(times(a.w, b.v), times(b.w, a.v)), cross(a.v, b.v))};
}

static inline vec3 quat_applied(quat q, vec3 x) {
    q = quat_safely_scaled(q);
    const double ww = q.w * q.w, vv = dot(q.v, q.v), norm = ww + vv;
    const vec3 twice = times(2 / norm, q.v);
    const vec3 along = times(dot(q.v, x), twice), around = times(q.w, cross(twice, x));
    return plus(times((ww - vv) / norm, x), plus(along, around));
}

/* In [0, pi]. */
static inline double angle_of(quat q) { return 2 * atan2(length_of(q.v), fabs(q.w)); }

static inline quat quat_exp(vec3 v) {
    const vec3 half = times(0.5, v);
    const double angle = length_of(half);
    return (quat){cos(angle), angle == 0 ? half : times(sin(angle) / angle, half)};
}

static inline vec3 quat_log(quat q) {
    if (is_zero(q.v))
        return over(q.v, fabs(q.w));
    return times(q.w < 0 ? -angle_of(q) : angle_of(q), direction_of(q.v));
}

/* The quaternion of a rotation matrix, with w >= 0 and a length between 2 and 4. */
quat TYPED(quat_of)(mat3 r);

void TYPED(store_rotation)(quat q, real r[9]);

/* The logarithm, whose length stays within pi after rounding. */
void TYPED(store_log)(quat q, real v[3]);

house_status TYPED(store_cayley)(quat q, real w[3]);

#endif
