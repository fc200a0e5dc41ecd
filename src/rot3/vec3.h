/* Vectors and matrices by value, which lets any public output alias an input. They are double for
 * the float twins too, whose results are then rounded only once. */
#ifndef HOUSE_ROT3_VEC3_H
#define HOUSE_ROT3_VEC3_H

#include "base/scalar.h"

typedef struct {
    double x, y, z;
} vec3;

typedef struct {
    vec3 row[3];
} mat3;

static inline vec3 load_vector(const real v[3]) { return (vec3){v[0], v[1], v[2]}; }

static inline vec3 as_vector(const double x[3]) { return (vec3){x[0], x[1], x[2]}; }

static inline void store_vector(vec3 a, real v[3]) { v[0] = a.x, v[1] = a.y, v[2] = a.z; }

static inline mat3 load_matrix(const real m[9]) {
    return (mat3){{load_vector(m), load_vector(m + 3), load_vector(m + 6)}};
}

static inline void store_matrix(mat3 a, real m[9]) {
    for (size_t i = 0; i < 3; i++)
        store_vector(a.row[i], m + 3 * i);
}

/* Fills an output with NaN and passes the status on. */
static inline house_status failure(house_status status, size_t count, real *output) {
    for (size_t i = 0; i < count; i++)
        output[i] = NAN;
    return status;
}

static inline vec3 plus(vec3 a, vec3 b) { return (vec3){a.x + b.x, a.y + b.y, a.z + b.z}; }
static inline vec3 minus(vec3 a, vec3 b) { return (vec3){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline vec3 times(double k, vec3 a) { return (vec3){k * a.x, k * a.y, k * a.z}; }
static inline vec3 over(vec3 a, double k) { return (vec3){a.x / k, a.y / k, a.z / k}; }
static inline double dot(vec3 a, vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline bool is_zero(vec3 a) { return a.x == 0 && a.y == 0 && a.z == 0; }

static inline vec3 cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double largest_of(vec3 a) {
    const double x = fabs(a.x), y = fabs(a.y), z = fabs(a.z), either = x > y ? x : y;
    return either > z ? either : z;
}

/* A power of two, nearly always 1, that brings a size to where its fourth power is safe. */
static inline double safe_scale(double size) {
    if (size < 0x1p-200)
        return size < 0x1p-600 ? 0x1p+830 : 0x1p+400;
    if (size > 0x1p+200)
        return size > 0x1p+600 ? 0x1p-824 : 0x1p-400;
    return 1;
}

static inline vec3 safely_scaled(vec3 a) { return times(safe_scale(largest_of(a)), a); }

/* The square root, which unit vectors do without: near 1 its tangent is exact to rounding. */
static inline double root_of(double square) {
    return fabs(square - 1) < 0x1p-27 ? (1 + square) / 2 : sqrt(square);
}

static inline double length_of(vec3 a) {
    const double scale = safe_scale(largest_of(a));
    a = times(scale, a);
    return sqrt(dot(a, a)) / scale;
}

static inline vec3 direction_of(vec3 a) {
    a = safely_scaled(a);
    return over(a, root_of(dot(a, a)));
}

static inline mat3 transposed(mat3 m) {
    const vec3 a = m.row[0], b = m.row[1], c = m.row[2];
    return (mat3){{{a.x, b.x, c.x}, {a.y, b.y, c.y}, {a.z, b.z, c.z}}};
}

static inline vec3 applied(mat3 m, vec3 a) {
    return (vec3){dot(m.row[0], a), dot(m.row[1], a), dot(m.row[2], a)};
}

static inline mat3 product(mat3 a, mat3 b) {
    b = transposed(b);
    return (mat3){{applied(b, a.row[0]), applied(b, a.row[1]), applied(b, a.row[2])}};
}

#endif
