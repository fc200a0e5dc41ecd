/* A sparse matrix in one canonical form: both triangles, 0-based, columns ascending and distinct.
 * The user's columns and values are borrowed when they are in that form already. */
#ifndef HOUSE_MATRIX_CSR_H
#define HOUSE_MATRIX_CSR_H

#include "matrix/symmetry.h"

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

/* Checks the arrays, and brings them into the canonical form. */
bool csr_open(house_run *run, const house_operator *source, const char *name, csr *a)
    PER_TYPE(csr_open);

/* A = (A + A^H) / 2 */
void csr_take_hermitian_part(house_run *run, csr *a) PER_TYPE(csr_take_hermitian_part);

/* Fills in each row's sum of moduli and its diagonal entry, and compares the triangles. */
comparison csr_inspect(house_run *run, const csr *a, double *row_size, double *diagonal)
    PER_TYPE(csr_inspect);
void csr_compare(house_run *run, const csr *a, comparison *found) PER_TYPE(csr_compare);

/* Whether row i or column i holds its diagonal entry and nothing else. */
bool csr_is_cut_off(const csr *a, size_t i) PER_TYPE(csr_is_cut_off);

#endif
