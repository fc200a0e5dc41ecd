/* Every way to hand over a matrix, and the sparsity patterns that the kernels tell apart. */
#include "suite.h"
#include "support/problem.h"

START_TEST(every_form) {
    const form shape = nth_form(pick(&_i, FORMS));
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t n = 19;
    const matrix a = with_spectrum(scalar, n, spectrum_of(REPEATED, n, 1), 2);
    const problem by_lanczos = pose(a, shape, 4, HOUSE_SMALLEST, HOUSE_METHOD_LANCZOS);
    ck_assert_str_ne(expect(&by_lanczos, HOUSE_OK)->kernel, "");
    const problem by_lapack = pose(a, shape, 4, HOUSE_LARGEST, HOUSE_METHOD_DENSE);
    expect(&by_lapack, HOUSE_OK);

    problem shifted = pose(a, shape, 4, HOUSE_NEAREST, HOUSE_METHOD_LANCZOS);
    shifted.options.shift = 0.1;
    set_mass(&shifted, definite(scalar, n, 1, 1), shape);
    if (shape.storage == HOUSE_STORAGE_CALLBACK)
        set_inverse(&shifted, shape);
    expect(&shifted, HOUSE_OK);
}

START_TEST(every_form_of_a_pattern) {
    const form shape = nth_form(pick(&_i, FORMS));
    const house_scalar scalar = pick(&_i, SCALARS);
    const problem p = pose(stars(scalar, 7), shape, 3, HOUSE_LARGEST, HOUSE_METHOD_LANCZOS);
    expect(&p, HOUSE_OK);
}

START_TEST(duplicates_in_a_pattern_are_summed) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const matrix once = grid(scalar, 2, 6, 0, 1);
    matrix twice = {scalar, once.n, 2 * once.count, scratch(2 * once.count, sizeof(entry)), NULL};
    for (size_t i = 0; i < twice.count; i++)
        twice.entries[i] = once.entries[i % once.count];
    const problem p = pose(twice, SPARSE, 3, HOUSE_LARGEST, 1 + pick(&_i, 3));
    ck_assert_ptr_null(p.op->values);
    expect(&p, HOUSE_OK);
}

/* Kernels work on slices of rows and groups of vectors, and each has a remainder. */
START_TEST(every_remainder) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const size_t n = 1 + pick(&_i, 35), k = 1 + (n - 1) % 11;
    const matrix path = grid(scalar, 1, n, 2, -1);
    const matrix kinds[] = {path, disguised(path), grid(scalar, 1, n, 0, 1)};
    for (size_t i = 0; i < COUNT(kinds); i++) {
        const problem p = pose(kinds[i], SPARSE, k, HOUSE_SMALLEST, HOUSE_METHOD_LANCZOS);
        expect(&p, HOUSE_OK);
    }
}

enum { LARGE_KINDS = 7 };

static matrix large_matrix(house_scalar scalar, size_t kind) {
    switch (kind) {
    case 0:
        return grid(scalar, 2, 51, 4, -1);
    case 1:
        return grid(scalar, 3, 19, 6, -1);
    case 2:
        return disguised(grid(scalar, 3, 17, 0.5, -0.25));
    case 3:
        return grid(scalar, 2, 45, 0, 1);
    case 4:
        return grid(scalar, 12, 2, 0, 1); /* the hypercube */
    case 5:
        return stars(scalar, 100);
    default:
        return disguised(stars(scalar, 70));
    }
}

START_TEST(large_sparse) {
    const size_t kind = pick(&_i, LARGE_KINDS);
    const house_scalar scalar = in_turn(kind + 2 * pick(&_i, 2) + kind / SCALARS);
    problem p = pose(large_matrix(scalar, kind), SPARSE, 5, (kind + scalar) % 3, HOUSE_METHOD_AUTO);
    p.options.threads = 1 + (kind + scalar / 2) % 3;
    ck_assert_str_eq(expect(&p, HOUSE_OK)->kernel, house_kernel());
}

START_TEST(large_with_known_vectors) {
    const house_scalar scalar = pick(&_i, SCALARS);
    problem p = pose(grid(scalar, 2, 40, 4, -1), SPARSE, 5, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    p.options.threads = 2;
    set_known(&p, vectors_of(expect(&p, HOUSE_OK)), p.k);
    expect(&p, HOUSE_OK);
}

START_TEST(large_dense) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const form shape = {HOUSE_STORAGE_DENSE, pick(&_i, 2) ? HOUSE_UPPER : 0, true};
    problem p = pose(disguised(stars(scalar, 26)), shape, 2, HOUSE_LARGEST, HOUSE_METHOD_LANCZOS);
    p.options.threads = 2;
    expect(&p, HOUSE_OK);
}

START_TEST(large_callbacks) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const matrix a = grid(scalar, 2, 24, 4, -1);
    for (int costly = 0; costly < 2; costly++) {
        const problem p = pose(a, costly ? COSTLY : CALLBACK, 4, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
        const size_t products = expect(&p, HOUSE_OK)->products;
        ck_assert_uint_eq(products, fault_of(p.op)->vectors);
    }
}

Suite *test_suite(void) {
    Suite *suite = suite_create("operators");
    add_cases(suite, every_form, FORMS * SCALARS);
    add_cases(suite, every_form_of_a_pattern, FORMS * SCALARS);
    add_cases(suite, duplicates_in_a_pattern_are_summed, SCALARS * 3);
    add_cases(suite, every_remainder, SCALARS * 35);
    add_cases(suite, large_sparse, LARGE_KINDS * 2);
    add_cases(suite, large_with_known_vectors, SCALARS);
    add_cases(suite, large_dense, SCALARS * 2);
    add_cases(suite, large_callbacks, SCALARS);
    return suite;
}
