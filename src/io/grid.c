/* A table as a dense matrix or a block of vectors: all of it but its labels. */
#include "formats.h"

/* A column with any number in it gets a slot, so that its text is reported and not dropped. */
static size_t give_slots(const io_request *request, io_report *report, io_table *t) {
    size_t slots = 0;
    for (size_t j = 0; j < t->width; j++) {
        io_column *column = &t->columns[j];
        /* For a matrix, trim_labels has the last word on labels that are numbers. */
        const bool leading = j == t->first && t->labelled && t->reach > j + 1 &&
                             !(request->goal == WANT_SYMMETRIC && is_numeric(column));
        const bool label = leading || is_word(column->name, "id|index|vertex|freedom");
        if (label || !has_content(column))
            continue;
        if (column->numbers || !column->texts)
            column->slot = ++slots;
        else
            house_io_warn(report, 0, "skipped column %zu, which holds text", j + 1);
    }
    if (request->goal != WANT_SYMMETRIC && slots > 1 && t->counting && t->columns[t->first].slot)
        house_io_warn(report, 0, "the first column counts like an index, but is read as data");
    return slots;
}

/* Numbers that label rows or columns look like data. The shape gives them away. */
static void trim_labels(const io_request *request, const io_table *t, io_report *report,
                        io_listing *a) {
    const size_t length = request->goal == WANT_SYMMETRIC ? a->columns : request->n;
    const bool top = t->numbered && length && a->rows == length + 1;
    const bool side = request->goal == WANT_SYMMETRIC && (t->counting || t->labelled) &&
                      t->columns[t->first].slot && a->columns == a->rows + 1;
    if (!top && !side)
        return;
    if (top || !t->labelled)
        house_io_warn(report, t->body.line, "took the counting numbers of the first %s for labels",
                      top ? "row" : "column");
    a->rows -= top;
    a->columns -= side;
    for (size_t i = 0; i < a->rows; i++)
        memmove(a->values + i * a->columns * a->parts,
                a->values + ((i + top) * (a->columns + side) + side) * a->parts,
                a->columns * a->parts * sizeof(double));
}

house_status house_io_parse_grid(const io_text *text, const io_request *request, io_report *report,
                                 io_listing *a) {
    io_table table;
    house_status status = house_io_survey(text, request, report, &table);
    if (!status && request->goal != WANT_SYMMETRIC && !request->n)
        house_io_settle_numbered(report, &table);
    if (!status) {
        a->columns = give_slots(request, report, &table);
        a->parts = table.complex_cells ? 2 : 1;
        status = a->columns ? house_io_read_table(a->columns, a->parts, false, request->flags,
                                                  report, &table)
                            : IO_FAIL(report, HOUSE_BAD_FILE, 0, "found no columns of numbers");
    }
    a->values = table.values;
    a->rows = table.rows;
    table.values = NULL;
    if (!status)
        trim_labels(request, &table, report, a);
    house_io_free_table(&table);
    if (status)
        return status;
    /* Row-major values are the transpose in column-major order. */
    *a = (io_listing){.rows = a->columns,
                      .columns = a->rows,
                      .parts = a->parts,
                      .count = a->rows * a->columns,
                      .values = a->values,
                      .base = 1};
    return house_io_transpose(report, a);
}
