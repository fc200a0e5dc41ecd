/* From a file to the chosen numbers of each of its rows. */
#include "columns.h"

#include "io/load.h"

#include <stdlib.h>

static house_status from_text(const io_text *text, const io_request *request,
                              const selection *wanted, io_report *report, io_table *table) {
    house_status status = house_io_survey(text, request, report, table);
    if (!status)
        status = choose_columns(wanted, report, table);
    if (status)
        return status;
    house_io_settle_numbered(report, table);
    return house_io_read_table(request->n, 1, true, request->flags, report, table);
}

static house_status from_records(io_records *records, const selection *wanted, io_report *report,
                                 io_table *table) {
    house_status status = house_io_survey_records(records, report, table);
    if (!status)
        status = choose_columns(wanted, report, table);
    return status ? status : house_io_read_records(records, wanted->fields->count, report, table);
}

house_status read_fields(const char *path, const selection *wanted, io_report *report,
                         io_table *table, bool *by_line) {
    const io_request request = {WANT_RECORDS, wanted->flags, .n = wanted->fields->count};
    const io_format *format;
    io_text text;
    io_records records = {0};
    *table = (io_table){0};
    house_status status = house_io_load(path, request.goal, report, &text, &format);
    *by_line = !status && format->table;
    if (*by_line)
        status = from_text(&text, &request, wanted, report, table);
    else if (!status && !(status = format->records(&text, &request, report, &records)))
        status = from_records(&records, wanted, report, table);
    house_io_free_records(&records);
    free(text.bytes);
    return status;
}
