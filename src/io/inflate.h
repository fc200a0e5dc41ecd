/* Compressed data, through zlib. The output is padded as text is, and is the caller's to free
 * whatever the status. */
#ifndef HOUSE_IO_INFLATE_H
#define HOUSE_IO_INFLATE_H

#include "text.h"

static inline bool is_gzip(const char *at) { return at[0] == '\x1f' && at[1] == '\x8b'; }

/* All the members of a gzip file, each with its checksum. Only zeros may follow the last. */
house_status house_io_gunzip(const io_text *zipped, io_report *report, io_text *out);

/* One bare deflate stream, as a zip archive holds it. `expected` is only a hint at its size. */
house_status house_io_inflate(io_span deflated, size_t expected, io_report *report, io_text *out);

#endif
