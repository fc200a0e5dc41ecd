/* bench_factor FILE...: the sparse factorization beside CHOLMOD and MUMPS, as a Markdown table.
 *
 * Each file holds a nonsingular sparse matrix. Analysis and factoring are timed once, as a user
 * meets them, and a solve of 4 vectors as the best of a few. Its share of the memory bandwidth
 * counts only the entries of L, read twice. CHOLMOD is left out where the matrix is indefinite, and
 * MUMPS, which has no Hermitian form, where it is complex. */
#include "base/run.h"
#include "factor/ldl.h"

#include <houseig/io.h>
#include <houseig/mumps.h>

#include <cholmod.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

house_status house_ldl_solve_z(ldl *f, size_t count, const void *b, void *x);

enum { VECTORS = 4, REPEATS = 5 };

/* The lower triangle by rows, with the indices in each solver's types. */
typedef struct {
    size_t n, parts, *offsets;
    int32_t *columns;
    int64_t *long_offsets, *long_columns;
    double *values, *b, *x;
} problem;

typedef struct {
    double analyse, factor, solve, entries;
} timing;

/* The seconds since *clock, which is moved on. */
static double lap(double *clock) {
    const double before = *clock;
    *clock = omp_get_wtime();
    return *clock - before;
}

/* Several streams, and one word of each cache line, so that only the memory sets the pace. */
static double bytes_per_second(void) {
    enum { STREAMS = 4, LINES = 1 << 21, LINE_WORDS = 8 };
    house_run run = house_run_begin(0, 0, NULL);
    const size_t length = (size_t)LINES * LINE_WORDS;
    const uint64_t *words = house_allocate_zeros(&run, length, STREAMS, sizeof *words);
    double best = INFINITY, clock = omp_get_wtime();
    uint64_t sum = 0;
    for (int repeat = 0; words && repeat < 2 * REPEATS; repeat++) {
#pragma omp parallel for reduction(+ : sum)
        for (size_t i = 0; i < length; i += LINE_WORDS)
            for (size_t stream = 0; stream < STREAMS; stream++)
                sum += words[stream * length + i];
        best = fmin(best, lap(&clock));
    }
    house_run_end(&run);
    return sum == 0 ? (double)length * STREAMS * sizeof *words / best : NAN;
}

static int64_t index_at(const house_operator *a, const void *indices, int64_t i) {
    return a->storage == HOUSE_STORAGE_CSR32 ? ((const int32_t *)indices)[i]
                                             : ((const int64_t *)indices)[i];
}

static bool take_lower(house_run *run, const house_operator *a, problem *p) {
    const size_t n = a->n, parts = a->scalar == HOUSE_DOUBLE ? 1 : 2;
    const size_t room = (size_t)index_at(a, a->offsets, (int64_t)n) / 2 + n;
    *p = (problem){n,
                   parts,
                   house_allocate_zeros(run, n + 1, 1, sizeof(size_t)),
                   house_allocate(run, room, 1, sizeof(int32_t)),
                   house_allocate_zeros(run, n + 1, 1, sizeof(int64_t)),
                   house_allocate(run, room, 1, sizeof(int64_t)),
                   house_allocate_zeros(run, room, parts, sizeof(double)),
                   house_allocate(run, n * parts, VECTORS, sizeof(double)),
                   house_allocate_zeros(run, n * parts, VECTORS, sizeof(double))};
    if (run->status)
        return false;
    size_t kept = 0;
    for (int64_t row = 0, at = 0; row < (int64_t)n; row++) {
        for (; at < index_at(a, a->offsets, row + 1); at++) {
            const int64_t column = index_at(a, a->columns, at);
            if (column <= row)
                memcpy(p->values + kept * parts, (const double *)a->values + at * parts,
                       parts * sizeof(double));
            if (column < row)
                p->long_columns[kept++] = column;
        }
        p->long_columns[kept++] = row;
        p->offsets[row + 1] = kept;
        p->long_offsets[row + 1] = (int64_t)kept;
    }
    for (size_t i = 0; i < kept; i++)
        p->columns[i] = (int32_t)p->long_columns[i];
    for (size_t i = 0; i < n * parts * VECTORS; i++)
        p->b[i] = cos((double)i);
    return true;
}

static bool time_houseig(const problem *p, timing *t) {
    const ldl_pattern pattern = {p->n, p->offsets, p->columns};
    ldl *f;
    ldl_inertia inertia;
    double clock = omp_get_wtime();
    bool ok = !ldl_analyse(&pattern, &(ldl_settings){.is_complex = p->parts == 2}, &f);
    t->analyse = lap(&clock);
    ok = ok && !ldl_factor(f, p->values, LDL_ANY, &inertia);
    t->factor = lap(&clock);
    for (int repeat = 0; ok && repeat < REPEATS; repeat++) {
        ok = p->parts == 2 ? !house_ldl_solve_z(f, VECTORS, p->b, p->x)
                           : !ldl_solve(f, VECTORS, p->b, p->x);
        t->solve = fmin(t->solve, lap(&clock));
    }
    t->entries = ok ? ldl_forecast_of(f).entries : 0;
    ldl_free(f);
    return ok;
}

