/* A matrix on its way from text to a house_file. read.c runs the steps declared here. */
#ifndef HOUSE_IO_LISTING_H
#define HOUSE_IO_LISTING_H

#include "text.h"

#include <houseig/io.h>

#include <complex.h>

enum { MOST_ROWS = INT32_MAX - 63, MOST_ENTRIES = INT32_MAX };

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
    bool pattern;

    io_place *places; /* kept after assembly, to name lines */
    size_t place_count;
    int32_t *offsets, *indices;
} io_listing;

/* What the caller is after. */
typedef struct {
    bool square; /* a matrix, as against vectors */
    size_t n;    /* the vectors' length, or 0 */
    uint64_t flags;
} io_request;

/* The public part comes first, so that one pointer serves for both. */
typedef struct {
    house_file file;
    house_operator matrix;
    io_listing listing;
    io_report report;
    char name[];
} io_file;

house_status house_io_parse_market(const io_text *text, const io_request *request,
                                   io_report *report, io_listing *a);

house_status house_io_parse_grid(const io_text *text, const io_request *request, io_report *report,
                                 io_listing *a);

/* From places to CSR with ascending indices, duplicates summed, and a slot for the whole diagonal
 * and for the mirror image of every entry. */
house_status house_io_assemble(io_report *report, io_listing *a);

/* From places to dense. */
house_status house_io_scatter(io_report *report, io_listing *a);

house_status house_io_transpose(io_report *report, io_listing *a);

void house_io_drop_zeros(io_listing *a);

/* Fills in the triangle that a declared symmetry leaves out. */
house_status house_io_mirror(io_report *report, io_listing *a);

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

static inline void set_value(io_listing *a, size_t position, double complex value) {
    a->values[position * a->parts] = creal(value);
    if (a->parts == 2)
        a->values[position * 2 + 1] = cimag(value);
}

#endif
