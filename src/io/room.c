#include "room.h"
#include "base/system.h"

#include <stdlib.h>

#ifdef _OPENMP
#include <omp.h>
#else
static int omp_get_max_threads(void) { return 1; }
#endif

house_status house_io_afford(io_report *report, const char *purpose, double bytes) {
    const double limit = bytes < 1e7 ? bytes : house_memory_limit();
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

void *house_io_zeros(size_t count, size_t size) {
    return house_with_huge_pages(calloc(count + 1, size), count * size);
}

void *house_io_resize(void *block, size_t bytes) {
    return house_with_huge_pages(realloc(block, bytes), bytes);
}
