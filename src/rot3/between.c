/* The least rotation from one direction to another. */
#include "rot3/quat.h"

#include <houseig/ortho.h>
#include <houseig/rot3.h>

/* a b - c d to within two roundings, however much it cancels (Kahan). */
static double exact_minor(double a, double b, double c, double d) {
    const double cd = c * d;
    return fma(a, b, -cd) - fma(c, d, -cd);
}

/* Has w >= 0. */
static quat turn_between(const real from[3], const real to[3]) {
    const vec3 a = safely_scaled(load_vector(from)), b = safely_scaled(load_vector(to));
    /* The plain cross product of nearly parallel or opposite vectors would be mostly noise. */
    const vec3 normal = {exact_minor(a.y, b.z, a.z, b.y), exact_minor(a.z, b.x, a.x, b.z),
                         exact_minor(a.x, b.y, a.y, b.x)};
    const double radius = root_of(dot(a, a) * dot(b, b)), cosine = dot(a, b);
    if (!(cosine < 0))
        return (quat){radius + cosine, normal};
    if (!is_zero(normal)) {
        /* radius + cosine = |normal|^2 / (radius - cosine), which does not cancel. */
        const vec3 scaled = safely_scaled(normal);
        return (quat){dot(scaled, normal) / (radius - cosine), scaled};
    }
    const vec3 unit = direction_of(a);
    double basis[9] = {unit.x, unit.y, unit.z};
    house_ortho3(basis);
    return (quat){0, {basis[3], basis[4], basis[5]}};
}

void TWIN(house_rot3_between)(const real a[3], const real b[3], real r[9]) {
    TYPED(store_rotation)(turn_between(a, b), r);
}

void TWIN(house_rot3_between_quat)(const real a[3], const real b[3], real q[4]) {
    store_quat(normalized(turn_between(a, b)), q);
}

house_status TWIN(house_rot3_between_cayley)(const real a[3], const real b[3], real w[3]) {
    return TYPED(store_cayley)(turn_between(a, b), w);
}
