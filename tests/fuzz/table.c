/* The tables of pca and eig3 give a cause, or rows that are finite or counted as incomplete. */
#define _GNU_SOURCE
#undef NDEBUG
#include "input.h"

#include "cli/columns.h"

#include <math.h>
#include <stdlib.h>

static void check(const io_text *text, const field_set *fields, const char *choice) {
    io_report report = {.name = "input"};
    io_table table;
    const house_status status = read_fields(text, fields, choice, 0, &report, &table);
    assert((status == HOUSE_OK) == (*report.message == '\0'));
    size_t flawed = 0;
    for (size_t i = 0; !status && i < table.rows * fields->count; i++)
        flawed += !isfinite(table.values[i]);
    assert(status || flawed == table.incomplete * fields->count);
    house_io_free_table(&table);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const choices[] = {NULL, NULL, NULL, "3,1,2", "id,y,4"};
    io_report report = {0};
    io_text text;
    if (house_io_load(as_file(data, size), &report, &text) == HOUSE_OK)
        check(&text, size % 2 ? &tensor_fields : &point_fields,
              size % 2 ? NULL : choices[size % 5]);
    free(text.bytes);
    return 0;
}
