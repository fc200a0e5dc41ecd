/* Where output goes: a file appears whole or not at all, and is gzipped if its name ends in ".gz";
 * a symbolic link is followed; a pipe or device is written in place. Failures set errno. */
#ifndef HOUSE_IO_OUTPUT_H
#define HOUSE_IO_OUTPUT_H

#include <stdbool.h>
#include <zlib.h>

typedef bool io_printer(gzFile stream, const void *context);

bool house_io_save(const char *path, io_printer *print, const void *context);

/* Whether house_io_save could start. Leaves nothing behind. */
bool house_io_can_write(const char *path);

/* Whether the path is "-" or another name for standard output. */
bool house_io_is_stdout(const char *path);

/* Whether both are names of one regular file. */
bool house_io_same_file(const char *a, const char *b);

/* In any letter case. */
bool house_io_has_ending(const char *path, const char *ending);

#endif
