/* Least magnitude, both ends, the sides of a shift, ARPACK's distances, and buckling. */
#include "suite.h"
#include "support/problem.h"

#include <math.h>

static const house_method methods[] = {HOUSE_METHOD_AUTO, HOUSE_METHOD_LANCZOS, HOUSE_METHOD_DENSE};

static double share_for(house_scalar scalar) { return is_single(scalar) ? 1e-3 : 1e-9; }

/* The k ascending values from place `first` on, or with a negative step the descending ones. */
static void take(const double *values, size_t n, size_t first, int step, size_t k, double *out) {
    for (size_t j = 0; j < k; j++)
        out[j] = values[(step > 0 ? first + j : first + n - j) % n];
}

static size_t count_below(const double *values, size_t n, double point) {
    size_t count = 0;
    while (count < n && values[count] < point)
        count++;
    return count;
}

START_TEST(least_magnitude_and_farthest_in_every_family) {
    const family kind = pick(&_i, FAMILIES);
    const house_method method = methods[pick(&_i, COUNT(methods))];
    problem p = pose(sample(in_turn(kind), kind, 80), SPARSE, 5, HOUSE_LEAST_MAGNITUDE, method);
    expect(&p, HOUSE_OK);
    p.which = HOUSE_FARTHEST;
    p.options.shift = 0.21;
    expect(&p, HOUSE_OK);
}

START_TEST(a_semidefinite_callback_needs_no_solver_for_its_least) {
    const double sign = pick(&_i, 2) ? 1 : -1;
    const matrix a = grid(pick(&_i, SCALARS), 3, 14, 6 * sign, -1);
    const problem p = pose(a, CALLBACK, 4, HOUSE_LEAST_MAGNITUDE, HOUSE_METHOD_LANCZOS);
    ck_assert(!expect(&p, HOUSE_OK)->inverted);
}

START_TEST(the_least_of_a_negative_matrix_with_a_singular_mass) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const matrix positive = grid(scalar, 2, 15, 4, -1), mass = lumped(scalar, positive.n);
    problem p =
        pose(grid(scalar, 2, 15, -4, 1), SPARSE, 4, HOUSE_LEAST_MAGNITUDE, HOUSE_METHOD_AUTO);
    set_mass(&p, mass, SPARSE);
    double *values = ascending_values(positive, mass);
    for (size_t j = 0; j < p.k; j++)
        values[j] = -values[j];
    expect_values(&p, values, share_for(scalar));
}

/* Each half cuts through a repeated value. */
START_TEST(both_ends) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = methods[pick(&_i, COUNT(methods))];
    const size_t k = (const size_t[]){1, 4, 11}[pick(&_i, 3)];
    const problem p = pose(grid(scalar, 2, 16, 4, -1), SPARSE, k, HOUSE_BOTH_ENDS, method);
    const double *all = ascending_values(p.a, p.mass);
    double *values = scratch(k, sizeof *values);
    take(all, p.a.n, p.a.n - 1, -1, k - k / 2, values);
    take(all, p.a.n, 0, 1, k / 2, values + k - k / 2);
    expect_values(&p, values, share_for(scalar));
}

/* The last shifts leave too few values on one side, which then goes on from the other end. */
START_TEST(the_sides_of_a_shift) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = methods[pick(&_i, COUNT(methods))];
    const house_which which = HOUSE_ABOVE + pick(&_i, 3);
    const double shift = (const double[]){2.5, 0.2, 7.8}[pick(&_i, 3)];
    problem p = pose(grid(scalar, 2, 14, 4, -1), SPARSE, 5, which, method);
    p.options.shift = shift;
    const double *all = ascending_values(p.a, p.mass);
    const size_t next = count_below(all, p.a.n, shift);
    const size_t above = which == HOUSE_ABOVE ? p.k : which == HOUSE_BELOW ? 0 : p.k - p.k / 2;
    double values[5];
    take(all, p.a.n, next, 1, above, values);
    take(all, p.a.n, next - 1, -1, p.k - above, values + above);
    expect_values(&p, values, share_for(scalar));
}

