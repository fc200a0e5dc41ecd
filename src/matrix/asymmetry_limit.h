#ifndef HOUSE_MATRIX_ASYMMETRY_LIMIT_H
#define HOUSE_MATRIX_ASYMMETRY_LIMIT_H

#include "base/scalar.h"

/* The most that a file, an array or a callback may be off its Hermitian part, relative to its rows.
 * Centring a kernel matrix can cancel half of its digits. */
static inline double asymmetry_limit(double tolerance) {
    return fmax(tolerance, 2 * sqrt(EPSILON));
}

#endif
