#include "npy.h"
#include "entries.h"
#include "formats.h"

/* Passes over one token, and the blanks after it, if it is next. */
static bool take(const char **at, const char *token) {
    if (strncmp(*at, token, strlen(token)) != 0)
        return false;
    *at = skip_blanks(*at + strlen(token));
    return true;
}

static bool take_string(const char **at, io_span *string) {
    const char *end = is_one_of(**at, "'\"") ? strchr(*at + 1, **at) : NULL;
    if (!end)
        return false;
    *string = (io_span){*at + 1, end};
    *at = skip_blanks(end + 1);
    return true;
}

static bool take_size(const char **at, size_t *size) {
    const char *start = *at;
    for (*size = 0; is_digit(**at) && *size < SIZE_MAX / 64; ++*at)
        *size = 10 * *size + (size_t)(**at - '0');
    return *at > start && !is_digit(**at);
}

/* Such as '<f8'. Sets the array's type and stride. */
static bool take_type(const char **at, io_array *array) {
    io_span code;
    if (!take_string(at, &code) || length_of(code) < 3 || !is_one_of(*code.start, "<>|="))
        return false;
    const char kind = code.start[1], *digits = code.start + 2;
    size_t size;
    if (!take_size(&digits, &size) || size > INT32_MAX)
        return false;
    *array = (io_array){.stride = kind == 'U' ? 4 * size : size, .is_complex = kind == 'c'};
    size /= kind == 'c' ? 2 : 1;
    array->type = (io_type){kind == 'b' ? 'u' : kind == 'c' ? 'f' : kind, size, *code.start == '>'};
    if (!is_one_of(array->type.kind, "iuf"))
        return is_one_of(kind, "SUVMm");
    return size == 8 || size == 4 || size == 2 || (size == 1 && array->type.kind != 'f');
}

/* One ('name', 'type') of a record. */
static bool take_field(const char **at, io_span *name, io_array *array) {
    const bool taken = take(at, "(") && take_string(at, name) && take(at, ",") &&
                       take_type(at, array) && take(at, ")");
    take(at, ",");
    return taken;
}

static bool take_description(const char **at, io_npy *npy) {
    npy->fields = take(at, "[") ? *at : NULL;
    if (!npy->fields)
        return take_type(at, &npy->array);
    npy->array = (io_array){.type.kind = 'V'};
    io_span name;
    for (io_array field; !take(at, "]"); npy->array.stride += field.stride)
        if (!take_field(at, &name, &field))
            return false;
    return true;
}

static bool take_shape(const char **at, io_npy *npy) {
    if (!take(at, "("))
        return false;
    for (npy->axes = 0; !take(at, ")"); take(at, ",")) {
        if (npy->axes == MOST_AXES || !take_size(at, &npy->shape[npy->axes++]))
            return false;
        take(at, "L"); /* from Python 2 */
    }
    return true;
}

/* Returns the key that cannot be read, or NULL. */
static const char *take_dictionary(const char **at, io_npy *npy) {
    bool typed = false, shaped = false;
    take(at, "{");
    for (io_span key; take_string(at, &key) && take(at, ":"); take(at, ",")) {
        if (is_word(key, "descr") && !(typed = take_description(at, npy)))
            return "type";
        if (is_word(key, "shape") && !(shaped = take_shape(at, npy)))
            return "shape";
        if (is_word(key, "fortran_order") && !(npy->fortran = take(at, "True")))
            take(at, "False");
    }
    return typed && shaped && take(at, "}") ? NULL : "header";
}

