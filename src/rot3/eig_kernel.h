/* The vector kernels of the small eigenproblems. Each runs on the calling thread, accepts NULL
 * frames, and returns whether every result is finite. */
#ifndef HOUSE_ROT3_EIG_KERNEL_H
#define HOUSE_ROT3_EIG_KERNEL_H

#include "base/cpu.h"
#include "base/scalar.h"

typedef bool eig_single_fn(const real *tensor, real *values, real *frame);
typedef bool eig_batch_fn(size_t count, const real *tensors, real *values, real *frames);

typedef struct {
    eig_single_fn *eig2, *eig3;
} eig_single_kernel;

typedef struct {
    eig_batch_fn *eig2, *eig3;
} eig_batch_kernel;

extern const eig_single_kernel KERNEL_TABLES(eig_single);
extern const eig_batch_kernel KERNEL_TABLES(eig_batch);

#endif
