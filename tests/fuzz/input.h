/* The readers take paths, so each input becomes a file in memory. */
#ifndef HOUSE_TESTS_FUZZ_INPUT_H
#define HOUSE_TESTS_FUZZ_INPUT_H

#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A zip archive's checksums would keep every change away from its members. So we stand in for
 * zlib's with one that is always 0, and as_file writes 0 into the archive's directory. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): the linker chooses this name */
uLong __wrap_crc32_z(uLong sum, const Bytef *bytes, z_size_t size) {
    (void)bytes, (void)size;
    return sum;
}

static inline const char *as_file(const uint8_t *data, size_t size) {
    static int descriptor;
    static char path[32];
    if (!*path) {
        descriptor = memfd_create("input", 0);
        snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    }
    const ssize_t written = ftruncate(descriptor, 0) ? -1 : pwrite(descriptor, data, size, 0);
    assert(written == (ssize_t)size);
    for (size_t i = 0; i + 20 <= size; i++)
        if (!memcmp(data + i, "PK\1\2", 4))
            assert(pwrite(descriptor, &(uint32_t){0}, 4, (off_t)i + 16) == 4);
    return path;
}

#endif
