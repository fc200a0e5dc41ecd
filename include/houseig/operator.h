/* Symmetric and Hermitian operators: dense, sparse, or given by a callback.
 *
 * A house_operator only describes arrays that stay yours. Making one copies nothing and cannot
 * fail, and there is nothing to free; house_eigs checks it and never writes to the arrays. */
#ifndef HOUSEIG_OPERATOR_H
#define HOUSEIG_OPERATOR_H

#include <houseig/base.h>

#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum house_storage {
    HOUSE_STORAGE_DENSE = 0,
    HOUSE_STORAGE_CSR32 = 1,
    HOUSE_STORAGE_CSR64 = 2,
    HOUSE_STORAGE_CALLBACK = 3
} house_storage;

/* Flags of an operator. With none, both triangles are stored and must agree up to rounding, a
 * dense array is row-major, and indices start at 0. */
enum {
    HOUSE_LOWER = 1,        /* read only the entries with row >= column */
    HOUSE_UPPER = 2,        /* read only the entries with row <= column */
    HOUSE_COLUMN_MAJOR = 4, /* dense: columns are contiguous; sparse: the arrays are CSC */
    HOUSE_ONE_BASED = 8,    /* sparse: offsets and columns start at 1 */
    HOUSE_COSTLY = 16,      /* products outweigh all other work, so take as few as possible */
    HOUSE_BLOCKED = 32      /* with HOUSE_COSTLY: many vectors at once cost little more than one */
};

/* Sets y = A x for `count` vectors of n scalars, stored one after another. x and y do not overlap.
 * `count` is at most 4, unless the operator has HOUSE_BLOCKED.
 * Returns 0, or anything else to end the solve with HOUSE_CALLBACK_FAILED. It is called from the
 * thread that called house_eigs. */
typedef int house_apply_fn(void *context, size_t n, size_t count, const void *x, void *y);

/* Make one with a function below. struct_size lets later releases add fields. */
typedef struct house_operator {
    size_t struct_size;
    house_storage storage;
    house_scalar scalar;
    uint64_t flags;
    size_t n;
    const void *values;
    size_t leading;
    const void *offsets;
    const void *columns;
    house_apply_fn *apply;
    void *context;
} house_operator;

/* An n x n array whose rows (or columns) start `leading` scalars apart; 0 stands for n. */
static inline house_operator house_dense(house_scalar scalar, size_t n, const void *values,
                                         size_t leading, uint64_t flags) {
    house_operator a;
    memset(&a, 0, sizeof a);
    a.struct_size = sizeof a;
    a.storage = HOUSE_STORAGE_DENSE;
    a.scalar = scalar;
    a.flags = flags;
    a.n = n;
    a.values = values;
    a.leading = leading;
    return a;
}

/* Compressed sparse rows: row i has the entries offsets[i] to offsets[i + 1] - 1. Columns may come
 * in any order, and duplicates are summed. NULL values make every entry 1. */
static inline house_operator house_csr(house_scalar scalar, size_t n, const int32_t *offsets,
                                       const int32_t *columns, const void *values, uint64_t flags) {
    house_operator a = house_dense(scalar, n, values, 0, flags);
    a.storage = HOUSE_STORAGE_CSR32;
    a.offsets = offsets;
    a.columns = columns;
    return a;
}

/* The same with 64-bit indices. */
static inline house_operator house_csr64(house_scalar scalar, size_t n, const int64_t *offsets,
                                         const int64_t *columns, const void *values,
                                         uint64_t flags) {
    house_operator a = house_dense(scalar, n, values, 0, flags);
    a.storage = HOUSE_STORAGE_CSR64;
    a.offsets = offsets;
    a.columns = columns;
    return a;
}

/* A matrix-free operator. */
static inline house_operator house_callback(house_scalar scalar, size_t n, house_apply_fn *apply,
                                            void *context, uint64_t flags) {
    house_operator a = house_dense(scalar, n, NULL, 0, flags);
    a.storage = HOUSE_STORAGE_CALLBACK;
    a.apply = apply;
    a.context = context;
    return a;
}

#ifdef __cplusplus
}
#endif

#endif
