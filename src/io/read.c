/* The public readers: a file, then a listing, then a matrix or vectors. */
#include "read.h"
#include "load.h"

#include <math.h>
#include <stdlib.h>

/* Parsing catches single values, so this is about sums of duplicates and of weights. */
static house_status check_finite(const io_listing *a, io_report *report) {
    const size_t count = a->count * a->parts;
    double zero = 0; /* 0 times an infinity is NaN */
#pragma omp parallel for simd reduction(+ : zero) if (parallel : house_io_shares(count) > 1)
    for (size_t i = 0; i < count; i++)
        zero += 0 * a->values[i];
    if (zero == 0)
        return HOUSE_OK;
    return IO_FAIL(report, HOUSE_NOT_FINITE, 0,
                   "a sum of entries is out of range for double precision");
}

static house_status check_shape(bool square, const io_listing *a, io_report *report) {
    if (square && a->rows != a->columns)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the matrix is %zu x %zu, which is not square%s",
                       a->rows, a->columns,
                       !a->places && (a->columns == 2 || a->columns == 3)
                           ? "; if it is a text that lists entries or edges, use --table list"
                           : "");
    if (a->rows == 0 || a->columns == 0)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the matrix is empty: %zu x %zu", a->rows,
                       a->columns);
    /* A short file can declare a huge order. Stop here if not even a few vectors would fit. */
    const double per_row = 32 + 12.0 * sizeof(double) * (double)a->parts;
    const double per_entry = 24 + 3.0 * sizeof(double) * (double)a->parts;
    return house_io_afford(report, "a matrix of this size",
                           per_row * fmax((double)a->rows, (double)a->columns) +
                               per_entry * (double)a->place_count);
}

static house_status make_matrix(uint64_t flags, io_file *f) {
    io_listing *a = &f->listing;
    house_status status = check_shape(true, a, &f->report);
    if (!status)
        house_io_assume_symmetry(flags & HOUSE_READ_SYMMETRIZE, &f->report, a);
    if (!status && a->places)
        status = house_io_assemble(&f->report, a);
    if (!status)
        status = house_io_complete(flags & HOUSE_READ_SYMMETRIZE, &f->report, a);
    if (!status)
        status = house_io_symmetrize(flags & HOUSE_READ_SYMMETRIZE, &f->report, a);
    if (!status && flags & HOUSE_READ_LAPLACIAN)
        status = house_io_laplacian(&f->report, a);
    if (!status)
        status = check_finite(a, &f->report);
    if (status)
        return status;
    if (a->offsets) {
        house_io_drop_zeros(a);
        f->matrix = house_csr(f->file.scalar, a->rows, a->offsets, a->indices, a->values, 0);
    } else {
        f->matrix = house_dense(f->file.scalar, a->rows, a->values, 0, HOUSE_COLUMN_MAJOR);
    }
    f->file.matrix = &f->matrix;
    f->file.n = a->rows;
    return HOUSE_OK;
}

static house_status make_any_matrix(io_file *f) {
    io_listing *a = &f->listing;
    house_status status = check_shape(false, a, &f->report);
    if (!status && a->places)
        status = a->symmetry == GENERAL ? house_io_compress_rows(&f->report, a)
                                        : house_io_assemble(&f->report, a);
    if (!status)
        status = house_io_mirror(&f->report, a);
    if (!status && a->offsets)
        house_io_drop_zeros(a);
    return status ? status : check_finite(a, &f->report);
}

static house_status make_vectors(size_t n, io_file *f) {
    io_listing *a = &f->listing;
    if (n && a->rows != n && a->columns != n)
        return IO_FAIL(
            &f->report, HOUSE_BAD_FILE, 0,
            "the file holds %zu rows and %zu columns, but vectors of length %zu are needed",
            a->rows, a->columns, n);
    house_status status = a->places ? house_io_scatter(&f->report, a) : HOUSE_OK;
    if (!status)
        status = house_io_mirror(&f->report, a);
    if (!status && n && a->rows != n)
        status = house_io_transpose(&f->report, a);
    if (!status)
        status = check_finite(a, &f->report);
    if (status)
        return status;
    f->file.vectors = a->values;
    f->file.n = a->rows;
    f->file.count = a->columns;
    return HOUSE_OK;
}

static house_status read_into(const io_request *request, io_file *f) {
    io_text text;
    const io_format *format;
    house_status status = house_io_load(f->name, request->goal, &f->report, &text, &format);
    if (!status)
        status = format->matrix(&text, request, &f->report, &f->listing);
    free(text.bytes);
    f->file.scalar = f->listing.parts == 2 ? HOUSE_COMPLEX_DOUBLE : HOUSE_DOUBLE;
    if (!status)
        status = request->goal == WANT_SYMMETRIC ? make_matrix(request->flags, f)
                 : request->goal == WANT_VECTORS ? make_vectors(request->n, f)
                                                 : make_any_matrix(f);
    free(f->listing.places);
    f->listing.places = NULL;
    return status;
}

static house_status check_arguments(const char *path, const io_request *request,
                                    io_report *report) {
    const uint64_t marks = HOUSE_READ_DECIMAL_POINT | HOUSE_READ_DECIMAL_COMMA;
    const uint64_t layouts = HOUSE_READ_DENSE | HOUSE_READ_LIST, flags = request->flags;
    const uint64_t allowed =
        marks | (request->goal != WANT_VECTORS ? layouts : 0) |
        (request->goal == WANT_SYMMETRIC ? HOUSE_READ_SYMMETRIZE | HOUSE_READ_LAPLACIAN : 0);
    if (!path)
        return IO_FAIL(report, HOUSE_BAD_ARGUMENT, 0, "a path is needed");
    if (flags & ~allowed || (flags & marks) == marks || (flags & layouts) == layouts)
        return IO_FAIL(report, HOUSE_BAD_ARGUMENT, 0, "the flags are unknown here, or conflict");
    return HOUSE_OK;
}

house_status house_io_read(const char *path, io_request request, house_file **file) {
    if (!file)
        return HOUSE_BAD_ARGUMENT;
    const char *name = path ? path : "NULL";
    const size_t name_size = strlen(name) + 1;
    io_file *f = calloc(1, sizeof *f + name_size);
    *file = (house_file *)f;
    if (!f)
        return HOUSE_OUT_OF_MEMORY;
    f->report.name = memcpy(f->name, name, name_size);
    f->file.message = f->report.message;
    f->file.warning = f->report.warning;
    f->file.status = check_arguments(path, &request, &f->report);
    if (!f->file.status)
        f->file.status = read_into(&request, f);
    return f->file.status;
}

house_status house_read_matrix(const char *path, uint64_t flags, house_file **file) {
    return house_io_read(path, (io_request){WANT_SYMMETRIC, .flags = flags}, file);
}

house_status house_read_vectors(const char *path, size_t n, uint64_t flags, house_file **file) {
    return house_io_read(path, (io_request){WANT_VECTORS, .n = n, .flags = flags}, file);
}

void house_file_free(house_file *file) {
    io_file *f = (io_file *)file;
    if (!f)
        return;
    house_io_free_listing(&f->listing);
    free(f);
}
