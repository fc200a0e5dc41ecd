#include "rot3/reference.h"
#include "suite.h"

#include <houseig/rot3.h>

#include <string.h>

enum { TRIALS = 600 };

#define ROT3(name) TWIN(house_rot3_##name)
#define QUAT(name) TWIN(house_quat_##name)
#define assert_near(count, got, wanted, size)                                                      \
    ck_assert_double_le(distance(count, got, wanted, size), BOUND)

static const real identity[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};

/* A rotation in the forms that others are checked against, and rounded as an input. */
typedef struct {
    exact axis[3], angle, matrix[9], quat[4];
    real r[9], q[4];
} turn;

static turn turn_of(const exact axis[3], exact angle) {
    const exact length = hypot(hypot(axis[0], axis[1]), axis[2]);
    turn t = {.angle = angle, .quat = {cos(angle / 2)}};
    for (int i = 0; i < 3; i++) {
        t.axis[i] = axis[i] / length;
        t.quat[1 + i] = sin(angle / 2) * t.axis[i];
    }
    exact_rotation(t.axis, angle, t.matrix);
    round_all(9, t.matrix, t.r);
    round_all(4, t.quat, t.q);
    return t;
}

enum { ANY, TINY, NEAR_QUARTER, NEAR_HALF, KINDS };

static turn random_turn(uint64_t *seed, int kind) {
    const exact angles[KINDS] = {PI * fabs(uniform(seed)), fabs(down_to(seed, 4 * LEAST / EPSILON)),
                                 PI / 2 - fabs(down_to(seed, EPSILON)),
                                 PI - fabs(down_to(seed, 32 * EPSILON))};
    exact axis[3];
    random_direction(seed, axis);
    return turn_of(axis, angles[kind]);
}

/* Rounds size times t's axis into v, and returns the turn whose parameter v is exactly. */
static turn parameter(const turn *t, exact size, exact (*angle_of)(exact), real v[3]) {
    for (int i = 0; i < 3; i++)
        v[i] = size * t->axis[i];
    const exact axis[3] = {v[0], v[1], v[2]};
    return turn_of(axis, angle_of(hypot(hypot(axis[0], axis[1]), axis[2])));
}

static exact itself(exact length) { return length; }
static exact angle_of_sine(exact length) { return asin(fmin(length, 1)); }
static exact angle_of_half_sine(exact length) { return 2 * angle_of_sine(length); }
static exact angle_of_cayley(exact length) { return -2 * atan(length); }

/* Off the diagonal, relative to the angle. */
static double matrix_error(const real r[9], const turn *t) {
    double worst = 0;
    for (int i = 0; i < 9; i++)
        worst =
            worse(worst, distance(1, r + i, t->matrix + i, i % 4 ? fmin(fabs(t->angle), 1) : 1));
    return worse(worst, rotation_error(3, r));
}

static double vector_error(const real v[3], exact size, const turn *t) {
    const exact wanted[3] = {size * t->axis[0], size * t->axis[1], size * t->axis[2]};
    return distance(3, v, wanted, fabs(size));
}

static void exactly_apply(const exact m[9], const real x[3], exact y[3]) {
    for (size_t i = 0; i < 3; i++)
        y[i] = m[3 * i] * x[0] + m[3 * i + 1] * x[1] + m[3 * i + 2] * x[2];
}

