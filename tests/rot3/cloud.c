/* The search against brute force, and its normals against LAPACK. */
#include "reference.h"
#include "suite.h"
#include "support/heap.h"

#include <houseig/pca.h>

#include <lapacke.h>
#include <omp.h>

/* Enough points for the tree to be built on several threads. Every SAMPLE-th is checked. */
enum { COUNT = 9000, STRIDE = 4, MAX_K = 70, SAMPLE = 97 };

enum { VOLUME, FAR_OFF, FLAT, LINE, GRID, DUPLICATES, COINCIDENT, GRADED, MISSING, SHAPES };

static real points[COUNT][STRIDE], distances[COUNT * MAX_K];
static real normals[COUNT][3], variances[COUNT][3], variations[COUNT];
static int64_t indices[COUNT * MAX_K];

static exact coordinate(int shape, size_t i, int axis, uint64_t *seed) {
    const exact x = uniform(seed);
    switch (shape) {
    case FAR_OFF:
        return x + (IS_SINGLE ? 1e3 : 1e11);
    case FLAT:
        return axis == 1 ? 7 : x;
    case LINE:
        return (axis + 1) * (exact)i / 1024;
    case GRID:
        return floor(8 * x) / 8;
    case DUPLICATES:
        return i % 3 ? 0 : x;
    case COINCIDENT:
        return 5;
    case GRADED:
        return x * pow(10, -(exact)(i % 15));
    case MISSING:
        return i % 11 != (size_t)axis ? x : axis ? NAN : -INFINITY;
    default:
        return x;
    }
}

static void make_cloud(int shape) {
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT; i++)
        for (int j = 0; j < STRIDE; j++)
            points[i][j] = j < 3 ? coordinate(shape, i, j, &seed) : NAN;
    omp_set_num_threads(3);
}

static double apart(size_t a, size_t b) {
    double sum = 0;
    for (int j = 0; j < 3; j++)
        sum += pow((double)points[a][j] - points[b][j], 2);
    return sqrt(sum);
}

static void check_neighbors(size_t point, size_t k, double radius) {
    const int64_t *list = indices + point * k;
    const real *lengths = distances + point * k;
    bool listed[COUNT] = {0};
    size_t found = 0;
    double furthest = 0;
    for (; found < k && list[found] >= 0; found++) {
        const double length = apart(point, list[found]);
        ck_assert(!listed[list[found]] && length >= furthest && length <= radius &&
                  fabs(lengths[found] - length) <= 2 * EPSILON * length);
        listed[list[found]] = true;
        furthest = length;
    }
    ck_assert_int_eq(list[0], isnan(apart(point, point)) ? -1 : (int64_t)point);
    for (size_t j = found; j < k; j++)
        ck_assert(list[j] == -1 && lengths[j] == INFINITY);
    size_t missed = 0;
    for (size_t i = 0; i < COUNT; i++) {
        const double length = apart(point, i);
        missed +=
            !listed[i] && isfinite(length) && (found < k ? length <= radius : length < furthest);
    }
    ck_assert_uint_eq(missed, 0);
}

START_TEST(neighbors_are_the_nearest) {
    const int shape = _i % SHAPES, variant = _i / SHAPES;
    const size_t k = (size_t[]){16, 1, MAX_K, 12}[variant];
    const real radius = variant == 3 ? 0.125 : 0;
    make_cloud(shape);
    ck_assert_int_eq(
        TWIN(house_cloud_neighbors)(COUNT, *points, STRIDE, k, radius, indices, distances),
        shape == MISSING ? HOUSE_NOT_FINITE : HOUSE_OK);
    for (size_t i = 0; i < COUNT; i += SAMPLE)
        check_neighbors(i, k, radius ? radius : INFINITY);
}
END_TEST

static void covariance_of(size_t k, const int64_t *list, double covariance[3][3]) {
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++) {
            exact sum_a = 0, sum_b = 0, products = 0;
            for (size_t j = 0; j < k; j++) {
                const exact x = (exact)points[list[j]][a] - points[list[0]][a];
                const exact y = (exact)points[list[j]][b] - points[list[0]][b];
                sum_a += x, sum_b += y, products += x * y;
            }
            covariance[a][b] = (products - sum_a * sum_b / k) / k;
        }
}

