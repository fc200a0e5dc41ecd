/* The 3x3 eigenproblem in every lane, by deflation.
 *
 * Only the best separated eigenvalue comes from the characteristic cubic, where it is well
 * conditioned at any multiplicity of the other two. Its eigenvector is reflected onto an axis, and
 * a plane rotation finishes the 2x2 block that is left. The steps are separate functions so that a
 * batch can run each over several registers, whose chains of dependent operations then overlap. */
#ifndef HOUSE_ROT3_EIG3_LANES_H
#define HOUSE_ROT3_EIG3_LANES_H

#include "ortho/basis_lanes.h"
#include "rot3/eig2_lanes.h"

enum { XX, XY, XZ, YY, YZ, ZZ };

typedef struct {
    lanes tensor[6];         /* scale A = mean I + B */
    lanes scale, mean, b[6]; /* B has no trace */
    lanes norm2, det;        /* tr(B^2) / 2 and det B */
    lanes norm, ratio, t;    /* sqrt(norm2), det / norm2, and |det| / norm^3 */
    lanes root;              /* the eigenvalue of B of largest magnitude, which has det's sign */
    lanes q[3];              /* its eigenvector */
    lanes u[3], v[3];        /* a basis of the plane normal to q, on which */
    lanes d, e, radius;      /* B = -root/2 I + sign(root) [d e; e -d] */
    lanes x, y;              /* x u + y v is the eigenvector of the middle value */
} eig3_state;

INLINE lanes dot(const lanes a[3], const lanes b[3]) {
    return fused(a[2], b[2], fused(a[1], b[1], a[0] * b[0]));
}

/* a b - c d */
INLINE lanes minor_of(lanes a, lanes b, lanes c, lanes d) { return fused(a, b, -(c * d)); }

INLINE void remove_scale_and_trace(eig3_state *s) {
    const lanes *a = s->tensor;
    const lanes some = larger(larger_magnitude(a[XX], a[YY]), larger_magnitude(a[ZZ], a[XY]));
    const lanes rest = larger(larger_magnitude(a[XZ], a[YZ]), splat(LEAST_SIZE));
    const lanes scale = s->scale = scale_for(larger(some, rest));
    const lanes xx = a[XX] * scale, yy = a[YY] * scale, zz = a[ZZ] * scale;

    /* Differences keep the trace of B at rounding level even if A is nearly a multiple of I.
     * The nudge keeps B from being zero. */
    const lanes step_x = xx - yy + NUDGE, step_z = zz - yy, minus_third = splat(-(real)1 / 3);
    s->b[XX] = fused(step_x + step_z, minus_third, step_x);
    s->b[YY] = (step_x + step_z) * minus_third;
    s->b[ZZ] = fused(step_x + step_z, minus_third, step_z);
    s->mean = yy - s->b[YY];
    s->b[XY] = a[XY] * scale, s->b[XZ] = a[XZ] * scale, s->b[YZ] = a[YZ] * scale;
}

INLINE void find_invariants(eig3_state *s) {
    const lanes *b = s->b;
    const lanes cofactors[3] = {minor_of(b[YY], b[ZZ], b[YZ], b[YZ]),
                                minor_of(b[XZ], b[YZ], b[XY], b[ZZ]),
                                minor_of(b[XY], b[YZ], b[XZ], b[YY])};
    s->det = dot(b, cofactors);
    s->norm2 = dot(b, b) - cofactors[0];
}

/* The Chebyshev interpolant, on 0 <= t <= 2 / sqrt(27), of (x - 1) / t, where x is the largest root
 * of x^3 - x = t. It gives x to within epsilon. */
