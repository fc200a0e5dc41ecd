/* The best rotation between point sets, on cases whose answer is known in closed form. */
#include "reference.h"
#include "suite.h"

#include <houseig/rot3.h>

static const exact identity[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};

START_TEST(recovers_a_rigid_motion) {
    enum { COUNT = 1000 };
    const bool center = _i % 2, flat = _i / 2 % 2;
    const exact angle = (exact[]){0, 1e-9, 1, PI}[_i / 4], far = center ? 1000 : 0;
    uint64_t seed = _i;
    exact axis[3], turn[9], shift[3] = {far, -far, 0};
    random_direction(&seed, axis);
    exact_rotation(axis, angle, turn);
    real a[COUNT][3], b[COUNT][3], weights[COUNT], r[9], translation[3], rmsd;
    for (size_t i = 0; i < COUNT; i++) {
        for (int j = 0; j < 3; j++)
            a[i][j] = flat && j == 2 ? 0 : uniform(&seed);
        for (size_t j = 0; j < 3; j++) {
            const exact *row = turn + 3 * j;
            b[i][j] = row[0] * a[i][0] + row[1] * a[i][1] + row[2] * a[i][2] + shift[j];
        }
        weights[i] = i % 5;
        if (weights[i] == 0)
            b[i][0] = NAN;
    }
    ck_assert_int_eq(TWIN(house_rot3_align)(COUNT, *a, *b, weights, center, r, translation, &rmsd),
                     HOUSE_OK);
    ck_assert_double_le(rotation_error(3, r), BOUND);
    ck_assert_double_le(distance(9, r, turn, 1 + far / 100), BOUND);
    ck_assert_double_le(distance(3, translation, shift, 1 + far), BOUND);
    ck_assert_double_le(rmsd, BOUND * EPSILON * (1 + far));
}
END_TEST

static const real axes[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, mirrored[9] = {1, 0, 0, 0, 1, 0, 0, 0, -1};

START_TEST(a_mirror_image_gives_up_its_lightest_axis) {
    real r[9], rmsd;
    ck_assert_int_eq(
        TWIN(house_rot3_align)(3, axes, mirrored, (real[]){1, 8, 7}, false, r, NULL, &rmsd),
        HOUSE_OK);
    ck_assert_double_le(distance(9, r, (exact[]){-1, 0, 0, 0, 1, 0, 0, 0, -1}, 1), BOUND);
    ck_assert_double_eq_tol(rmsd, 0.5, BOUND * EPSILON);

    ck_assert_int_eq(TWIN(house_rot3_align)(3, axes, mirrored, NULL, false, r, NULL, &rmsd),
                     HOUSE_DEGENERATE);
    ck_assert_double_le(rotation_error(3, r), BOUND);
    ck_assert_double_eq_tol(rmsd, sqrt(4.0 / 3), BOUND * EPSILON);
}
END_TEST

START_TEST(too_few_points_give_the_least_turn) {
    real r[9], translation[3];
    ck_assert_int_eq(TWIN(house_rot3_align)(1, axes, axes + 3, NULL, false, r, NULL, NULL),
                     HOUSE_DEGENERATE);
    ck_assert_double_le(distance(9, r, (exact[]){0, -1, 0, 1, 0, 0, 0, 0, 1}, 1), BOUND);
    ck_assert_int_eq(TWIN(house_rot3_align)(1, axes, axes + 3, NULL, true, r, translation, NULL),
                     HOUSE_DEGENERATE);
    ck_assert_double_eq(distance(9, r, identity, 1), 0);
    ck_assert_double_eq(distance(3, translation, (exact[]){-1, 1, 0}, 1), 0);
}
END_TEST

START_TEST(bad_input_gives_nan) {
    const real weights[3][3] = {{0, 0, 0}, {1, 1, -1}, {1, NAN, 1}};
    real r[9], translation[3], rmsd;
    ck_assert_int_eq(
        TWIN(house_rot3_align)(3, axes, axes, weights[_i], true, r, translation, &rmsd),
        _i < 2 ? HOUSE_BAD_ARGUMENT : HOUSE_NOT_FINITE);
    ck_assert(isnan(r[8]) && isnan(translation[0]) && isnan(rmsd));
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("align");
    TCase *cases = tcase_create("align");
    tcase_add_loop_test(cases, recovers_a_rigid_motion, 0, 16);
    tcase_add_test(cases, a_mirror_image_gives_up_its_lightest_axis);
    tcase_add_test(cases, too_few_points_give_the_least_turn);
    tcase_add_loop_test(cases, bad_input_gives_nan, 0, 3);
    suite_add_tcase(suite, cases);
    return suite;
}
