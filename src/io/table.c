/* Reads the chosen columns of a surveyed table. */
#include "table.h"

#include <houseig/io.h>

#include <math.h>
#include <stdlib.h>

typedef struct {
    io_table *table;
    io_report *report;
    size_t slots, parts;
    char mark;
} reader;

typedef struct {
    size_t width, found; /* cells, and the values among them that were wanted */
    bool blank, has_numbers, has_text, total;
    io_cell flaw; /* the first cell that cannot be read, if flaw_column is not 0 */
    size_t flaw_column;
    const char *fault;
} outcome;

static size_t slot_of(const io_table *t, size_t column) {
    return column < t->width ? t->columns[column].slot : 0;
}

/* "1,234" fits both marks, so another number in the file has to show which one is in use. */
house_status house_io_choose_mark(const io_table *table, uint64_t flags, io_report *report,
                                  char *mark) {
    *mark = flags & HOUSE_READ_DECIMAL_COMMA ? ',' : '.';
    if (flags & (HOUSE_READ_DECIMAL_POINT | HOUSE_READ_DECIMAL_COMMA) ||
        !strchr(table->body.at, table->delimiter == ',' ? '"' : ','))
        return HOUSE_OK;
    io_cell doubtful = {0}, cell;
    size_t doubtful_line = 0;
    bool points = false;
    for (io_row row = rows_from(table->body, table->delimiter); next_row(&row);) {
        const size_t line = row.cursor.line;
        for (size_t j = 0; house_io_next_cell(&row, &cell); j++) {
            double value[2];
            const bool point = slot_of(table, j) && house_io_cell_value(&cell, '.', value);
            const bool comma = slot_of(table, j) && house_io_cell_value(&cell, ',', value);
            if (point != comma) {
                *mark = point ? '.' : ',';
                return HOUSE_OK;
            }
            points |= point && cell_has(&cell, '.');
            if (point && !doubtful_line && cell_has(&cell, ',')) {
                doubtful = cell;
                doubtful_line = line;
            }
        }
    }
    if (!doubtful_line)
        return HOUSE_OK;
    *mark = ','; /* spreadsheets turn to semicolons because the comma is taken */
    if (table->delimiter == ';' && !points)
        return HOUSE_OK;
    return IO_FAIL(report, HOUSE_BAD_FILE, doubtful_line,
                   "\"%.*s\" is ambiguous: its comma may be a decimal mark or a thousands "
                   "separator; state the decimal mark (--decimal)",
                   quoted_length(doubtful.text), doubtful.text.start);
}

/* What is wrong with a wanted cell that gave no value, or NULL if it is just missing. */
static const char *fault_of(io_kind kind, size_t parts, const reader *r) {
    if (kind == CELL_TEXT)
        return "is not a number";
    if (kind != CELL_NUMBER)
        return NULL;
    if (parts == 0)
        return r->mark == '.' ? "has a decimal comma, but the table's decimal mark is a point"
                              : "has a decimal point, but the table's decimal mark is a comma";
    return parts > r->parts ? "is not a real number" : "is out of range for double precision";
}

static outcome read_row(const reader *r, io_row *row, double *values) {
    const io_table *t = r->table;
    outcome o = {.blank = true};
    for (io_cell cell; house_io_next_cell(row, &cell);) {
        const size_t slot = slot_of(t, o.width++);
        double value[2];
        const size_t parts = house_io_cell_value(&cell, r->mark, value);
        const io_kind kind = parts ? CELL_NUMBER : house_io_cell_kind(&cell);
        const char *fault = NULL;
        if (slot && parts && parts <= r->parts && isfinite(value[0]) && isfinite(value[1])) {
            memcpy(values + (slot - 1) * r->parts, value, r->parts * sizeof *value);
            o.found++;
        } else if (slot) {
            fault = fault_of(kind, parts, r);
        } else if (o.width > t->width && kind != CELL_EMPTY &&
                   (kind != CELL_TEXT || (t->delimiter != ' ' && t->reach < t->width))) {
            fault = "makes this row longer than the others";
        }
        if (fault && !o.fault) {
            o.fault = fault;
            o.flaw = cell;
            o.flaw_column = o.width;
        }
        o.total |=
            o.blank && kind == CELL_TEXT &&
            is_word(cell.text, "total|totals|total:|grand total|sum|mean|average|summe|gesamt");
        o.has_numbers |= kind == CELL_NUMBER;
        o.has_text |= kind == CELL_TEXT;
        o.blank &= kind == CELL_EMPTY;
    }
    /* Between blanks a missing cell leaves no trace, so the others may have moved. */
    o.found = t->delimiter == ' ' && o.width < t->reach ? 0 : o.found;
    return o;
}

