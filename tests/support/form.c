#include "form.h"

#include <math.h>

typedef struct {
    fault fault;
    matrix a;
    wide *sum;
} callback_context;

form nth_form(size_t index) {
    if (index < BASIC_FORMS)
        return (const form[]){DENSE, SPARSE, CALLBACK, COSTLY}[index];
    index -= BASIC_FORMS;
    const uint64_t triangle = (const uint64_t[]){0, HOUSE_LOWER, HOUSE_UPPER}[index % 3];
    form shape = {HOUSE_STORAGE_DENSE, triangle | (index / 3 % 2 ? HOUSE_COLUMN_MAJOR : 0),
                  index / 6 % 2};
    if (index >= 12) {
        shape.storage = index < 36 ? HOUSE_STORAGE_CSR32 : HOUSE_STORAGE_CSR64;
        shape.flags |= index / 12 % 2 ? 0 : HOUSE_ONE_BASED;
    }
    return shape;
}

static bool is_read(form shape, size_t row, size_t column) {
    return !(shape.flags & HOUSE_LOWER && row < column) &&
           !(shape.flags & HOUSE_UPPER && row > column);
}

static house_operator dense_form(matrix a, form shape) {
    const block x = to_block(a), array = zeros(shape.untidy ? a.n + 3 : a.n, a.n);
    const bool by_columns = shape.flags & HOUSE_COLUMN_MAJOR;
    for (size_t major = 0; major < a.n; major++)
        for (size_t minor = 0; minor < array.rows; minor++) {
            const size_t row = by_columns ? minor : major, column = by_columns ? major : minor;
            const bool read = minor < a.n && is_read(shape, row, column);
            *cell(array, minor, major) = read ? *cell(x, row, column) : NAN;
        }
    return house_dense(a.scalar, a.n, narrow(a.scalar, array), shape.untidy ? array.rows : 0,
                       shape.flags);
}

/* The entries as they are stored, with `row` as the compressed index. */
static matrix stored_entries(matrix a, form shape) {
    matrix stored = {a.scalar, a.n, 0, scratch(2 * a.count, sizeof(entry)), NULL};
    const size_t *order = shape.untidy ? random_permutation(a.count) : NULL;
    for (size_t i = 0; i < a.count; i++) {
        entry e = a.entries[order ? order[i] : i];
        if (!is_read(shape, e.row, e.column)) {
            if (!shape.untidy)
                continue;
            e.value = NAN;
        }
        if (shape.flags & HOUSE_COLUMN_MAJOR)
            e = (entry){e.column, e.row, e.value};
        if (shape.untidy && i % 3 == 0) {
            stored.entries[stored.count++] = (entry){e.row, e.column, 2 * e.value};
            e.value = -e.value;
        }
        stored.entries[stored.count++] = e;
    }
    return stored;
}

static int32_t *as_int32(const int64_t *indices, size_t count) {
    int32_t *copy = scratch(count, sizeof *copy);
    for (size_t i = 0; i < count; i++)
        copy[i] = (int32_t)indices[i];
    return copy;
}

static house_operator sparse_form(matrix a, form shape) {
    a = stored_entries(a, shape);
    const int base = shape.flags & HOUSE_ONE_BASED ? 1 : 0;
    int64_t *offsets = scratch(a.n + 1, sizeof *offsets);
    int64_t *columns = scratch(a.count, sizeof *columns);
    size_t *filled = scratch(a.n, sizeof *filled);
    void *values = scratch(a.count, size_of(a.scalar));
    bool all_ones = true;
    offsets[0] = base;
    for (size_t i = 0; i < a.count; i++)
        offsets[a.entries[i].row + 1]++;
    for (size_t row = 0; row < a.n; row++)
        offsets[row + 1] += offsets[row];
    for (const entry *e = a.entries; e < a.entries + a.count; e++) {
        const size_t place = offsets[e->row] - base + filled[e->row]++;
        columns[place] = e->column + base;
        store(a.scalar, values, place, e->value);
        all_ones &= e->value == 1;
    }
    if (all_ones)
        values = NULL;
    if (shape.storage == HOUSE_STORAGE_CSR64)
        return house_csr64(a.scalar, a.n, offsets, columns, values, shape.flags);
    return house_csr(a.scalar, a.n, as_int32(offsets, a.n + 1), as_int32(columns, a.count), values,
                     shape.flags);
}

static int multiply(void *context, size_t n, size_t count, const void *x, void *y) {
    callback_context *self = context;
    const matrix a = self->a;
    if (count > 4) /* more than a callback is promised */
        return -2;
    for (size_t j = 0; j < count; j++) {
        memset(self->sum, 0, n * sizeof(wide));
        for (const entry *e = a.entries; e < a.entries + a.count; e++)
            self->sum[e->row] += e->value * load(a.scalar, x, j * n + e->column);
        for (size_t i = 0; i < n; i++)
            store(a.scalar, y, j * n + i, self->sum[i]);
    }
    self->fault.vectors += count;
    if (++self->fault.calls != self->fault.at)
        return 0;
    if (self->fault.how == RETURN_FAILURE)
        return -1;
    store(a.scalar, y, n * count - 1, self->fault.how == WRITE_NAN ? NAN : INFINITY);
    self->fault.wrote = true;
    return 0;
}

house_operator *operator_of(matrix a, form shape) {
    house_operator *result = scratch(1, sizeof *result);
    if (shape.storage == HOUSE_STORAGE_CALLBACK) {
        callback_context *context = scratch(1, sizeof *context);
        *context = (callback_context){.a = a, .sum = scratch(a.n, sizeof(wide))};
        *result = house_callback(a.scalar, a.n, multiply, context, shape.flags);
    } else {
        *result =
            shape.storage == HOUSE_STORAGE_DENSE ? dense_form(a, shape) : sparse_form(a, shape);
    }
    return result;
}

fault *fault_of(const house_operator *callback) {
    return &((callback_context *)callback->context)->fault;
}
