/* Text tables. house_io_survey finds the layout from the first rows; the caller gives slots to the
 * columns it wants; house_io_read_table reads them. */
#ifndef HOUSE_IO_TABLE_H
#define HOUSE_IO_TABLE_H

#include "cells.h"
#include "request.h"

#include <math.h>

enum { LINES_ABOVE = 16, MOST_COLUMNS = 1 << 16 };

typedef struct {
    size_t numbers, texts, gaps; /* cells of each kind in the first rows; gaps are NA and such */
    io_span name;
    size_t slot; /* its place in a row of values, from 1; 0 leaves it out */
} io_column;

typedef struct {
    char delimiter;
    io_cursor body;
    io_cursor header;             /* line 0 if there is none */
    io_cursor above[LINES_ABOVE]; /* the lines before the body, comments too, nearest first */
    size_t above_count;

    io_column *columns;
    size_t width;
    size_t first, reach; /* the first column with content, and one past the last with numbers */
    size_t names;        /* cells in the header, or 0 */

    bool complex_cells;
    bool counting; /* the first column goes up by one in each row */
    bool labelled; /* the first column is plainly not data */
    bool numbered; /* the first row is 0, 1, 2, ..., as pandas names columns */
    bool pointed;  /* all other numbers have a decimal point */

    double *values; /* row-major; a row with a missing value is all NaN */
    size_t rows;
    size_t incomplete, first_incomplete_line;
} io_table;

/* Free the table whatever the status. */
house_status house_io_survey(const io_text *text, const io_request *request, io_report *report,
                             io_table *table);

/* The decimal mark of the columns that have slots. */
house_status house_io_choose_mark(const io_table *table, uint64_t flags, io_report *report,
                                  char *mark);

/* Reads `slots` values of `parts` doubles from each row. flags are those of the public readers. */
house_status house_io_read_table(size_t slots, size_t parts, bool allow_missing, uint64_t flags,
                                 io_report *report, io_table *table);

/* A first row of 0, 1, 2, ... is how pandas names columns, or is data. Where no shape decides, this
 * goes by the other rows' decimal points, and warns. */
void house_io_settle_numbered(io_report *report, io_table *table);

void house_io_free_table(io_table *table);

static inline void mark_incomplete(size_t count, size_t line, double *row, io_table *table) {
    for (size_t i = 0; i < count; i++)
        row[i] = NAN;
    if (table->incomplete++ == 0)
        table->first_incomplete_line = line;
}

static inline bool has_content(const io_column *column) {
    return column->numbers + column->texts + column->gaps > 0;
}

static inline bool is_numeric(const io_column *column) {
    return has_content(column) && column->numbers >= column->texts;
}

#endif
