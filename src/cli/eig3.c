/* houseig eig3: the eigenpairs of each row's tensor. */
#include "tables.h"

#include <houseig/eig3.h>

static const char usage[] =
    "usage: houseig eig3 TENSORS [options]\n"
    "\n"
    "For each row of six numbers in a text table or .npy, prints a CSV row: three ascending\n"
    "eigenvalues, then the x, y and z of each eigenvector. A missing value gives a row of nan.\n"
    "\n"
    "  --order A,B,...    the components in the columns (default xx,xy,xz,yy,yz,zz)\n"
    "  --header           print the names of the columns first\n" TABLE_HELP
    "  houseig eig3 stress.csv --header > principal.csv\n"
    "  houseig eig3 voigt.npy --order xx,yy,zz,yz,xz,xy\n";

enum { HEADER = OWN_OPTIONS, ORDER };

typedef struct {
    table_job job;
    bool header;
} request;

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

static int set_option(int code, void *context) {
    request *q = context;
    q->header |= code == HEADER;
    if (code == ORDER && !parse_order(optarg, q->job.wanted.order))
        return REFUSE("--order takes each of xx, xy, xz, yy, yz and zz once, with commas between "
                      "them, not \"%s\"",
                      optarg);
    return EXIT_SUCCESS;
}

int run_eig3(int argc, char **argv) {
    static const struct option options[] = {{"header", no_argument, NULL, HEADER},
                                            {"order", required_argument, NULL, ORDER},
                                            TABLE_OPTIONS};
    request q = {.job.wanted.fields = &tensor_fields};
    int status = parse_table_command(argc, argv, &(table_syntax){usage, ":h", options, set_option},
                                     &q, &q.job);
    if (!status && q.job.path && !(status = load_table("printed nan for", &q.job)))
        status = print_eig3(q.job.report.name, &q.job.table, q.header);
    house_io_free_table(&q.job.table);
    return status;
}
