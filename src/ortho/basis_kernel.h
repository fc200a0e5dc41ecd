#ifndef HOUSE_ORTHO_BASIS_KERNEL_H
#define HOUSE_ORTHO_BASIS_KERNEL_H

#include "base/cpu.h"
#include "base/scalar.h"

typedef struct {
    /* Does as many vectors as fill whole registers, and returns how many that was. */
    size_t (*frames)(size_t count, const real *units, real *frames);
} basis_kernel;

extern const basis_kernel KERNEL_TABLES(basis_kernel);

#endif
