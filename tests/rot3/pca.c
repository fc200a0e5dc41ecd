#include "rot3/reference.h"
#include "suite.h"

#include <houseig/pca.h>

#include <omp.h>
#include <string.h>

enum { COUNT = 3001, STRIDE = 4 };
static real points[COUNT][STRIDE], weights[COUNT];

/* A tilted, flattened cloud of size 1 at a distance from the origin. NaN pads each point. */
static void make_cloud(exact distance) {
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT; i++) {
        const exact a = uniform(&seed), b = uniform(&seed), c = uniform(&seed) / 64;
        round_all(4, (exact[]){distance + a, a / 2 + b - distance, distance + b / 4 + c, NAN},
                  points[i]);
        weights[i] = i % 7 ? fabs(uniform(&seed)) : 0;
    }
}

/* From the definition, about the first point. */
static void exact_moments(size_t first, size_t count, const real *w, exact mean[3],
                          exact tensor[6]) {
    exact total = 0, offset[3] = {0}, products[3][3] = {0};
    for (size_t i = first; i < first + count; i++) {
        total += w ? w[i] : 1;
        for (int j = 0; j < 3; j++) {
            const exact weighted = (w ? w[i] : 1) * ((exact)points[i][j] - points[first][j]);
            offset[j] += weighted;
            for (int k = j; k < 3; k++)
                products[j][k] += weighted * ((exact)points[i][k] - points[first][k]);
        }
    }
    for (int j = 0; j < 3; j++) {
        mean[j] = points[first][j] + offset[j] / total;
        for (int k = j; k < 3; k++)
            *tensor++ = (products[j][k] - offset[j] * offset[k] / total) / total;
    }
}

START_TEST(matches_the_definition_at_any_distance) {
    const exact far = _i / 2 ? 1 / (64 * EPSILON) : 1;
    const real *w = _i % 2 ? weights : NULL;
    exact mean[3], tensor[6];
    real got_mean[3], covariance[6], variances[3], axes[9];
    make_cloud(far);
    exact_moments(0, COUNT, w, mean, tensor);
    ck_assert_int_eq(TWIN(house_covariance)(COUNT, *points, STRIDE, w, got_mean, covariance),
                     HOUSE_OK);
    ck_assert_double_le(distance(3, got_mean, mean, far), BOUND);
    ck_assert_double_le(distance(6, covariance, tensor, tensor[3]), BOUND);

    ck_assert_int_eq(TWIN(house_pca)(COUNT, *points, STRIDE, w, got_mean, variances, axes),
                     HOUSE_OK);
    ck_assert_double_le(distance(3, got_mean, mean, far), BOUND);
    for (int j = 0; j < 6; j++)
        covariance[j] = -tensor[j];
    const real ascending[3] = {-variances[0], -variances[1], -variances[2]};
    ck_assert_double_le(residual_error(3, covariance, ascending, axes), BOUND);
    ck_assert_double_le(rotation_error(3, axes), BOUND);
}
END_TEST

START_TEST(streams_merge) {
    const size_t piece = (size_t[]){1, 50, 1000}[_i];
    house_moments halves[2] = {0};
    exact mean[3], tensor[6];
    double got_mean[3], covariance[6];
    make_cloud(1 / (64 * EPSILON));
    exact_moments(0, COUNT, weights, mean, tensor);
    for (size_t at = 0; at < COUNT; at += piece)
        ck_assert_int_eq(TWIN(house_moments_add)(COUNT - at < piece ? COUNT - at : piece,
                                                 points[at], STRIDE, weights + at,
                                                 &halves[at / piece % 2]),
                         HOUSE_OK);
    ck_assert_int_eq(house_moments_merge(&halves[1], halves), HOUSE_OK);
    ck_assert_int_eq(house_moments_merge(&(house_moments){0}, halves), HOUSE_OK);
    ck_assert_uint_eq(halves->count, COUNT - (COUNT + 6) / 7);
    ck_assert_int_eq(house_moments_covariance(halves, got_mean, covariance), HOUSE_OK);
    /* Rounding errors add up over the calls like a random walk. */
    const double bound = (BOUND + sqrt((double)COUNT / piece)) * DBL_EPSILON;
    for (int j = 0; j < 6; j++) {
        ck_assert_double_le(fabs(got_mean[j / 2] / mean[j / 2] - 1), bound);
        ck_assert_double_le(fabs(covariance[j] - tensor[j]), bound * tensor[3]);
    }
}
END_TEST

