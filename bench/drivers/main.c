/* A driver's main: takes name=value arguments, times bench_solve, writes the first answer to the
 * file `answer` (values, then vectors) and prints the measurements as JSON. */
#define _DEFAULT_SOURCE
#include "driver.h"

#include <cblas.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

enum { MOST_RUNS = 15 };

size_t bench_products;

static char **arguments;
static double started, seconds[MOST_RUNS];
static long kibibytes_before, kibibytes_added;
static int runs, pairs;

static const char *text(const char *name) {
    size_t length = strlen(name);
    for (char **argument = arguments; *argument; argument++)
        if (strncmp(*argument, name, length) == 0 && (*argument)[length] == '=')
            return *argument + length + 1;
    return "";
}

static double number(const char *name) { return strtod(text(name), NULL); }

static bench_matrix matrix(const char *name) {
    return *text(name) ? bench_read(text(name)) : (bench_matrix){0};
}

/* A figure of /proc/self/status in KiB, less the pages of code that have been read in. */
static long resident(const char *field) {
    FILE *file = fopen("/proc/self/status", "r");
    bench_require(file, "cannot read /proc/self/status");
    long total = 0;
    for (char line[256]; fgets(line, sizeof line, file);) {
        if (strncmp(line, field, strlen(field)) == 0)
            total += strtol(line + strlen(field), NULL, 10);
        if (strncmp(line, "RssFile:", 8) == 0)
            total -= strtol(line + 8, NULL, 10);
    }
    fclose(file);
    return total;
}

/* SIGALRM ends the program, which the harness reports as a run that was cut off. */
static void set_alarm(double after) {
    struct itimerval timer = {0};
    timer.it_value.tv_sec = (time_t)after;
    timer.it_value.tv_usec = (suseconds_t)(1e6 * (after - (time_t)after));
    setitimer(ITIMER_REAL, &timer, NULL);
}

/* Starts the threads and BLAS, which a solver inside a larger program would find running. */
static void warm_up(void) {
    enum { N = 160 };
    static double a[N * N], c[N * N];
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, N, N, N, 1, a, N, a, N, 0, c, N);
}

void bench_start(void) {
    if (runs == 0) {
        warm_up();
        kibibytes_before = resident("VmRSS:");
        set_alarm(number("limit"));
    }
    bench_products = 0;
    started = omp_get_wtime();
}

void bench_stop(int count, const double *values, const bench_scalar *vectors) {
    seconds[runs] = omp_get_wtime() - started;
    if (runs++ > 0)
        return;
    set_alarm(0);
    kibibytes_added = resident("VmHWM:") - kibibytes_before;
    pairs = count;
    size_t entries = (size_t)number("n") * count;
    FILE *file = fopen(text("answer"), "wb");
    bench_require(file && fwrite(values, sizeof *values, count, file) == (size_t)count &&
                      fwrite(vectors, sizeof *vectors, entries, file) == entries &&
                      fclose(file) == 0,
                  "cannot write the answer");
}

static bench_which which(void) {
    if (strcmp(text("which"), "nearest") == 0)
        return BENCH_NEAREST;
    return strcmp(text("which"), "largest") == 0 ? BENCH_LARGEST : BENCH_SMALLEST;
}

int main(int argc, char **argv) {
    bench_require(argc > 1, "this program is run by bench/run.sh");
    arguments = argv;
    bench_problem problem = {.a = matrix("a"),
                             .mass = matrix("mass"),
                             .known = matrix("known"),
                             .shifted = matrix("shifted"),
                             .k = (int)number("k"),
                             .which = which(),
                             .factor = number("factor") != 0,
                             .shift = number("shift"),
                             .norm = number("norm"),
                             .tol = number("tol"),
                             .basis = (int)number("basis"),
                             .dissect = strcmp(text("ordering"), "dissection") == 0,
                             .costly = number("costly") != 0};
    double total = 0;
    do {
        bench_solve(&problem);
        total += seconds[runs - 1];
    } while (runs < MOST_RUNS && total < number("repeat_for"));
    printf("{\"seconds\": %.6g, \"runs\": %d, \"pairs\": %d, \"products\": %zu, \"bytes\": %ld}\n",
           bench_median(runs, seconds), runs, pairs, bench_products, 1024 * kibibytes_added);
    return EXIT_SUCCESS;
}
