/* houseig pca: the principal axes of points. */
#include "tables.h"

#include <houseig/pca.h>

static const char usage[] =
    "usage: houseig pca POINTS [options]\n"
    "\n"
    "Prints the mean, variances and principal axes of x y z points, from a text table, .npy, PLY\n"
    "or LAS. Rows with a missing value are skipped and counted.\n"
    "\n"
    "  --json             print one JSON object instead of a table\n" TABLE_HELP
    "  houseig pca scan.ply\n"
    "  houseig pca survey.csv --columns east,north,depth --json\n";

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

static int set_option(int code, void *json) {
    *(bool *)json = code == OWN_OPTIONS;
    return EXIT_SUCCESS;
}

int run_pca(int argc, char **argv) {
    static const struct option options[] = {{"json", no_argument, NULL, OWN_OPTIONS},
                                            TABLE_OPTIONS};
    bool json = false;
    table_job job = {.wanted.fields = &point_fields};
    int status = parse_table_command(argc, argv, &(table_syntax){usage, ":h", options, set_option},
                                     &json, &job);
    if (!status && job.path && !(status = load_table("skipped", &job)))
        status = print_pca(job.report.name, &job.table, json);
    house_io_free_table(&job.table);
    return status;
}