START_TEST(forms_to_matrices) {
    uint64_t seed = _i;
    for (int trial = 0; trial < TRIALS; trial++) {
        const turn t = random_turn(&seed, _i);
        real v[3], r[9], q[4];
        turn given = parameter(&t, t.angle, itself, v);
        ROT3(exp)(v, r);
        ck_assert_double_le(matrix_error(r, &given), BOUND);
        QUAT(exp)(v, q);
        assert_near(4, q, given.quat, 1);
        ROT3(from_axis_angle)(v, t.angle, r);
        ck_assert_double_le(matrix_error(r, &t), BOUND);
        ROT3(from_axis_sincos)(v, sin(t.angle), cos(t.angle), r);
        ck_assert_double_le(matrix_error(r, &t), BOUND);
        ROT3(from_quat)(t.q, r);
        ck_assert_double_le(matrix_error(r, &t), BOUND);

        given = parameter(&t, -tan(t.angle / 2), angle_of_cayley, v);
        ROT3(from_cayley)(v, r);
        ck_assert_double_le(matrix_error(r, &given), BOUND);

        /* At the edge of these two forms, long double is too coarse a reference. */
        given = parameter(&t, fmin(sin(t.angle), 0.9999), angle_of_sine, v);
        ck_assert_int_eq(ROT3(from_sine)(v, r), HOUSE_OK);
        ck_assert_double_le(matrix_error(r, &given), BOUND);
        given = parameter(&t, fmin(sin(t.angle / 2), 0.9999), angle_of_half_sine, v);
        ck_assert_int_eq(ROT3(from_quat_vector)(v, r), HOUSE_OK);
        ck_assert_double_le(matrix_error(r, &given), BOUND);
    }
}
END_TEST

START_TEST(matrices_to_forms) {
    uint64_t seed = _i;
    for (int trial = 0; trial < TRIALS; trial++) {
        const turn t = random_turn(&seed, _i);
        const exact sine = sin(t.angle), cosine = cos(t.angle), small = fmin(t.angle, 1);
        real v[3], q[4], r[9], first, second;
        ROT3(log)(t.r, v);
        ck_assert_double_le(vector_error(v, t.angle, &t), BOUND);
        QUAT(log)((real[]){-t.q[0], -t.q[1], -t.q[2], -t.q[3]}, v);
        ck_assert_double_le(vector_error(v, t.angle, &t), BOUND);
        ROT3(to_axis_angle)(t.r, v, &first);
        assert_near(3, v, t.axis, 1);
        assert_near(1, &first, &t.angle, t.angle);
        ROT3(to_axis_sincos)(t.r, v, &first, &second);
        assert_near(3, v, t.axis, 1);
        assert_near(1, &first, &sine, small);
        assert_near(1, &second, &cosine, 1);
        ROT3(to_quat)(t.r, q);
        assert_near(4, q, t.quat, 1);
        ROT3(to_quat_vector)(t.r, v);
        ck_assert_double_le(vector_error(v, sin(t.angle / 2), &t), BOUND);

        ck_assert_int_eq(ROT3(to_cayley)(t.r, v), HOUSE_OK);
        ROT3(from_cayley)(v, r);
        ck_assert_double_le(matrix_error(r, &t), BOUND);
        if (cosine >= 0) {
            ck_assert_int_eq(ROT3(to_sine)(t.r, v), HOUSE_OK);
            ck_assert_double_le(vector_error(v, sine, &t), BOUND);
        }
    }
}
END_TEST

START_TEST(between_two_vectors) {
    uint64_t seed = _i;
    for (int trial = 0; trial < TRIALS; trial++) {
        exact from[3], side[3], to[3], image[3];
        real a[3], b[3], r[9], q[4], w[3], other[9];
        random_direction(&seed, from);
        random_direction(&seed, side);
        const exact gap = down_to(&seed, EPSILON / 8), sign = _i ? -1 : 1;
        for (int i = 0; i < 3; i++)
            a[i] = from[i], b[i] = sign * from[i] + gap * side[i];
        const exact length = hypot(hypot((exact)b[0], b[1]), b[2]);
        for (int i = 0; i < 3; i++)
            to[i] = b[i] / length;
        ROT3(between)(a, b, r);
        ck_assert_double_le(rotation_error(3, r), BOUND);
        ROT3(apply)(r, a, w);
        assert_near(3, w, to, 1);

        /* The least rotation has an axis perpendicular to a. */
        ROT3(between_quat)(a, b, q);
        exactly_apply((exact[9]){a[0], a[1], a[2]}, q + 1, image);
        ck_assert_double_le(fabs(image[0]), BOUND * EPSILON * hypot(hypot(q[1], q[2]), q[3]));
        QUAT(apply)(q, a, w);
        assert_near(3, w, to, 1);
        if (q[0] > 5 * EPSILON) {
            ck_assert_int_eq(ROT3(between_cayley)(a, b, w), HOUSE_OK);
            ROT3(from_cayley)(w, other);
            ck_assert_double_le(ROT3(angle_between)(r, other), BOUND * EPSILON);
        }
    }
}
END_TEST