INLINE lanes cubic_slope(lanes t) {
#if IS_SINGLE
    static const real coefficients[] = {0.49999997f, -0.374989976f, 0.499435307f, -0.807819093f,
                                        1.35816502f, -1.99150063f,  2.02515392f,  -0.990206085f};
#else
    static const real coefficients[] = {
        0.4999999999999998, -0.3749999999996228, 0.49999999989375526, -0.8203124880716333,
        1.4999992893051253, -2.9325912401973167, 5.999367580604314,   -12.675305005341748,
        27.362542054108168, -59.47706945766447,  126.85396907093089,  -254.7435782434213,
        456.38356340722015, -686.3288702646588,  810.232744787031,    -691.2956305215175,
        374.66512359960694, -96.1268571519436};
#endif
    enum { TERMS = sizeof coefficients / sizeof *coefficients };
    lanes terms[TERMS];
    UNROLLED for (int i = 0; i < TERMS; i++) { terms[i] = splat(coefficients[i]); }
    /* Estrin's scheme: a tree of products has a shorter chain than Horner's. */
    UNROLLED for (int level = 0; level < 5; level++, t *= t) {
        const int gap = 1 << level;
        UNROLLED for (int i = 0; i < TERMS - gap; i += 2 * gap) {
            terms[i] = fused(terms[i + gap], t, terms[i]);
        }
    }
    return terms[0];
}

/* The eigenvalues of B solve x^3 - norm2 x = det. */
INLINE void reduce_cubic(eig3_state *s) {
    const root_pair norm = roots_of(s->norm2);
    const lanes inverse2 = norm.inverse * norm.inverse;
    s->norm = norm.root;
    s->ratio = s->det * inverse2;
    s->t = magnitude(s->det * norm.inverse) * inverse2;
}

INLINE void find_isolated_root(eig3_state *s) {
    s->root = fused(s->ratio, cubic_slope(s->t), signed_by(s->norm, s->det));
}

/* adj(B - root I) is a positive multiple of q q^T, so its largest column gives q accurately. */
INLINE void find_its_vector(eig3_state *s) {
    const lanes xx = s->b[XX] - s->root, yy = s->b[YY] - s->root, zz = s->b[ZZ] - s->root;
    const lanes xy = s->b[XY], xz = s->b[XZ], yz = s->b[YZ];
    const lanes adj[6] = {minor_of(yy, zz, yz, yz), minor_of(xz, yz, xy, zz),
                          minor_of(xy, yz, xz, yy), minor_of(xx, zz, xz, xz),
                          minor_of(xy, xz, yz, xx), minor_of(xx, yy, xy, xy)};
    const lane_bits y_leads = adj[YY] > adj[XX], z_leads = adj[ZZ] > larger(adj[XX], adj[YY]);
    s->q[0] = choose(z_leads, adj[XZ], choose(y_leads, adj[XY], adj[XX]));
    s->q[1] = choose(z_leads, adj[YZ], choose(y_leads, adj[YY], adj[XY]));
    s->q[2] = choose(z_leads, adj[ZZ], choose(y_leads, adj[YZ], adj[XZ]));
}

INLINE void normalize_vector(eig3_state *s) {
    const lanes inverse = roots_of(dot(s->q, s->q)).inverse;
    for (int i = 0; i < 3; i++)
        s->q[i] *= inverse;
}

INLINE void reflect(eig3_state *s) { complete_frame(s->q, s->u, s->v); }

INLINE void deflate(eig3_state *s) {
    const lanes *b = s->b;
    const lanes bu[3] = {dot(b, s->u), dot((lanes[]){b[XY], b[YY], b[YZ]}, s->u),
                         dot((lanes[]){b[XZ], b[YZ], b[ZZ]}, s->u)};
    s->d = signed_by(fused(s->root, splat(0.5f), dot(s->u, bu)), s->root);
    s->e = signed_by(dot(s->v, bu), s->root);
}

INLINE void find_radius(eig3_state *s) { s->radius = radius_of(s->d, s->e); }

/* Of (radius + d, e) and (e, radius - d), takes the one that does not cancel. */
INLINE void rotate_plane(eig3_state *s) {
    lanes x = s->radius + magnitude(s->d), y = s->e;
    const lanes inverse = roots_of(fused(x, x, y * y)).inverse;
    swap_where(s->d < 0, &x, &y);
    s->x = x * inverse, s->y = y * inverse;
}

