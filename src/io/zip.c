/* An archive ends with a record that locates its directory, whose entries locate the members. */
#include "zip.h"
#include "binary.h"
#include "inflate.h"

#include <zlib.h>

/* The fixed lengths of the records. The numbers in the code are the offsets of their fields. */
enum { LOCAL_HEADER = 30, ENTRY = 46, END = 22, LOCATOR = 20, LONG_END = 56 };

static const char *bytes_at(const io_text *archive, uint64_t offset, uint64_t length) {
    return offset <= archive->size && length <= archive->size - offset ? archive->bytes + offset
                                                                       : NULL;
}

static const char *record_at(const io_text *archive, uint64_t offset, size_t length,
                             const char *signature) {
    const char *at = bytes_at(archive, offset, length);
    return at && !memcmp(at, signature, 4) ? at : NULL;
}

static bool find_directory(const io_text *archive, uint64_t *offset, uint64_t *count) {
    const char *end = NULL;
    for (size_t comment = 0; !end && comment <= UINT16_MAX && comment < archive->size; comment++)
        end = record_at(archive, (uint64_t)archive->size - END - comment, END, "PK\5\6");
    if (!end)
        return false;
    const char *locator =
        record_at(archive, (uint64_t)(end - archive->bytes) - LOCATOR, LOCATOR, "PK\6\7");
    const char *long_end =
        locator ? record_at(archive, little_endian_at(locator + 8, 8), LONG_END, "PK\6\6") : NULL;
    *count = long_end ? little_endian_at(long_end + 32, 8) : little_endian_at(end + 10, 2);
    *offset = long_end ? little_endian_at(long_end + 48, 8) : little_endian_at(end + 16, 4);
    return true;
}

/* A size or offset of all ones has its true value in the extra field tagged 1. */
static void widen(io_span extra, uint64_t numbers[3]) {
    while (length_of(extra) >= 4) {
        const size_t tag = little_endian_at(extra.start, 2);
        const size_t length = little_endian_at(extra.start + 2, 2);
        const char *at = extra.start + 4;
        if (length > (size_t)(extra.end - at))
            return;
        extra.start = at + length;
        for (size_t i = 0; tag == 1 && i < 3 && extra.start - at >= 8; i++)
            if (numbers[i] == UINT32_MAX) {
                numbers[i] = little_endian_at(at, 8);
                at += 8;
            }
    }
}

/* Reads the directory's entry at *offset, and moves on to the next. */
static bool read_entry(const io_text *archive, uint64_t *offset, io_member *member) {
    enum { SIZE, PACKED_SIZE, START, ENCRYPTED = 1 };
    const char *entry = record_at(archive, *offset, ENTRY, "PK\1\2");
    if (!entry)
        return false;
    const size_t name = little_endian_at(entry + 28, 2), extra = little_endian_at(entry + 30, 2);
    const char *tail = bytes_at(archive, *offset + ENTRY, name + extra);
    if (!tail)
        return false;
    *offset += ENTRY + name + extra + little_endian_at(entry + 32, 2);
    uint64_t n[] = {little_endian_at(entry + 24, 4), little_endian_at(entry + 20, 4),
                    little_endian_at(entry + 42, 4)};
    widen((io_span){tail + name, tail + name + extra}, n);
    const char *local = record_at(archive, n[START], LOCAL_HEADER, "PK\3\4");
    if (!local)
        return false;
    n[START] += LOCAL_HEADER + little_endian_at(local + 26, 2) + little_endian_at(local + 28, 2);
    const char *data = bytes_at(archive, n[START], n[PACKED_SIZE]);
    const uint64_t method = little_endian_at(entry + 10, 2);
    if (!data || entry[8] & ENCRYPTED || (method != 0 && method != Z_DEFLATED))
        return false;
    *member = (io_member){{tail, tail + name},
                          {data, data + n[PACKED_SIZE]},
                          n[SIZE],
                          (uint32_t)little_endian_at(entry + 16, 4),
                          method == Z_DEFLATED};
    return true;
}

house_status house_io_list_zip(const io_text *archive, size_t most, io_report *report,
                               io_member *members, size_t *count) {
    uint64_t offset = 0, declared = 0;
    bool sound = find_directory(archive, &offset, &declared);
    io_member unlisted;
    for (*count = 0; sound && *count < declared; ++*count)
        sound = read_entry(archive, &offset, *count < most ? &members[*count] : &unlisted);
    if (sound)
        return HOUSE_OK;
    return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                   "the zip archive is truncated or damaged, or not packed as NumPy does it");
}

house_status house_io_unzip(const io_member *member, io_report *report, io_text *out) {
    const size_t length = length_of(member->data);
    *out = (io_text){0};
    const house_status status = member->deflated
                                    ? house_io_inflate(member->data, member->size, report, out)
                                    : house_io_reserve(length, report, out);
    if (status)
        return status;
    if (!member->deflated) {
        memcpy(out->bytes, member->data.start, out->size = length);
        pad_text(out);
    }
    if (out->size == member->size &&
        crc32_z(0, (const Bytef *)out->bytes, out->size) == member->checksum)
        return HOUSE_OK;
    return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the zip data is corrupt: %.*s fails its checksum",
                   quoted_length(member->name), member->name.start);
}
