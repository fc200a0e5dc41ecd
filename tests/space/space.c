#include "suite.h"
#include "support/block.h"
#include "support/cases.h"

#include <houseig/space.h>

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct {
    house_scalar scalar;
    size_t n;
    house_space *handle;
} space;

static void free_space(void *handle) { house_space_free(handle); }

static space create(house_scalar scalar, size_t n) {
    house_space *handle = NULL;
    ck_assert_int_eq(house_space_create(scalar, n, &handle), HOUSE_OK);
    return (space){scalar, n, keep(handle, free_space)};
}

static void append(space s, block vectors) {
    ck_assert_int_eq(house_space_append(s.handle, vectors.columns, narrow(s.scalar, vectors)),
                     HOUSE_OK);
}

static block complement_basis(space s, size_t first, size_t count) {
    void *basis = narrow(s.scalar, scaled(zeros(s.n, count), NAN));
    ck_assert_int_eq(house_space_complement_basis(s.handle, first, count, basis), HOUSE_OK);
    return widen(s.scalar, s.n, count, basis);
}

/* Holds all that can be asked of a space against the span of `vectors`, by LAPACK's SVD. */
static void expect_span(space s, block vectors, size_t rank) {
    const house_scalar scalar = s.scalar;
    const size_t rest = s.n - rank, count = 11;
    const double allowed = 10 * sqrt(s.n) * epsilon_of(scalar);
    ck_assert_uint_eq(house_space_rank(s.handle), rank);

    const block basis = complement_basis(s, 0, rest);
    const block given = widen(scalar, s.n, vectors.columns, narrow(scalar, vectors));
    const block whole = side_by_side(singular_vectors(given, rank), basis);
    ck_assert_double_le(distance(adjoint_times(whole, whole), identity(s.n)), allowed);
    const block part = columns_of(basis, rest / 2, rest / 3);
    ck_assert_double_le(distance(complement_basis(s, rest / 2, rest / 3), part), allowed);

    const block x = random_block(scalar, s.n, count), y = random_block(scalar, rest, count);
    void *coordinates = narrow(scalar, scaled(y, NAN)), *lifted = narrow(scalar, scaled(x, NAN));
    ck_assert_int_eq(house_space_to_complement(s.handle, count, narrow(scalar, x), coordinates),
                     HOUSE_OK);
    ck_assert_double_le(distance(widen(scalar, rest, count, coordinates), adjoint_times(basis, x)),
                        allowed);
    ck_assert_int_eq(house_space_from_complement(s.handle, count, narrow(scalar, y), lifted),
                     HOUSE_OK);
    ck_assert_double_le(distance(widen(scalar, s.n, count, lifted), times(basis, y)), allowed);
}

static block orthonormal(house_scalar scalar, size_t n, size_t rank) {
    return singular_vectors(random_block(scalar, n, rank), rank);
}

static const struct {
    size_t n, rank;
} shapes[] = {{1, 0}, {1, 1}, {2, 1}, {3, 2}, {7, 0}, {7, 7}, {40, 1}, {40, 39}, {150, 70}};

START_TEST(any_vectors_give_their_span) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t shape = pick(&_i, COUNT(shapes)), n = shapes[shape].n, rank = shapes[shape].rank;
    const block plain = orthonormal(scalar, n, rank);
    const block kinds[] = {plain, skewed(scalar, plain), with_dependents(scalar, plain),
                           scaled(plain, huge_of(scalar)), scaled(plain, 1 / huge_of(scalar))};
    for (const block *vectors = kinds; vectors < kinds + COUNT(kinds); vectors++) {
        const space at_once = create(scalar, n), one_by_one = create(scalar, n);
        append(at_once, *vectors);
        expect_span(at_once, *vectors, rank);
        for (size_t j = 0; j < vectors->columns; j++)
            append(one_by_one, columns_of(*vectors, j, 1));
        append(one_by_one, *vectors);
        expect_span(one_by_one, *vectors, rank);
    }
}

/* The textbook reflector fails near the axis that it maps to, and a zero there has no phase. */
START_TEST(vectors_on_and_near_the_axes) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t n = 6, rank = 3;
    for (size_t first = 0; first <= n - rank; first++)
        for (int digits = 2; digits <= 20; digits += 2) {
            const block axes = scaled(columns_of(identity(n), first, rank), random_phase(scalar));
            const double offset = digits < 20 ? pow(10, -digits) : 0;
            const block vectors = plus(axes, offset, random_block(scalar, n, rank));
            const space s = create(scalar, n);
            append(s, vectors);
            expect_span(s, vectors, rank);
        }
}

START_TEST(the_ends_of_the_range) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const double ends[2][2] = {{DBL_MAX, DBL_TRUE_MIN}, {FLT_MAX, FLT_TRUE_MIN}};
    const block signs = zeros(5, 1);
    for (size_t i = 0; i < signs.rows; i++)
        signs.at[i] = i % 2 ? -1 : is_complex(scalar) ? 1 + I : 1;
    const space s = create(scalar, signs.rows);
    append(s, scaled(signs, ends[is_single(scalar)][pick(&_i, 2)]));
    expect_span(s, signs, 1);
}

