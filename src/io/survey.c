/* The layout of a table, from its first rows: width, kinds of column, titles, header and labels. */
#include "table.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLE_ROWS = 256 };

typedef struct {
    io_cursor start;
    size_t width, filled;        /* cells: all, and up to the last that is not empty */
    size_t numerals, words;      /* cells that look like numbers, and other text but a label */
    size_t kinds[CELL_TEXT + 1]; /* over all columns, or the numeric ones once those are known */
} shape;

typedef struct {
    shape rows[SAMPLE_ROWS];
    size_t count, body;
} sample;

static io_row row_of(const io_table *t, io_cursor start) {
    return (io_row){start, t->delimiter, false};
}

/* Whether a cell begins as a number does, or is Fortran's stars for one that did not fit. */
static bool looks_numeric(const io_cell *cell) {
    const char *at = cell->text.start + is_one_of(*cell->text.start, "+-");
    return length_of(cell->text) && (is_digit(at[is_one_of(*at, ".")]) || starts_with(at, "***"));
}

static void measure(const io_table *t, shape *s) {
    *s = (shape){.start = s->start};
    io_row row = row_of(t, s->start);
    for (io_cell cell; house_io_next_cell(&row, &cell); s->width++) {
        const io_kind kind = house_io_cell_kind(&cell);
        s->filled = kind == CELL_EMPTY ? s->filled : s->width + 1;
        if (is_word(cell.text, "-")) /* as likely a unit, or a rule, as a missing value */
            continue;
        const bool numeric =
            !t->columns || (s->width < t->width && is_numeric(&t->columns[s->width]));
        const bool numeral = kind == CELL_NUMBER || looks_numeric(&cell);
        s->kinds[kind] += numeric;
        s->numerals += numeral;
        s->words += kind == CELL_TEXT && !numeral && (numeric || s->width > 0);
    }
}

static size_t value_count(const shape *s) { return s->kinds[CELL_NUMBER] + s->kinds[CELL_MISSING]; }

/* The width of the rows that hold the most numbers. */
static size_t usual_width(const sample *s) {
    size_t width = 0, best = 0;
    for (size_t i = 0; i < s->count; i++) {
        size_t votes = 0;
        for (size_t k = 0; k < s->count; k++)
            votes += s->rows[k].width == s->rows[i].width ? value_count(&s->rows[k]) : 0;
        if (votes > 0 && votes >= best) {
            best = votes;
            width = s->rows[i].width;
        }
    }
    return width;
}

/* Counts each column's kinds of cell, from the body's first row on. */
static void tally(const sample *s, io_table *t) {
    size_t unpointed = 0;
    memset(t->columns, 0, t->width * sizeof *t->columns);
    for (size_t i = s->body; i < s->count; i++) {
        if (s->rows[i].width != t->width || !value_count(&s->rows[i]))
            continue;
        io_row row = row_of(t, s->rows[i].start);
        io_cell cell;
        for (io_column *column = t->columns; house_io_next_cell(&row, &cell); column++) {
            const io_kind kind = house_io_cell_kind(&cell);
            double value[2];
            column->numbers += kind == CELL_NUMBER;
            column->texts += kind == CELL_TEXT;
            column->gaps += kind == CELL_MISSING;
            unpointed += i > s->body && kind == CELL_NUMBER && !cell_has(&cell, '.') &&
                         !cell_has(&cell, ',') && !cell_has(&cell, 'e');
            t->complex_cells |= house_io_cell_value(&cell, '.', value) == 2 ||
                                house_io_cell_value(&cell, ',', value) == 2;
        }
    }
    t->pointed = unpointed == 0;
    t->first = t->reach = 0;
    for (size_t j = t->width; j-- > 0;) {
        t->first = has_content(&t->columns[j]) ? j : t->first;
        t->reach = !t->reach && is_numeric(&t->columns[j]) ? j + 1 : t->reach;
    }
}

static size_t numeric_count(const io_table *t) {
    size_t count = 0;
    for (size_t j = 0; j < t->width; j++)
        count += is_numeric(&t->columns[j]);
    return count;
}

