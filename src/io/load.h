#ifndef HOUSE_IO_LOAD_H
#define HOUSE_IO_LOAD_H

#include "formats.h"

/* Reads and unzips a file, finds its format, and decodes it if that is text. Refuses a format that
 * cannot serve the goal. text->bytes is the caller's to free, whatever the status. */
house_status house_io_load(const char *path, io_goal goal, io_report *report, io_text *text,
                           const io_format **format);

#endif
