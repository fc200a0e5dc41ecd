#include "entries.h"

static bool is_index(double x, double end) { return x >= 0 && x < end && x == (double)(int64_t)x; }

house_status house_io_set_shape(double rows, double columns, io_report *report, io_listing *a) {
    if (rows > MOST_ROWS || columns > MOST_ROWS)
        return IO_FAIL(report, HOUSE_TOO_LARGE, 0,
                       "too large: the matrix is %.0f x %.0f, and the limit is %d rows or columns",
                       rows, columns, MOST_ROWS);
    if (!is_index(rows, INFINITY) || !is_index(columns, INFINITY))
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "%.15g x %.15g is not the size of a matrix", rows,
                       columns);
    a->rows = (size_t)rows;
    a->columns = (size_t)columns;
    return HOUSE_OK;
}

static house_status allocate(const io_array *values, size_t count, bool sparse, io_report *report,
                             io_listing *a) {
    a->parts = values->is_complex ? 2 : 1;
    a->count = count;
    a->place_count = sparse ? count : 0;
    return house_io_make_room(count, sparse, report, a);
}

/* Returns whether the value is finite. */
static inline bool copy_value(const io_array *values, size_t from, size_t to, io_listing *a) {
    bool finite = true;
    for (size_t part = 0; part < a->parts; part++) {
        const char *at = values->data + from * values->stride + part * values->type.size;
        finite &= isfinite(a->values[to * a->parts + part] = number_at(at, values->type)) != 0;
    }
    return finite;
}

house_status house_io_take_entries(const io_array *values, size_t count, io_report *report,
                                   io_listing *a) {
    const house_status status = allocate(values, count, true, report, a);
    for (size_t e = 0; !status && e < count; e++)
        if (!copy_value(values, e, e, a))
            return IO_FAIL(report, HOUSE_NOT_FINITE, 0, "value %zu of %zu is not finite", e + 1,
                           count);
    return status;
}

house_status house_io_place(size_t e, double row, double column, io_report *report, io_listing *a) {
    if (!is_index(row - a->base, (double)a->rows) ||
        !is_index(column - a->base, (double)a->columns))
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "entry (%.15g, %.15g), counting from %d, lies outside the %zu x %zu matrix",
                       row, column, a->base, a->rows, a->columns);
    a->places[e] = (io_place){(int32_t)row - a->base, (int32_t)column - a->base, 0};
    return HOUSE_OK;
}

/* Returns the number of entries, or -1 if the starts do not ascend from the first entry. */
static double count_entries(const io_compressed *from, int base) {
    double last = base;
    for (size_t i = 0; i < from->starts.count; i++) {
        const double start = element(&from->starts, i);
        if (i ? !(start >= last) || start != floor(start) : start != base)
            return -1;
        last = start;
    }
    return last - base;
}

house_status house_io_take_compressed(const io_compressed *from, io_report *report, io_listing *a) {
    const size_t height = from->height, width = from->width, block = height * width;
    const size_t lines = from->by_rows ? a->rows / height : a->columns / width;
    const double count = count_entries(from, a->base);
    if (from->starts.count != lines + 1 || count < 0 || count > (double)from->indices.count ||
        count * (double)block > (double)from->values.count)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "the %s pointers are damaged: there must be %zu, ascending from %d to at "
                       "most %zu",
                       from->by_rows ? "row" : "column", lines + 1, a->base,
                       from->indices.count + a->base);
    house_status status = house_io_take_entries(&from->values, (size_t)count * block, report, a);
    for (size_t line = 0, k = 0; !status && line < lines; line++) {
        const size_t end = (size_t)element(&from->starts, line + 1) - a->base;
        for (; !status && k < end; k++) {
            const double own = (double)line + a->base, other = element(&from->indices, k);
            const double top = (from->by_rows ? own : other) * (double)height;
            const double left = (from->by_rows ? other : own) * (double)width;
            for (size_t i = 0, e = k * block; i < height; i++)
                for (size_t j = 0; !status && j < width; j++)
                    status = house_io_place(e++, top + (double)i, left + (double)j, report, a);
        }
    }
    return status;
}

house_status house_io_take_dense(const io_array *values, bool by_rows, io_report *report,
                                 io_listing *a) {
    const house_status status = allocate(values, a->rows * a->columns, false, report, a);
    const size_t band = by_rows ? ROWS_IN_CACHE : a->rows;
    for (size_t top = 0; !status && a->columns && top < a->rows; top += band)
        for (size_t j = 0; j < a->columns; j++)
            for (size_t i = top; i < top + band && i < a->rows; i++) {
                const size_t to = j * a->rows + i;
                if (!copy_value(values, by_rows ? i * a->columns + j : to, to, a))
                    return IO_FAIL(report, HOUSE_NOT_FINITE, 0,
                                   "entry (%zu, %zu), counting from 0, is not finite", i, j);
            }
    return status;
}
