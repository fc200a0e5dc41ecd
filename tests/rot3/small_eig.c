#include "rot3/eig_kernel.h"
#include "rot3/reference.h"
#include "suite.h"

#include <houseig/eig3.h>
#include <houseig/rot3.h>

#include <fenv.h>
#include <omp.h>
#include <string.h>

/* Enough for several threads' tasks, and not a multiple of anything. */
enum { MANY = 30011, FEW = 150 };
static real tensors[6 * MANY], values[3 * MANY], frames[9 * MANY];
static real other_values[3 * MANY + 2], other_frames[9 * MANY + 2];

static size_t packed(size_t n) { return n * (n + 1) / 2; }

/* Fills the arrays above with tensors of every family, and their solutions. */
static void solve_mixture(size_t n, size_t count) {
    uint64_t seed = n;
    for (size_t i = 0; i < count; i++)
        random_tensor(&seed, i % FAMILIES, n, tensors + packed(n) * i);
    ck_assert_int_eq(solve_batch(n, count, tensors, values, frames), HOUSE_OK);
}

START_TEST(every_family_is_accurate) {
    ck_assert_double_le(family_error(_i, 3, 5000), BOUND);
    ck_assert_double_le(family_error(_i, 2, 2000), BOUND);
}
END_TEST

START_TEST(closed_form) {
    const real tensor[6] = {2, -1, 0, 2, -1, 2}, pair[3] = {2, 1, 2};
    const exact r = sqrt(0.5L), spectrum[3] = {2 - 2 * r, 2, 2 + 2 * r};
    real got[3], frame[9];
    ck_assert_int_eq(TWIN(house_eig3)(tensor, got, frame), HOUSE_OK);
    ck_assert_double_le(distance(3, got, spectrum, spectrum[2]), BOUND);
    ck_assert_double_le(distance(9, frame, (exact[]){.5, r, .5, r, 0, -r, -.5, r, -.5}, 1), BOUND);
    ck_assert_int_eq(TWIN(house_eig2)(pair, got, frame), HOUSE_OK);
    ck_assert_double_le(distance(2, got, (exact[]){1, 3}, 3), BOUND);
    ck_assert_double_le(distance(4, frame, (exact[]){r, -r, r, r}, 1), BOUND);
}
END_TEST

START_TEST(diagonal_tensors_are_exact) {
    const real big = GREATEST, small = LEAST;
    const real diagonals[3][6] = {{0}, {big, 0, 0, small, 0, -0.1f}, {7, 0, 0, 7, 0, 7}};
    const real spectra[3][3] = {{0}, {-0.1f, small, big}, {7, 7, 7}};
    const real axes[3][9] = {
        {1, 0, 0, 0, 1, 0, 0, 0, 1}, {0, 0, 1, 0, 1, 0, -1, 0, 0}, {1, 0, 0, 0, 1, 0, 0, 0, 1}};
    ck_assert_int_eq(solve_batch(3, 3, *diagonals, values, frames), HOUSE_OK);
    ck_assert_mem_eq(values, spectra, sizeof spectra);
    ck_assert_mem_eq(frames, axes, sizeof axes);
    ck_assert_int_eq(solve_batch(2, 2, (real[]){0, 0, 0, big, 0, small}, values, frames), HOUSE_OK);
    ck_assert_mem_eq(values, ((real[]){0, 0, small, big}), 4 * sizeof(real));
    ck_assert_mem_eq(frames, ((real[]){1, 0, 0, 1, 0, 1, -1, 0}), 8 * sizeof(real));
}
END_TEST

START_TEST(largest_components_are_positive) {
    const size_t n = _i;
    solve_mixture(n, 2000);
    for (size_t row = 0; row < 2000 * n; row++) {
        real top = 0, bottom = 0;
        for (size_t j = 0; j < n; j++)
            top = fmax(top, frames[n * row + j]), bottom = fmin(bottom, frames[n * row + j]);
        ck_assert(row % n == n - 1 || top + bottom > -256 * EPSILON);
    }
}
END_TEST

START_TEST(any_count_and_alignment) {
    const size_t n = _i;
    solve_mixture(n, FEW);
    for (size_t count = 2; count < FEW - 3; count++) {
        real *w = other_values + 1, *f = other_frames + 1;
        w[-1] = w[n * count] = f[-1] = f[n * n * count] = 42;
        ck_assert_int_eq(solve_batch(n, count, tensors + 3 * packed(n), w, f), HOUSE_OK);
        ck_assert_mem_eq(w, values + 3 * n, n * count * sizeof *w);
        ck_assert_mem_eq(f, frames + 3 * n * n, n * n * count * sizeof *f);
        ck_assert(w[-1] == 42 && w[n * count] == 42 && f[-1] == 42 && f[n * n * count] == 42);
    }
}
END_TEST

