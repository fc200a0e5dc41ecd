/* Quaternions: to and from a matrix, and their own operations. */
#include "rot3/quat.h"

#include <houseig/rot3.h>

/* The symmetric matrix k below is 4 q q^T, so a large column of it is an accurate multiple of q. If
 * r has drifted, k's dominant eigenvector is the nearest rotation, and each power step gains as
 * many digits as r has right. */
quat TYPED(quat_of)(mat3 r) {
    const vec3 a = r.row[0], b = r.row[1], c = r.row[2];
    const vec3 skew = {c.y - b.z, a.z - c.x, b.x - a.y};
    const double xy = a.y + b.x, xz = a.z + c.x, yz = b.z + c.y;
    const quat k[4] = {{(1 + a.x) + (b.y + c.z), skew},
                       {skew.x, {(1 + a.x) - (b.y + c.z), xy, xz}},
                       {skew.y, {xy, (1 - a.x) + (b.y - c.z), yz}},
                       {skew.z, {xz, yz, (1 - a.x) - (b.y - c.z)}}};
    quat q = k[a.x >= 0 ? b.y + c.z < 0 : 2 + (b.y < c.z)];
    for (int step = 0; step < 4; step++) {
        const quat from = quat_times(0.25, q), before = q;
        q = (quat){quat_dot(k[0], from),
                   {quat_dot(k[1], from), quat_dot(k[2], from), quat_dot(k[3], from)}};
        const quat change = {q.w - before.w, minus(q.v, before.v)};
        if (quat_dot(change, change) <= EPSILON)
            break;
    }
    return quat_times(copysign(1.0, q.w), q);
}

void TYPED(store_rotation)(quat q, real r[9]) {
    q = quat_safely_scaled(q);
    const double w = q.w, x = q.v.x, y = q.v.y, z = q.v.z;
    const double wx = w * w + x * x, yz = y * y + z * z, norm = wx + yz, k = 2 / norm;
    const double w_less_x = w * w - x * x, y_less_z = y * y - z * z;
    store_matrix((mat3){{{(wx - yz) / norm, k * (x * y - w * z), k * (x * z + w * y)},
                         {k * (x * y + w * z), (w_less_x + y_less_z) / norm, k * (y * z - w * x)},
                         {k * (x * z - w * y), k * (y * z + w * x), (w_less_x - y_less_z) / norm}}},
                 r);
}

void TYPED(store_log)(quat q, real v[3]) {
    const double pi = 3.14159265358979323846;
    store_vector(quat_log(q), v);
    /* Without volatile, GCC 12 forwards the values from before they were rounded to float. */
    for (const volatile real *stored = v;;) {
        const vec3 kept = {stored[0], stored[1], stored[2]};
        if (!(dot(kept, kept) > pi * pi))
            return;
        store_vector(times(1 - EPSILON, kept), v);
    }
}

house_status TYPED(store_cayley)(quat q, real w[3]) {
    if (!isfinite(q.w + q.v.x + q.v.y + q.v.z))
        return failure(HOUSE_NOT_FINITE, 3, w);
    if (q.w <= 4 * EPSILON * largest_of(q.v))
        return failure(HOUSE_DEGENERATE, 3, w);
    store_vector(over(q.v, -q.w), w);
    return HOUSE_OK;
}

/* conj(a) b. Taking the vector part from b - a keeps a tiny angle's relative accuracy. */
static quat relative(quat a, quat b) {
    const double cosine = quat_dot(a, b);
    b = quat_times(copysign(1.0, cosine), b);
    const quat difference = {b.w - a.w, minus(b.v, a.v)};
    return (quat){fabs(cosine), quat_product((quat){a.w, times(-1, a.v)}, difference).v};
}

static quat slerp(quat a, quat b, double fraction) {
    return quat_product(a, quat_exp(times(fraction, quat_log(relative(a, b)))));
}

void TWIN(house_rot3_slerp)(const real a[9], const real b[9], real fraction, real r[9]) {
    const quat from = TYPED(quat_of)(load_matrix(a)), to = TYPED(quat_of)(load_matrix(b));
    TYPED(store_rotation)(slerp(from, to, fraction), r);
}

void TWIN(house_quat_slerp)(const real a[4], const real b[4], real fraction, real q[4]) {
    store_quat(slerp(load_quat(a), load_quat(b), fraction), q);
}

real TWIN(house_quat_angle_between)(const real a[4], const real b[4]) {
    return angle_of(relative(load_quat(a), load_quat(b)));
}

void TWIN(house_quat_exp)(const real v[3], real q[4]) { store_quat(quat_exp(load_vector(v)), q); }

void TWIN(house_quat_log)(const real q[4], real v[3]) { TYPED(store_log)(load_quat(q), v); }

void TWIN(house_quat_compose)(const real a[4], const real b[4], real q[4]) {
    store_quat(quat_product(load_quat(a), load_quat(b)), q);
}

void TWIN(house_quat_invert)(const real q[4], real inverse[4]) {
    store_quat((quat){q[0], times(-1, load_vector(q + 1))}, inverse);
}

void TWIN(house_quat_apply)(const real q[4], const real x[3], real y[3]) {
    store_vector(quat_applied(load_quat(q), load_vector(x)), y);
}