START_TEST(dependence_is_decided_at_512_epsilon) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const block plain = orthonormal(scalar, 30, 2);
    const block first = columns_of(plain, 0, 1), second = columns_of(plain, 1, 1);
    const space s = create(scalar, 30);
    append(s, first);
    append(s, scaled(plus(first, 480 * epsilon_of(scalar), second), 1e6));
    ck_assert_uint_eq(house_space_rank(s.handle), 1);
    append(s, scaled(plus(first, 544 * epsilon_of(scalar), second), 1e-6));
    ck_assert_uint_eq(house_space_rank(s.handle), 2);
    const block basis = complement_basis(s, 0, 28);
    ck_assert_double_le(distance(adjoint_times(basis, basis), identity(28)),
                        20 * epsilon_of(scalar));
}

START_TEST(a_failed_append_changes_nothing) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const space s = create(scalar, 30);
    const block good = orthonormal(scalar, 30, 5), bad = random_block(scalar, 30, 20);
    append(s, columns_of(good, 0, 2));
    const block before = complement_basis(s, 0, 28);
    *cell(bad, 29, 19) = pick(&_i, 2) ? NAN : -INFINITY;
    void *array = narrow(scalar, bad), *room = narrow(scalar, bad);
    ck_assert_int_eq(house_space_append(s.handle, 20, array), HOUSE_NOT_FINITE);
    ck_assert_int_eq(house_space_to_complement(s.handle, 20, array, room), HOUSE_NOT_FINITE);
    ck_assert_double_eq(distance(complement_basis(s, 0, 28), before), 0);
    append(s, good);
    expect_span(s, good, 5);
}

START_TEST(bad_arguments_are_refused) {
    double x[8] = {1, 2, 3, 4}, y[8];
    const space s = create(HOUSE_DOUBLE, 4);
    house_space *other = s.handle;
    append(s, widen(HOUSE_DOUBLE, 4, 1, x));
    const house_status statuses[] = {
        house_space_create((house_scalar)SCALARS, 4, &other),
        house_space_create(HOUSE_DOUBLE, 4, NULL),
        house_space_append(NULL, 1, x),
        house_space_append(s.handle, 1, NULL),
        house_space_to_complement(NULL, 1, x, y),
        house_space_to_complement(s.handle, 1, NULL, y),
        house_space_to_complement(s.handle, 1, x, NULL),
        house_space_from_complement(NULL, 1, x, y),
        house_space_from_complement(s.handle, 1, NULL, y),
        house_space_from_complement(s.handle, 1, x, NULL),
        house_space_complement_basis(NULL, 0, 1, y),
        house_space_complement_basis(s.handle, 0, 1, NULL),
        house_space_complement_basis(s.handle, 2, 2, y),
        house_space_complement_basis(s.handle, SIZE_MAX, 2, y),
    };
    for (size_t i = 0; i < COUNT(statuses); i++)
        ck_assert_msg(statuses[i] == HOUSE_BAD_ARGUMENT, "call %zu gave %d", i, statuses[i]);
    ck_assert_ptr_null(other);
    ck_assert_uint_eq(house_space_rank(NULL), 0);
    house_space_free(NULL);
}

START_TEST(empty_blocks_need_no_arrays) {
    const space s = create(HOUSE_DOUBLE, 4);
    ck_assert_int_eq(house_space_append(s.handle, 0, NULL), HOUSE_OK);
    ck_assert_int_eq(house_space_to_complement(s.handle, 0, NULL, NULL), HOUSE_OK);
    ck_assert_int_eq(house_space_from_complement(s.handle, 0, NULL, NULL), HOUSE_OK);
    ck_assert_int_eq(house_space_complement_basis(s.handle, 4, 0, NULL), HOUSE_OK);
}

/* A basis of the complement would take terabytes here. */
START_TEST(long_vectors) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t n = 200000;
    const block vectors = random_block(scalar, n, 2);
    const space s = create(scalar, n);
    append(s, with_dependents(scalar, vectors));
    ck_assert_uint_eq(house_space_rank(s.handle), 2);
    const block last = complement_basis(s, n - 4, 2);
    const double allowed = 10 * epsilon_of(scalar);
    ck_assert_double_le(distance(adjoint_times(last, last), identity(2)), sqrt(n) * allowed);
    ck_assert_double_le(frobenius_norm(adjoint_times(vectors, last)), sqrt(n) * allowed);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("space");
    add_cases(suite, any_vectors_give_their_span, SCALARS * COUNT(shapes));
    add_cases(suite, vectors_on_and_near_the_axes, SCALARS);
    add_cases(suite, the_ends_of_the_range, SCALARS * 2);
    add_cases(suite, dependence_is_decided_at_512_epsilon, SCALARS);
    add_cases(suite, a_failed_append_changes_nothing, SCALARS * 2);
    add_cases(suite, bad_arguments_are_refused, 1);
    add_cases(suite, empty_blocks_need_no_arrays, 1);
    add_cases(suite, long_vectors, SCALARS);
    return suite;
}