START_TEST(single_kernels_match_the_batch) {
    const size_t n = _i;
    const eig_single_kernel *const kernels[ISA_COUNT] = KERNEL_ADDRESSES(eig_single);
    const eig_single_kernel *kernel = kernels[house_isa_in_use()];
    solve_mixture(n, 2000);
    for (size_t i = 0; i < 2000; i++) {
        real in_place[6], frame[9];
        memcpy(in_place, tensors + packed(n) * i, sizeof in_place);
        ck_assert((n == 2 ? kernel->eig2 : kernel->eig3)(in_place, in_place, frame));
        ck_assert_mem_eq(in_place, values + n * i, n * sizeof(real));
        ck_assert_mem_eq(frame, frames + n * n * i, n * n * sizeof(real));
    }
}
END_TEST

START_TEST(threads_and_frames_change_nothing) {
    const size_t n = _i;
    omp_set_num_threads(1);
    solve_mixture(n, MANY);
    omp_set_num_threads(3);
    ck_assert_int_eq(solve_batch(n, MANY, tensors, other_values, NULL), HOUSE_OK);
    ck_assert_mem_eq(other_values, values, n * MANY * sizeof(real));
    tensors[packed(n) * (MANY - 1)] = NAN;
    ck_assert_int_eq(solve_batch(n, MANY, tensors, other_values, other_frames), HOUSE_NOT_FINITE);
    ck_assert_mem_eq(other_frames, frames, n * n * (MANY - 1) * sizeof(real));
}
END_TEST

START_TEST(a_bad_tensor_spoils_only_its_slot) {
    const size_t n = _i, count = 37;
    const real faults[4] = {NAN, INFINITY, -INFINITY, GREATEST};
    for (size_t trial = 0; trial < 4 * packed(n) * count; trial++) {
        const size_t slot = trial / 4 / packed(n);
        solve_mixture(n, count);
        tensors[trial / 4] = faults[trial % 4];
        for (size_t j = 0; trial % 4 == 3 && j < packed(n); j++)
            tensors[packed(n) * slot + j] = GREATEST;
        ck_assert_int_eq(solve_batch(n, count, tensors, other_values, other_frames),
                         HOUSE_NOT_FINITE);
        bool right = true;
        for (size_t i = 0; i < n * n * count; i++)
            right &= i / n / n == slot
                         ? isnan(other_frames[i]) && isnan(other_values[i / n])
                         : other_frames[i] == frames[i] && other_values[i / n] == values[i / n];
        ck_assert(right);
        ck_assert_int_eq(solve_batch(n, 1, tensors + packed(n) * slot, values, NULL),
                         HOUSE_NOT_FINITE);
    }
}
END_TEST

/* Programs that trap these exceptions must be able to call us. */
START_TEST(finite_tensors_raise_no_exception) {
    solve_mixture(_i, 2001);
    feclearexcept(FE_ALL_EXCEPT);
    ck_assert_int_eq(solve_batch(_i, 2001, tensors, values, frames), HOUSE_OK);
    ck_assert_int_eq(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
}
END_TEST

START_TEST(quaternions_restore_the_frame) {
    solve_mixture(3, MANY);
    ck_assert_int_eq(TWIN(house_eig3_quat_batch)(MANY, tensors, other_values, other_frames),
                     HOUSE_OK);
    ck_assert_mem_eq(other_values, values, sizeof values);
    double worst = 0;
    for (size_t i = 0; i < MANY; i++) {
        real frame[9], quat[4];
        TWIN(house_rot3_from_quat)(other_frames + 4 * i, frame);
        for (int j = 0; j < 9; j++)
            worst = worse(worst, fabs(frame[j] - frames[9 * i + j]) / EPSILON);
        TWIN(house_eig3_quat)(tensors + 6 * i, other_values, quat);
        TWIN(house_rot3_from_quat)(quat, frame);
        worst = worse(worst, residual_error(3, tensors + 6 * i, other_values, frame));
    }
    ck_assert_double_le(worst, BOUND);
}
END_TEST

START_TEST(null_arrays) {
    ck_assert_int_eq(solve_batch(_i, 0, NULL, NULL, NULL), HOUSE_OK);
    for (size_t count = 1; count <= 2; count++) {
        ck_assert_int_eq(solve_batch(_i, count, NULL, values, frames), HOUSE_BAD_ARGUMENT);
        ck_assert_int_eq(solve_batch(_i, count, tensors, NULL, frames), HOUSE_BAD_ARGUMENT);
    }
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("small eigenproblems");
    TCase *cases = tcase_create("small eigenproblems");
    tcase_add_loop_test(cases, every_family_is_accurate, 0, FAMILIES);
    tcase_add_test(cases, closed_form);
    tcase_add_test(cases, diagonal_tensors_are_exact);
    tcase_add_test(cases, quaternions_restore_the_frame);
    /* These run for n = 2 and 3. */
    tcase_add_loop_test(cases, largest_components_are_positive, 2, 4);
    tcase_add_loop_test(cases, any_count_and_alignment, 2, 4);
    tcase_add_loop_test(cases, single_kernels_match_the_batch, 2, 4);
    tcase_add_loop_test(cases, threads_and_frames_change_nothing, 2, 4);
    tcase_add_loop_test(cases, a_bad_tensor_spoils_only_its_slot, 2, 4);
    tcase_add_loop_test(cases, finite_tensors_raise_no_exception, 2, 4);
    tcase_add_loop_test(cases, null_arrays, 2, 4);
    suite_add_tcase(suite, cases);
    return suite;
}
