#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "room.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef _OPENMP
#include <omp.h>
#else
static int omp_get_max_threads(void) { return 1; }
#endif

#ifdef _WIN32
/* Windows does not overcommit, so malloc has the last word. */
static double memory_limit(void) { return (double)SIZE_MAX; }
#else
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static double container_limit(void) {
    char line[32] = "";
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");
    if (!file)
        return INFINITY;
    const double bytes = fgets(line, sizeof line, file) ? strtod(line, NULL) : 0;
    fclose(file);
    return bytes > 0 ? bytes : INFINITY;
}

static double memory_limit(void) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const double limit = fmin(physical > 0 ? physical : (double)SIZE_MAX, container_limit());
    struct rlimit space;
    return getrlimit(RLIMIT_AS, &space) == 0 ? fmin(limit, (double)space.rlim_cur) : limit;
}
#endif

house_status house_io_afford(io_report *report, const char *purpose, double bytes) {
    const double limit = bytes < 1e7 ? bytes : memory_limit();
    if (bytes <= limit)
        return HOUSE_OK;
    return IO_FAIL(report, HOUSE_TOO_LARGE, 0,
                   "too large: %s needs at least %.3g GB of memory, and the limit here is %.3g GB",
                   purpose, bytes / 1e9, limit / 1e9);
}

int house_io_shares(size_t bytes) {
    enum { SMALLEST_SHARE = 1 << 19 };
    const size_t worthwhile = bytes / SMALLEST_SHARE;
    const int most = omp_get_max_threads() < MOST_SHARES ? omp_get_max_threads() : MOST_SHARES;
    return worthwhile >= (size_t)most ? most : worthwhile ? (int)worthwhile : 1;
}

/* Faulting in small pages would take a third of the time of reading. The advice covers every page
 * of the block, because a mapping that it split could no longer be grown without a copy. */
static void *with_huge_pages(char *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    enum { WORTHWHILE = 1 << 22 };
    const size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    if (block && bytes >= WORTHWHILE)
        madvise(block - lead, lead + bytes, MADV_HUGEPAGE);
#endif
    (void)bytes;
    return block;
}

void *house_io_zeros(size_t count, size_t size) {
    return with_huge_pages(calloc(count + 1, size), count * size);
}

void *house_io_resize(void *block, size_t bytes) {
    return with_huge_pages(realloc(block, bytes), bytes);
}
