/* Where a subcommand saves a table of numbers, and in which format. */
#ifndef HOUSE_CLI_SAVING_H
#define HOUSE_CLI_SAVING_H

#include "io/write.h"

#include <stdio.h>

/* All zeros saves nothing. */
typedef struct {
    const char *path;
    io_saving format;
    bool chosen; /* by --save-as */
} destination;

/* The value of --save-as, for vectors. */
int parse_vector_format(const char *value, destination *to);

/* What the name's ending suggests, with or without ".gz"; `otherwise` if nothing. */
io_saving format_by_name(const char *path, io_saving otherwise);

/* Before any work is done: refuses a path that cannot be written, and warns of a misleading one. */
int check_vector_destination(const destination *to);

int save_block(const destination *to, const io_block *block);

/* Where the results go that are not saved: what is saved to standard output has it to itself. */
FILE *report_stream(const destination *to);

#endif
