/* B: the user's matrix, centred, scaled, brought near norm 1 and, if it is wide, turned into its
 * adjoint. The eigensolver works on B^H B, whose order is then the shorter side. */
#ifndef HOUSE_SVD_TALL_H
#define HOUSE_SVD_TALL_H

#include "svd/columns.h"

/* One pass over the matrix that gives bx = B x and y = B^H u, for `count` vectors each. An output
 * that is NULL is not wanted. Without u, B x takes its place, so that y = B^H B x. */
typedef struct {
    size_t count;
    const scalar *x;
    scalar *bx;
    const scalar *u;
    scalar *y;
} sweep;

/* B^H is `factor` times a column-major array: the user's own if that will do. */
typedef struct {
    const scalar *values;
    size_t leading;
    double factor;
} dense_rows;

typedef struct {
    size_t count;
    int32_t *order; /* the row that stands at each place */
    size_t *starts; /* each part's first place */
    size_t *offsets;
    int32_t *indices;
    scalar *values;
    wide *shift; /* p or q below; NULL without centring */
} compressed;

/* B = S + p q^H. `rows` has S and p; `columns` has q, and S^H if the two are paired. */
typedef struct {
    compressed rows, columns;
    bool paired; /* see sparse_kernel.h */
    size_t parts;
    void *room;
} sparse_rows;

typedef struct {
    size_t m, n; /* B's rows and columns */
    bool turned;
    bool centred;
    lines source;
    columns columns;
    double hidden_norm; /* of the means that a callback's products carry before they are centred */
    size_t products;    /* of a stored matrix, per vector */
    dense_rows dense;
    sparse_rows sparse;
} tall;

static inline size_t products_of(const tall *b) { return b->products + b->source.products; }

/* The most vectors that share a pass. With that many a dense one is bound by arithmetic, and they
 * still fit the cache. */
static inline size_t sweep_width(const tall *b) {
    return b->source.a.storage == HOUSE_STORAGE_DENSE ? 6 * BLOCK : BLOCK;
}

bool tall_open(house_run *run, const house_rectangle *a, uint64_t flags, bool turned, tall *b)
    PER_TYPE(tall_open);
bool tall_sweep(house_run *run, tall *b, sweep s) PER_TYPE(tall_sweep);

/* The parts that differ by storage. A sweep is of at most sweep_width vectors. */
bool dense_rows_open(house_run *run, tall *b) PER_TYPE(dense_rows_open);
void dense_rows_sweep(house_run *run, const tall *b, sweep s) PER_TYPE(dense_rows_sweep);
/* The lower triangle of B^H B, column-major. */
scalar *dense_rows_square(house_run *run, const tall *b) PER_TYPE(dense_rows_square);
bool sparse_rows_open(house_run *run, tall *b) PER_TYPE(sparse_rows_open);
void sparse_rows_sweep(house_run *run, const tall *b, sweep s) PER_TYPE(sparse_rows_sweep);
bool called_open(house_run *run, uint64_t flags, tall *b) PER_TYPE(called_open);
void called_sweep(house_run *run, tall *b, sweep s) PER_TYPE(called_sweep);

#endif
