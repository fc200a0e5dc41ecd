/* Each form of a rotation, to and from its matrix. */
#include "rot3/quat.h"

#include <houseig/rot3.h>

/* How far rounding may carry a parameter past the edge of its form's domain. */
#define SLACK (8 * EPSILON)

static quat load_rotation(const real r[9]) { return TYPED(quat_of)(load_matrix(r)); }

static void store_turn(const real axis[3], double cosine_part, double sine_part, real r[9]) {
    const vec3 v = load_vector(axis);
    const quat turn =
        is_zero(v) ? (quat){1, v} : (quat){cosine_part, times(sine_part, direction_of(v))};
    TYPED(store_rotation)(turn, r);
}

static void store_axis(quat q, real axis[3]) {
    store_vector(is_zero(q.v) ? (vec3){1, 0, 0} : direction_of(q.v), axis);
}

static double cosine_of(quat q) { return (q.w * q.w - dot(q.v, q.v)) / quat_dot(q, q); }

static vec3 sine_vector_of(quat q) { return times(2 * q.w / quat_dot(q, q), q.v); }

void TWIN(house_rot3_from_axis_angle)(const real axis[3], real angle, real r[9]) {
    store_turn(axis, cos(angle / 2.0), sin(angle / 2.0), r);
}

void TWIN(house_rot3_to_axis_angle)(const real r[9], real axis[3], real *angle) {
    const quat q = load_rotation(r);
    store_axis(q, axis);
    *angle = angle_of(q);
}

/* tan(t/2) = s / (1 + c) = (1 - c) / s. */
void TWIN(house_rot3_from_axis_sincos)(const real axis[3], real sine, real cosine, real r[9]) {
    if (cosine >= 0)
        store_turn(axis, 1.0 + cosine, sine, r);
    else
        store_turn(axis, sine, 1.0 - cosine, r);
}

void TWIN(house_rot3_to_axis_sincos)(const real r[9], real axis[3], real *sine, real *cosine) {
    const quat q = load_rotation(r);
    const double length = length_of(sine_vector_of(q));
    store_axis(q, axis);
    *sine = length > 1 ? 1 : length;
    *cosine = cosine_of(q);
}

void TWIN(house_rot3_exp)(const real v[3], real r[9]) {
    TYPED(store_rotation)(quat_exp(load_vector(v)), r);
}

void TWIN(house_rot3_log)(const real r[9], real v[3]) { TYPED(store_log)(load_rotation(r), v); }

/* The rotation of the quaternion (offset + sqrt(1 - |v|^2), v). The root magnifies errors near
 * |v| = 1, so those of the squares and of their sum are carried along. */
static house_status from_unit_ball(double offset, const real v[3], real r[9]) {
    double rest = 1, lost = 0;
    for (int i = 0; i < 3; i++) {
        const double x = v[i], square = x * x, next = rest - square;
        if (!isfinite(x))
            return failure(HOUSE_NOT_FINITE, 9, r);
        lost += ((rest - next) - square) - fma(x, x, -square);
        rest = next;
    }
    if (rest < -SLACK)
        return failure(HOUSE_BAD_ARGUMENT, 9, r);
    TYPED(store_rotation)((quat){offset + sqrt(fmax(rest + lost, 0.0)), load_vector(v)}, r);
    return HOUSE_OK;
}

house_status TWIN(house_rot3_from_sine)(const real v[3], real r[9]) {
    return from_unit_ball(1, v, r);
}

house_status TWIN(house_rot3_to_sine)(const real r[9], real v[3]) {
    const quat q = load_rotation(r);
    const double cosine = cosine_of(q);
    if (!(cosine >= -SLACK))
        return failure(isnan(cosine) ? HOUSE_NOT_FINITE : HOUSE_DEGENERATE, 3, v);
    store_vector(sine_vector_of(q), v);
    return HOUSE_OK;
}

void TWIN(house_rot3_from_quat)(const real q[4], real r[9]) {
    TYPED(store_rotation)(load_quat(q), r);
}

void TWIN(house_rot3_to_quat)(const real r[9], real q[4]) {
    store_quat(normalized(load_rotation(r)), q);
}

house_status TWIN(house_rot3_from_quat_vector)(const real v[3], real r[9]) {
    return from_unit_ball(0, v, r);
}

void TWIN(house_rot3_to_quat_vector)(const real r[9], real v[3]) {
    store_vector(normalized(load_rotation(r)).v, v);
}

void TWIN(house_rot3_from_cayley)(const real w[3], real r[9]) {
    TYPED(store_rotation)((quat){-1, load_vector(w)}, r);
}

house_status TWIN(house_rot3_to_cayley)(const real r[9], real w[3]) {
    return TYPED(store_cayley)(load_rotation(r), w);
}

void TWIN(house_rot3_apply_cayley)(const real w[3], const real x[3], real y[3]) {
    store_vector(quat_applied((quat){-1, load_vector(w)}, load_vector(x)), y);
}
