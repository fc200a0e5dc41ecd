#include "write.h"
#include "binary.h"
#include "scalars.h"
#include "spell.h"

#include <houseig/io.h>

#include <errno.h>
#include <stdio.h>

static bool put(gzFile stream, const void *bytes, size_t size) {
    return gzfwrite(bytes, 1, size, stream) == size;
}

static bool put_text(gzFile stream, const char *text) { return put(stream, text, strlen(text)); }

static size_t position(const io_block *b, size_t i, size_t j) {
    return b->row_stride ? i * b->row_stride + j : j * b->rows + i;
}

/* Floats too are spelled as doubles, so that a reader of those gets the very same numbers. A
 * complex number is "1 2" in Matrix Market and "1+2j" elsewhere. */
static bool put_number(gzFile stream, const io_block *b, size_t at, bool market, char end) {
    char text[2 * NUMBER_ROOM + 4];
    size_t length = house_io_spell_exactly(part_at(b->scalar, b->values, at, 0), !market, text);
    if (parts_of(b->scalar) == 2) {
        const double imaginary = part_at(b->scalar, b->values, at, 1);
        if (market || !signbit(imaginary))
            text[length++] = market ? ' ' : '+';
        length += house_io_spell_exactly(imaginary, !market, text + length);
        if (!market)
            text[length++] = 'j';
    }
    text[length++] = end;
    return put(stream, text, length);
}

static bool print_market(gzFile stream, const void *block) {
    const io_block *b = block;
    bool written = gzprintf(stream, "%%%%MatrixMarket matrix array %s general\n%.0f %.0f\n",
                            parts_of(b->scalar) == 1 ? "real" : "complex", (double)b->rows,
                            (double)b->columns) > 0;
    for (size_t j = 0; b->rows && j < b->columns; j++)
        for (size_t i = 0; written && i < b->rows; i++)
            written = put_number(stream, b, position(b, i, j), true, '\n');
    return written;
}

/* In the order and the byte order that they have in memory. */
static bool put_bytes(gzFile stream, const io_block *b) {
    const size_t size = scalar_size(b->scalar);
    if (!b->row_stride)
        return put(stream, b->values, b->rows * b->columns * size);
    bool written = true;
    for (size_t i = 0; written && i < b->rows; i++)
        written =
            put(stream, (const char *)b->values + position(b, i, 0) * size, b->columns * size);
    return written;
}

static bool print_npy(gzFile stream, const void *block) {
    enum { PREAMBLE = 10, HEADER = 128 }; /* the data must start at a multiple of 64 */
    const io_block *b = block;
    char header[HEADER] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER - PREAMBLE, 0};
    const int length =
        snprintf(header + PREAMBLE, HEADER - PREAMBLE,
                 "{'descr': '%c%c%zu', 'fortran_order': %s, 'shape': (%zu, %zu), }",
                 HOST_IS_BIG_ENDIAN ? '>' : '<', parts_of(b->scalar) == 1 ? 'f' : 'c',
                 scalar_size(b->scalar), b->row_stride ? "False" : "True", b->rows, b->columns);
    memset(header + PREAMBLE + length, ' ', HEADER - PREAMBLE - length);
    header[HEADER - 1] = '\n';
    return put(stream, header, HEADER) && put_bytes(stream, b);
}

/* A name is quoted, and gets an apostrophe where a spreadsheet would run it as a formula. */
static bool put_label(gzFile stream, const io_labels *labels, size_t i) {
    char room[32];
    const io_span text = house_io_spell_label(labels, labels->items[i], room);
    if (!labels->items[i].name.start && !labels->freedoms)
        return put(stream, text.start, length_of(text));
    bool written = put_text(stream, is_one_of(*text.start, "=+-@\t\n") ? "\"'" : "\"");
    for (const char *at = text.start; written && at < text.end; at++) {
        at += *at == '"' && at + 1 < text.end && at[1] == '"'; /* doubled already */
        written =
            *at == '"' ? put_text(stream, "\"\"") : put(stream, *at == THIN_SPACE ? " " : at, 1);
    }
    return written && put_text(stream, "\"");
}

static bool print_csv(gzFile stream, const void *block) {
    const io_block *b = block;
    const bool labelled = b->labels && b->labels->count;
    bool written = true;
    if (!b->headless && labelled)
        written = put_text(stream, b->labels->freedoms ? "freedom," : "vertex,");
    for (size_t j = 0; written && !b->headless && j < b->columns; j++)
        written = (b->names ? put_text(stream, b->names[j])
                            : gzprintf(stream, "vector%.0f", (double)j + 1) > 0) &&
                  put_text(stream, j + 1 < b->columns ? "," : "\n");
    for (size_t i = 0; written && b->columns && i < b->rows; i++) {
        written = !labelled || (put_label(stream, b->labels, i) && put_text(stream, ","));
        for (size_t j = 0; written && j < b->columns; j++)
            written =
                put_number(stream, b, position(b, i, j), false, j + 1 < b->columns ? ',' : '\n');
    }
    return written;
}

static bool print_ply(gzFile stream, const void *block) {
    const io_block *b = block;
    bool written = gzprintf(stream, "ply\nformat binary_%s_endian 1.0\nelement vertex %.0f\n",
                            HOST_IS_BIG_ENDIAN ? "big" : "little", (double)b->rows) > 0;
    for (size_t j = 0; written && j < b->columns; j++)
        written = gzprintf(stream, "property %s %s\n", is_single(b->scalar) ? "float" : "double",
                           b->names[j]) > 0;
    return written && put_text(stream, "end_header\n") && put_bytes(stream, b);
}

house_status house_io_write(const char *path, io_saving format, const io_block *block) {
    static io_printer *const printers[] = {print_market, print_npy, print_csv, print_ply};
    if (format == SAVE_PLY && (!block->names || !block->row_stride || parts_of(block->scalar) != 1))
        return HOUSE_BAD_ARGUMENT;
    if (house_io_save(path, printers[format], block))
        return HOUSE_OK;
    return errno == ENOMEM ? HOUSE_OUT_OF_MEMORY : HOUSE_IO_FAILED;
}

house_status house_write_vectors(const char *path, house_scalar scalar, size_t n, size_t count,
                                 const void *vectors) {
    if (!path || !is_scalar_type(scalar) || (n && count && (!vectors || count > SIZE_MAX / n)))
        return HOUSE_BAD_ARGUMENT;
    return house_io_write(path, SAVE_MARKET, &(io_block){scalar, n, count, .values = vectors});
}
