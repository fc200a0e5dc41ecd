#include "tables.h"

int parse_table_command(int argc, char **argv, const table_syntax *syntax, void *context,
                        table_job *job) {
    int status = EXIT_SUCCESS;
    for (int code; !status && (code = getopt_long(argc, argv, syntax->letters, syntax->options,
                                                  NULL)) != -1;) {
        if (code == 'h') {
            fputs(syntax->usage, stdout);
            return EXIT_SUCCESS;
        }
        if (code == '?' || code == ':')
            status = refuse_option(code, argv);
        else if (code == DECIMAL)
            status = parse_decimal(optarg, &job->wanted.flags);
        else if (code == COLUMNS)
            job->wanted.columns = optarg;
        else
            status = syntax->set(code, context);
    }
    return status ? status : take_file(argc, argv, &job->path);
}

int load_table(const char *fate, table_job *job) {
    io_report *report = &job->report;
    const io_table *table = &job->table;
    bool by_line;
    house_status status = read_fields(job->path, &job->wanted, report, &job->table, &by_line);
    if (!status && table->incomplete == table->rows)
        status =
            IO_FAIL(report, HOUSE_BAD_FILE, by_line ? table->first_incomplete_line : 0,
                    "every row has a missing or non-finite value in %s", job->wanted.fields->list);
    print_warning(report->warning);
    if (status)
        return REFUSE("%s", report->message);
    if (table->incomplete)
        complain("warning: %s: %s %zu row%s with missing or non-finite values, first at %s %zu",
                 report->name, fate, table->incomplete, table->incomplete == 1 ? "" : "s",
                 by_line ? "line" : "row", table->first_incomplete_line);
    return EXIT_SUCCESS;
}
