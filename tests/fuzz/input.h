/* The readers take paths, so each input becomes a file in memory. */
#ifndef HOUSE_TESTS_FUZZ_INPUT_H
#define HOUSE_TESTS_FUZZ_INPUT_H

#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline const char *as_file(const uint8_t *data, size_t size) {
    static int descriptor;
    static char path[32];
    if (!*path) {
        descriptor = memfd_create("input", 0);
        snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    }
    const ssize_t written = ftruncate(descriptor, 0) ? -1 : pwrite(descriptor, data, size, 0);
    assert(written == (ssize_t)size);
    return path;
}

#endif