/* Every output here is also an input. */
START_TEST(operations_in_place) {
    uint64_t seed = _i;
    for (int trial = 0; trial < TRIALS; trial++) {
        const turn a = random_turn(&seed, ANY), step = random_turn(&seed, _i);
        const real fraction = fabs(uniform(&seed));
        const turn part = turn_of(step.axis, fraction * step.angle);
        exact end[9] = {0}, between[9] = {0};
        for (int i = 0; i < 9; i++)
            for (int k = 0; k < 3; k++) {
                end[i] += a.matrix[i / 3 * 3 + k] * step.matrix[3 * k + i % 3];
                between[i] += a.matrix[i / 3 * 3 + k] * part.matrix[3 * k + i % 3];
            }
        turn t = step;
        ROT3(compose)(a.r, t.r, t.r);
        QUAT(compose)(a.q, t.q, t.q);
        assert_near(9, t.r, end, 1);
        const real angles[2] = {ROT3(angle_between)(a.r, t.r), QUAT(angle_between)(a.q, t.q)};
        assert_near(2, angles, ((exact[]){step.angle, step.angle}), 1);
        ROT3(slerp)(a.r, t.r, fraction, t.r);
        assert_near(9, t.r, between, 1);
        QUAT(slerp)(a.q, t.q, fraction, t.q);
        ROT3(from_quat)(t.q, t.r);
        assert_near(9, t.r, between, 1);

        const turn back = turn_of(step.axis, -step.angle);
        t = step;
        ROT3(invert)(t.r, t.r);
        QUAT(invert)(t.q, t.q);
        assert_near(9, t.r, back.matrix, 1);
        assert_near(4, t.q, back.quat, 1);
        const real angle = ROT3(angle_between)(identity, step.r);
        assert_near(1, &angle, &step.angle, step.angle);
        ck_assert(ROT3(angle_between)(a.r, a.r) == 0 && QUAT(angle_between)(a.q, a.q) == 0);
    }
}
END_TEST

START_TEST(vectors_and_tensors_in_place) {
    uint64_t seed = _i;
    for (int trial = 0; trial < TRIALS; trial++) {
        const turn t = random_turn(&seed, _i);
        exact direction[3], y[3];
        real x[5][3], w[3];
        random_direction(&seed, direction);
        for (int i = 0; i < 5; i++)
            round_all(3, direction, x[i]);
        const real *p = x[0];
        real outer[6] = {p[0] * p[0], p[0] * p[1], p[0] * p[2],
                         p[1] * p[1], p[1] * p[2], p[2] * p[2]};
        exactly_apply(t.matrix, p, y);
        parameter(&t, -tan(t.angle / 2), angle_of_cayley, w);
        ROT3(apply_batch)(t.r, 2, *x, *x);
        ROT3(apply)(t.r, x[2], x[2]);
        ROT3(apply_cayley)(w, x[3], x[3]);
        QUAT(apply)(t.q, x[4], x[4]);
        for (int i = 0; i < 5; i++)
            assert_near(3, x[i], y, 1);
        ROT3(apply_tensor)(t.r, outer, outer);
        const exact wanted[6] = {y[0] * y[0], y[0] * y[1], y[0] * y[2],
                                 y[1] * y[1], y[1] * y[2], y[2] * y[2]};
        assert_near(6, outer, wanted, 1);
    }
}
END_TEST

