/* A user's operator, checked and made ready for products.
 *
 * Everything here concerns `scale` times the user's matrix. The scale is a power of four that
 * brings the entries near 1, so that it costs no accuracy and no square overflows. */
#ifndef HOUSE_MATRIX_MATRIX_H
#define HOUSE_MATRIX_MATRIX_H

#include "base/block.h"
#include "matrix/csr.h"
#include "matrix/sliced.h"

typedef struct {
    house_operator source;
    const char *name; /* for messages */
    double scale;
    double cost;     /* a model of one product, in cycles per row and vector */
    size_t products; /* per vector */
    csr rows;
    sliced slices;
} matrix;

static inline bool is_stored(const matrix *a) {
    return a->source.storage != HOUSE_STORAGE_CALLBACK;
}

static inline bool is_sparse(const matrix *a) {
    return is_stored(a) && a->source.storage != HOUSE_STORAGE_DENSE;
}

/* Refuses an operator that is malformed, not finite or not Hermitian. */
bool matrix_open(house_run *run, const house_operator *source, const char *name, matrix *a)
    PER_TYPE(matrix_open);

/* Y = A X. A failure shows at the next sum. */
void matrix_apply(house_run *run, matrix *a, size_t count, const scalar *x, scalar *y)
    PER_TYPE(matrix_apply);

/* For stored matrices: row i up to the diagonal, columns ascending. Returns its length. */
size_t matrix_lower_row(const matrix *a, size_t i, int32_t *columns, scalar *values)
    PER_TYPE(matrix_lower_row);

/* For stored matrices: Gershgorin's bounds on the spectrum, and the diagonal if asked. */
bool matrix_discs(house_run *run, const matrix *a, double *low, double *high, real *diagonal)
    PER_TYPE(matrix_discs);

/* The lower triangle at least, in a column-major n x n array. */
bool matrix_expand(house_run *run, matrix *a, scalar *array) PER_TYPE(matrix_expand);

/* The parts that differ by storage. The checks return the binary exponent of the matrix's size. */
int dense_check(house_run *run, const matrix *a) PER_TYPE(dense_check);
scalar dense_lower_entry(const matrix *a, size_t i, size_t j) PER_TYPE(dense_lower_entry);
void dense_expand(const matrix *a, scalar *array) PER_TYPE(dense_expand);
void dense_apply(house_run *run, const matrix *a, size_t count, const scalar *x, scalar *y)
    PER_TYPE(dense_apply);
int callback_check(house_run *run, matrix *a) PER_TYPE(callback_check);
void callback_apply(house_run *run, const matrix *a, size_t count, const scalar *x, scalar *y)
    PER_TYPE(callback_apply);

#endif
