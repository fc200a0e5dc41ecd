/* A user's operator, checked and made ready for products.
 *
 * Everything here concerns `scale` times the user's matrix. The scale is a power of four that
 * brings the entries near 1, so that it costs no accuracy and no square overflows. */
#ifndef HOUSE_MATRIX_MATRIX_H
#define HOUSE_MATRIX_MATRIX_H

#include "base/block.h"
#include "matrix/csr.h"
#include "matrix/sliced.h"
#include "matrix/symmetry.h"

typedef struct {
    house_operator source;
    const char *name; /* for messages */
    double scale;
    double cost; /* a model of one product, in cycles per row and vector */

    /* The sum of the moduli in each row; for a callback, a guess from two random products. */
    double *row_size;
    double largest_row, least_row; /* of those that are not zero */
    double roundings;              /* how many of its size a row's sum in a product may be off */
    double *diagonal;              /* NULL for a callback */
    asymmetry asymmetry;

    csr rows;
    sliced slices;
} matrix;

static inline bool is_stored(const matrix *a) {
    return a->source.storage != HOUSE_STORAGE_CALLBACK;
}

static inline bool is_sparse(const matrix *a) {
    return is_stored(a) && a->source.storage != HOUSE_STORAGE_DENSE;
}

/* Where the user's indices start. */
static inline size_t index_base(const matrix *a) {
    return is_sparse(a) && a->source.flags & HOUSE_ONE_BASED ? 1 : 0;
}

/* The products that opening a callback takes. */
enum { CALLBACK_PROBES = 2 };

/* Refuses an operator that is malformed, not finite, or too far from Hermitian for residuals of
 * this tolerance. */
bool matrix_open(house_run *run, const house_operator *source, const char *name, double tolerance,
                 matrix *a) PER_TYPE(matrix_open);

/* A dense copy of a callback, whose source.values the caller releases. */
bool matrix_tabulate(house_run *run, const matrix *a, matrix *table) PER_TYPE(matrix_tabulate);

/* Y = A X. A failure shows at the next sum. */
void matrix_apply(house_run *run, const matrix *a, size_t count, const scalar *x, scalar *y)
    PER_TYPE(matrix_apply);

/* For stored matrices: row i up to the diagonal, columns ascending. Returns its length. */
size_t matrix_lower_row(const matrix *a, size_t i, int32_t *columns, scalar *values)
    PER_TYPE(matrix_lower_row);

/* For stored matrices: |x|^H |A| |x|, with the moduli taken entry by entry. */
double matrix_absolute_form(const matrix *a, const scalar *x) PER_TYPE(matrix_absolute_form);

/* For sparse matrices: x^H A x, with no rounding but that of each term. */
double matrix_careful_form(const matrix *a, const scalar *x) PER_TYPE(matrix_careful_form);

/* The lower triangle at least, in a column-major n x n array. */
bool matrix_expand(house_run *run, const matrix *a, scalar *array) PER_TYPE(matrix_expand);

/* The parts that differ by storage. Each `inspect` fills in the row sizes and the diagonal of the
 * unscaled matrix. For stored matrices it returns how the triangles compare. */
comparison dense_inspect(house_run *run, matrix *a) PER_TYPE(dense_inspect);
void dense_compare(const matrix *a, comparison *found) PER_TYPE(dense_compare);
/* Points the source at a copy, unless it has only one triangle. */
void dense_take_hermitian_part(house_run *run, matrix *a) PER_TYPE(dense_take_hermitian_part);
scalar dense_lower_entry(const matrix *a, size_t i, size_t j) PER_TYPE(dense_lower_entry);
bool dense_is_cut_off(const matrix *a, size_t i) PER_TYPE(dense_is_cut_off);
double dense_absolute_form(const matrix *a, const scalar *x) PER_TYPE(dense_absolute_form);
void dense_expand(const matrix *a, scalar *array) PER_TYPE(dense_expand);
void dense_apply(house_run *run, const matrix *a, size_t count, const scalar *x, scalar *y)
    PER_TYPE(dense_apply);
void callback_inspect(house_run *run, matrix *a, double tolerance) PER_TYPE(callback_inspect);
void callback_apply(house_run *run, const matrix *a, size_t count, const scalar *x, scalar *y)
    PER_TYPE(callback_apply);

#endif
