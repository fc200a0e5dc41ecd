/* Tables that list entries: triplets, the edges of a graph, and Abaqus's five columns. */
#ifndef HOUSE_IO_LIST_H
#define HOUSE_IO_LIST_H

#include "cells.h"
#include "listing.h"

enum { LIST_SAMPLE = 32, LIST_WIDTH = 24 };

/* The cells of one row, without the empty ones at its end. */
typedef struct {
    io_cursor start;
    io_cell cells[LIST_WIDTH];
    size_t width; /* LIST_WIDTH + 1 if there are more */
} list_row;

/* Columns count from 0. */
typedef struct {
    char delimiter;
    io_cursor body, header; /* line 0 if there is no header */
    size_t rows;            /* of entries, up to LIST_SAMPLE or so */
    size_t width, from, to, weight;

    bool weighted;
    bool declared;   /* its names say that it is a list */
    bool edges;      /* and that it is a graph's */
    bool named;      /* some ids are not numbers */
    bool freedoms;   /* Abaqus: node, direction, node, direction, value */
    bool attributes; /* NetworkX: a dictionary follows the ids */

    double sizes[4]; /* a line above the entries, that differs from them in width */
    size_t size_count, size_line;
    size_t skipped_line; /* of a title that holds numbers */
} list_layout;

/* Reads the next row that is not empty. */
bool house_io_next_list_row(io_row *row, list_row *out);

/* Whether the cell is a whole number, and which. */
bool house_io_whole_number(const io_cell *cell, int64_t *whole);

/* Whether the first rows could be those of a list. They might be a small dense matrix too. If
 * we are `told` that it is a list, ids may look like fractions. */
bool house_io_find_list(const io_text *text, bool told, list_layout *layout);

house_status house_io_parse_list(const list_layout *layout, const io_request *request,
                                 io_report *report, io_listing *a);

#endif