/* R S, for a positive definite S, has the polar factor R. */
START_TEST(nearest_rotation) {
    uint64_t seed = _i;
    for (int trial = 0; trial < TRIALS; trial++) {
        const turn t = random_turn(&seed, _i), frame = random_turn(&seed, ANY);
        const exact scale = fabs(down_to(&seed, LEAST / EPSILON / GREATEST)) * GREATEST / 4;
        const exact stretch[3] = {1, 1 + down_to(&seed, EPSILON) / 2, fabs(down_to(&seed, 1e-4))};
        real m[9], r[9];
        for (int i = 0; i < 9; i++) {
            exact sum = 0;
            for (int k = 0; k < 9; k++)
                sum += t.matrix[i / 3 * 3 + k % 3] * frame.matrix[k] * stretch[k / 3] *
                       frame.matrix[k / 3 * 3 + i % 3];
            m[i] = scale * sum;
        }
        ck_assert_int_eq(ROT3(nearest)(m, r), HOUSE_OK);
        assert_near(9, r, t.matrix, 1);
        ck_assert(ROT3(is_valid)(r, 0) && !ROT3(is_valid)(m, 0));
        for (int i = 0; i < 9; i++)
            m[i] = -m[i], r[i] = -r[i];
        ck_assert(!ROT3(is_valid)(r, 0));
        ck_assert_int_eq(ROT3(nearest)(m, m), HOUSE_NOT_ROTATION);
    }
}
END_TEST

START_TEST(half_turns) {
    const exact axes[][3] = {{1, 1, 0}, {1, -1, 0}, {0, 1, -1}, {0, 0, 1}, {1, 2, 2}, {-1, 1, 1}};
    turn t = turn_of(axes[_i], PI);
    real v[3], a[3], b[3], r[9];
    for (int i = 0; i < 9; i++)
        t.r[i] = 2 * t.axis[i / 3] * t.axis[i % 3] - (i % 4 == 0);
    ROT3(log)(t.r, v);
    ck_assert_double_le(fmin(vector_error(v, PI, &t), vector_error(v, -PI, &t)), BOUND);
    ck_assert_double_le(sqrt((exact)v[0] * v[0] + (exact)v[1] * v[1] + (exact)v[2] * v[2]), PI);
    ROT3(exp)(v, r);
    ck_assert_int_eq(ROT3(to_cayley)(r, v), HOUSE_DEGENERATE);
    ck_assert_int_eq(ROT3(to_sine)(r, v), HOUSE_DEGENERATE);

    for (int i = 0; i < 3; i++)
        a[i] = t.axis[i], b[i] = -a[i];
    ROT3(between)(a, b, r);
    ck_assert_double_le(rotation_error(3, r), BOUND);
    ROT3(apply)(r, a, v);
    ck_assert_double_le(vector_error(v, -1, &t), BOUND);
    ck_assert_int_eq(ROT3(between_cayley)(a, b, v), HOUSE_DEGENERATE);
}
END_TEST

