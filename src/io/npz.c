/* .npz, a zip archive of .npy files: one array, or the parts of one of SciPy's sparse matrices. */
#include "entries.h"
#include "formats.h"
#include "npy.h"
#include "zip.h"

#include <stdlib.h>

enum { MOST_MEMBERS = 16 };

typedef struct {
    io_member members[MOST_MEMBERS];
    io_text unzipped[MOST_MEMBERS];
    size_t count;
    io_report *report;
    house_status status; /* the first failure, after which no more is opened */
} archive;

bool house_io_is_npz(const io_text *text) {
    enum { NAME_LENGTH = 26, NAME = 30 };
    const size_t length = text->size > NAME ? little_endian_at(text->bytes + NAME_LENGTH, 2) : 0;
    return length >= 4 && NAME + length <= text->size &&
           !memcmp(text->bytes + NAME + length - 4, ".npy", 4);
}

/* z->count or more if there is none. */
static size_t find(const archive *z, const char *name) {
    for (size_t i = 0; i < z->count && i < MOST_MEMBERS; i++)
        if (is_word(z->members[i].name, name))
            return i;
    return z->count;
}

/* Opens each member at most once. `kinds` are those that its type may have. */
static io_npy open_array(archive *z, const char *name, const char *kinds) {
    io_npy npy = {0};
    const size_t i = find(z, name);
    if (!z->status && i < z->count)
        z->status = house_io_unzip(&z->members[i], z->report, &z->unzipped[i]);
    if (!z->status && i < z->count)
        z->status = house_io_open_npy(&z->unzipped[i], z->report, &npy);
    if (!z->status && !is_one_of(npy.array.type.kind, kinds))
        z->status = IO_FAIL(z->report, HOUSE_BAD_FILE, 0,
                            "the sparse matrix's %s is missing, or has the wrong type", name);
    return npy;
}

static house_status misfit(const archive *z) {
    return IO_FAIL(z->report, HOUSE_BAD_FILE, 0,
                   "the shapes of the sparse matrix's arrays do not fit each other");
}

static house_status read_compressed(archive *z, const io_npy *data, bool by_rows, io_listing *a) {
    const bool blocks = data->axes == 3;
    io_compressed from = {.values = data->array,
                          .by_rows = by_rows,
                          .height = blocks ? data->shape[1] : 1,
                          .width = blocks ? data->shape[2] : 1};
    from.starts = open_array(z, "indptr.npy", "iu").array;
    from.indices = open_array(z, "indices.npy", "iu").array;
    if (z->status)
        return z->status;
    if (!from.height || !from.width || from.height > MOST_ROWS || from.width > MOST_ROWS ||
        (blocks && data->fortran))
        return misfit(z);
    return house_io_take_compressed(&from, z->report, a);
}

static house_status read_coordinates(archive *z, const io_npy *data, io_listing *a) {
    const size_t count = data->array.count;
    const bool joined = find(z, "coords.npy") < z->count;
    const io_npy rows = open_array(z, joined ? "coords.npy" : "row.npy", "iu");
    const io_npy columns = joined ? rows : open_array(z, "col.npy", "iu");
    if (z->status)
        return z->status;
    if (joined ? rows.axes != 2 || rows.shape[0] != 2 || rows.shape[1] != count
               : rows.array.count != count || columns.array.count != count)
        return misfit(z);
    house_status status = house_io_take_entries(&data->array, count, z->report, a);
    for (size_t e = 0; !status && e < count; e++)
        status = house_io_place(e, element(&rows.array, joined ? npy_position(&rows, 0, e) : e),
                                element(&columns.array, joined ? npy_position(&rows, 1, e) : e),
                                z->report, a);
    return status;
}

/* Row d of the data is the diagonal offsets[d], by columns. What lies outside is filler. */
static house_status read_diagonals(archive *z, const io_npy *data, io_listing *a) {
    const io_array offsets = open_array(z, "offsets.npy", "i").array;
    if (z->status)
        return z->status;
    if (data->axes != 2 || data->shape[0] != offsets.count)
        return misfit(z);
    house_status status = house_io_take_entries(&data->array, data->array.count, z->report, a);
    size_t kept = 0;
    for (size_t e = 0; !status && e < data->array.count; e++) {
        const size_t d = data->fortran ? e % data->shape[0] : e / data->shape[1];
        const size_t j = data->fortran ? e / data->shape[0] : e % data->shape[1];
        const double i = (double)j - element(&offsets, d);
        if (i < 0 || i >= (double)a->rows || j >= a->columns)
            continue;
        set_value(a, kept, value_at(a, e));
        status = house_io_place(kept++, i, (double)j, z->report, a);
    }
    a->count = a->place_count = kept;
    return status;
}

static house_status read_sparse(archive *z, io_listing *a) {
    const io_array format = open_array(z, "format.npy", "SU").array;
    const io_array shape = open_array(z, "shape.npy", "iu").array;
    const io_npy data = open_array(z, "data.npy", "iuf");
    if (z->status)
        return z->status;
    if (shape.count != 2)
        return IO_FAIL(z->report, HOUSE_BAD_FILE, 0,
                       "the sparse array has %zu axes, and a matrix has 2", shape.count);
    const house_status status =
        house_io_set_shape(element(&shape, 0), element(&shape, 1), z->report, a);
    if (status)
        return status;
    char letters[4] = "";
    const size_t size = format.type.kind == 'U' ? 4 : 1;
    for (size_t i = 0; format.count == 1 && format.type.size == 3 && i < 3; i++)
        letters[i] = (char)bits_at(format.data + i * size, size, format.type.big_endian);
    const io_span name = {letters, letters + strlen(letters)};
    if (is_word(name, "csr|csc|bsr"))
        return read_compressed(z, &data, !is_word(name, "csc"), a);
    if (is_word(name, "coo"))
        return read_coordinates(z, &data, a);
    if (is_word(name, "dia"))
        return read_diagonals(z, &data, a);
    return IO_FAIL(z->report, HOUSE_BAD_FILE, 0,
                   "the sparse matrix's format is not csr, csc, bsr, coo or dia");
}

static house_status unzip_only_array(archive *z) {
    if (z->count == 1)
        return house_io_unzip(z->members, z->report, z->unzipped);
    return IO_FAIL(z->report, HOUSE_BAD_FILE, 0,
                   "the .npz file holds %zu arrays; save the one that is meant with numpy.save, or "
                   "for eigs a sparse matrix with scipy.sparse.save_npz",
                   z->count);
}

house_status house_io_parse_npz(const io_text *text, const io_request *request, io_report *report,
                                io_listing *a) {
    archive z = {.report = report};
    house_status status = house_io_list_zip(text, MOST_MEMBERS, report, z.members, &z.count);
    if (!status && find(&z, "format.npy") < z.count)
        status = read_sparse(&z, a);
    else if (!status && !(status = unzip_only_array(&z)))
        status = house_io_parse_npy(z.unzipped, request, report, a);
    for (size_t i = 0; i < MOST_MEMBERS; i++)
        free(z.unzipped[i].bytes);
    return status;
}

house_status house_io_npz_records(const io_text *text, const io_request *request, io_report *report,
                                  io_records *records) {
    archive z = {.report = report};
    house_status status = house_io_list_zip(text, MOST_MEMBERS, report, z.members, &z.count);
    if (!status)
        status = unzip_only_array(&z);
    records->storage = z.unzipped[0].bytes;
    return status ? status : house_io_npy_records(z.unzipped, request, report, records);
}
