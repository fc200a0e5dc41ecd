/* The nearest rotation: the orthogonal factor of the polar decomposition. */
#include "rot3/vec3.h"

#include <houseig/rot3.h>

/* Ten steps serve any condition number that a double can hold. */
enum { MAX_STEPS = 16 };

/* det(m) m^-T */
static mat3 cofactors_of(mat3 m) {
    return (mat3){
        {cross(m.row[1], m.row[2]), cross(m.row[2], m.row[0]), cross(m.row[0], m.row[1])}};
}

/* Scales m to the Frobenius norm of a rotation. */
static mat3 resized(mat3 m) {
    const double scale =
        safe_scale(largest_of(m.row[0]) + largest_of(m.row[1]) + largest_of(m.row[2]));
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        m.row[i] = times(scale, m.row[i]);
        sum += dot(m.row[i], m.row[i]);
    }
    const double size = sqrt(sum / 3);
    for (int i = 0; i < 3; i++)
        m.row[i] = over(m.row[i], size);
    return m;
}

/* Whether the determinant is positive by more than the rounding of its six terms. */
static bool keeps_orientation(mat3 m) {
    const vec3 a = m.row[0], b = m.row[1], c = m.row[2];
    const double terms = fabs(a.x) * (fabs(b.y * c.z) + fabs(b.z * c.y)) +
                         fabs(a.y) * (fabs(b.z * c.x) + fabs(b.x * c.z)) +
                         fabs(a.z) * (fabs(b.x * c.y) + fabs(b.y * c.x));
    return dot(a, cross(b, c)) > 4 * EPSILON * terms;
}

house_status TWIN(house_rot3_nearest)(const real m[9], real r[9]) {
    for (int i = 0; i < 9; i++)
        if (!isfinite(m[i]))
            return failure(HOUSE_NOT_FINITE, 9, r);
    mat3 x = resized(load_matrix(m));
    if (!keeps_orientation(x))
        return failure(HOUSE_NOT_ROTATION, 9, r);

    /* Newton's iteration averages x and x^-T, scaled alike. It converges quadratically. */
    for (int step = 0; step < MAX_STEPS; step++) {
        const mat3 dual = resized(cofactors_of(x));
        double gap = 0;
        for (int i = 0; i < 3; i++) {
            gap += length_of(minus(x.row[i], dual.row[i]));
            x.row[i] = plus(x.row[i], dual.row[i]);
        }
        x = resized(x);
        if (gap <= 0x1p-27) {
            store_matrix(x, r);
            return HOUSE_OK;
        }
    }
    return failure(HOUSE_NOT_ROTATION, 9, r);
}
