/* houseig pca and houseig eig3. */
#include "cli.h"
#include "columns.h"

#include <houseig/eig3.h>
#include <houseig/pca.h>

#include <getopt.h>
#include <math.h>
#include <stdlib.h>

#define TABLE_HELP                                                                                 \
    "  --columns A,B,...  the columns to read, by name or by number from 1\n"                      \
    "  --decimal MARK     point or comma, where the table leaves it in doubt\n"                    \
    "\n"                                                                                           \
    "The table may be gzipped, and - is standard input. Named columns are found in any order.\n"

static const char pca_usage[] =
    "usage: houseig pca POINTS [options]\n"
    "\n"
    "Prints the mean, variances and principal axes of a table of x y z points.\n"
    "Rows with a missing value are skipped and counted.\n"
    "\n"
    "  --json             print one JSON object instead of a table\n" TABLE_HELP;

static const char eig3_usage[] =
    "usage: houseig eig3 TENSORS [options]\n"
    "\n"
    "For each row of xx xy xz yy yz zz, prints a CSV row: three ascending eigenvalues, then the\n"
    "x, y and z of each eigenvector. A row with a missing value gives a row of nan.\n"
    "\n"
    "  --header           print the names of the columns first\n" TABLE_HELP;

typedef struct {
    const char *usage;
    const char *own_switch;
    const field_set *fields;
    const char *incomplete_fate;
    int (*print)(const char *name, io_table *table, bool switched);
} table_command;

static void print_axes(size_t count, const double *mean, const double *values, const double *axes) {
    printf("%-6s %zu\n%-6s %22s %22s %22s %22s\n", "points", count, "", "variance", "x", "y", "z");
    printf("%-6s %22s %22.15g %22.15g %22.15g\n", "mean", "", mean[0], mean[1], mean[2]);
    for (size_t i = 0; i < 3; i++, axes += 3)
        printf("axis %zu %22.15g %22.15g %22.15g %22.15g\n", i + 1, values[i], axes[0] + 0.0,
               axes[1] + 0.0, axes[2] + 0.0);
}

static int print_pca(const char *name, io_table *table, bool json) {
    size_t count = 0;
    for (size_t i = 0; i < table->rows; i++)
        if (!isnan(table->values[3 * i]))
            memmove(table->values + 3 * count++, table->values + 3 * i, 3 * sizeof(double));
    double mean[3], values[3], axes[9];
    if (house_pca(count, table->values, 0, NULL, mean, values, axes))
        return REFUSE("%s: the covariance is out of range for double precision", name);
    if (!json) {
        print_axes(count, mean, values, axes);
        return EXIT_SUCCESS;
    }
    printf("{\n  \"count\": %zu,\n  \"skipped\": %zu,\n  \"mean\": ", count, table->incomplete);
    print_json_numbers(stdout, 3, mean);
    fputs(",\n  \"values\": ", stdout);
    print_json_numbers(stdout, 3, values);
    for (size_t i = 0; i < 3; i++) {
        fputs(i ? ", " : ",\n  \"axes\": [", stdout);
        print_json_numbers(stdout, 3, axes + 3 * i);
    }
    fputs("]\n}\n", stdout);
    return EXIT_SUCCESS;
}

static int print_eig3(const char *name, io_table *table, bool header) {
    enum { BATCH = 256 };
    double values[3 * BATCH], frames[9 * BATCH];
    size_t failed = 0;
    if (header)
        puts("value1,value2,value3,x1,y1,z1,x2,y2,z2,x3,y3,z3");
    for (size_t first = 0; first < table->rows && !ferror(stdout); first += BATCH) {
        const size_t count = table->rows - first < BATCH ? table->rows - first : BATCH;
        house_eig3_batch(count, table->values + 6 * first, values, frames);
        for (size_t i = 0; i < count; i++) {
            failed += isnan(values[3 * i]) != 0;
            for (size_t j = 0; j < 12; j++) {
                print_exact(stdout, j < 3 ? values[3 * i + j] : frames[9 * i + j - 3]);
                putchar(j < 11 ? ',' : '\n');
            }
        }
    }
    if (failed > table->incomplete)
        complain("warning: %s: eigenvalues overflow in %zu of the rows, which give nan", name,
                 failed - table->incomplete);
    return EXIT_SUCCESS;
}

/* Formats whose lines would pass for rows of a table, and be misread. */
static house_status refuse_lookalike(const io_text *text, io_report *report) {
    const char *all = text->bytes, *name = NULL;
    if (house_io_is_market(text))
        name = "a Matrix Market file";
    else if (strstr(all, "\nv ") && (strstr(all, "\nf ") || strstr(all, "\nvn ")))
        name = "an OBJ mesh";
    else if (starts_with(all, "solid") && strstr(all, "facet normal"))
        name = "an STL mesh";
    if (!name)
        return HOUSE_OK;
    return IO_FAIL(report, HOUSE_BAD_FILE, 0, "this is %s; export it as a text table first", name);
}

static int process(const table_command *command, const char *path, const char *columns,
                   uint64_t flags, bool switched) {
    io_report report = {0};
    io_text text;
    io_table table = {0};
    house_status status = house_io_load(path, &report, &text);
    if (!status)
        status = refuse_lookalike(&text, &report);
    if (!status)
        status = read_fields(&text, command->fields, columns, flags, &report, &table);
    free(text.bytes);
    if (!status && table.incomplete == table.rows)
        status =
            IO_FAIL(&report, HOUSE_BAD_FILE, table.first_incomplete_line,
                    "every row has a missing or non-finite value in %s", command->fields->list);
    print_warning(report.warning);
    if (!status && table.incomplete)
        complain("warning: %s: %s %zu row%s with missing or non-finite values, first at line %zu",
                 report.name, command->incomplete_fate, table.incomplete,
                 table.incomplete == 1 ? "" : "s", table.first_incomplete_line);
    const int code =
        status ? REFUSE("%s", report.message) : command->print(report.name, &table, switched);
    house_io_free_table(&table);
    return code;
}

static int run(const table_command *command, int argc, char **argv) {
    enum { COLUMNS = 256, DECIMAL, SWITCH };
    const struct option options[] = {{"columns", required_argument, NULL, COLUMNS},
                                     {"decimal", required_argument, NULL, DECIMAL},
                                     {command->own_switch, no_argument, NULL, SWITCH},
                                     {"help", no_argument, NULL, 'h'},
                                     {NULL, 0, NULL, 0}};
    const char *path = NULL, *columns = NULL;
    uint64_t flags = 0;
    bool switched = false;
    for (int code; (code = getopt_long(argc, argv, ":h", options, NULL)) != -1;) {
        if (code == 'h') {
            fputs(command->usage, stdout);
            return EXIT_SUCCESS;
        }
        if (code == '?' || code == ':')
            return refuse_option(code, argv);
        if (code == DECIMAL && parse_decimal(optarg, &flags))
            return EXIT_REFUSED;
        columns = code == COLUMNS ? optarg : columns;
        switched |= code == SWITCH;
    }
    return take_file(argc, argv, &path) ? EXIT_REFUSED
                                        : process(command, path, columns, flags, switched);
}

int run_pca(int argc, char **argv) {
    return run(&(table_command){pca_usage, "json", &point_fields, "skipped", print_pca}, argc,
               argv);
}

int run_eig3(int argc, char **argv) {
    return run(
        &(table_command){eig3_usage, "header", &tensor_fields, "printed nan for", print_eig3}, argc,
        argv);
}
