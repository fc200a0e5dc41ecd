/* PETSc's binary files: objects one after another, big-endian. A matrix is its class, rows, columns
 * and number of entries (-1 if dense); the length of each row; the columns; and the values. A
 * vector is its class, length and values. The sizes of integers and scalars are not recorded. */
#include "entries.h"
#include "formats.h"

enum { MATRIX_CLASS = 1211216, VECTOR_CLASS = 1211214, CLASS_RANGE = 100 };

typedef struct {
    const char *end;
    io_type integer;
    io_report *report;
} parser;

static bool has_class(const char *at, size_t size) {
    const uint64_t number = bits_at(at, size, true);
    return number == MATRIX_CLASS || number == VECTOR_CLASS;
}

bool house_io_is_petsc(const io_text *text) {
    return has_class(text->bytes, 4) || has_class(text->bytes, 8);
}

static house_status truncated(const parser *p) {
    return IO_FAIL(p->report, HOUSE_BAD_FILE, 0,
                   "the PETSc file is truncated or damaged: its length does not fit its sizes");
}

static house_status take_integers(const parser *p, const char **at, double count, io_array *out) {
    if (!(count >= 0 && count * (double)p->integer.size <= (double)(p->end - *at)))
        return truncated(p);
    *out = (io_array){*at, (size_t)count, p->integer.size, p->integer, false};
    *at += out->count * out->stride;
    return HOUSE_OK;
}

/* The scalars are double, complex or float, whichever ends where the file does or an object starts.
 */
static house_status take_scalars(const parser *p, const char **at, double count, io_array *out) {
    static const size_t sizes[] = {8, 16, 4};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        const size_t size = sizes[i];
        if (!(count >= 0 && count * (double)size <= (double)(p->end - *at)))
            continue;
        const char *next = *at + (size_t)count * size;
        if (next != p->end && fabs(number_at(next, p->integer) - MATRIX_CLASS) > CLASS_RANGE)
            continue;
        *out = (io_array){*at, (size_t)count, size, {'f', size == 4 ? 4 : 8, true}, size == 16};
        *at = next;
        return HOUSE_OK;
    }
    return truncated(p);
}

static house_status read_sparse(const parser *p, const char **at, double count, io_listing *a) {
    io_array lengths, columns, values;
    if (take_integers(p, at, (double)a->rows, &lengths) || take_integers(p, at, count, &columns) ||
        take_scalars(p, at, count, &values))
        return HOUSE_BAD_FILE;
    house_status status = house_io_take_entries(&values, values.count, p->report, a);
    size_t e = 0;
    for (size_t i = 0; !status && i < a->rows; i++) {
        const double length = element(&lengths, i);
        if (length < 0 || length > (double)(values.count - e))
            return truncated(p);
        for (const size_t end = e + (size_t)length; !status && e < end; e++)
            status = house_io_place(e, (double)i, element(&columns, e), p->report, a);
    }
    return !status && e != values.count ? truncated(p) : status;
}

static house_status read_matrix(const parser *p, const char **at, io_listing *a) {
    io_array header, values;
    house_status status = take_integers(p, at, 4, &header);
    if (!status)
        status = house_io_set_shape(element(&header, 1), element(&header, 2), p->report, a);
    if (status || element(&header, 3) != -1)
        return status ? status : read_sparse(p, at, element(&header, 3), a);
    status = take_scalars(p, at, (double)a->rows * (double)a->columns, &values);
    return status ? status : house_io_take_dense(&values, true, p->report, a);
}

/* Vectors of one length in a row, as SLEPc saves its results, become the columns. */
static house_status read_vectors(const parser *p, const char **at, io_listing *a) {
    const char *first = *at;
    io_array header, values;
    if (take_integers(p, at, 2, &header) || take_scalars(p, at, element(&header, 1), &values))
        return HOUSE_BAD_FILE;
    const size_t size = *at - first;
    size_t count = 1;
    for (; *at < p->end && !memcmp(*at, first, 2 * header.stride); *at += size, count++)
        if (size > (size_t)(p->end - *at))
            return truncated(p);
    house_status status = house_io_set_shape((double)values.count, (double)count, p->report, a);
    a->parts = values.is_complex ? 2 : 1;
    a->count = a->rows * a->columns;
    if (!status)
        status = house_io_make_room(a->count, false, p->report, a);
    for (size_t j = 0, length = a->rows * a->parts; !status && j < count; j++)
        for (size_t i = 0; i < length; i++) {
            const char *number = values.data + j * size + i * values.type.size;
            if (!isfinite(a->values[j * length + i] = number_at(number, values.type)))
                return IO_FAIL(p->report, HOUSE_NOT_FINITE, 0, "vector %zu is not finite", j + 1);
        }
    return status;
}

house_status house_io_parse_petsc(const io_text *text, const io_request *request, io_report *report,
                                  io_listing *a) {
    (void)request;
    const char *at = text->bytes;
    const parser p = {at + text->size, {'i', has_class(at, 4) ? 4 : 8, true}, report};
    const house_status status = number_at(at, p.integer) == MATRIX_CLASS ? read_matrix(&p, &at, a)
                                                                         : read_vectors(&p, &at, a);
    if (!status && at < p.end)
        house_io_warn(report, 0, "read the first object of the PETSc file, and skipped the rest");
    return status;
}
