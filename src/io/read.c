/* The public readers: text, then a listing, then a matrix or vectors. */
#include "listing.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>

/* Parsing catches single values, so this is about sums of duplicates and of weights. */
static house_status check_finite(const io_listing *a, io_report *report) {
    for (size_t i = 0; i < a->count * a->parts; i++)
        if (!isfinite(a->values[i]))
            return IO_FAIL(report, HOUSE_NOT_FINITE, 0,
                           "a sum of entries is out of range for double precision");
    return HOUSE_OK;
}

static house_status check_order(const io_listing *a, io_report *report) {
    if (a->rows != a->columns)
        return IO_FAIL(
            report, HOUSE_BAD_FILE, 0, "the matrix is %zu x %zu, which is not square%s", a->rows,
            a->columns,
            !a->places && a->rows > 3 && (a->columns == 2 || a->columns == 3)
                ? "; a list of entries needs a \"%%MatrixMarket matrix coordinate\" header"
                : "");
    if (a->rows == 0)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the matrix is empty: 0 x 0");
    /* A short file can declare a huge order. Stop here if not even a few vectors would fit. */
    const double per_row = 32 + 12.0 * sizeof(double) * (double)a->parts;
    const double per_entry = 24 + 3.0 * sizeof(double) * (double)a->parts;
    return house_io_afford(report, "a matrix of this size",
                           per_row * (double)a->rows + per_entry * (double)a->place_count);
}

static house_status make_matrix(uint64_t flags, io_file *f) {
    io_listing *a = &f->listing;
    house_status status = check_order(a, &f->report);
    if (!status && a->places)
        status = house_io_assemble(&f->report, a);
    if (!status)
        status = house_io_mirror(&f->report, a);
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
    house_status status = house_io_load(f->name, &f->report, &text);
    if (!status)
        status = house_io_is_market(&text)
                     ? house_io_parse_market(&text, request, &f->report, &f->listing)
                     : house_io_parse_grid(&text, request, &f->report, &f->listing);
    free(text.bytes);
    f->file.scalar = f->listing.parts == 2 ? HOUSE_COMPLEX_DOUBLE : HOUSE_DOUBLE;
    if (!status)
        status = request->square ? make_matrix(request->flags, f) : make_vectors(request->n, f);
    free(f->listing.places);
    f->listing.places = NULL;
    return status;
}

static house_status check_arguments(const char *path, const io_request *request,
                                    io_report *report) {
    const uint64_t marks = HOUSE_READ_DECIMAL_POINT | HOUSE_READ_DECIMAL_COMMA;
    const uint64_t allowed =
        marks | (request->square ? HOUSE_READ_SYMMETRIZE | HOUSE_READ_LAPLACIAN : 0);
    if (!path)
        return IO_FAIL(report, HOUSE_BAD_ARGUMENT, 0, "a path is needed");
    if (request->flags & ~allowed || (request->flags & marks) == marks)
        return IO_FAIL(report, HOUSE_BAD_ARGUMENT, 0, "the flags are unknown here, or conflict");
    return HOUSE_OK;
}

static house_status read_file(const char *path, io_request request, house_file **file) {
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
    if (f->file.status)
        return f->file.status;

    /* For this thread only: letter case and the numbers in messages depend on the locale. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return f->file.status = io_no_memory(&f->report);
    locale_t host = uselocale(plain);
    f->file.status = read_into(&request, f);
    uselocale(host);
    freelocale(plain);
    return f->file.status;
}

house_status house_read_matrix(const char *path, uint64_t flags, house_file **file) {
    return read_file(path, (io_request){.square = true, .flags = flags}, file);
}

house_status house_read_vectors(const char *path, size_t n, uint64_t flags, house_file **file) {
    return read_file(path, (io_request){.n = n, .flags = flags}, file);
}

void house_file_free(house_file *file) {
    io_file *f = (io_file *)file;
    if (!f)
        return;
    free(f->listing.values);
    free(f->listing.offsets);
    free(f->listing.indices);
    free(f);
}