START_TEST(normals_are_least_axes_of_the_neighbors) {
    enum { K = 16 };
    const real viewpoint[3] = {0.5, 0.25, 0};
    make_cloud(_i);
    const house_status status =
        TWIN(house_cloud_neighbors)(COUNT, *points, STRIDE, K, 0, indices, NULL);
    ck_assert_int_eq(TWIN(house_cloud_normals)(COUNT, *points, STRIDE, K, 0, viewpoint, *normals,
                                               *variances, variations),
                     status);
    for (size_t i = 0; i < COUNT; i += SAMPLE) {
        const real *n = normals[i];
        if (indices[i * K] < 0) {
            ck_assert(isnan(n[0]) && isnan(variances[i][2]) && isnan(variations[i]));
            continue;
        }
        double c[3][3], values[3];
        covariance_of(K, indices + i * K, c);
        exact along = 0, facing = 0;
        for (int a = 0; a < 3; a++) {
            along += n[a] * (c[a][0] * n[0] + c[a][1] * n[1] + c[a][2] * n[2]);
            facing += n[a] * ((exact)viewpoint[a] - points[i][a]);
        }
        ck_assert_int_eq(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', 3, *c, 3, values), 0);
        const double trace = values[0] + values[1] + values[2], error = BOUND * EPSILON * trace;
        ck_assert_double_le(fabs(along - values[0]), error);
        ck_assert_double_le(fabs(variations[i] * trace - values[0]), error);
        for (int a = 0; a < 3; a++)
            ck_assert_double_le(fabs(variances[i][a] - values[2 - a]), error);
        ck_assert_double_eq_tol(hypot(hypot(n[0], n[1]), n[2]), 1, BOUND * EPSILON);
        ck_assert_double_ge(facing, -BOUND * EPSILON * (1 + fabs(points[i][2])));
    }
}
END_TEST

START_TEST(ties_do_not_depend_on_threads) {
    enum { K = 9, ALL = COUNT * K };
    make_cloud(GRID);
    for (size_t i = 0; i < 2; i++) {
        omp_set_num_threads(i ? 1 : 3);
        ck_assert_int_eq(
            TWIN(house_cloud_neighbors)(COUNT, *points, STRIDE, K, 0, indices + i * ALL, NULL),
            HOUSE_OK);
    }
    ck_assert_mem_eq(indices, indices + ALL, ALL * sizeof *indices);
}
END_TEST

static const real few[5][3] = {{0, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 9, 9}, {NAN, 0, 0}};

static house_status normals_of_few(size_t count, size_t k, real radius) {
    return TWIN(house_cloud_normals)(count, *few, 0, k, radius, NULL, *normals, NULL, NULL);
}

START_TEST(few_points) {
    ck_assert_int_eq(normals_of_few(0, 16, 0), HOUSE_OK);
    ck_assert_int_eq(normals_of_few(2, 16, 0), HOUSE_DEGENERATE);
    ck_assert(isnan(normals[1][0]));
    ck_assert_int_eq(normals_of_few(4, SIZE_MAX, INFINITY), HOUSE_OK);
    ck_assert_double_le(distance(3, normals[3], (exact[]){1, 0, 0}, 1), BOUND);
    ck_assert_int_eq(normals_of_few(4, 16, 1), HOUSE_DEGENERATE);
    ck_assert(normals[0][0] == 1 && isnan(normals[1][0]) && isnan(normals[3][0]));
    ck_assert_int_eq(normals_of_few(5, 16, 1), HOUSE_NOT_FINITE);
    ck_assert_int_eq(TWIN(house_cloud_neighbors)(1, few[4], 0, 2, 0, indices, NULL),
                     HOUSE_NOT_FINITE);
    ck_assert(indices[0] == -1 && indices[1] == -1);
}
END_TEST

START_TEST(a_huge_placeholder_spoils_only_its_slot) {
    const real cloud[4][3] = {{0, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-GREATEST, 0, 0}};
    ck_assert_int_eq(TWIN(house_cloud_normals)(4, *cloud, 0, 3, 0, NULL, *normals, NULL, NULL),
                     HOUSE_NOT_FINITE);
    ck_assert(normals[2][0] == 1 && isnan(normals[3][0]));
}
END_TEST

START_TEST(bad_arguments) {
    const house_status statuses[] = {
        normals_of_few(4, 2, 0),
        normals_of_few(4, 3, -1),
        normals_of_few(4, 3, NAN),
        TWIN(house_cloud_normals)(4, *few, 0, 3, 0, few[4], *normals, NULL, NULL),
        TWIN(house_cloud_neighbors)(4, *few, 0, 0, 0, indices, NULL),
        TWIN(house_cloud_neighbors)(4, *few, 2, 1, 0, indices, NULL),
        TWIN(house_cloud_neighbors)(4, NULL, 0, 1, 0, indices, NULL)};
    for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++)
        ck_assert_int_eq(statuses[i], HOUSE_BAD_ARGUMENT);
}
END_TEST

START_TEST(every_allocation_may_fail) {
    size_t fail_at = 0;
    do {
        watch_heap(++fail_at);
        const house_status status = normals_of_few(4, 3, 0);
        heap.watching = false;
        ck_assert_int_eq(status, heap.calls < fail_at ? HOUSE_OK : HOUSE_OUT_OF_MEMORY);
        ck_assert_int_eq(heap.live, 0);
    } while (heap.calls >= fail_at);
    ck_assert_uint_gt(fail_at, 1);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("cloud");
    TCase *cases = tcase_create("cloud");
    tcase_add_loop_test(cases, neighbors_are_the_nearest, 0, 4 * SHAPES);
    tcase_add_loop_test(cases, normals_are_least_axes_of_the_neighbors, 0, SHAPES);
    tcase_add_test(cases, ties_do_not_depend_on_threads);
    tcase_add_test(cases, few_points);
    tcase_add_test(cases, a_huge_placeholder_spoils_only_its_slot);
    tcase_add_test(cases, bad_arguments);
    tcase_add_test(cases, every_allocation_may_fail);
    suite_add_tcase(suite, cases);
    return suite;
}
