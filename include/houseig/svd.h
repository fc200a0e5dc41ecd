/* A few singular triplets, A v = s u and A^H u = s v, of a rectangular matrix, with none missing.
 * With HOUSE_CENTER they are principal components: v is an axis, and s u holds the rows' scores.
 *
 *     house_rectangle a = house_rectangle_dense(HOUSE_DOUBLE, rows, columns, values, 0, 0);
 *     house_svd_options options = house_default_svd_options();
 *     options.flags = HOUSE_CENTER;
 *     house_svd_result *result;
 *     if (house_svds(&a, 5, HOUSE_LARGEST, &options, &result) == HOUSE_OK)
 *         use(result->values, result->right, result->shares);
 *     house_svd_result_free(result);
 *
 * Left vectors have `rows` scalars and right vectors `columns`, one vector after another. */
#ifndef HOUSEIG_SVD_H
#define HOUSEIG_SVD_H

#include <houseig/eigen.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Sets y = A x, or y = A^H x if `adjoint`, for `count` vectors. x and y do not overlap. Returns 0,
 * or anything else to end the solve with HOUSE_CALLBACK_FAILED. It is called from the thread that
 * called house_svds. */
typedef int house_product_fn(void *context, bool adjoint, size_t count, const void *x, void *y);

/* Like a house_operator, it describes arrays that stay yours. Make one with a function below.
 * Its flags are HOUSE_COLUMN_MAJOR, HOUSE_ONE_BASED and, for a callback, HOUSE_COSTLY. */
typedef struct house_rectangle {
    size_t struct_size;
    house_storage storage;
    house_scalar scalar;
    uint64_t flags;
    size_t rows, columns;
    const void *values;
    size_t leading;
    const void *offsets;
    const void *indices;
    house_product_fn *product;
    void *context;
} house_rectangle;

/* An array whose rows (or columns) start `leading` scalars apart; 0 stands for their length. */
static inline house_rectangle house_rectangle_dense(house_scalar scalar, size_t rows,
                                                    size_t columns, const void *values,
                                                    size_t leading, uint64_t flags) {
    house_rectangle a;
    memset(&a, 0, sizeof a);
    a.struct_size = sizeof a;
    a.storage = HOUSE_STORAGE_DENSE;
    a.scalar = scalar;
    a.flags = flags;
    a.rows = rows;
    a.columns = columns;
    a.values = values;
    a.leading = leading;
    return a;
}

/* Compressed sparse rows, or with HOUSE_COLUMN_MAJOR columns. Indices may come in any order, and
 * duplicates are summed. NULL values make every entry 1. */
static inline house_rectangle house_rectangle_csr(house_scalar scalar, size_t rows, size_t columns,
                                                  const int32_t *offsets, const int32_t *indices,
                                                  const void *values, uint64_t flags) {
    house_rectangle a = house_rectangle_dense(scalar, rows, columns, values, 0, flags);
    a.storage = HOUSE_STORAGE_CSR32;
    a.offsets = offsets;
    a.indices = indices;
    return a;
}

/* The same with 64-bit indices. */
static inline house_rectangle house_rectangle_csr64(house_scalar scalar, size_t rows,
                                                    size_t columns, const int64_t *offsets,
                                                    const int64_t *indices, const void *values,
                                                    uint64_t flags) {
    house_rectangle a = house_rectangle_dense(scalar, rows, columns, values, 0, flags);
    a.storage = HOUSE_STORAGE_CSR64;
    a.offsets = offsets;
    a.indices = indices;
    return a;
}

static inline house_rectangle house_rectangle_callback(house_scalar scalar, size_t rows,
                                                       size_t columns, house_product_fn *product,
                                                       void *context, uint64_t flags) {
    house_rectangle a = house_rectangle_dense(scalar, rows, columns, NULL, 0, flags);
    a.storage = HOUSE_STORAGE_CALLBACK;
    a.product = product;
    a.context = context;
    return a;
}

/* Flags of the options, beside HOUSE_SKIP_CHECK. Below, A is the matrix as these leave it. A
 * callback's columns are measured, at the price of 2 min(rows, columns) products, only under
 * HOUSE_SCALE or HOUSE_SHARES. */
enum {
    HOUSE_CENTER = 1 << 24, /* subtract from each column its mean */
    HOUSE_SCALE = 1 << 25,  /* divide each column by its standard deviation, unless that is 0 */
    HOUSE_SHARES = 1 << 26  /* give `shares` for a callback too */
};

/* Start from house_default_svd_options(). Fields without a comment are as in house_options. */
typedef struct house_svd_options {
    size_t struct_size;
    uint64_t flags;
    int threads;

    /* Both residuals are at most tolerance |A|, and at most sqrt(tolerance) s unless that is below
     * rounding. 0: 1e-12, or 1e-5 in single precision; for HOUSE_SMALLEST, 1e-10 or 1e-4. */
    double tolerance;

    /* Right vectors. The triplets are those of A on their orthogonal complement. */
    const void *known;
    size_t known_count;

    /* Guesses at the wanted right vectors. */
    const void *start;
    size_t start_count;

    double miss_probability;
    uint64_t seed;
    size_t max_products; /* with A and with A^H; 0: 400 min(rows, columns) + 4,000,000 */
    size_t basis_size;
    house_progress_fn *progress;
    void *progress_context;
} house_svd_options;

static inline house_svd_options house_default_svd_options(void) {
    house_svd_options options;
    memset(&options, 0, sizeof options);
    options.struct_size = sizeof options;
    return options;
}

/* Allocated by the library, so later releases may add fields. Those without a comment are as in
 * house_result, and so is what a failure leaves. */
typedef struct house_svd_result {
    house_status status;
    house_scalar scalar;
    const char *message;
    size_t rows, columns;
    size_t count;
    double *values; /* most wanted first */

    /* Both sets are orthonormal. A right vector has the sign that house_eigs would give it. */
    void *left, *right;

    double *left_residuals;  /* |A v - s u|, recomputed */
    double *right_residuals; /* |A^H u - s v| outside the known span, recomputed */
    bool *converged;

    /* s^2 over the sum of A's squared entries: under HOUSE_CENTER, the share of the variance. NaN
     * for a callback whose columns were not measured. */
    double *shares;

    void *means;    /* a scalar for each column; NULL without HOUSE_CENTER */
    double *scales; /* what each column was divided by; NULL without HOUSE_SCALE */

    bool complete;
    double miss_probability;
    double norm;
    size_t known_rank;
    size_t products; /* with A and with A^H, per vector */
    const char *kernel;
} house_svd_result;

/* Finds the k triplets that `which`, HOUSE_LARGEST or HOUSE_SMALLEST, asks for, of the
 * min(rows, columns - known rank) that there are. options may be NULL. HOUSE_OK means that every
 * residual meets the tolerance, and that the set is complete (unless HOUSE_SKIP_CHECK is set).
 *
 * *result is set whatever the status, and is yours to free; it is NULL only if there was no memory
 * for it. A stored matrix is copied at most once. Each side is limited to 2^31 - 64. */
HOUSE_API house_status house_svds(const house_rectangle *a, size_t k, house_which which,
                                  const house_svd_options *options, house_svd_result **result);

/* Accepts NULL. */
HOUSE_API void house_svd_result_free(house_svd_result *result);

#ifdef __cplusplus
}
#endif

#endif
