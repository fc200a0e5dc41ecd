/* Reads a whole file into memory, and finds its format. */
#include "load.h"
#include "inflate.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Enough to tell a foreign file by, which is then refused without reading the rest. */
enum { FIRST_BLOCK = 1 << 16 };

static house_status system_failure(io_report *report) {
    return IO_FAIL(report, HOUSE_IO_FAILED, 0, "cannot be read: %s", strerror(errno));
}

/* Reads what it can of the next `size` bytes on all threads, and returns how many that was. A pipe
 * gives none, and is left to fread. */
static size_t read_in_shares(FILE *file, size_t size, char *bytes) {
    size_t got = 0;
#ifndef _WIN32
    const int shares = house_io_shares(size);
    const off_t position = shares > 1 ? ftello(file) : -1;
    if (position < 0)
        return 0;
    got = size;
#pragma omp parallel for reduction(min : got)
    for (int share = 0; share < shares; share++) {
        size_t at = share_start(size, share, shares);
        const size_t end = share_start(size, share + 1, shares);
        for (ssize_t count; at < end; at += count)
            if ((count = pread(fileno(file), bytes + at, end - at, position + (off_t)at)) <= 0)
                break;
        got = at < end && at < got ? at : got;
    }
    got = fseeko(file, position + (off_t)got, SEEK_SET) == 0 ? got : 0;
#endif
    (void)file, (void)size, (void)bytes;
    return got;
}

/* Appends to the text until it has `capacity` bytes or the file ends. */
static house_status fill(FILE *file, size_t capacity, io_report *report, io_text *text) {
    const house_status status = house_io_reserve(capacity, report, text);
    if (status)
        return status;
    text->size += read_in_shares(file, capacity - text->size, text->bytes + text->size);
    text->size += fread(text->bytes + text->size, 1, capacity - text->size, file);
    pad_text(text);
    return ferror(file) ? system_failure(report) : HOUSE_OK;
}

static house_status read_all(FILE *file, io_goal goal, io_report *report, io_text *text) {
    struct stat facts;
    const size_t file_size = fstat(fileno(file), &facts) == 0 ? facts.st_size : 0;
    size_t capacity = FIRST_BLOCK;
    house_status status = fill(file, capacity, report, text);
    if (!status && !is_gzip(text->bytes))
        status = house_io_admit(house_io_binary_format(text), goal, report);
    while (!status && text->size == capacity) {
        capacity = file_size >= capacity ? file_size + 1 : capacity + capacity / 2;
        status = fill(file, capacity, report, text);
    }
    if (status || !is_gzip(text->bytes))
        return status;
    const io_text zipped = *text;
    status = house_io_gunzip(&zipped, report, text);
    free(zipped.bytes);
    return status;
}

house_status house_io_load(const char *path, io_goal goal, io_report *report, io_text *text,
                           const io_format **format) {
    const bool piped = strcmp(path, "-") == 0;
    *text = (io_text){0};
    report->name = piped ? "standard input" : path;
    FILE *file = piped ? stdin : fopen(path, "rb");
    if (!file)
        return system_failure(report);
    house_status status = read_all(file, goal, report, text);
    if (!piped)
        fclose(file);
    if (status)
        return status;
    *format = house_io_binary_format(text);
    if (!*format && !(status = house_io_decode(report, text)))
        *format = house_io_text_format(text);
    return status ? status : house_io_admit(*format, goal, report);
}