START_TEST(cases_that_are_often_wrong) {
    real r[9], v[3], q[4];
    ROT3(between)((real[]){1, 0, 0}, (real[]){-1, 1e-16, 0}, r);
    assert_near(9, r, ((exact[]){-1, 0, 0, 0, -1, 0, 0, 0, 1}), 1);
    assert_near(1, r + 3, (exact[]){1e-16L}, 1e-16);
    ROT3(between)((real[]){GREATEST, 0, 0}, (real[]){0, LEAST, 0}, r);
    assert_near(9, r, ((exact[]){0, -1, 0, 1, 0, 0, 0, 0, 1}), 1);

    const turn obtuse = turn_of((exact[]){0, 0, 1}, 3 * PI / 4);
    for (int exponent = ilogb(LEAST); exponent < ilogb(GREATEST); exponent++) {
        const real size = ldexp(1.0, exponent);
        ROT3(between)((real[]){size, size, 0}, (real[]){-size, 0, 0}, r);
        assert_near(9, r, obtuse.matrix, 1);
    }

    QUAT(log)((real[]){1, 5e-11, 0, 0}, v);
    assert_near(3, v, ((exact[]){1e-10L, 0, 0}), 1e-10);
    QUAT(log)((real[]){-.5, .5, .5, .5}, v);
    const turn third = turn_of((exact[]){-1, -1, -1}, 2 * PI / 3);
    ck_assert_double_le(vector_error(v, third.angle, &third), BOUND);

    const real drifted[9] = {.707, -.707, 0, .707, .707, 0, 0, 0, 1};
    const turn eighth = turn_of((exact[]){0, 0, 1}, PI / 4);
    ROT3(log)(drifted, v);
    ck_assert_double_le(vector_error(v, eighth.angle, &eighth), BOUND);
    ROT3(to_quat)(drifted, q);
    assert_near(4, q, eighth.quat, 1);
    ck_assert(ROT3(is_valid)(drifted, 1e-3) && !ROT3(is_valid)(drifted, 1e-4));
}
END_TEST

START_TEST(zeros_and_bad_input) {
    const real zero[9] = {0}, spoilt[9] = {1, NAN, 0, 0, 1, 0, 0, 0, 1};
    real r[9], v[3], angle;
    ROT3(exp)(zero, r);
    ck_assert_mem_eq(r, identity, sizeof r);
    ROT3(from_axis_angle)(zero, 1, r);
    ck_assert_mem_eq(r, identity, sizeof r);
    ROT3(log)(identity, v);
    ck_assert_mem_eq(v, zero, sizeof v);
    ROT3(to_axis_angle)(identity, v, &angle);
    ck_assert(angle == 0 && v[0] == 1);

    ck_assert_int_eq(ROT3(from_sine)((real[]){.6, .8, 0}, r), HOUSE_OK);
    ck_assert_int_eq(ROT3(from_sine)((real[]){.6, .8, .01}, r), HOUSE_BAD_ARGUMENT);
    ck_assert(isnan(r[0]));
    ck_assert_int_eq(ROT3(from_quat_vector)(spoilt, r), HOUSE_NOT_FINITE);
    ck_assert_int_eq(ROT3(to_cayley)(spoilt, v), HOUSE_NOT_FINITE);
    ck_assert_int_eq(ROT3(to_sine)(spoilt, v), HOUSE_NOT_FINITE);
    ck_assert_int_eq(ROT3(nearest)(spoilt, r), HOUSE_NOT_FINITE);
    ck_assert_int_eq(ROT3(nearest)(zero, r), HOUSE_NOT_ROTATION);
    ck_assert_int_eq(ROT3(nearest)((real[]){1, 2, 3, 4, 5, 6, 7, 8, 9}, r), HOUSE_NOT_ROTATION);
    ck_assert(!ROT3(is_valid)(spoilt, 1));
    ROT3(log)(spoilt, v);
    ck_assert(isnan(v[0]) && isnan(v[1]) && isnan(v[2]));
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("rotations");
    TCase *cases = tcase_create("rotations");
    tcase_add_loop_test(cases, forms_to_matrices, 0, KINDS);
    tcase_add_loop_test(cases, matrices_to_forms, 0, KINDS);
    tcase_add_loop_test(cases, between_two_vectors, 0, 2);
    tcase_add_loop_test(cases, operations_in_place, 0, KINDS);
    tcase_add_loop_test(cases, vectors_and_tensors_in_place, 0, KINDS);
    tcase_add_loop_test(cases, nearest_rotation, 0, KINDS);
    tcase_add_loop_test(cases, half_turns, 0, 6);
    tcase_add_test(cases, cases_that_are_often_wrong);
    tcase_add_test(cases, zeros_and_bad_input);
    suite_add_tcase(suite, cases);
    return suite;
}
