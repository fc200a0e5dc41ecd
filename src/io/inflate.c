#include "inflate.h"

#include <stdlib.h>

#define ZLIB_CONST
#include <zlib.h>

/* zlib counts in 32 bits. A size that a file states is trusted only up to a likely ratio. */
enum { LARGEST_BLOCK = 1 << 30, LIKELY_RATIO = 16 };

typedef struct {
    z_stream stream;
    const char *kind;
    io_span rest;
    io_text *out;
    size_t capacity, expected;
} inflater;

static void *allocate(void *context, unsigned count, unsigned size) {
    (void)context;
    return malloc((size_t)count * size);
}

static void release(void *context, void *block) {
    (void)context;
    free(block);
}

static unsigned block_of(size_t bytes) { return bytes < LARGEST_BLOCK ? bytes : LARGEST_BLOCK; }

static house_status inflate_member(inflater *z, io_report *report) {
    for (int code = Z_OK; code != Z_STREAM_END;) {
        if (z->out->size == z->capacity) {
            z->capacity = z->capacity ? z->capacity + z->capacity / 2 : z->expected + 64;
            const house_status status = house_io_reserve(z->capacity, report, z->out);
            if (status)
                return status;
        }
        z->stream.next_in = (const Bytef *)z->rest.start;
        z->stream.avail_in = block_of(length_of(z->rest));
        z->stream.next_out = (Bytef *)z->out->bytes + z->out->size;
        z->stream.avail_out = block_of(z->capacity - z->out->size);
        code = inflate(&z->stream, Z_NO_FLUSH);
        z->rest.start = (const char *)z->stream.next_in;
        z->out->size = (char *)z->stream.next_out - z->out->bytes;
        if (code == Z_MEM_ERROR)
            return io_no_memory(report);
        if (code != Z_OK && code != Z_STREAM_END)
            return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the %s data is %s", z->kind,
                           code == Z_BUF_ERROR ? "truncated" : "corrupt");
    }
    pad_text(z->out);
    return HOUSE_OK;
}

static house_status start(int window, inflater *z, io_report *report) {
    const size_t likely = LIKELY_RATIO * length_of(z->rest);
    z->expected = z->expected < likely ? z->expected : likely;
    z->stream = (z_stream){.zalloc = allocate, .zfree = release};
    *z->out = (io_text){0};
    return inflateInit2(&z->stream, window) == Z_OK ? HOUSE_OK : io_no_memory(report);
}

house_status house_io_gunzip(const io_text *zipped, io_report *report, io_text *out) {
    enum { WITH_GZIP_HEADER = 16 };
    inflater z = {
        .kind = "gzip", .rest = {zipped->bytes, zipped->bytes + zipped->size}, .out = out};
    for (size_t i = 1; i <= 4 && i <= zipped->size; i++) /* the last member's size ends the file */
        z.expected = z.expected << 8 | (unsigned char)*(z.rest.end - i);
    house_status status = start(MAX_WBITS + WITH_GZIP_HEADER, &z, report);
    while (!status && z.rest.start < z.rest.end) {
        if (!is_gzip(z.rest.start))
            status = IO_FAIL(report, HOUSE_BAD_FILE, 0,
                             "%zu bytes that are not gzipped follow the gzip data; if they belong "
                             "to it, join the parts after unzipping",
                             length_of(z.rest));
        else
            status = inflate_member(&z, report);
        inflateReset(&z.stream);
        while (z.rest.start < z.rest.end && !*z.rest.start)
            z.rest.start++;
    }
    inflateEnd(&z.stream);
    return status;
}

house_status house_io_inflate(io_span deflated, size_t expected, io_report *report, io_text *out) {
    inflater z = {.kind = "zip", .rest = deflated, .out = out, .expected = expected};
    house_status status = start(-MAX_WBITS, &z, report);
    if (!status)
        status = inflate_member(&z, report);
    inflateEnd(&z.stream);
    return status;
}
