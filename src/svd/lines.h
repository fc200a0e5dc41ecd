/* The user's matrix, read a line at a time: by rows or by columns, whichever way it is stored. */
#ifndef HOUSE_SVD_LINES_H
#define HOUSE_SVD_LINES_H

#include "base/block.h"

#include <houseig/svd.h>

/* Sums over many rows are kept in double precision, whatever the matrix's type. */
#if IS_COMPLEX
typedef double _Complex wide;
#else
typedef double wide;
#endif

static inline wide wide_conjugate(wide x) { return IS_COMPLEX ? (wide)conj(x) : x; }

static inline double wide_square(wide x) {
    return IS_COMPLEX ? creal(x) * creal(x) + cimag(x) * cimag(x) : creal(x) * creal(x);
}

/* The kernels of block.h take their length from the run, and here vectors have two. */
static inline house_run *with_rows(house_run *run, size_t rows) {
    run->rows = run->total_rows = rows;
    return run;
}

/* No index occurs twice. */
typedef struct {
    size_t number, length;
    const int32_t *indices; /* 0-based; NULL if all are there, in order */
    const scalar *values;
} line;

static inline size_t index_in(const line *l, size_t entry) {
    return l->indices ? (size_t)l->indices[entry] : entry;
}

typedef struct {
    house_rectangle a;
    bool by_rows;
    size_t count, length; /* of lines, and of a full one */
    size_t entries;
    size_t products; /* of a callback, per vector */
    int parts;       /* ranges of lines that are visited at once */
    bool tidy;       /* lines can be handed over as they are stored */

    /* Columns of a sparse matrix whose zeros are to be read as entries too, in ascending order. */
    const int32_t *full;
    size_t full_count;
} lines;

static inline bool is_compressed(const house_rectangle *a) {
    return a->storage == HOUSE_STORAGE_CSR32 || a->storage == HOUSE_STORAGE_CSR64;
}

/* Refuses malformed sparse arrays. */
bool lines_open(house_run *run, const house_rectangle *a, lines *source) PER_TYPE(lines_open);

/* Each part sees its lines in order. */
typedef void line_visitor(const void *context, int part, const line *l);
bool lines_visit(house_run *run, lines *source, line_visitor *visit, const void *context)
    PER_TYPE(lines_visit);

/* One product of a callback, which has to be finite. */
bool call_product(house_run *run, lines *source, bool adjoint, size_t count, const scalar *x,
                  scalar *y) PER_TYPE(call_product);

#endif
