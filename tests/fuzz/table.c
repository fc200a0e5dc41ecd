/* The tables of pca and eig3 give a cause, or rows that are finite or counted as incomplete. */
#define _GNU_SOURCE
#undef NDEBUG
#include "input.h"

#include "cli/columns.h"

#include <math.h>

static void check(const char *path, const field_set *fields, const char *columns) {
    io_report report = {0};
    io_table table;
    bool by_line;
    const selection wanted = {fields, .columns = columns};
    const house_status status = read_fields(path, &wanted, &report, &table, &by_line);
    assert((status == HOUSE_OK) == (*report.message == '\0'));
    size_t flawed = 0;
    for (size_t i = 0; !status && i < table.rows * fields->count; i++)
        flawed += !isfinite(table.values[i]);
    assert(status || flawed == table.incomplete * fields->count);
    house_io_free_table(&table);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const choices[] = {NULL, NULL, NULL, "3,1,2", "id,y,4"};
    const char *path = as_file(data, size);
    check(path, &point_fields, choices[size % 5]);
    if (size % 2)
        check(path, &tensor_fields, NULL);
    return 0;
}
