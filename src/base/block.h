/* Arithmetic on tall, thin blocks: `count` vectors of run->rows scalars, one after another.
 *
 * These shapes are bound by memory, and BLAS copies the tall operand before it multiplies, so they
 * have kernels of their own. Threads take fixed ranges of rows, which makes the bits repeatable. */
#ifndef HOUSE_BASE_BLOCK_H
#define HOUSE_BASE_BLOCK_H

#include "base/scalar.h"
#include "base/team.h"

/* The number of vectors that the kernels carry through one pass. */
enum { BLOCK = 4 };

/* Serial kernels on column-major arrays; V is rows x m and W is rows x count. */
typedef struct {
    /* C += V^H W */
    void (*dots)(size_t rows, size_t m, const scalar *v, size_t ldv, size_t count, const scalar *w,
                 size_t ldw, scalar *c, size_t ldc);
    /* W += factor V C */
    void (*update)(size_t rows, size_t m, const scalar *v, size_t ldv, size_t count, real factor,
                   const scalar *c, size_t ldc, scalar *w, size_t ldw);
    /* Y += M X, for the Hermitian M that is zero but for V at (row, column) and its mirror image */
    void (*mirror)(size_t rows, size_t m, const scalar *v, size_t ldv, size_t count, size_t row,
                   size_t column, const scalar *x, scalar *y, size_t ld);
    /* z = a x + b y + c z, on real numbers */
    void (*combine)(size_t size, real a, const real *x, real b, const real *y, real c, real *z);
} block_kernels;

const block_kernels *block_kernels_of(const house_run *run) PER_TYPE(block_kernels_of);

/* Sums over the processes, and fails the run if a sum is not finite. */
bool block_sum(house_run *run, size_t count, scalar *values) PER_TYPE(block_sum);
bool block_sum_finite(house_run *run, size_t count, double *values) PER_TYPE(block_sum_finite);

/* C = V^H W, m x count: over this process's rows, and over all. */
void block_local_dots(house_run *run, size_t m, const scalar *v, size_t count, const scalar *w,
                      scalar *c) PER_TYPE(block_local_dots);
bool block_dots(house_run *run, size_t m, const scalar *v, size_t count, const scalar *w, scalar *c)
    PER_TYPE(block_dots);

/* The real part of x_j^H y_j, for each j. */
bool block_column_dots(house_run *run, size_t count, const scalar *x, const scalar *y, double *dots)
    PER_TYPE(block_column_dots);

/* W += factor V C */
void block_update(house_run *run, size_t m, const scalar *v, size_t count, real factor,
                  const scalar *c, size_t ldc, scalar *w) PER_TYPE(block_update);

/* W = V C, where W may be columns of V. */
void block_rotate(house_run *run, size_t m, const scalar *v, size_t count, const scalar *c,
                  size_t ldc, scalar *w) PER_TYPE(block_rotate);

/* Z = a X + b Y + c Z. With c = 0, Z is not read. */
void block_combine_three(house_run *run, size_t count, double a, const scalar *x, double b,
                         const scalar *y, double c, scalar *z) PER_TYPE(block_combine_three);

/* Y = a X + b Y */
static inline void block_combine(house_run *run, size_t count, double a, const scalar *x, double b,
                                 scalar *y) {
    block_combine_three(run, count, a, x, 0, x, b, y);
}

static inline void block_copy(house_run *run, size_t count, const scalar *x, scalar *y) {
    block_combine(run, count, 1, x, 0, y);
}

static inline void block_scale(house_run *run, size_t count, double factor, scalar *x) {
    if (factor != 1)
        block_combine(run, count, factor, x, 0, x);
}

/* Scales a vector of any magnitude by a power of two, to a 1-norm in [1, 2), and returns the
 * exponent that was taken out. Zero stays zero. `what` names the vector if it is not finite. */
int block_rescale(house_run *run, const char *what, scalar *x) PER_TYPE(block_rescale);

/* Entries uniform in [-1, 1], a function of the key and the global row alone. */
void block_random(house_run *run, uint64_t key, scalar *x) PER_TYPE(block_random);

/* The finaliser of SplitMix64. */
static inline uint64_t scramble(uint64_t z) {
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9u;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBu;
    return z ^ (z >> 31);
}

static inline real uniform(uint64_t key, uint64_t index) {
    return (real)((double)(int64_t)scramble(key + (index + 1) * 0x9E3779B97F4A7C15u) * 0x1p-63);
}

#endif
