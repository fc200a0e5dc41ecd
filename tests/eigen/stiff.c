/* What structures and meshes bring: penalties, constraints, free bodies, and many modes at once. */
#include "suite.h"
#include "support/problem.h"

#include <math.h>

static const matrix no_mass = {0};

static matrix uniform(house_scalar scalar, size_t n, double value) {
    return diagonal(scalar, n, spectrum_of(IDENTITY, n, value));
}

static bool is_on_rim(size_t i, size_t side) {
    return i / side == 0 || i / side == side - 1 || i % side == 0 || i % side == side - 1;
}

/* A square held at its rim has the values of the square inside. */
static double *inner_values(house_scalar scalar, size_t side) {
    return ascending_values(grid(scalar, 2, side - 2, 4, -1), no_mass);
}

static matrix with_penalty(house_scalar scalar, size_t side, double penalty) {
    matrix a = extended(grid(scalar, 2, side, 4, -1), side * side, 4 * side);
    for (size_t i = 0; i < a.n; i++)
        if (is_on_rim(i, side))
            add_pair(&a, i, i, penalty);
    return a;
}

START_TEST(a_rim_held_by_penalties) {
    enum { SIDE = 66 };
    const house_scalar scalar = pick(&_i, SCALARS);
    const double penalty = (const double[]){1e14, 1e20, 1e30}[pick(&_i, 3)];
    const size_t way = pick(&_i, 4);
    const house_which whiches[] = {HOUSE_SMALLEST, HOUSE_NEAREST, HOUSE_NEAREST, HOUSE_INTERVAL};
    problem p = pose(with_penalty(scalar, SIDE, penalty), SPARSE, way ? 6 : 1, whiches[way],
                     HOUSE_METHOD_AUTO);
    if (way == 2)
        set_mass(&p, uniform(scalar, p.a.n, 1), SPARSE);
    p.options.upper = 0.025;
    const double share = way > 0 ? 1e-11 : 1e-9; /* a solve clears the rim of rounding */
    expect_values(&p, inner_values(scalar, SIDE), is_single(scalar) ? 1e-4 : share);
}