/* The body starts at the first sound row, or at the flawed rows that run up to it. */
static size_t find_body(const sample *s, const io_table *t) {
    const size_t numeric = numeric_count(t);
    size_t body = 0;
    for (size_t i = 0; i < s->count; i++) {
        const shape *row = &s->rows[i];
        const size_t numbers = row->kinds[CELL_NUMBER], texts = row->kinds[CELL_TEXT];
        if (texts == 0 && 2 * numbers > numeric && row->width >= t->reach)
            break;
        const bool flawed = numbers > 0 && row->numerals > 1 && row->words == 0;
        const bool title = texts ? !flawed && (numbers <= texts || row->width != t->width)
                                 : value_count(row) == 0 || (row->width == 1 && t->width > 1);
        body = title ? i + 1 : body;
    }
    return body;
}

static double number_in(const io_cell *cell) {
    double value[2];
    return house_io_cell_value(cell, '.', value) == 1 ? value[0] : NAN;
}

/* Whether the row's cells, after the first `skipped`, are first, first + 1, ... */
static bool counts_from(const io_table *t, io_cursor start, size_t skipped, double first) {
    io_row row = row_of(t, start);
    io_cell cell;
    for (size_t j = 0; house_io_next_cell(&row, &cell); j++)
        if (j < skipped ? cell.text.start != cell.text.end
                        : number_in(&cell) != first + (j - skipped) || cell_has(&cell, '.'))
            return false;
    return true;
}

/* Sets `counting`, and `labelled` where the cells alone show it. Returns whether all are whole. */
static bool study_first_column(const sample *s, size_t body, io_table *t) {
    size_t rows = 0, quoted = 0;
    bool whole = true;
    double last = 0;
    t->counting = true;
    for (size_t i = body; i < s->count; i++) {
        io_row row = row_of(t, s->rows[i].start);
        io_cell cell = {0}, next;
        for (size_t j = 0; j <= t->first; j++)
            house_io_next_cell(&row, &cell);
        const double value = number_in(&cell);
        if (isnan(value))
            continue;
        t->counting &= rows++ == 0 || value == last + 1;
        whole &= value == floor(value);
        quoted += cell.quoted && house_io_next_cell(&row, &next) && !next.quoted;
        last = value;
    }
    t->counting &= rows > 1 && whole;
    t->labelled = !is_numeric(&t->columns[t->first]) || (whole && quoted > 0 && quoted == rows);
    return whole && rows > 0;
}

/* pandas heads unnamed columns ",0,1,2", above an index. */
static bool has_numbers_for_names(const sample *s, io_table *t) {
    const io_cursor start = s->rows[s->body].start;
    study_first_column(s, s->body + 1, t);
    return s->body + 1 < s->count && t->width > 1 && t->first == 0 &&
           (t->counting || t->labelled) &&
           (counts_from(t, start, 1, 0) || counts_from(t, start, 1, 1));
}

static void name_columns(const shape *header, bool whole, io_table *t) {
    t->header = header->start;
    t->names = header->filled;
    if (t->delimiter != ' ' && t->names > t->width)
        t->width = t->names; /* rows may leave out their last, empty cells */
    /* R gives its column of row names no name, and no cell in the header. */
    const bool shifted = header->width + 1 == t->width && (t->labelled || t->counting);
    io_row row = row_of(t, header->start);
    io_cell cell;
    for (size_t j = shifted; j < t->width && house_io_next_cell(&row, &cell); j++)
        t->columns[j].name = cell.text;
    const io_span name = t->columns[t->first].name;
    t->labelled |= shifted || (whole && is_word(name, "|id|idx|index|no|no.|nr|row|node|#"));
}

static void note_lines_above(const io_text *text, io_table *t) {
    for (io_cursor line = {text->bytes, 1}; line.at < t->body.at; next_line(&line)) {
        if (*skip_blanks(line.at) == '\n')
            continue;
        memmove(t->above + 1, t->above, sizeof t->above - sizeof *t->above);
        t->above[0] = line;
        t->above_count += t->above_count < LINES_ABOVE;
    }
}

/* A lone number above the table that counts its rows, as scanners and chemists write it. */
static bool counts_rows(const io_table *t, const shape *row, io_cursor body) {
    io_row cells = row_of(t, row->start);
    io_cell cell;
    size_t rows = 0;
    for (; row->filled == 1 && house_io_find_row(&body); next_line(&body))
        rows++;
    return rows && house_io_next_cell(&cells, &cell) && number_in(&cell) == (double)rows;
}

