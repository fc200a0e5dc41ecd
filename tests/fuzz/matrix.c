/* The public readers give a cause, or a sound, finite and exactly Hermitian matrix. */
#define _GNU_SOURCE
#undef NDEBUG
#include "input.h"

#include "../io/entry.h"

#include "io/read.h"

#include <math.h>

/* A few bytes can declare a huge matrix. Failing large allocations keeps such inputs quick. */
/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size) {
    return count > 20000 ? NULL : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void check_matrix(const house_operator *a) {
    const int32_t *offsets = a->offsets, *columns = a->columns;
    assert((a->storage == HOUSE_STORAGE_DENSE) == !offsets);
    for (size_t i = 0; i < a->n; i++) {
        const size_t first = offsets ? offsets[i] : 0,
                     end = offsets ? (size_t)offsets[i + 1] : a->n;
        assert(first <= end);
        for (size_t p = first; p < end; p++) {
            const size_t j = offsets ? (size_t)columns[p] : p;
            assert(j < a->n && (!offsets || p == first || columns[p - 1] < columns[p]));
            assert(isfinite(entry(a, i, j, 0)) && entry(a, i, j, 0) == entry(a, j, i, 0));
            assert(a->scalar == HOUSE_DOUBLE || entry(a, i, j, 1) == -entry(a, j, i, 1));
        }
    }
}

static void finish(house_status status, house_scalar scalar, house_file *file) {
    assert(file->status == status && (status == HOUSE_OK) == (*file->message == '\0'));
    assert((status == HOUSE_OK) == (file->matrix || file->vectors));
    if (file->matrix)
        check_matrix(file->matrix);
    house_file_convert(file, scalar);
    house_file_free(file);
}

static void check_any_shape(const io_listing *a) {
    assert(a->count == (a->offsets ? (size_t)a->offsets[a->rows] : a->rows * a->columns));
    for (size_t i = 0; a->offsets && i < a->rows; i++)
        for (int32_t p = a->offsets[i]; p < a->offsets[i + 1]; p++)
            assert((size_t)a->indices[p] < a->columns &&
                   (p == a->offsets[i] || a->indices[p - 1] < a->indices[p]));
    for (size_t i = 0; i < a->count * a->parts; i++)
        assert(isfinite(a->values[i]));
}

/* The input's size picks the options, so that seeds stay plain files. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = as_file(data, size);
    const uint64_t flags =
        (size & (HOUSE_READ_SYMMETRIZE | HOUSE_READ_LAPLACIAN)) | (size % 7 ? 0 : HOUSE_READ_LIST);
    house_file *file;
    house_status status = house_read_matrix(path, flags, &file);
    finish(status, (house_scalar)(size % 4), file);
    if (!house_io_read(path, (io_request){WANT_ANY_MATRIX, .flags = flags & HOUSE_READ_LIST},
                       &file))
        check_any_shape(listing_of(file));
    house_file_free(file);
    status = house_read_vectors(path, size % 5, size % 3, &file);
    finish(status, (house_scalar)(size % 4), file);
    return 0;
}
