/* The rows and cells of a text table. */
#ifndef HOUSE_IO_CELLS_H
#define HOUSE_IO_CELLS_H

#include "text.h"

/* In order of preference. ' ' stands for any run of blanks. */
#define DELIMITERS ";\t|, "

typedef struct {
    io_cursor cursor;
    char delimiter;
    bool ended;
} io_row;

typedef struct {
    io_span text; /* without quotes and surrounding blanks */
    bool quoted;
    bool spaced; /* a space in it may group digits */
} io_cell;

typedef enum { CELL_EMPTY, CELL_MISSING, CELL_NUMBER, CELL_TEXT } io_kind;

/* Moves to the start of the next line that is neither blank nor a comment, if there is one. */
bool house_io_find_row(io_cursor *cursor);

/* After the last cell, row->cursor is at the start of the next line. */
bool house_io_next_cell(io_row *row, io_cell *cell);

/* Reads a cell whose decimal mark is '.' or ','. Returns 1 for a real number, 2 for a complex one
 * and 0 for anything else. */
size_t house_io_cell_value(const io_cell *cell, char mark, double value[2]);

/* A number under either decimal mark is CELL_NUMBER. */
io_kind house_io_cell_kind(const io_cell *cell);

/* The end of the first rows: so many of them, or fewer if they are long. */
enum { SAMPLE_BYTES = 1 << 19 };
const char *house_io_sample_end(io_cursor cursor, size_t rows);

/* Guesses the delimiter from the rows that start before `end`; 0 if none cuts out numbers. */
char house_io_guess_delimiter(io_cursor from, const char *end);

/* "0,707" on every line is two columns of whole numbers, or one with a decimal comma. In the second
 * case this changes the delimiter from ','. flags are those of the public readers. */
house_status house_io_settle_lone_comma(io_cursor from, const char *end, uint64_t flags,
                                        io_report *report, char *delimiter);

static inline bool next_row(io_row *row) {
    io_cell rest;
    while (house_io_next_cell(row, &rest)) {
    }
    row->ended = !house_io_find_row(&row->cursor);
    return !row->ended;
}

/* Leaves a row unread from here on, at the cost of a search for its end. */
static inline void skip_rest(io_row *row) {
    if (!row->ended)
        next_line(&row->cursor);
    row->ended = true;
}

/* As in files that were joined end to end. */
static inline bool repeats_header(io_cursor header, io_cursor line) {
    return header.line && *line.at == *header.at &&
           strncmp(line.at, header.at, strcspn(line.at, "\n") + 1) == 0;
}

/* For `while (next_row(&row))`. */
static inline io_row rows_from(io_cursor cursor, char delimiter) {
    return (io_row){cursor, delimiter, true};
}

static inline bool cell_has(const io_cell *cell, char c) {
    return memchr(cell->text.start, c, cell->text.end - cell->text.start) != NULL;
}

#endif
