/* What the command asks about an output path before it solves. */
#ifndef HOUSE_IO_WRITE_H
#define HOUSE_IO_WRITE_H

#include <stdbool.h>

/* Whether the path is "-" or another name for standard output. */
bool house_io_is_stdout(const char *path);

/* Whether house_write_vectors could start. Leaves nothing behind, and sets errno if not. */
bool house_io_can_write(const char *path);

#endif
