/* Memory and threads for what a file holds. */
#ifndef HOUSE_IO_ROOM_H
#define HOUSE_IO_ROOM_H

#include "report.h"

enum { MOST_SHARES = 16 }; /* beyond which memory is the limit */

/* Refuses more bytes than the machine, its container or ulimit allows. malloc alone would not:
 * Linux grants the request, and kills the process when the pages are used. */
house_status house_io_afford(io_report *report, const char *purpose, double bytes);

/* calloc with one element to spare, and realloc, for blocks that may be large. Both suit free. */
void *house_io_zeros(size_t count, size_t size);
void *house_io_resize(void *block, size_t bytes);

/* Into how many even shares to cut a pass over so many bytes: one for each thread, if it pays. */
int house_io_shares(size_t bytes);

/* Where a share of `count` things starts. */
static inline size_t share_start(size_t count, int share, int shares) {
    return (size_t)((uint64_t)count * (uint64_t)share / (uint64_t)shares);
}

#endif