/* As in Maxwell's equations: the values nearest to the shift are the unwanted zeros. */
START_TEST(above_a_large_null_space) {
    enum { N = 3000, ZEROS = 1000 };
    const house_scalar scalar = pick(&_i, SCALARS);
    double *all = scratch(N, sizeof *all);
    for (size_t i = ZEROS; i < N; i++)
        all[i] = 10.0 + (double)(i - ZEROS);
    problem p = pose(diagonal(scalar, N, all), SPARSE, 3, HOUSE_ABOVE, HOUSE_METHOD_AUTO);
    p.options.shift = 1;
    ck_assert_uint_lt(expect_values(&p, all + ZEROS, share_for(scalar))->solves, 500);
}

/* Sorts by |value - best| / |value - worst|, or without a worst point by the numerator. */
static double *by_distance(double *values, size_t n, double best, double worst) {
    for (size_t i = 0; i < n; i++) {
        for (size_t j = i + 1; j < n; j++) {
            const double x = values[i], y = values[j];
            const double ratio = isinf(worst) ? 1 : fabs((y - worst) / (x - worst));
            if (fabs(y - best) < ratio * fabs(x - best)) {
                values[i] = y;
                values[j] = x;
            }
        }
    }
    return values;
}

START_TEST(the_buckling_and_cayley_distances) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = methods[pick(&_i, COUNT(methods))];
    const bool cayley = pick(&_i, 2);
    problem p = pose(grid(scalar, 1, 150, 2, -1), SPARSE, 9, HOUSE_NEAREST, method);
    p.options.shift = 0.02;
    p.options.distance = cayley ? HOUSE_DISTANCE_CAYLEY : HOUSE_DISTANCE_BUCKLING;
    double *all = ascending_values(p.a, p.mass);
    expect_values(&p, by_distance(all, p.a.n, 0.02, cayley ? -0.02 : 0), share_for(scalar));
}

/* The loads are the reciprocals of the values of G x = mu K x, which LAPACK can solve. */
START_TEST(buckling_loads_of_both_signs) {
    enum { N = 150 };
    const house_scalar scalar = pick(&_i, SCALARS);
    const house_method method = methods[pick(&_i, COUNT(methods))];
    const bool near = pick(&_i, 2);
    problem p =
        pose(grid(scalar, 1, N, 2.5, -1), SPARSE, 4, near ? HOUSE_NEAREST : HOUSE_SMALLEST, method);
    set_mass(&p, with_spectrum(scalar, N, spectrum_of(INDEFINITE, N, 1), 1), SPARSE);
    p.options.flags = HOUSE_BUCKLING;
    p.options.shift = -3;
    const double *mu = ascending_values(p.mass, p.a);
    double loads[N];
    for (size_t i = 0; i < N; i++)
        loads[i] = 1 / mu[N - 1 - i];
    expect_values(&p, near ? by_distance(loads, N, -3, INFINITY) : loads, share_for(scalar));
}

Suite *test_suite(void) {
    Suite *suite = suite_create("goals");
    add_cases(suite, least_magnitude_and_farthest_in_every_family, FAMILIES * COUNT(methods));
    add_cases(suite, a_semidefinite_callback_needs_no_solver_for_its_least, 2 * SCALARS);
    add_cases(suite, the_least_of_a_negative_matrix_with_a_singular_mass, SCALARS);
    add_cases(suite, both_ends, SCALARS * COUNT(methods) * 3);
    add_cases(suite, the_sides_of_a_shift, SCALARS * COUNT(methods) * 3 * 3);
    add_cases(suite, above_a_large_null_space, SCALARS);
    add_cases(suite, the_buckling_and_cayley_distances, SCALARS * COUNT(methods) * 2);
    add_cases(suite, buckling_loads_of_both_signs, SCALARS * COUNT(methods) * 2);
    return suite;
}
