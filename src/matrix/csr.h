/* A sparse matrix in one canonical form: both triangles, 0-based, columns ascending and distinct.
 * The user's columns and values are borrowed when they are in that form already. */
#ifndef HOUSE_MATRIX_CSR_H
#define HOUSE_MATRIX_CSR_H

#include "base/run.h"
#include "base/scalar.h"

typedef struct {
    size_t n;
    const size_t *offsets;
    const int32_t *columns;
    const scalar *values; /* NULL if all are 1 */
} csr;

static inline scalar csr_value(const csr *a, size_t entry) {
    return a->values ? a->values[entry] : 1;
}

static inline size_t csr_length(const csr *a, size_t row) {
    return a->offsets[row + 1] - a->offsets[row];
}

/* Checks the arrays, and returns the binary exponent of the largest entry. */
int csr_open(house_run *run, const house_operator *source, const char *name, csr *a)
    PER_TYPE(csr_open);

#endif