START_TEST(a_rim_held_by_multipliers) {
    enum { SIDE = 40, N = SIDE * SIDE, RIM = 4 * (SIDE - 1) };
    const house_scalar scalar = pick(&_i, SCALARS);
    matrix a = extended(grid(scalar, 2, SIDE, 4, -1), N + RIM, RIM);
    for (size_t i = 0, next = N; i < N; i++)
        if (is_on_rim(i, SIDE))
            add_pair(&a, next++, i, 1);
    problem p = pose(a, SPARSE, 6, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    set_mass(&p, extended(uniform(scalar, N, 1), N + RIM, 0), SPARSE);
    expect_values(&p, inner_values(scalar, SIDE), is_single(scalar) ? 1e-4 : 1e-9);
}

static bool is_in_part(size_t i, size_t side) {
    return i / side >= 4 && i / side < 10 && i % side >= 7 && i % side < 14;
}

/* The values of a square whose part moves as one node, which is numbered last. */
static double *values_with_rigid_part(matrix square, size_t side) {
    size_t *node = scratch(square.n, sizeof *node), last = 0;
    for (size_t i = 0; i < square.n; i++)
        node[i] = is_in_part(i, side) ? SIZE_MAX : last++;
    matrix a = extended((matrix){.scalar = HOUSE_DOUBLE}, last + 1, square.count);
    matrix b = extended((matrix){.scalar = HOUSE_DOUBLE}, last + 1, square.n);
    for (size_t i = 0; i < square.n; i++) {
        node[i] = node[i] == SIZE_MAX ? last : node[i];
        add_pair(&b, node[i], node[i], 1);
    }
    for (const entry *e = square.entries; e < square.entries + square.count; e++)
        if (node[e->row] >= node[e->column])
            add_pair(&a, node[e->row], node[e->column], e->value);
    return ascending_values(a, b);
}

/* Every mode moves the part, so rounding leaves them all vague, by more than the gaps. */
START_TEST(a_part_made_rigid_by_penalties) {
    enum { SIDE = 24 };
    const house_scalar scalar = pick(&_i, SCALARS);
    const double penalty = ldexp(1, (is_single(scalar) ? 13 : 36) + 3 * (int)pick(&_i, 3));
    matrix a = extended(grid(scalar, 2, SIDE, 4, -1), (size_t)SIDE * SIDE, 300);
    for (size_t i = 0; i < a.n; i++) {
        for (size_t j = i + 1; j <= i + SIDE; j += SIDE - 1) {
            if (!is_in_part(i, SIDE) || !is_in_part(j, SIDE))
                continue;
            add_pair(&a, i, i, penalty);
            add_pair(&a, j, j, penalty);
            add_pair(&a, j, i, -penalty);
        }
    }
    problem p = pose(a, SPARSE, 6, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    p.options.seed += pick(&_i, 2);
    const double *truth = values_with_rigid_part(grid(HOUSE_DOUBLE, 2, SIDE, 4, -1), SIDE);
    const house_result *result = solve(&p);
    ck_assert_int_eq(result->status, HOUSE_OK);
    for (size_t j = 0; j < p.k; j++) {
        const double rounding = 8 * epsilon_of(scalar) * penalty, yielding = 1 / penalty;
        ck_assert_double_eq_tol(result->values[j], truth[j], result->errors[j] + yielding);
        ck_assert_double_eq_tol(result->values[j], truth[j], fmin(rounding, 0.01) + yielding);
    }
}

/* Three chains that nothing holds. Each has the values 2 - 2 cos(pi j / n), from j = 0. */
START_TEST(free_bodies_need_no_shift) {
    enum { N = 1500 };
    const house_scalar scalar = pick(&_i, 2) ? HOUSE_DOUBLE : HOUSE_COMPLEX_DOUBLE;
    matrix chain = extended(grid(scalar, 1, N, 2, -1), N, 2);
    add_pair(&chain, 0, 0, -1);
    add_pair(&chain, N - 1, N - 1, -1);
    chain.closed_form = scratch(N, sizeof(double));
    for (size_t j = 0; j < N; j++)
        chain.closed_form[j] = pow(2 * sin(asin(1) * (double)j / N), 2);
    const house_which which = pick(&_i, 2) ? HOUSE_SMALLEST : HOUSE_NEAREST;
    const problem p =
        pose(direct_sum(chain, direct_sum(chain, chain)), SPARSE, 8, which, HOUSE_METHOD_AUTO);
    const house_result *result = expect(&p, HOUSE_OK);
    ck_assert(result->inverted && result->products + result->solves < 2000);
    ck_assert_double_eq_tol(result->values[3] / chain.closed_form[1], 1, 1e-9);
}

START_TEST(one_dominant_value_does_not_drown_the_next) {
    enum { N = 5000 };
    const house_scalar scalar = pick(&_i, SCALARS);
    double *values = spectrum_of(EVEN, N, N);
    values[N - 1] = is_single(scalar) ? 1e7 : 1e15;
    problem p = pose(diagonal(scalar, N, values), pick(&_i, 2) ? SPARSE : CALLBACK, 3,
                     HOUSE_LARGEST, HOUSE_METHOD_AUTO);
    p.options.seed += pick(&_i, 2) * 13; /* which in float leaves the shift far above 4999 */
    expect_values(&p, (double[]){values[N - 1], N - 1, N - 2}, 1e-5);
}

/* A chain with no diagonal and three levels of links, whose squares underflow. */
START_TEST(values_on_three_levels) {
    const double links[] = {0.75, 1e-155, 8e-155, 8e-171, 6e-171};
    matrix a = extended((matrix){.scalar = HOUSE_DOUBLE}, 6, COUNT(links));
    for (size_t i = 0; i < COUNT(links); i++)
        add_pair(&a, i + 1, i, links[i]);
    const house_method method = pick(&_i, 2) ? HOUSE_METHOD_AUTO : HOUSE_METHOD_LANCZOS;
    const problem p = pose(a, SPARSE, 3, HOUSE_SMALLEST, method);
    expect_values(&p, (double[]){-0.75, -8e-155, -6e-171}, 1e-6);
}

START_TEST(a_far_outlier_does_not_stretch_the_filter) {
    const matrix a = direct_sum(grid(HOUSE_DOUBLE, 2, 66, 4, -1), uniform(HOUSE_DOUBLE, 1, 1e8));
    problem p = pose(a, pick(&_i, 2) ? SPARSE : CALLBACK, 6, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    p.options.flags = HOUSE_NO_FACTOR;
    p.options.max_products = 10000;
    expect_values(&p, ascending_values(a, no_mass), 1e-6);
}

START_TEST(shifts_stay_put_in_single_precision) {
    seed_random(_i);
    problem p = pose(grid(HOUSE_FLOAT, 2, 66, 4, -1), SPARSE, 6, HOUSE_NEAREST, HOUSE_METHOD_AUTO);
    p.options.shift = _i ? random_between(0.1, 3.9) : 1;
    p.options.max_products = 500;
    ck_assert_double_eq_tol(expect(&p, HOUSE_OK)->shift, p.options.shift, 1e-3);
}

/* The square's double values lie on every cut. */
START_TEST(many_pairs_go_slice_by_slice) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_which which = (const house_which[]){HOUSE_NEAREST, HOUSE_INTERVAL}[pick(&_i, 2)];
    problem p = pose(grid(scalar, 2, 40, 4, -1), SPARSE, 200, which, HOUSE_METHOD_LANCZOS);
    p.options.shift = pick(&_i, 2) ? 2.3 : -0.1;
    p.options.lower = p.options.shift;
    p.options.upper = p.options.lower + 1.5;
    p.options.max_products = 100000;
    const house_result *result = expect(&p, HOUSE_OK);
    ck_assert_uint_gt(result->factorizations, 3);
    ck_assert_double_eq(result->miss_probability, 0);
}

START_TEST(a_row_that_is_empty_in_both_is_named) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = pose(extended(grid(scalar, 2, 20, 4, -1), 401, 0), SPARSE, 3, HOUSE_NEAREST,
                     HOUSE_METHOD_AUTO);
    set_mass(&p, extended(uniform(scalar, 400, 1), 401, 0), SPARSE);
    ck_assert_ptr_nonnull(strstr(expect(&p, HOUSE_SINGULAR)->message, "row 400 "));
}

START_TEST(one_rule_for_asymmetry) {
    enum { N = 400 };
    const form shape = nth_form(pick(&_i, 3));
    const bool slight = pick(&_i, 2);
    /* A callback cannot be averaged, so its asymmetry stays in the residuals. */
    const double noise = shape.storage == HOUSE_STORAGE_CALLBACK ? 1e-13 : 1e-11;
    const matrix exact = grid(HOUSE_DOUBLE, 2, 20, 4, -1);
    matrix a = extended(exact, N, 0);
    for (entry *e = a.entries; e < a.entries + a.count; e++)
        e->value *= 1 + (slight ? noise : 1e-4) * random_between(-1, 1);
    const problem p = pose(a, shape, 3, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    if (slight)
        expect_values(&p, ascending_values(exact, no_mass), 1e-9);
    else
        expect(&p, HOUSE_NOT_SYMMETRIC);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("stiff");
    add_cases(suite, a_rim_held_by_penalties, SCALARS * 3 * 4);
    add_cases(suite, a_rim_held_by_multipliers, SCALARS);
    add_cases(suite, a_part_made_rigid_by_penalties, SCALARS * 3 * 2);
    add_cases(suite, free_bodies_need_no_shift, 2 * 2);
    add_cases(suite, one_dominant_value_does_not_drown_the_next, SCALARS * 2 * 2);
    add_cases(suite, values_on_three_levels, 2);
    add_cases(suite, a_far_outlier_does_not_stretch_the_filter, 2);
    add_cases(suite, shifts_stay_put_in_single_precision, 30);
    add_cases(suite, many_pairs_go_slice_by_slice, SCALARS * 2 * 2);
    add_cases(suite, a_row_that_is_empty_in_both_is_named, SCALARS);
    add_cases(suite, one_rule_for_asymmetry, 3 * 2);
    return suite;
}
