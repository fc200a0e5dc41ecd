/* A matrix on its way from a file to a house_file. read.c runs the steps declared here. */
#ifndef HOUSE_IO_LISTING_H
#define HOUSE_IO_LISTING_H

#include "request.h"

#include <complex.h>

enum { MOST_ROWS = INT32_MAX - 63, MOST_ENTRIES = INT32_MAX };

/* A transposition takes this many rows at a time. */
enum { ROWS_IN_CACHE = 32 };

typedef enum { GENERAL, SYMMETRIC, SKEW_SYMMETRIC, HERMITIAN } io_symmetry;

typedef struct {
    int32_t row, column;
    uint32_t line;
} io_place;

/* Dense and column-major unless it has places (as listed in the file) or offsets (CSR). */
typedef struct {
    size_t rows, columns;
    size_t parts; /* doubles in a value: 2 if complex */
    size_t count; /* of values */
    double *values;
    io_symmetry symmetry; /* as declared */
    int base;             /* what the file calls its first row */
    io_labels labels;     /* or what it calls each */

    bool pattern;
    bool listed; /* a list without a banner, which has no way to declare a symmetry */
    bool edges;  /* each entry stands for both directions, unless the other is given too */
    bool exact;  /* known to equal its conjugate transpose */

    io_place *places; /* kept after assembly, to name lines */
    size_t place_count;
    int32_t *offsets, *indices;
} io_listing;

/* Allocates `count` values of a->parts doubles, and for a sparse matrix their places. */
house_status house_io_make_room(size_t count, bool sparse, io_report *report, io_listing *a);

void house_io_free_listing(io_listing *a);

/* From places to CSR with ascending indices, duplicates summed, and a slot for the whole diagonal
 * and for the mirror image of every entry. A lone triangle of a symmetry gets those images. */
house_status house_io_assemble(io_report *report, io_listing *a);

/* The same for any shape, and with no slots but those of the entries. */
house_status house_io_compress_rows(io_report *report, io_listing *a);

/* From places to dense. */
house_status house_io_scatter(io_report *report, io_listing *a);

house_status house_io_transpose(io_report *report, io_listing *a);

void house_io_drop_zeros(io_listing *a);

/* Fills in the triangle that a declared symmetry leaves out. */
house_status house_io_mirror(io_report *report, io_listing *a);

/* Before assembly: takes a sparse file that declares no symmetry and gives one triangle for
 * Hermitian, with a warning. */
void house_io_assume_symmetry(bool symmetrizing, io_report *report, io_listing *a);

/* house_io_mirror, also for a list that gives each pair once, on either side. */
house_status house_io_complete(bool symmetrizing, io_report *report, io_listing *a);

/* Takes (A + A^H) / 2. Unless forced, refuses an A that differs from it by more than rounding. */
house_status house_io_symmetrize(bool forced, io_report *report, io_listing *a);

house_status house_io_laplacian(io_report *report, io_listing *a);

/* Row i of a square matrix, CSR or (being its own transpose) dense, is the values from
 * row_start(i) up to row_start(i + 1). */
static inline size_t row_start(const io_listing *a, size_t i) {
    return a->offsets ? (size_t)a->offsets[i] : i * a->rows;
}

static inline size_t index_at(const io_listing *a, size_t i, size_t position) {
    return a->offsets ? (size_t)a->indices[position] : position - i * a->rows;
}

static inline double complex value_at(const io_listing *a, size_t position) {
    const double *value = a->values + position * a->parts;
    return __builtin_complex(value[0], a->parts == 2 ? value[1] : 0.0);
}

static inline double complex image(io_symmetry symmetry, double complex value) {
    return symmetry == HERMITIAN ? conj(value) : symmetry == SKEW_SYMMETRIC ? -value : value;
}

/* Notes that one triangle was filled in as the image of the other. */
static inline void mark_mirrored(io_listing *a) {
    a->exact = a->parts == 1 && a->symmetry != SKEW_SYMMETRIC;
    a->symmetry = GENERAL;
}

/* Whether there are places off the diagonal, and all on one side of it. */
bool house_io_is_triangle(const io_listing *a);

static inline void set_value(io_listing *a, size_t position, double complex value) {
    a->values[position * a->parts] = creal(value);
    if (a->parts == 2)
        a->values[position * 2 + 1] = cimag(value);
}

#endif
