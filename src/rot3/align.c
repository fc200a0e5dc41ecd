/* The best rotation between two sets of points, after Kabsch: with U S V^T the sum of w b a^T over
 * the centred pairs, it is U V^T, with the last pair of singular vectors opposed if that reflects.
 */
#include "rot3/moments.h"
#include "rot3/quat.h"

#include <houseig/rot3.h>

#include <lapacke.h>

typedef struct {
    const real *points;
    vec3 origin, offset; /* their sum is the centre, to more digits than a double has */
    double weight, size; /* the total weight, and the root mean square distance from the centre */
} point_set;

static house_status open_set(size_t count, const real *points, const real *weights, bool center,
                             point_set *set) {
    house_moments m = {0};
    const house_status status = TWIN(house_moments_add)(count, points, 0, weights, &m);
    if (status != HOUSE_OK || m.count == 0)
        return status != HOUSE_OK ? status : HOUSE_BAD_ARGUMENT;
    const double spread = sqrt(fabs(m.scatter[0] + m.scatter[3] + m.scatter[5]) / m.weight);
    const vec3 origin = as_vector(m.origin), offset = as_vector(m.offset);
    *set = center
               ? (point_set){points, origin, offset, m.weight, spread}
               : (point_set){points, .weight = m.weight, .size = hypot(spread, length_of(origin))};
    return isfinite(set->size * set->size) ? HOUSE_OK : HOUSE_NOT_FINITE;
}

static vec3 centred(const point_set *set, size_t i) {
    return minus(minus(load_vector(set->points + 3 * i), set->origin), set->offset);
}

static double share_of(const point_set *set, const real *weights, size_t i) {
    return (weights ? weights[i] : 1) / set->weight;
}

/* By halves, so that rounding errors grow only with the logarithm of the count. */
static mat3 correlation(const point_set *a, const point_set *b, const real *weights, size_t begin,
                        size_t end) {
    mat3 sum = {0};
    if (end - begin > BLOCK_POINTS) {
        const size_t middle = begin + (end - begin) / 2;
        const mat3 rest = correlation(a, b, weights, middle, end);
        sum = correlation(a, b, weights, begin, middle);
        for (int j = 0; j < 3; j++)
            sum.row[j] = plus(sum.row[j], rest.row[j]);
        return sum;
    }
    for (size_t i = begin; i < end; i++) {
        const double share = share_of(a, weights, i);
        if (share == 0)
            continue;
        const vec3 from = centred(a, i), to = times(share, centred(b, i));
        sum.row[0] = plus(sum.row[0], times(to.x, from));
        sum.row[1] = plus(sum.row[1], times(to.y, from));
        sum.row[2] = plus(sum.row[2], times(to.z, from));
    }
    return sum;
}

/* The rotation r that maximises the trace of r^T h. Singular values up to `noise` count as 0. */
static house_status best_rotation(mat3 h, double noise, mat3 *r) {
    enum { WORK = 15 };
    double columns[3][3] = {{h.row[0].x, h.row[1].x, h.row[2].x},
                            {h.row[0].y, h.row[1].y, h.row[2].y},
                            {h.row[0].z, h.row[1].z, h.row[2].z}};
    double s[3], u[3][3], vt[3][3], work[WORK];
    if (LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'A', 'A', 3, 3, *columns, 3, s, *u, 3, *vt, 3, work,
                            WORK) != 0)
        return HOUSE_LAPACK_FAILED;
    const vec3 u0 = as_vector(u[0]), u1 = as_vector(u[1]);
    const mat3 v = transposed((mat3){{as_vector(vt[0]), as_vector(vt[1]), as_vector(vt[2])}});
    const mat3 to = {{u0, u1, cross(u0, u1)}};
    const mat3 from = {{v.row[0], v.row[1], cross(v.row[0], v.row[1])}};
    *r = product(transposed(to), from);
    if (s[1] <= noise) { /* Any turn about one line does as well: take the least. */
        double least[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
        if (s[0] > noise)
            house_rot3_between((double[]){vt[0][0], vt[1][0], vt[2][0]}, u[0], *least);
        *r = (mat3){{as_vector(least[0]), as_vector(least[1]), as_vector(least[2])}};
    }
    const double sign = dot(to.row[2], as_vector(u[2])) * dot(from.row[2], v.row[2]);
    return s[1] + sign * s[2] > noise && s[1] > noise ? HOUSE_OK : HOUSE_DEGENERATE;
}

/* From the points themselves: the singular values would give only half the digits of a close fit.
 */
static double misfit(size_t count, const point_set *a, const point_set *b, const real *weights,
                     mat3 r) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        const double share = share_of(a, weights, i);
        const vec3 miss = minus(applied(r, centred(a, i)), centred(b, i));
        sum += share > 0 ? share * dot(miss, miss) : 0;
    }
    return sqrt(sum);
}

house_status TWIN(house_rot3_align)(size_t count, const real *a, const real *b, const real *weights,
                                    bool center, real r[9], real translation[3], real *rmsd) {
    const vec3 none = {NAN, NAN, NAN};
    mat3 best = {{none, none, none}};
    double distance = NAN;
    point_set from = {0}, to = {0};
    house_status status = open_set(count, a, weights, center, &from);
    if (status == HOUSE_OK)
        status = open_set(count, b, weights, center, &to);
    if (status == HOUSE_OK) {
        const double noise = 16 * DBL_EPSILON * from.size * to.size;
        status = best_rotation(correlation(&from, &to, weights, 0, count), noise, &best);
        distance = rmsd ? misfit(count, &from, &to, weights, best) : NAN;
    }
    if (rmsd)
        *rmsd = distance;
    if (translation)
        store_vector(plus(minus(to.origin, applied(best, from.origin)),
                          minus(to.offset, applied(best, from.offset))),
                     translation);
    if (r) /* The singular vectors are less orthogonal than what a quaternion gives. */
        TYPED(store_rotation)(TYPED(quat_of)(best), r);
    return status;
}
