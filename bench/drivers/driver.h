/* What every driver shares. A driver is one solver in a program of its own, which reads a problem
 * from the harness, defines bench_solve, and leaves the judging to the harness. */
#ifndef BENCH_DRIVER_H
#define BENCH_DRIVER_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef BENCH_COMPLEX
typedef double _Complex bench_scalar;
#else
typedef double bench_scalar;
#endif

/* CSR with both triangles, or a column-major array if offsets is NULL. All zero if absent. */
typedef struct bench_matrix {
    int rows, cols;
    int *offsets, *columns;
    bench_scalar *values;
} bench_matrix;

typedef enum bench_which { BENCH_SMALLEST, BENCH_LARGEST, BENCH_NEAREST } bench_which;

typedef struct bench_problem {
    bench_matrix a, mass, known;
    bench_matrix shifted; /* A - shift B, where a peer needs it ready-made */
    int k;
    bench_which which;
    bool factor; /* solve by shift and invert */
    double shift;
    double norm;  /* of A */
    double tol;   /* in the solver's own sense */
    int basis;    /* 0: the solver's default */
    bool dissect; /* order by nested dissection, not by minimum degree */
    bool costly;  /* products are to be spared */
} bench_problem;

/* Solves once, between bench_start and bench_stop. It may be called again. */
void bench_solve(const bench_problem *problem);

void bench_start(void);
void bench_stop(int count, const double *values, const bench_scalar *vectors);

/* The products with A, or solves, since bench_start. */
extern size_t bench_products;

/* y = A x, threaded: CSR, or BLAS's symmetric product for an array. */
void bench_multiply(const bench_matrix *a, const bench_scalar *x, bench_scalar *y);

/* These end the program with a message where they cannot go on. */
bench_matrix bench_read(const char *path);
void *bench_allocate(size_t count, size_t size);
__attribute__((noreturn)) void bench_fail(const char *complaint);

static inline void bench_require(bool condition, const char *complaint) {
    if (!condition)
        bench_fail(complaint);
}

/* Sorts the samples. */
double bench_median(int count, double *samples);

/* The median seconds of a short task. */
double bench_time(void (*task)(void *), void *context);

#ifdef __cplusplus
}
#endif

#endif
