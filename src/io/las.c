/* LAS 1.0 to 1.4, uncompressed. Every kind of point record starts with x, y and z as integers,
 * which the header scales and shifts. */
#include "formats.h"

/* Where the header has what we need, and how long it is. */
enum {
    MINOR_VERSION = 25,
    FIRST_POINT = 96,
    POINT_FORMAT = 104,
    POINT_SIZE = 105,
    SHORT_COUNT = 107,
    SCALES = 131,
    SHIFTS = 155,
    LONG_COUNT = 247,
    SHORT_HEADER = 227,
    LONG_HEADER = 375
};

/* LASzip sets one of the format's two high bits. */
bool house_io_is_laz(const io_text *text) {
    return text->size > POINT_FORMAT && text->bytes[POINT_FORMAT] & 0xc0;
}

static house_status add_coordinates(const char *header, io_array array, io_report *report,
                                    io_records *records) {
    static const char names[] = "xyz";
    const io_type real = {'f', 8, false};
    for (size_t j = 0; j < 3; j++, array.data += array.type.size) {
        const house_status status =
            house_io_add_field((io_span){&names[j], &names[j + 1]}, array, report, records);
        if (status)
            return status;
        io_field *field = &records->fields[j];
        field->scale = number_at(header + SCALES + 8 * j, real);
        field->shift = number_at(header + SHIFTS + 8 * j, real);
        if (field->scale == 0 || !isfinite(field->scale) || !isfinite(field->shift))
            return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                           "the LAS header is damaged: %c has scale %g and offset %g", names[j],
                           field->scale, field->shift);
    }
    return HOUSE_OK;
}

house_status house_io_las_records(const io_text *text, const io_request *request, io_report *report,
                                  io_records *records) {
    enum { SMALLEST_POINT = 20 };
    (void)request;
    const char *header = text->bytes;
    const int minor = text->size > MINOR_VERSION ? header[MINOR_VERSION] : 0;
    const size_t header_size = minor >= 4 ? LONG_HEADER : SHORT_HEADER;
    if (text->size < header_size)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the LAS header is truncated");
    const size_t first = little_endian_at(header + FIRST_POINT, 4);
    const size_t size = little_endian_at(header + POINT_SIZE, 2);
    if (first < header_size || size < SMALLEST_POINT)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "the LAS header is damaged: it has points of %zu bytes from byte %zu on",
                       size, first);
    uint64_t count = minor >= 4 ? little_endian_at(header + LONG_COUNT, 8) : 0;
    count = count ? count : little_endian_at(header + SHORT_COUNT, 4);
    const size_t room = first < text->size ? (text->size - first) / size : 0;
    if (count > room || first > text->size)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "the LAS file is truncated: it has %zu points, but its header declares %.0f",
                       room, (double)count);
    if (count < room && minor < 3) /* later versions keep other records after the points */
        house_io_warn(report, 0, "read the %zu points that the header declares, of %zu that fit",
                      (size_t)count, room);
    records->rows = count;
    return add_coordinates(header, (io_array){header + first, count, size, {'i', 4, false}, false},
                           report, records);
}
