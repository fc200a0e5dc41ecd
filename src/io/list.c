/* Reads a list of entries. Its ids are indices, from 0 if one is 0 and otherwise from 1; or labels,
 * in which case the rows are the ids that occur. */
#include "list.h"
#include "entries.h"
#include "table.h"

#include <stdlib.h>

typedef struct {
    list_layout layout;
    const io_request *request;
    io_report *report;
    const io_labels *known; /* labels that the ids must be among, or NULL */
    bool labelled, two_parts;
    char mark;
} reader;

static house_status bad_cell(const reader *r, const list_row *row, size_t column,
                             const char *fault) {
    const io_span text = row->cells[column].text;
    return IO_FAIL(r->report, HOUSE_BAD_FILE, row->start.line, "\"%.*s\" in column %zu %s",
                   quoted_length(text), text.start, column + 1, fault);
}

static house_status read_label(const reader *r, const list_row *row, size_t column,
                               io_label *label) {
    const io_cell *cell = &row->cells[column];
    *label = (io_label){0};
    const bool whole = house_io_whole_number(cell, &label->number);
    int64_t direction;
    if (r->layout.freedoms) {
        if (!whole || llabs(label->number) > INT32_MAX)
            return bad_cell(r, row, column, "is not the number of a node");
        if (!house_io_whole_number(cell + 1, &direction) || direction < 1 || direction >= FREEDOMS)
            return bad_cell(r, row, column + 1, "is not a degree of freedom");
        label->number = label->number * FREEDOMS + direction;
    } else if (!length_of(cell->text)) {
        return bad_cell(r, row, column, "is empty, and an id is needed");
    } else if (!whole || (cell->text.start[0] == '0' && is_digit(cell->text.start[1]))) {
        *label = (io_label){.name = cell->text}; /* which keeps the zeros of 007 */
    }
    return HOUSE_OK;
}

static house_status read_id(const reader *r, const list_row *row, size_t column, io_listing *a,
                            int32_t *index) {
    if (!r->labelled) {
        int64_t whole;
        if (!house_io_whole_number(&row->cells[column], &whole) || whole < 0 || whole >= MOST_ROWS)
            return bad_cell(r, row, column,
                            "is not an index; with --laplacian, ids may be any numbers or names");
        *index = (int32_t)whole;
        return HOUSE_OK;
    }
    io_label label;
    if (read_label(r, row, column, &label))
        return HOUSE_BAD_FILE;
    *index =
        r->known ? house_io_find_label(r->known, label) : house_io_add_label(&a->labels, label);
    if (*index >= 0)
        return HOUSE_OK;
    return r->known ? bad_cell(r, row, column, "names a row that the other matrix does not have")
                    : io_no_memory(r->report);
}

static house_status read_number(const reader *r, const list_row *row, size_t column,
                                double *value) {
    double parts[2];
    const io_cell *cell = &row->cells[column];
    if (house_io_cell_value(cell, r->mark, parts) == 1 && isfinite(*value = parts[0]))
        return HOUSE_OK;
    if (house_io_cell_kind(cell) != CELL_MISSING)
        return bad_cell(r, row, column, "is not a real number within the range of double");
    bad_cell(r, row, column, "is missing or not finite");
    return HOUSE_NOT_FINITE;
}

/* An edge without the attribute has weight 1. */
static house_status read_attribute(const reader *r, const list_row *row, double *value) {
    static const char key[] = "'weight':";
    *value = 1;
    for (const char *at = row->cells[2].text.start; *at != '\n'; at++) {
        if (*at != '\'' || !starts_with(at, key))
            continue;
        at = skip_blanks(at + strlen(key));
        if (starts_with(at, "np.") && at[strcspn(at, "(\n")] == '(') /* np.float64(2.0) */
            at = strchr(at, '(') + 1;
        at = house_io_number(at, value);
        if (at && is_one_of(*at, ",})") && isfinite(*value))
            break;
        return IO_FAIL(r->report, HOUSE_BAD_FILE, row->start.line, "the weight is not a number");
    }
    return HOUSE_OK;
}

static house_status read_entry(const reader *r, const list_row *row, io_listing *a) {
    const list_layout *l = &r->layout;
    const size_t last_id = l->from > l->to ? l->from : l->to;
    const size_t least = !l->declared ? l->width : 1 + (l->weight > last_id ? l->weight : last_id);
    if (l->attributes ? row->width < 3 : row->width < least || row->width > l->width)
        return IO_FAIL(r->report, HOUSE_BAD_FILE, row->start.line,
                       "this row has %s columns than the %zu of the list's other rows",
                       row->width < least ? "fewer" : "more", l->width);
    io_place *place = &a->places[a->count];
    double *value = &a->values[a->count++ * a->parts];
    place->line = (uint32_t)row->start.line;
    *value = 1;
    house_status status = read_id(r, row, l->from, a, &place->row);
    if (!status)
        status = read_id(r, row, l->to, a, &place->column);
    if (!status && l->attributes)
        return read_attribute(r, row, value);
    for (size_t part = 0; !status && l->weighted && part < a->parts; part++)
        status = read_number(r, row, l->weight + part, &value[part]);
    return status;
}