INLINE void collect_values(const eig3_state *s, lanes unit, lanes values[3]) {
    const lanes half_root = s->root * 0.5f, radius = signed_by(s->radius, s->root);
    const lanes far = -(half_root + radius);
    values[0] = (s->mean + smaller(far, s->root)) * unit;
    values[1] = (s->mean + (radius - half_root)) * unit;
    values[2] = (s->mean + larger(far, s->root)) * unit;
}

INLINE void collect_frame(const eig3_state *s, lanes frame[9]) {
    /* The rows start out right-handed. If root > 0 they are reversed, which `third` makes good. */
    for (int i = 0; i < 3; i++) {
        frame[i] = s->q[i];
        frame[3 + i] = fused(s->x, s->u[i], s->y * s->v[i]);
        frame[6 + i] = minor_of(s->x, s->v[i], s->y, s->u[i]);
        swap_where(s->root > 0, &frame[i], &frame[6 + i]);
    }
    const lanes first = leading_sign(frame[0], frame[1], frame[2]);
    const lanes second = leading_sign(frame[3], frame[4], frame[5]);
    const lanes third = signed_by(signed_by(-s->root, first), second);
    for (int i = 0; i < 3; i++) {
        frame[i] = signed_by(frame[i], first);
        frame[3 + i] = signed_by(frame[3 + i], second);
        frame[6 + i] = signed_by(frame[6 + i], third);
    }
}

/* Where A is diagonal, replaces the results by exact ones: its entries, sorted, and their axes. */
INLINE void sort_diagonal(const lanes a[6], lane_bits diagonal, lanes values[3], lanes frame[9]) {
    const lanes zero = splat(0), one = splat(1);
    lanes entries[3] = {a[XX], a[YY], a[ZZ]};
    lanes axes[3][3] = {{one, zero, zero}, {zero, one, zero}, {zero, zero, one}};
    for (int pass = 0; pass < 3; pass++) {
        const int i = pass % 2;
        const lane_bits descends = entries[i] > entries[i + 1];
        swap_where(descends, &entries[i], &entries[i + 1]);
        for (int j = 0; j < 3; j++)
            swap_where(descends, &axes[i][j], &axes[i + 1][j]);
    }
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        axes[2][i] = axes[0][j] * axes[1][k] - axes[0][k] * axes[1][j];
        values[i] = choose(diagonal, entries[i], values[i]);
    }
    for (int i = 0; frame && i < 9; i++)
        frame[i] = choose(diagonal, axes[i / 3][i % 3], frame[i]);
}

/* The frame may be NULL. Returns whether all lanes are finite. */
INLINE bool collect_results(const eig3_state *s, lanes values[3], lanes *frame) {
    const lanes *a = s->tensor;
    const lane_bits diagonal = (a[XY] == 0) & (a[XZ] == 0) & (a[YZ] == 0);
    /* Unscaling a zero tensor's nudge would underflow, which is slow. */
    collect_values(s, choose(diagonal, splat(0), unscale(s->scale)), values);
    if (frame)
        collect_frame(s, frame);
    if (__builtin_expect(!any_lane(diagonal | ~both_finite(values[0], values[2])), 1))
        return true;

    sort_diagonal(a, diagonal, values, frame);
    const lane_bits finite = both_finite(values[0], values[2]) & both_finite(values[1], values[1]);
    spoil_unless(finite, 3, values);
    if (frame)
        spoil_unless(finite, 9, frame);
    return !any_lane(~finite);
}

enum { STEPS = 10 };

/* The algorithm, between loading a tensor and collecting its results. */
INLINE void take_step(int step, eig3_state *s) {
    /* clang-format off */
    switch (step) {
    case 0: remove_scale_and_trace(s); break;
    case 1: find_invariants(s); break;
    case 2: reduce_cubic(s); break;
    case 3: find_isolated_root(s); break;
    case 4: find_its_vector(s); break;
    case 5: normalize_vector(s); break;
    case 6: reflect(s); break;
    case 7: deflate(s); break;
    case 8: find_radius(s); break;
    default: rotate_plane(s);
    }
    /* clang-format on */
}

#endif
