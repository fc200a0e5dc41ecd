#include "records.h"

#include <stdlib.h>

house_status house_io_add_field(io_span name, io_array array, io_report *report,
                                io_records *records) {
    const size_t width = records->width;
    if (width == MOST_COLUMNS)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                       "there are more than %d columns; each point or tensor must be a row",
                       MOST_COLUMNS);
    if ((width & (width - 1)) == 0) { /* doubles the room at each power of two */
        io_field *fields = realloc(records->fields, (width ? 2 * width : 1) * sizeof *fields);
        if (!fields)
            return io_no_memory(report);
        records->fields = fields;
    }
    records->fields[records->width++] = (io_field){name, array, 1, 0};
    return HOUSE_OK;
}

/* Gives the table a header, in which nothing but the tabs can pass for a delimiter or a comment. */
static bool write_names(io_records *records, io_table *table) {
    size_t bytes = 0;
    for (size_t j = 0; j < records->width; j++)
        bytes += length_of(records->fields[j].name);
    if (bytes == 0)
        return true;
    char *out = records->names = calloc(bytes + records->width + TEXT_PADDING, 1);
    if (!out)
        return false;
    for (size_t j = 0; j < records->width; j++) {
        const io_span name = records->fields[j].name;
        table->columns[j].name = (io_span){out, out + length_of(name)};
        for (const char *at = name.start; at != name.end; at++)
            *out++ = (unsigned char)*at < ' ' || is_one_of(*at, "\"#%`/;|,") ? '_' : *at;
        *out++ = j + 1 < records->width ? '\t' : '\n';
    }
    table->above[table->above_count++].at = records->names;
    table->names = records->width;
    return true;
}

static bool is_counting(const io_array *column, size_t rows) {
    bool counting = column->data && rows > 1 && element(column, 0) == floor(element(column, 0));
    for (size_t i = 1; counting && i < rows; i++)
        counting = element(column, i) == element(column, i - 1) + 1;
    return counting;
}

house_status house_io_survey_records(io_records *records, io_report *report, io_table *table) {
    const size_t width = records->width;
    *table = (io_table){.delimiter = '\t', .width = width, .reach = width};
    if (!records->rows || !width)
        return IO_FAIL(report, HOUSE_BAD_FILE, 0, "found no data: the file is empty of points");
    table->columns = calloc(width, sizeof *table->columns);
    if (!table->columns || !write_names(records, table))
        return io_no_memory(report);
    for (size_t j = 0; j < width; j++) {
        table->columns[j].numbers = records->fields[j].array.data ? records->rows : 0;
        table->columns[j].texts = records->rows - table->columns[j].numbers;
    }
    table->counting = is_counting(&records->fields[0].array, records->rows);
    return HOUSE_OK;
}

static void gather(const io_field *field, size_t rows, size_t slots, double *values) {
    for (size_t i = 0; i < rows; i++)
        values[i * slots] = field->shift + field->scale * element(&field->array, i);
}

house_status house_io_read_records(const io_records *records, size_t slots, io_report *report,
                                   io_table *table) {
    const size_t rows = records->rows;
    const house_status status =
        house_io_afford(report, "its table", (double)rows * (double)slots * sizeof(double));
    if (status)
        return status;
    table->values = house_io_zeros(rows, slots * sizeof(double));
    if (!table->values)
        return io_no_memory(report);
    for (size_t j = 0; j < records->width; j++) {
        const size_t slot = table->columns[j].slot;
        if (slot && !records->fields[j].array.data)
            return IO_FAIL(report, HOUSE_BAD_FILE, 0, "column %zu does not hold a number", j + 1);
        if (slot)
            gather(&records->fields[j], rows, slots, table->values + slot - 1);
    }
    for (double *row = table->values; table->rows < rows; row += slots) {
        bool finite = true;
        for (size_t k = 0; k < slots; k++)
            finite &= isfinite(row[k]) != 0;
        table->rows++;
        if (!finite)
            mark_incomplete(slots, table->rows, row, table);
    }
    return HOUSE_OK;
}

void house_io_free_records(io_records *records) {
    free(records->fields);
    free(records->storage);
    free(records->names);
}