/* A first row as wide as the others may still be "rows columns entries", or "vertices edges". It
 * is if its count is right and no id exceeds its sizes. */
static house_status find_hidden_sizes(reader *r) {
    list_layout *l = &r->layout;
    io_row rows = rows_from(l->body, l->delimiter);
    list_row row;
    int64_t sizes[3] = {0}, ends[2];
    house_io_next_list_row(&rows, &row);
    if (l->size_count || l->declared || l->named || row.width != l->width || l->width < 2 ||
        l->width > 3)
        return HOUSE_OK;
    for (size_t j = 0; j < l->width; j++)
        if (!house_io_whole_number(&row.cells[j], &sizes[j]))
            return HOUSE_OK;
    const int64_t columns = sizes[l->width - 2], declared = sizes[l->width - 1];
    if (columns != sizes[0] && r->request->goal == WANT_SYMMETRIC)
        return HOUSE_OK;
    int64_t count = 0;
    io_cursor second = l->body;
    bool repeated = false, ascending = false;
    for (; house_io_next_list_row(&rows, &row); count++) {
        if (row.width < 2 || !house_io_whole_number(&row.cells[0], &ends[0]) ||
            !house_io_whole_number(&row.cells[1], &ends[1]) || ends[0] > sizes[0] ||
            ends[1] > columns)
            return HOUSE_OK;
        repeated |= ends[0] == sizes[0] && ends[1] == sizes[1];
        ascending |= count == 0 && (ends[0] <= 1 || ends[1] <= 1) && sizes[0] > 3;
        second = count ? second : row.start;
    }
    if (l->width == 2 && sizes[0] > 2 * count) /* more vertices than the edges have ends */
        return HOUSE_OK;
    if (count != declared || count == 0) {
        if (l->width == 2 || declared <= 0 || !(repeated || (ascending && declared > count)))
            return HOUSE_OK;
        return IO_FAIL(r->report, HOUSE_BAD_FILE, l->body.line,
                       "this looks like a line of sizes that declares %lld entries, but %lld "
                       "follow; if it is an entry, move it down",
                       (long long)declared, (long long)count);
    }
    if (!repeated)
        house_io_warn(r->report, l->body.line,
                      "took this line for the sizes, and not for an entry");
    for (; l->size_count < l->width; l->size_count++)
        l->sizes[l->size_count] = (double)sizes[l->size_count];
    l->size_line = l->body.line;
    l->body = second;
    return HOUSE_OK;
}

/* The line of sizes is "rows columns entries", "order entries", "rows columns", "order" or
 * "entries". Sets the shape that it declares, if any. */
static house_status read_shape(const reader *r, size_t entries, double shape[2]) {
    const list_layout *l = &r->layout;
    const double *sizes = l->sizes, count = (double)entries;
    shape[0] = shape[1] = 0;
    if (l->size_count == 0 || (l->size_count == 1 && sizes[0] == count))
        return HOUSE_OK;
    const double declared = sizes[l->size_count > 2 ? 2 : l->size_count - 1];
    /* A graph's edges may be counted once and listed both ways. */
    const bool counted = declared == count || (l->size_count == 2 && 2 * declared == count);
    shape[0] = sizes[0];
    shape[1] = l->size_count > 2 || (l->size_count == 2 && !counted) ? sizes[1] : sizes[0];
    if (counted ||
        (l->size_count < 3 && (shape[0] == shape[1] || r->request->goal != WANT_SYMMETRIC)))
        return HOUSE_OK;
    return IO_FAIL(r->report, HOUSE_BAD_FILE, l->size_line,
                   "the file %s %zu entries, but this line of sizes declares %.15g",
                   count < declared ? "is truncated: it has" : "has", entries, declared);
}

static house_status settle_indices(const reader *r, const double declared[2], io_listing *a) {
    int32_t least = 1, last_row = 0, last_column = 0;
    for (const io_place *p = a->places; p < a->places + a->count; p++) {
        least = p->row == 0 || p->column == 0 ? 0 : least;
        last_row = p->row > last_row ? p->row : last_row;
        last_column = p->column > last_column ? p->column : last_column;
    }
    if (r->request->from_zero && (size_t)last_row < r->request->n &&
        (size_t)last_column < r->request->n)
        least = 0;
    a->base = least;
    double rows = last_row + 1 - least, columns = last_column + 1 - least;
    if (r->request->goal == WANT_SYMMETRIC)
        rows = columns = fmax(fmax(rows, columns), (double)r->request->n);
    house_status status = declared[0] ? house_io_set_shape(declared[0], declared[1], r->report, a)
                                      : house_io_set_shape(rows, columns, r->report, a);
    for (io_place *p = a->places; !status && p < a->places + a->count; p++) {
        if ((size_t)(p->row - least) >= a->rows || (size_t)(p->column - least) >= a->columns)
            return IO_FAIL(r->report, HOUSE_BAD_FILE, p->line,
                           "this entry, counting from %d, lies outside the %zu x %zu that line %zu "
                           "declares",
                           least, a->rows, a->columns, r->layout.size_line);
        p->row -= least;
        p->column -= least;
    }
    return status;
}

