/* What pca, normals and eig3 share: some options, and a table of points or tensors. */
#ifndef HOUSE_CLI_TABLES_H
#define HOUSE_CLI_TABLES_H

#include "cli.h"
#include "columns.h"

#include <getopt.h>
#include <stdlib.h>

enum { COLUMNS = 256, DECIMAL, OWN_OPTIONS };

/* These end a subcommand's options, and its help before the examples. */
/* clang-format off */
#define TABLE_OPTIONS                                                                              \
    {"columns", required_argument, NULL, COLUMNS}, {"decimal", required_argument, NULL, DECIMAL},  \
    {"help", no_argument, NULL, 'h'}, {NULL, 0, NULL, 0}
/* clang-format on */
#define TABLE_HELP                                                                                 \
    "  --columns A,B,...  the columns to read, by name or by number from 1\n"                      \
    "  --decimal MARK     point or comma, where the table leaves it in doubt\n"                    \
    "\n"                                                                                           \
    "The file may be gzipped, and - is standard input. Named columns are found in any order.\n"    \
    "\n"                                                                                           \
    "Examples\n"

typedef struct {
    const char *usage, *letters;
    const struct option *options;
    int (*set)(int code, void *context); /* one of its own options, whose value is optarg */
} table_syntax;

typedef struct {
    const char *path; /* stays NULL after --help */
    selection wanted;
    io_report report;
    io_table table; /* to be freed whatever happens */
} table_job;

int parse_table_command(int argc, char **argv, const table_syntax *syntax, void *context,
                        table_job *job);

/* `fate` tells what becomes of rows with a missing value, as in "skipped 2 rows". */
int load_table(const char *fate, table_job *job);

#endif
