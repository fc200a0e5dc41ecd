/* Operations on rotation matrices. */
#include "rot3/quat.h"

#include <houseig/rot3.h>

void TWIN(house_rot3_compose)(const real a[9], const real b[9], real r[9]) {
    store_matrix(product(load_matrix(a), load_matrix(b)), r);
}

void TWIN(house_rot3_invert)(const real r[9], real inverse[9]) {
    store_matrix(transposed(load_matrix(r)), inverse);
}

/* a^T b = I + a^T (b - a), in which a tiny angle keeps its relative accuracy. */
real TWIN(house_rot3_angle_between)(const real a[9], const real b[9]) {
    const mat3 from = load_matrix(a);
    mat3 step = load_matrix(b);
    for (int i = 0; i < 3; i++)
        step.row[i] = minus(step.row[i], from.row[i]);
    step = product(transposed(from), step);
    step.row[0].x += 1, step.row[1].y += 1, step.row[2].z += 1;
    return angle_of(TYPED(quat_of)(step));
}

void TWIN(house_rot3_apply)(const real r[9], const real x[3], real y[3]) {
    store_vector(applied(load_matrix(r), load_vector(x)), y);
}

void TWIN(house_rot3_apply_batch)(const real r[9], size_t count, const real *x, real *y) {
    const mat3 m = load_matrix(r);
    for (size_t i = 0; i < count; i++)
        store_vector(applied(m, load_vector(x + 3 * i)), y + 3 * i);
}

void TWIN(house_rot3_apply_tensor)(const real r[9], const real tensor[6], real rotated[6]) {
    const real *t = tensor;
    const mat3 m = load_matrix(r);
    const mat3 full = {{{t[0], t[1], t[2]}, {t[1], t[3], t[4]}, {t[2], t[4], t[5]}}};
    const mat3 result = product(product(m, full), transposed(m));
    store_vector(result.row[0], rotated);
    rotated[3] = result.row[1].y, rotated[4] = result.row[1].z, rotated[5] = result.row[2].z;
}

bool TWIN(house_rot3_is_valid)(const real m[9], real tolerance) {
    const mat3 r = load_matrix(m);
    const double limit = tolerance == 0 ? 32 * EPSILON : tolerance;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j <= i; j++)
            if (!(fabs(dot(r.row[i], r.row[j]) - (i == j)) <= limit))
                return false;
    return dot(r.row[0], cross(r.row[1], r.row[2])) > 0;
}