/* A header that we do not know, or a stray word, would become vertices. */
static void doubt_names(const reader *r, const io_listing *a) {
    const io_label *labels = a->labels.items;
    size_t names = 0, first = 0;
    for (size_t i = a->labels.count; i-- > 0;)
        if (labels[i].name.start && !is_digit(*labels[i].name.start)) {
            names++;
            first = i;
        }
    bool recur = r->layout.header.line || r->layout.declared || r->layout.weighted || a->count < 2;
    for (size_t e = 1; e < a->count; e++)
        recur |= a->places[e].row < 2 || a->places[e].column < 2;
    if (names && 2 * names < a->labels.count)
        house_io_warn(r->report, 0, "took \"%.*s\" for a vertex, though most are numbers",
                      quoted_length(labels[first].name), labels[first].name.start);
    else if (names && !recur)
        house_io_warn(r->report, a->places[0].line,
                      "took this line for an edge; if it is a header, name the columns source and "
                      "target");
}

static house_status settle_labels(const reader *r, double declared, io_listing *a) {
    a->rows = a->columns = r->known ? r->known->count : a->labels.count;
    if (r->known)
        return HOUSE_OK;
    a->labels.freedoms = r->layout.freedoms;
    doubt_names(r, a);
    if (declared && declared != (double)a->rows)
        house_io_warn(r->report, r->layout.size_line,
                      "%.15g vertices are declared, and the graph is the %zu that occur", declared,
                      a->rows);
    int32_t *rows = house_io_settle_labels(&a->labels);
    if (!rows)
        return io_no_memory(r->report);
    for (io_place *p = a->places; p < a->places + a->count; p++)
        *p = (io_place){rows[p->row], rows[p->column], p->line};
    free(rows);
    return HOUSE_OK;
}

static house_status choose_mark(reader *r) {
    io_column columns[LIST_WIDTH + 2] = {0};
    const list_layout *l = &r->layout;
    columns[l->weight].slot = columns[l->weight + r->two_parts].slot =
        l->weighted && !l->attributes;
    const io_table table = {
        .delimiter = l->delimiter, .body = l->body, .columns = columns, .width = LIST_WIDTH};
    return columns[l->weight].slot
               ? house_io_choose_mark(&table, r->request->flags, r->report, &r->mark)
               : HOUSE_OK;
}

static void warn_of_guesses(const reader *r, const io_listing *a) {
    const list_layout *l = &r->layout;
    if (l->skipped_line)
        house_io_warn(r->report, l->skipped_line, "taken for a title, though it holds numbers");
    if (l->width == 4 && !l->declared)
        house_io_warn(r->report, 0, "took column 3 for the %s",
                      r->two_parts ? "real and column 4 for the imaginary parts"
                                   : "weights, and skipped column 4");
    if (!l->weighted && l->width > 2)
        house_io_warn(r->report, l->header.line,
                      "no column is named weight, so every edge has weight 1");
    if (a->edges && !(r->request->flags & HOUSE_READ_LAPLACIAN) && !r->known)
        house_io_warn(r->report, 0,
                      "read an undirected graph's adjacency matrix; --laplacian gives D - A");
}

static house_status read_rows(const reader *r, io_listing *a) {
    const list_layout *l = &r->layout;
    const size_t lines = house_io_count_lines((io_span){l->body.at, strchr(l->body.at, '\0')});
    house_status status = house_io_make_room(lines, true, r->report, a);
    list_row row;
    for (io_row rows = rows_from(l->body, l->delimiter);
         !status && house_io_next_list_row(&rows, &row);)
        if (!repeats_header(l->header, row.start))
            status = read_entry(r, &row, a);
    a->place_count = a->count;
    return status;
}

house_status house_io_parse_list(const list_layout *layout, const io_request *request,
                                 io_report *report, io_listing *a) {
    const bool graph = request->flags & HOUSE_READ_LAPLACIAN;
    reader r = {*layout, request, report, .mark = '.'};
    r.known =
        request->labels && request->labels->count && request->labels->freedoms == layout->freedoms
            ? request->labels
            : NULL;
    r.labelled =
        graph || r.known || layout->freedoms ||
        (layout->named && request->goal == WANT_SYMMETRIC && (layout->edges || !layout->declared));
    r.two_parts = layout->width == 4 && !layout->declared && !graph;
    a->parts = r.two_parts ? 2 : 1;
    a->pattern = !layout->weighted;
    a->listed = true;
    a->edges = request->goal == WANT_SYMMETRIC && (graph || a->pattern || layout->edges);
    a->symmetry = a->edges || layout->freedoms ? HERMITIAN : GENERAL;

    double shape[2];
    house_status status = find_hidden_sizes(&r);
    if (!status)
        status = choose_mark(&r);
    if (!status)
        status = read_rows(&r, a);
    if (!status)
        status = read_shape(&r, a->count, shape);
    if (!status)
        status = r.labelled ? settle_labels(&r, shape[0], a) : settle_indices(&r, shape, a);
    if (!status)
        warn_of_guesses(&r, a);
    return status;
}