house_status house_io_open_npy(const io_text *text, io_report *report, io_npy *npy) {
    enum { VERSION = 6, HEADER_LENGTH = 8 };
    *npy = (io_npy){0};
    const size_t length_size = text->bytes[VERSION] == 1 ? 2 : 4, top = HEADER_LENGTH + length_size;
    const size_t length = little_endian_at(text->bytes + HEADER_LENGTH, length_size);
    if (text->size < top || length > text->size - top || strncmp(text->bytes, "\x93NUMPY", 6) != 0)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the NumPy header is truncated or damaged");
    const char *at = text->bytes + top, *data = at + length, *fault = take_dictionary(&at, npy);
    if (fault || at > data)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "cannot read the NumPy array's %s; save a plain array of numbers, such as "
                       "float64, or a sparse matrix with scipy.sparse.save_npz",
                       fault ? fault : "header");
    double count = 1;
    for (size_t i = 0; i < npy->axes; i++)
        count *= (double)npy->shape[i];
    const double needed = count * (double)npy->array.stride;
    const size_t room = text->size - top - length;
    if (needed > (double)room || count > (double)text->size)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "the NumPy file is truncated: it has %zu bytes for %.0f elements of %zu",
                       room, count, npy->array.stride);
    if (needed < (double)room)
        house_io_warn(report, 0, "read the first NumPy array, and skipped what follows it");
    npy->array.data = data;
    npy->array.count = (size_t)count;
    return HOUSE_OK;
}

static bool holds_numbers(const io_array *array) { return is_one_of(array->type.kind, "iuf"); }

house_status house_io_parse_npy(const io_text *text, const io_request *request, io_report *report,
                                io_listing *a) {
    (void)request;
    io_npy npy;
    house_status status = house_io_open_npy(text, report, &npy);
    if (status)
        return status;
    if (!holds_numbers(&npy.array))
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "the NumPy array holds records or text, and a matrix needs plain numbers");
    if (npy.axes > 2)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "the NumPy array has %zu axes, and a matrix has 2", npy.axes);
    status = house_io_set_shape(npy.axes > 0 ? (double)npy.shape[0] : 1,
                                npy.axes > 1 ? (double)npy.shape[1] : 1, report, a);
    return status ? status : house_io_take_dense(&npy.array, !npy.fortran, report, a);
}

static house_status add_named_fields(const io_npy *npy, io_report *report, io_records *records) {
    house_status status = HOUSE_OK;
    const char *data = npy->array.data;
    io_span name;
    io_array field;
    for (const char *at = npy->fields; !status && take_field(&at, &name, &field);) {
        const bool real = holds_numbers(&field) && !field.is_complex;
        const io_array column = {real ? data : NULL, npy->array.count, npy->array.stride,
                                 field.type, false};
        if (length_of(name)) /* padding has none */
            status = house_io_add_field(name, column, report, records);
        data += field.stride;
    }
    records->rows = npy->array.count;
    return status;
}

/* The last axis is the columns, or the last two if they hold tensors in full. */
static house_status add_columns(const io_npy *npy, size_t wanted, io_report *report,
                                io_records *records) {
    static const char names[] = "xxxyxzyxyyyzzxzyzz";
    const size_t *last = &npy->shape[npy->axes - 1];
    const bool tensors = wanted == 6 && npy->axes > 1 && last[0] == 3 && last[-1] == 3;
    const size_t width = tensors ? 9 : *last, size = npy->array.stride;
    records->rows = npy->array.count / width;
    if (records->rows == wanted && width > 4 * wanted)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "the NumPy array is %zu x %zu, but each point or tensor must be a row; save "
                       "its transpose",
                       records->rows, width);
    house_status status = HOUSE_OK;
    for (size_t j = 0; !status && j < width; j++) {
        const io_array column = {npy->array.data + j * size * (npy->fortran ? records->rows : 1),
                                 records->rows, npy->fortran ? size : width * size, npy->array.type,
                                 false};
        const io_span name = tensors ? (io_span){&names[2 * j], &names[2 * j + 2]} : (io_span){0};
        status = house_io_add_field(name, column, report, records);
    }
    return status;
}

house_status house_io_npy_records(const io_text *text, const io_request *request, io_report *report,
                                  io_records *records) {
    io_npy npy;
    const house_status status = house_io_open_npy(text, report, &npy);
    if (status || !npy.array.count)
        return status;
    if (npy.fortran && npy.axes > (npy.fields ? 1 : 2))
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "the NumPy array has %zu axes in Fortran's order; save "
                       "numpy.ascontiguousarray of it",
                       npy.axes);
    if (npy.fields)
        return add_named_fields(&npy, report, records);
    if (!holds_numbers(&npy.array) || npy.array.is_complex || !npy.axes)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the NumPy array has no rows of real numbers");
    return add_columns(&npy, request->n, report, records);
}
