/* Memory, matrix files and timing for the drivers. */
#include "driver.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

void bench_fail(const char *complaint) {
    fprintf(stderr, "%s\n", complaint);
    exit(EXIT_FAILURE);
}

void *bench_allocate(size_t count, size_t size) {
    enum { LINE = 64 };
    void *memory = aligned_alloc(LINE, (count * size / LINE + 1) * LINE);
    bench_require(memory, "out of memory");
    return memory;
}

static void *read_array(FILE *file, size_t count, size_t size) {
    void *array = bench_allocate(count, size);
    bench_require(fread(array, size, count, file) == count, "a matrix file is cut short");
    return array;
}

/* Three ints (rows, columns, whether sparse), then the arrays as they lie in memory. */
bench_matrix bench_read(const char *path) {
    FILE *file = fopen(path, "rb");
    bench_require(file, "cannot open a matrix file");
    int *header = read_array(file, 3, sizeof(int));
    bench_matrix a = {.rows = header[0], .cols = header[1]};
    size_t entries = (size_t)a.rows * a.cols;
    if (header[2]) {
        a.offsets = read_array(file, a.rows + 1, sizeof(int));
        entries = a.offsets[a.rows];
        a.columns = read_array(file, entries, sizeof(int));
    }
    a.values = read_array(file, entries, sizeof(bench_scalar));
    free(header);
    fclose(file);
    return a;
}

static int ascending(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

double bench_median(int count, double *samples) {
    qsort(samples, count, sizeof *samples, ascending);
    return samples[(count - 1) / 2];
}

double bench_time(void (*task)(void *), void *context) {
    enum { LEAST_RUNS = 3, MOST_RUNS = 201 };
    double seconds[MOST_RUNS], end = omp_get_wtime() + 0.25;
    int runs = 0;
    while (runs < LEAST_RUNS || (runs < MOST_RUNS && omp_get_wtime() < end)) {
        double start = omp_get_wtime();
        task(context);
        seconds[runs++] = omp_get_wtime() - start;
    }
    return bench_median(runs, seconds);
}