/* With its default choice of ordering. Our rows are the columns of its upper triangle. */
static bool time_cholmod(const problem *p, timing *t) {
    cholmod_common common;
    cholmod_l_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SUPERNODAL;
    common.quick_return_if_not_posdef = true;
    const int type = p->parts == 2 ? CHOLMOD_COMPLEX : CHOLMOD_REAL;
    cholmod_sparse a = {.nrow = p->n,
                        .ncol = p->n,
                        .nzmax = p->offsets[p->n],
                        .p = p->long_offsets,
                        .i = p->long_columns,
                        .x = p->values,
                        .stype = 1,
                        .itype = CHOLMOD_LONG,
                        .xtype = type,
                        .sorted = true,
                        .packed = true};
    cholmod_dense b = {.nrow = p->n,
                       .ncol = VECTORS,
                       .nzmax = VECTORS * p->n,
                       .d = p->n,
                       .x = p->b,
                       .xtype = type};
    cholmod_dense *x = NULL, *y = NULL, *e = NULL;
    double clock = omp_get_wtime();
    cholmod_factor *f = cholmod_l_analyze(&a, &common);
    t->analyse = lap(&clock);
    bool ok = f && cholmod_l_factorize(&a, f, &common) && common.status == CHOLMOD_OK;
    t->factor = lap(&clock);
    for (int repeat = 0; ok && repeat < REPEATS; repeat++) {
        ok = cholmod_l_solve2(CHOLMOD_A, f, &b, NULL, &x, NULL, &y, &e, &common);
        t->solve = fmin(t->solve, lap(&clock));
    }
    t->entries = common.lnz;
    cholmod_l_free_dense(&e, &common);
    cholmod_l_free_dense(&y, &common);
    cholmod_l_free_dense(&x, &common);
    cholmod_l_free_factor(&f, &common);
    cholmod_l_finish(&common);
    return ok;
}

static bool time_mumps(const problem *p, timing *t) {
    const house_factorizer *mumps = house_mumps();
    const house_operator a =
        house_csr64(HOUSE_DOUBLE, p->n, p->long_offsets, p->long_columns, p->values, HOUSE_LOWER);
    void *state;
    size_t negative;
    double flops, clock = omp_get_wtime();
    if (p->parts == 2 || mumps->analyse(mumps->context, &a, &state, &flops))
        return false;
    t->analyse = lap(&clock);
    bool ok = !mumps->factor(state, &a, &negative);
    t->factor = lap(&clock);
    for (int repeat = 0; ok && repeat < REPEATS; repeat++) {
        memcpy(p->x, p->b, VECTORS * p->n * sizeof(double));
        lap(&clock);
        ok = !mumps->solve(state, VECTORS, p->x);
        t->solve = fmin(t->solve, lap(&clock));
    }
    mumps->release(state);
    return ok;
}

static void race(const char *name, const problem *p, double bandwidth) {
    const struct {
        const char *name;
        bool (*time)(const problem *, timing *);
    } solvers[] = {{"houseig", time_houseig}, {"CHOLMOD", time_cholmod}, {"MUMPS", time_mumps}};
    for (size_t i = 0; i < sizeof solvers / sizeof *solvers; i++) {
        timing t = {.solve = INFINITY};
        if (!solvers[i].time(p, &t))
            continue;
        printf("| %s | %s | %.2f | %.2f | %.1f |", name, solvers[i].name, t.analyse, t.factor,
               1e3 * t.solve);
        const double bytes = 2 * t.entries * (double)p->parts * sizeof(double);
        if (t.entries > 0)
            printf(" %.1f M | %.0f%% |\n", t.entries / 1e6, 100 * bytes / t.solve / bandwidth);
        else
            puts(" | |");
        fflush(stdout);
    }
}

int main(int argc, char **argv) {
    house_run run = house_run_begin(0, 0, NULL);
    const double bandwidth = bytes_per_second();
    printf("%d threads read memory at %.1f GB/s.\n\n", run.threads, bandwidth / 1e9);
    puts("| matrix | solver | analysis, s | factoring, s | solve, ms | L | of bandwidth |\n"
         "|---|---|--:|--:|--:|--:|--:|");
    bool ok = argc > 1;
    for (int i = 1; ok && i < argc; i++) {
        house_file *file;
        problem p;
        ok = !house_read_matrix(argv[i], 0, &file) &&
             file->matrix->storage != HOUSE_STORAGE_DENSE && take_lower(&run, file->matrix, &p);
        if (ok)
            race(argv[i], &p, bandwidth);
        house_file_free(file);
        house_run_end(&run);
    }
    if (!ok)
        fputs("usage: bench_factor FILE..., each a sparse symmetric matrix\n", stderr);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