START_TEST(exact_and_degenerate_clouds) {
    const real c = 1e5f,
               corners[12] = {c + 1, c + 2, c, c - 1, c + 2, c, c + 1, c - 2, c, c - 1, c - 2, c};
    real mean[3], variances[3], axes[9];
    ck_assert_int_eq(TWIN(house_pca)(4, corners, 0, NULL, mean, variances, axes), HOUSE_OK);
    ck_assert_mem_eq(variances, ((real[]){4, 1, 0}), sizeof variances);
    ck_assert_mem_eq(axes, ((real[]){0, 1, 0, 1, 0, 0, 0, 0, -1}), sizeof axes);

    const real same[9] = {.1, .2, .7, .1, .2, .7, .1, .2, .7}, line[6] = {0, 0, 0, -2, -4, -4};
    for (size_t count = 1; count <= 3; count++) {
        ck_assert_int_eq(TWIN(house_pca)(count, same, 3, NULL, mean, variances, axes), HOUSE_OK);
        ck_assert_mem_eq(mean, same, sizeof mean);
        ck_assert_mem_eq(variances, (real[3]){0}, sizeof variances);
        ck_assert_mem_eq(axes, ((real[]){1, 0, 0, 0, 1, 0, 0, 0, 1}), sizeof axes);
    }
    ck_assert_int_eq(TWIN(house_pca)(2, line, 0, NULL, NULL, variances, axes), HOUSE_OK);
    ck_assert_double_le(distance(3, variances, (exact[]){9, 0, 0}, 9), BOUND);
    ck_assert_double_le(distance(3, axes, (exact[]){1 / 3.L, 2 / 3.L, 2 / 3.L}, 1), BOUND);
    ck_assert_double_ge(variances[2], 0);
}
END_TEST

START_TEST(bad_clouds) {
    const real two[6] = {0, 0, 0, 1, NAN, 1}, huge[6] = {0, 0, 0, GREATEST, 0, 0};
    const struct {
        size_t count, stride;
        const real *points, *weights;
        house_status status;
    } cases[] = {{0, 0, NULL, NULL, HOUSE_DEGENERATE},
                 {1, 0, two, (real[]){0}, HOUSE_DEGENERATE},
                 {2, 0, two, (real[]){1, 0}, HOUSE_OK},
                 {2, 0, two, NULL, HOUSE_NOT_FINITE},
                 {1, 0, two + 3, NULL, HOUSE_NOT_FINITE},
                 {2, 0, huge, NULL, HOUSE_NOT_FINITE},
                 {1, 0, two, (real[]){INFINITY}, HOUSE_NOT_FINITE},
                 {1, 0, two, (real[]){-1}, HOUSE_BAD_ARGUMENT},
                 {1, 2, two, NULL, HOUSE_BAD_ARGUMENT},
                 {1, 0, NULL, NULL, HOUSE_BAD_ARGUMENT}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        real mean[3];
        ck_assert_int_eq(TWIN(house_pca)(cases[i].count, cases[i].points, cases[i].stride,
                                         cases[i].weights, mean, NULL, NULL),
                         cases[i].status);
        ck_assert((cases[i].status == HOUSE_OK) == !isnan(mean[0]));
    }
    house_moments moments = {0};
    ck_assert_int_eq(TWIN(house_moments_add)(1, two, 0, NULL, &moments), HOUSE_OK);
    const house_moments before = moments;
    ck_assert_int_eq(TWIN(house_moments_add)(2, two, 0, NULL, &moments), HOUSE_NOT_FINITE);
    ck_assert_mem_eq(&moments, &before, sizeof moments);
    ck_assert_int_eq(house_moments_pca(NULL, NULL, NULL, NULL), HOUSE_BAD_ARGUMENT);
}
END_TEST

