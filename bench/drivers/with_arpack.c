/* ARPACK: dsaupd, or znaupd for a complex matrix. tol is relative to each eigenvalue of the matrix
 * that it iterates on, which is the shifted one if there is one, or else its inverse. */
#include "driver.h"
#ifdef BENCH_MUMPS
#include "inverse.h"
#endif

#include <arpack/arpack.h>
#include <complex.h>
#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

/* ARPACK's arguments, under its own names. */
typedef struct arpack {
    a_int ido, n, nev, ncv, lworkl, info, iparam[11], ipntr[14], *select;
    const char *bmat, *which;
    double tol, sigma, *rwork;
    bench_scalar *resid, *v, *workd, *workl, *workev, *d;
} arpack;

enum { APPLY = 1, APPLY_MASS = 2, DONE = 99 };

/* The vectors overwrite the basis. */
#ifdef BENCH_COMPLEX
#define SMALLEST "SR"
#define LARGEST "LR"
enum { PARTS = 2 };

static a_int work_size(a_int ncv) { return ncv * (3 * ncv + 5); }

static void step(arpack *s) {
    znaupd_c(&s->ido, s->bmat, s->n, s->which, s->nev, s->tol, s->resid, s->ncv, s->v, s->n,
             s->iparam, s->ipntr, s->workd, s->workl, s->lworkl, s->rwork, &s->info);
}

static void extract(arpack *s) {
    zneupd_c(1, "P", s->select, s->d, s->v, s->n, s->sigma, s->workev, s->bmat, s->n, s->which,
             s->nev, s->tol, s->resid, s->ncv, s->v, s->n, s->iparam, s->ipntr, s->workd, s->workl,
             s->lworkl, s->rwork, &s->info);
}
#else
#define SMALLEST "SA"
#define LARGEST "LA"
enum { PARTS = 1 };

static a_int work_size(a_int ncv) { return ncv * (ncv + 8); }

static void step(arpack *s) {
    dsaupd_c(&s->ido, s->bmat, s->n, s->which, s->nev, s->tol, s->resid, s->ncv, s->v, s->n,
             s->iparam, s->ipntr, s->workd, s->workl, s->lworkl, &s->info);
}

static void extract(arpack *s) {
    dseupd_c(1, "A", s->select, s->d, s->v, s->n, s->sigma, s->bmat, s->n, s->which, s->nev, s->tol,
             s->resid, s->ncv, s->v, s->n, s->iparam, s->ipntr, s->workd, s->workl, s->lworkl,
             &s->info);
}
#endif

/* ARPACK's own first start. Left to itself, it would take another in each repetition. */
static bench_scalar *random_start(int n) {
    enum { UNIFORM = 2 };
    bench_scalar *start = bench_allocate(n, sizeof *start);
    LAPACKE_dlarnv(UNIFORM, (lapack_int[]){1, 3, 5, 7}, PARTS * n, (double *)start);
    return start;
}

static arpack begin(const bench_problem *problem) {
    enum {
        START_GIVEN = 1,
        EXACT_SHIFTS = 1,
        MOST_RESTARTS = 1000000,
        PLAIN = 1,
        SHIFT_AND_INVERT = 3
    };
    size_t n = problem->a.rows, ncv = problem->basis, size = sizeof(bench_scalar);
    const char *end = problem->which == BENCH_LARGEST ? LARGEST : SMALLEST;
    return (arpack){.n = problem->a.rows,
                    .nev = problem->k,
                    .ncv = problem->basis,
                    .lworkl = work_size(problem->basis),
                    .iparam = {[0] = EXACT_SHIFTS,
                               [2] = MOST_RESTARTS,
                               [6] = problem->factor ? SHIFT_AND_INVERT : PLAIN},
                    .select = memset(bench_allocate(ncv, sizeof(a_int)), 0, ncv * sizeof(a_int)),
                    .bmat = problem->mass.rows ? "G" : "I",
                    .which = problem->factor ? "LM" : end,
                    .tol = problem->tol,
                    .sigma = problem->shift,
                    .rwork = bench_allocate(ncv, sizeof(double)),
                    .info = START_GIVEN,
                    .resid = random_start(problem->a.rows),
                    .v = bench_allocate(n * ncv, size),
                    .workd = bench_allocate(3 * n, size),
                    .workl = bench_allocate(work_size(problem->basis), size),
                    .workev = bench_allocate(2 * ncv, size),
                    .d = bench_allocate(ncv, size)};
}

static void finish(arpack *s, double offset) {
    bench_require(s->info == 0, "ARPACK's iteration failed");
    extract(s);
    bench_require(s->info == 0, "ARPACK's extraction failed");
    int count = s->iparam[4] < s->nev ? s->iparam[4] : s->nev;
    for (int j = 0; j < count; j++)
        s->rwork[j] = creal(s->d[j]) + offset;
    bench_stop(count, s->rwork, s->v);
    void *arrays[] = {s->select, s->rwork, s->resid, s->v, s->workd, s->workl, s->workev, s->d};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
}

/* One of the three vectors that a request names: x, y and B x. */
static bench_scalar *operand(const arpack *s, int which) { return s->workd + s->ipntr[which] - 1; }

#ifdef BENCH_MUMPS
static void solve_inverted(const bench_problem *problem) {
    bench_inverse *inverse = bench_inverse_create(&problem->shifted);
    bool mass = problem->mass.rows > 0;
    bench_start();
    bench_inverse_factor(inverse);
    arpack s = begin(problem);
    for (step(&s); s.ido != DONE; step(&s)) {
        double *x = operand(&s, 0), *y = operand(&s, 1);
        if (mass && s.ido != APPLY)
            bench_multiply(&problem->mass, x, y);
        else
            memcpy(y, mass ? operand(&s, 2) : x, s.n * sizeof *y);
        if (s.ido != APPLY_MASS) {
            bench_inverse_solve(inverse, y);
            bench_products++;
        }
    }
    finish(&s, 0);
    bench_inverse_free(inverse);
}
#endif

void bench_solve(const bench_problem *problem) {
#ifdef BENCH_MUMPS
    if (problem->factor) {
        solve_inverted(problem);
        return;
    }
#endif
    bench_require(!problem->factor, "built without MUMPS");
    const bench_matrix *a = problem->shifted.rows ? &problem->shifted : &problem->a;
    bench_start();
    arpack s = begin(problem);
    for (step(&s); s.ido != DONE; step(&s)) {
        bench_multiply(a, operand(&s, 0), operand(&s, 1));
        bench_products++;
    }
    finish(&s, problem->shift);
}