/* No row that looks like data is dropped without a word. */
static void warn_of_titles(const sample *s, size_t end, const io_table *t, io_report *report) {
    size_t count = 0, line = 0;
    for (const shape *row = s->rows; row < s->rows + end; row++) {
        const bool doubtful = row->numerals > row->words ||
                              (row->numerals > 1 && row->numerals >= numeric_count(t)) ||
                              (row->kinds[CELL_NUMBER] && row->filled == t->width);
        if (doubtful && (count || !counts_rows(t, row, s->rows[s->body].start)))
            line = count++ ? line : row->start.line;
    }
    if (count > 1)
        house_io_warn(report, line,
                      "this and %zu more are taken for titles, though they hold numbers",
                      count - 1);
    else if (count)
        house_io_warn(report, line, "taken for a title, though it holds numbers");
}

static house_status lay_out(sample *s, io_report *report, io_table *t) {
    tally(s, t);
    for (size_t i = 0; i < s->count; i++)
        measure(t, &s->rows[i]);
    s->body = find_body(s, t);
    if (s->body == s->count)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "found no rows of numbers that form a table");
    const shape *header = has_numbers_for_names(s, t) ? &s->rows[s->body++] : NULL;
    warn_of_titles(s, s->body - (header != NULL), t, report);
    for (size_t i = s->body; !header && i-- > 0;) {
        const shape *row = &s->rows[i];
        if (2 * row->kinds[CELL_TEXT] > numeric_count(t) && row->filled + 1 >= t->reach)
            header = row;
    }
    tally(s, t);
    const bool whole = study_first_column(s, s->body, t);
    t->body = s->rows[s->body].start;
    t->numbered = counts_from(t, t->body, 0, 0);
    if (header)
        name_columns(header, whole, t);
    return HOUSE_OK;
}

/* A row much wider than the text could hold enough of is refused before it is studied. */
static house_status check_width(const io_text *text, const io_request *request, const io_table *t,
                                const char *end, io_report *report) {
    const double size = (double)text->size, n = (double)request->n;
    const double useful = request->goal == WANT_SYMMETRIC ? sqrt(size)
                          : request->goal == WANT_RECORDS ? 0
                          : n                             ? fmax(n, size / n)
                                                          : size;
    const size_t most = MOST_COLUMNS + (size_t)useful;
    if ((size_t)(end - text->bytes) <= most)
        return HOUSE_OK;
    for (io_row row = rows_from((io_cursor){text->bytes, 1}, t->delimiter);
         next_row(&row) && row.cursor.at < end;) {
        const size_t line = row.cursor.line;
        io_cell cell;
        for (size_t width = 0; house_io_next_cell(&row, &cell); width++)
            if (width == most)
                return IO_FAIL(report, HOUSE_BAD_FILE, line,
                               "this row has more than %zu columns, too many for %s; are the line "
                               "ends missing?",
                               most,
                               request->goal == WANT_SYMMETRIC ? "a square matrix in this file"
                               : request->goal == WANT_RECORDS ? "a point or a tensor"
                                                               : "vectors of this length");
    }
    return HOUSE_OK;
}

house_status house_io_survey(const io_text *text, const io_request *request, io_report *report,
                             io_table *table) {
    const io_cursor top = {text->bytes, 1};
    const char *end = house_io_sample_end(top, SAMPLE_ROWS);
    const char delimiter = house_io_guess_delimiter(top, end);
    *table = (io_table){.delimiter = delimiter ? delimiter : ' '};
    house_status status = check_width(text, request, table, end, report);
    if (!status && table->delimiter == ',' && request->goal == WANT_VECTORS)
        status = house_io_settle_lone_comma(top, end, request->flags, report, &table->delimiter);
    if (status)
        return status;

    sample s = {0};
    size_t widest = 0;
    for (io_row row = rows_from(top, table->delimiter);
         s.count < SAMPLE_ROWS && next_row(&row) && row.cursor.at < end; s.count++) {
        s.rows[s.count].start = row.cursor;
        measure(table, &s.rows[s.count]);
        widest = s.rows[s.count].width > widest ? s.rows[s.count].width : widest;
    }
    table->width = usual_width(&s);
    if (table->width == 0)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "found no data: no rows of numbers");
    table->columns = calloc(widest + 1, sizeof *table->columns);
    if (!table->columns)
        return io_no_memory(report);
    status = lay_out(&s, report, table);
    if (!status)
        note_lines_above(text, table);
    return status;
}