static bool find_number(io_row row, const char **where) {
    while (next_row(&row))
        for (io_cell cell; house_io_next_cell(&row, &cell);)
            if (house_io_cell_kind(&cell) == CELL_NUMBER) {
                *where = cell.text.start;
                return true;
            }
    return false;
}

static house_status make_room(const reader *r, size_t *capacity) {
    const size_t row_size = r->slots * r->parts * sizeof(double);
    *capacity += *capacity / 2 + 4;
    const house_status status =
        house_io_afford(r->report, "its table", (double)*capacity * (double)row_size);
    if (status)
        return status;
    double *values = house_io_resize(r->table->values, *capacity * row_size + 1);
    if (!values)
        return io_no_memory(r->report);
    r->table->values = values;
    return HOUSE_OK;
}

static house_status refuse_row(const reader *r, const outcome *o, size_t line) {
    if (o->fault)
        return IO_FAIL(r->report, HOUSE_BAD_FILE, line, "\"%.*s\" in column %zu %s",
                       quoted_length(o->flaw.text), o->flaw.text.start, o->flaw_column, o->fault);
    if (o->width < r->table->reach)
        return IO_FAIL(r->report, HOUSE_BAD_FILE, line,
                       "this row has %zu columns, and the others have %zu", o->width,
                       r->table->reach);
    return IO_FAIL(r->report, HOUSE_NOT_FINITE, line, "a value is missing or not finite");
}

house_status house_io_read_table(size_t slots, size_t parts, bool allow_missing, uint64_t flags,
                                 io_report *report, io_table *table) {
    reader r = {table, report, slots, parts, '.'};
    house_status status = house_io_choose_mark(table, flags, report, &r.mark);
    size_t capacity = 0;
    const char *last_number = table->body.at; /* keeps the search for a footer linear */
    for (io_row row = rows_from(table->body, table->delimiter); !status && next_row(&row);) {
        if (table->rows == capacity && (status = make_room(&r, &capacity)))
            break;
        const io_cursor start = row.cursor;
        double *values = table->values + table->rows * slots * parts;
        const outcome o = read_row(&r, &row, values);
        if (o.blank || (o.fault && repeats_header(table->header, start)))
            continue;
        if (o.total) {
            house_io_warn(report, start.line, "skipped a row of totals");
            continue;
        }
        const bool prose = !o.has_numbers && (o.fault || (o.has_text && o.width < table->reach));
        if (prose && table->rows && row.cursor.at > last_number &&
            !find_number(row, &last_number)) {
            house_io_warn(report, start.line, "skipped the text below the table");
            break;
        }
        if (o.fault || (o.found < slots && !allow_missing))
            return refuse_row(&r, &o, start.line);
        if (o.found < slots)
            mark_incomplete(slots * parts, start.line, values, table);
        table->rows++;
    }
    return status;
}

void house_io_settle_numbered(io_report *report, io_table *table) {
    enum { CONVINCING_ROWS = 4 }; /* between blanks, which pandas seldom writes */
    const bool blanks = table->delimiter == ' ';
    if (!table->numbered || table->names || table->width < 2 || (blanks && !table->pointed) ||
        table->columns[0].numbers < 2)
        return;
    const bool header = table->pointed && (!blanks || table->columns[0].numbers > CONVINCING_ROWS);
    house_io_warn(report, table->body.line,
                  header ? "took 0, 1, 2, ... for the names of the columns"
                         : "took 0, 1, 2, ... for data; if it names the columns, remove it");
    if (header)
        next_line(&table->body);
}

void house_io_free_table(io_table *table) {
    free(table->columns);
    free(table->values);
}
