#include "text.h"

house_status house_io_reserve(size_t capacity, io_report *report, io_text *text) {
    const house_status status = house_io_afford(report, "its contents", (double)capacity);
    if (status)
        return status;
    char *bytes = house_io_resize(text->bytes, capacity + 1 + TEXT_PADDING);
    if (!bytes)
        return io_no_memory(report);
    text->bytes = bytes;
    return HOUSE_OK;
}

size_t house_io_count_lines(io_span span) {
    enum { BLOCK = 128 }; /* whose count fits a byte, so that the loop vectorises */
    size_t count = 0;
    for (; length_of(span) >= BLOCK; span.start += BLOCK) {
        unsigned char ends = 0;
        for (size_t i = 0; i < BLOCK; i++)
            ends += span.start[i] == '\n';
        count += ends;
    }
    for (; span.start < span.end; span.start++)
        count += *span.start == '\n';
    return count;
}

int house_io_cut(io_span span, io_span parts[MOST_PARTS]) {
    enum { SMALLEST_PART = 1 << 19 }; /* a few milliseconds of parsing */
    const size_t even = length_of(span) / MOST_PARTS;
    const size_t size = even > SMALLEST_PART ? even : SMALLEST_PART;
    int count = 0;
    for (; span.start < span.end; span.start = parts[count++].end) {
        const char *end =
            length_of(span) > size ? memchr(span.start + size, '\n', length_of(span) - size) : NULL;
        parts[count] = (io_span){span.start, end ? end + 1 : span.end};
    }
    return count;
}