/* List i holds the 3 + i % 90 points from i on. */
START_TEST(normals_are_least_axes) {
    enum { LISTS = 2500 };
    static int64_t offsets[LISTS + 1], indices[LISTS * 92];
    static real normals[LISTS][3], variances[LISTS][3], variations[LISTS];
    for (size_t i = 0; i < LISTS; i++) {
        offsets[i + 1] = offsets[i] + 3 + i % 90;
        for (int64_t at = offsets[i]; at < offsets[i + 1]; at++)
            indices[at] = i + at - offsets[i];
    }
    make_cloud(1000);
    omp_set_num_threads(3);
    const house_neighbors lists = house_neighbor_lists64(LISTS, offsets, 0, indices);
    const real viewpoint[3] = {1000, -1000, 0};
    ck_assert_int_eq(TWIN(house_normals)(COUNT, *points, STRIDE, &lists, _i ? viewpoint : NULL,
                                         *normals, *variances, variations),
                     HOUSE_OK);
    for (size_t i = 0; i < LISTS; i++) {
        exact mean[3], t[6];
        exact_moments(i, 3 + i % 90, NULL, mean, t);
        const real *n = normals[i], *v = variances[i];
        const exact trace = t[0] + t[3] + t[5], variation = v[2] / trace;
        const exact image[3] = {t[0] * n[0] + t[1] * n[1] + t[2] * n[2],
                                t[1] * n[0] + t[3] * n[1] + t[4] * n[2],
                                t[2] * n[0] + t[4] * n[1] + t[5] * n[2]};
        const real scaled[3] = {v[2] * n[0], v[2] * n[1], v[2] * n[2]}, sum = v[0] + v[1] + v[2];
        ck_assert_double_le(distance(3, scaled, image, v[0]), BOUND);
        ck_assert_double_le(distance(1, &sum, &trace, trace), BOUND);
        ck_assert_double_le(distance(1, variations + i, &variation, 1), BOUND);
        ck_assert_double_eq_tol(hypot(hypot(n[0], n[1]), n[2]), 1, BOUND * EPSILON);
        ck_assert(v[0] >= v[1] && v[1] >= v[2] && v[2] >= 0);
        exact facing = _i ? 0 : fmax(fmax(n[0], n[1]), n[2]) + fmin(fmin(n[0], n[1]), n[2]);
        for (int j = 0; _i && j < 3; j++)
            facing += n[j] * (viewpoint[j] - mean[j]);
        ck_assert_double_gt(facing, 0);
    }
}
END_TEST

START_TEST(a_bad_list_spoils_only_its_slot) {
    const real cloud[12] = {0, 0, 0, 0, 1, 0, 0, 0, 1, INFINITY, 0, 0};
    const int32_t indices[5][4] = {
        {0, -1, 1, 2}, {1, 1, 1, 1}, {0, 1, -1, -1}, {0, 1, 2, 3}, {0, 1, 2, 4}};
    const house_status statuses[5] = {HOUSE_OK, HOUSE_OK, HOUSE_DEGENERATE, HOUSE_NOT_FINITE,
                                      HOUSE_BAD_ARGUMENT};
    real normals[5][3], variations[5];
    for (size_t count = 2; count <= 5; count++) {
        const house_neighbors lists = house_neighbor_lists(count, NULL, 4, *indices);
        ck_assert_int_eq(TWIN(house_normals)(4, cloud, 0, &lists, NULL, *normals, NULL, variations),
                         statuses[count - 1]);
        ck_assert_double_le(distance(6, *normals, (exact[]){1, 0, 0, 0, 0, 1}, 1), BOUND);
        ck_assert(variations[1] == 0);
        for (size_t i = 2; i < count; i++)
            ck_assert(isnan(normals[i][0]) && isnan(variations[i]));
    }
    const house_neighbors bad[3] = {house_neighbor_lists(2, (int32_t[]){0, 3, 2}, 0, *indices),
                                    house_neighbor_lists(1, NULL, 3, NULL),
                                    {0}};
    for (int i = 0; i < 3; i++)
        ck_assert_int_eq(TWIN(house_normals)(4, cloud, 0, &bad[i], NULL, *normals, NULL, NULL),
                         HOUSE_BAD_ARGUMENT);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("pca");
    TCase *cases = tcase_create("pca");
    tcase_add_loop_test(cases, matches_the_definition_at_any_distance, 0, 4);
    tcase_add_loop_test(cases, streams_merge, 0, 3);
    tcase_add_test(cases, exact_and_degenerate_clouds);
    tcase_add_test(cases, bad_clouds);
    tcase_add_loop_test(cases, normals_are_least_axes, 0, 2);
    tcase_add_test(cases, a_bad_list_spoils_only_its_slot);
    suite_add_tcase(suite, cases);
    return suite;
}
