/* Reads a whole file into memory, through zlib. */
#include "text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { FIRST_BLOCK = 1 << 16, LARGEST_BLOCK = 1 << 30 };

static house_status system_failure(io_report *report) {
    char cause[128] = "";
    strerror_r(errno, cause, sizeof cause);
    return IO_FAIL(report, HOUSE_IO_FAILED, 0, "cannot be read: %s", cause);
}

static house_status stream_status(gzFile stream, io_report *report) {
    int error;
    gzerror(stream, &error);
    switch (error) {
    case Z_OK:
        return HOUSE_OK;
    case Z_ERRNO:
        return system_failure(report);
    case Z_MEM_ERROR:
        return io_no_memory(report);
    case Z_BUF_ERROR:
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the gzip data is truncated");
    default:
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "the gzip data is corrupt");
    }
}

/* Appends to the text until it has `capacity` bytes or the stream ends. */
static house_status fill(gzFile stream, size_t capacity, io_report *report, io_text *text) {
    const house_status status = house_io_afford(report, "its text", (double)capacity);
    if (status)
        return status;
    char *bytes = realloc(text->bytes, capacity + 1 + TEXT_PADDING);
    if (!bytes)
        return io_no_memory(report);
    text->bytes = bytes;
    while (text->size < capacity) {
        const size_t room = capacity - text->size;
        const int got =
            gzread(stream, bytes + text->size, room < LARGEST_BLOCK ? room : LARGEST_BLOCK);
        if (got <= 0)
            break;
        text->size += got;
    }
    memset(bytes + text->size, 0, 1 + TEXT_PADDING);
    return stream_status(stream, report);
}

static house_status read_all(gzFile stream, size_t file_size, io_report *report, io_text *text) {
    size_t capacity = FIRST_BLOCK;
    house_status status = fill(stream, capacity, report, text);
    if (!status)
        status = house_io_refuse_foreign(text, report);
    while (!status && text->size == capacity) {
        capacity = file_size >= capacity ? file_size + 1 : capacity + capacity / 2;
        status = fill(stream, capacity, report, text);
    }
    return status;
}

house_status house_io_load(const char *path, io_report *report, io_text *text) {
    const bool piped = strcmp(path, "-") == 0;
    *text = (io_text){0};
    report->name = piped ? "standard input" : path;
    const int descriptor = piped ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return system_failure(report);
    struct stat facts;
    const size_t file_size = fstat(descriptor, &facts) == 0 ? facts.st_size : 0;
    gzFile stream = gzdopen(descriptor, "rb");
    if (!stream) {
        close(descriptor);
        return io_no_memory(report);
    }
    const house_status status = read_all(stream, file_size, report, text);
    gzclose(stream);
    return status ? status : house_io_decode(report, text);
}
