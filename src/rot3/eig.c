/* The public calls of the small eigenproblems: checks, the choice of kernel, and threads. */
#include "rot3/eig_kernel.h"

#include <houseig/eig3.h>
#include <houseig/rot3.h>

#include <omp.h>

typedef enum { EIG2, EIG3, EIG3_QUAT } problem;

/* The reals that each tensor has in each array. */
static const struct {
    size_t tensor, values, frame;
} widths[] = {[EIG2] = {3, 2, 4}, [EIG3] = {6, 3, 9}, [EIG3_QUAT] = {6, 3, 4}};

/* A task is long enough to repay waking a thread. A run's frames fit on the stack. */
enum { TASK = 8192, RUN = 64 };

static house_status solve_single(problem kind, const real *tensor, real *values, real *frame) {
    if (!tensor || !values)
        return HOUSE_BAD_ARGUMENT;
    static const eig_single_kernel *const kernels[ISA_COUNT] = KERNEL_ADDRESSES(eig_single);
    /* Reading HOUSEIG_KERNEL would add a fifth to the call. */
    const eig_single_kernel *kernel = kernels[house_best_isa()];
    bool finite;
    if (kind == EIG3_QUAT && frame) {
        real matrix[9];
        finite = kernel->eig3(tensor, values, matrix);
        TWIN(house_rot3_to_quat)(matrix, frame);
    } else {
        finite = (kind == EIG2 ? kernel->eig2 : kernel->eig3)(tensor, values, frame);
    }
    return finite ? HOUSE_OK : HOUSE_NOT_FINITE;
}

static bool solve_task(const eig_batch_kernel *kernel, problem kind, size_t count,
                       const real *tensors, real *values, real *frames) {
    if (kind != EIG3_QUAT || !frames)
        return (kind == EIG2 ? kernel->eig2 : kernel->eig3)(count, tensors, values, frames);
    bool finite = true;
    for (size_t at = 0; at < count; at += RUN) {
        real matrices[9 * RUN];
        const size_t run = count - at < RUN ? count - at : RUN;
        finite &= kernel->eig3(run, tensors + 6 * at, values + 3 * at, matrices);
        for (size_t i = 0; i < run; i++)
            TWIN(house_rot3_to_quat)(matrices + 9 * i, frames + 4 * (at + i));
    }
    return finite;
}

static house_status solve_batch(problem kind, size_t count, const real *tensors, real *values,
                                real *frames) {
    if (count <= 1)
        return count ? solve_single(kind, tensors, values, frames) : HOUSE_OK;
    if (!tensors || !values)
        return HOUSE_BAD_ARGUMENT;
    static const eig_batch_kernel *const kernels[ISA_COUNT] = KERNEL_ADDRESSES(eig_batch);
    const eig_batch_kernel *kernel = kernels[house_isa_in_use()];

    bool finite = true;
    /* An `if` clause would not do: OpenMP allocates even for a team of one. */
    if (count / TASK < 2 || omp_get_max_threads() == 1) {
        finite = solve_task(kernel, kind, count, tensors, values, frames);
    } else {
#pragma omp parallel for schedule(static) reduction(&& : finite)
        for (size_t at = 0; at < count; at += TASK)
            finite &=
                solve_task(kernel, kind, count - at < TASK ? count - at : TASK,
                           tensors + widths[kind].tensor * at, values + widths[kind].values * at,
                           frames ? frames + widths[kind].frame * at : NULL);
    }
    return finite ? HOUSE_OK : HOUSE_NOT_FINITE;
}

house_status TWIN(house_eig2)(const real tensor[3], real values[2], real *frame) {
    return solve_single(EIG2, tensor, values, frame);
}

house_status TWIN(house_eig3)(const real tensor[6], real values[3], real *frame) {
    return solve_single(EIG3, tensor, values, frame);
}

house_status TWIN(house_eig3_quat)(const real tensor[6], real values[3], real quat[4]) {
    return solve_single(EIG3_QUAT, tensor, values, quat);
}

house_status TWIN(house_eig2_batch)(size_t count, const real *tensors, real *values, real *frames) {
    return solve_batch(EIG2, count, tensors, values, frames);
}

house_status TWIN(house_eig3_batch)(size_t count, const real *tensors, real *values, real *frames) {
    return solve_batch(EIG3, count, tensors, values, frames);
}

house_status TWIN(house_eig3_quat_batch)(size_t count, const real *tensors, real *values,
                                         real *quats) {
    return solve_batch(EIG3_QUAT, count, tensors, values, quats);
}
