#include "rot3/reference.h"
#include "suite.h"

#include <houseig/ortho.h>

#include <string.h>

#if IS_COMPLEX
#define ortho TWIN(house_ortho_complex)
#define ortho_rows TWIN(house_ortho_complex_rows)
#else
#define ortho TWIN(house_ortho)
#define ortho_rows TWIN(house_ortho_rows)
#endif

enum { SHAPES = 8 };

/* Shapes 0 to 3 lie at or near a pole, 4 to 6 have a first entry of +0, -0 and a subnormal. */
static void random_unit(uint64_t *seed, int shape, size_t n, scalar *q) {
    const exact spreads[SHAPES] = {0, EPSILON, sqrt(EPSILON), 1e-3, 1, 1, 1, 1};
    const scalar heads[3] = {0, -(real)0, make_scalar(3 * LEAST, -2 * LEAST)};
    exact sum = 0;
    for (size_t i = 0; i < n; i++) {
        q[i] = make_scalar(uniform(seed), uniform(seed)) * (real)(i ? spreads[shape] : 1);
        if (i == 0 && n > 1 && shape >= 4 && shape < 7)
            q[i] = heads[shape - 4];
        sum += squared_modulus(q[i]);
    }
    for (size_t i = 0; i < n; i++)
        q[i] /= (real)sqrt(sum);
}

/* The worst inner product of the rows, leaving out that of the first with itself. */
static double gram_error(const scalar *m, size_t n, size_t rows) {
    double worst = 0;
    for (size_t i = 1; i < rows; i++)
        for (size_t j = 0; j <= i; j++) {
            long double _Complex sum = -(exact)(i == j);
            for (size_t k = 0; k < n; k++)
                sum += conjugate(m[i * n + k]) * (long double _Complex)m[j * n + k];
            worst = worse(worst, cabsl(sum) / EPSILON);
        }
    return worst;
}

START_TEST(completes_a_basis) {
    static scalar m[40 * 40], q[40];
    uint64_t seed = _i;
    for (size_t trial = 0; trial < 200; trial++) {
        const size_t n = 1 + trial % (trial < 40 ? 40 : 5);
        random_unit(&seed, _i, n, q);
        memcpy(m, q, n * sizeof *q);
        ortho(m, n);
        ck_assert_mem_eq(m, q, n * sizeof *q);
        ck_assert_double_le(gram_error(m, n, n), BOUND);
    }
}
END_TEST

START_TEST(long_vectors_and_rough_lengths) {
    enum { N = 20000, ROWS = 4 };
    static scalar m[ROWS][N];
    uint64_t seed = _i;
    random_unit(&seed, _i, N, m[0]);
    m[0][1] += make_scalar(1, 1);
    ortho_rows(*m, N, ROWS);
    ck_assert_double_le(gram_error(*m, N, ROWS), BOUND);
}
END_TEST

START_TEST(writes_only_the_rows_asked_for) {
    enum { N = 5 };
    scalar whole[N + 2][N] = {0};
    uint64_t seed = 1;
    random_unit(&seed, 7, N, whole[0]);
    ortho(*whole, N);
    for (size_t rows = 0; rows <= N + 2; rows++) {
        scalar part[N + 2][N] = {0};
        memcpy(part[0], whole[0], sizeof *part);
        ortho_rows(*part, N, rows);
        for (size_t i = 1; i < N + 2; i++)
            ck_assert_mem_eq(part[i], whole[i < rows ? i : N], sizeof *part);
    }
    ortho(NULL, 0);
}
END_TEST

#if !IS_COMPLEX
START_TEST(three_dimensions) {
    enum { COUNT = 1003 };
    static real units[1 + 3 * COUNT], frames[2 + 9 * COUNT];
    uint64_t seed = _i;
    for (size_t i = 0; i < COUNT; i++)
        random_unit(&seed, _i, 3, units + 1 + 3 * i);
    TWIN(house_ortho3_frame_batch)(COUNT, units + 1, frames + 1);
    ck_assert(frames[0] == 0 && frames[1 + 9 * COUNT] == 0);
    for (size_t i = 0; i < COUNT; i++) {
        const real *q = units + 1 + 3 * i, *batched = frames + 1 + 9 * i;
        real basis[9] = {q[0], q[1], q[2]}, frame[9] = {q[0], q[1], q[2]};
        TWIN(house_ortho3)(basis);
        TWIN(house_ortho3_frame)(frame, frame);
        ck_assert_double_le(gram_error(basis, 3, 3), BOUND);
        ck_assert_mem_eq(basis, frame, 6 * sizeof *q);
        ck_assert_mem_eq(batched, q, 3 * sizeof *q);
        ck_assert_double_le(rotation_error(3, frame), BOUND);
        ck_assert_double_le(rotation_error(3, batched), BOUND);
        for (int j = 0; j < 9; j++)
            ck_assert_double_le(fabs(batched[j] - frame[j]), BOUND * EPSILON);
    }
}
END_TEST
#endif

Suite *test_suite(void) {
    Suite *suite = suite_create("basis");
    TCase *cases = tcase_create("basis");
    tcase_add_loop_test(cases, completes_a_basis, 0, SHAPES);
    tcase_add_loop_test(cases, long_vectors_and_rough_lengths, 0, SHAPES);
    tcase_add_test(cases, writes_only_the_rows_asked_for);
#if !IS_COMPLEX
    tcase_add_loop_test(cases, three_dimensions, 0, SHAPES);
#endif
    suite_add_tcase(suite, cases);
    return suite;
}
