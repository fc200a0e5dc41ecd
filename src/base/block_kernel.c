/* The kernels of block.h, compiled once per instruction set. */
#include "base/block.h"
#include "base/pack.h"

/* One pass over V that adds V^H W to `dots`, or factor V `weights` to `out`, or does both. */
typedef struct {
    bool with_dots, with_update;
    size_t rows, m;
    const scalar *v;
    size_t ldv;
    const scalar *w;
    scalar *out;
    size_t ldw; /* of w and out */
    scalar *dots;
    const scalar *weights;
    size_t ldc; /* of dots and weights */
    real factor;
} sweep;

/* Columns of V per tile. The sums of a block's dots have to fit in the registers. */
enum { TILE = 4, DOTS_TILE = (VECTOR_BYTES == 64 ? 4 : 2) / PARTS };

SPECIALISED void prefetch_close(const scalar *from) {
    enum { AHEAD = 768 }; /* bytes, which may lie past the array */
    __builtin_prefetch(
        (const void *)((uintptr_t)from + AHEAD)); /* NOLINT(performance-no-int-to-ptr) */
}

SPECIALISED void finish_rows(const sweep *p, size_t i, size_t j) {
    for (size_t r = p->rows - p->rows % PACK_SCALARS; r < p->rows; r++) {
        const scalar entry = p->v[i * p->ldv + r];
        if (p->with_dots)
            p->dots[i + j * p->ldc] += conjugate(entry) * p->w[j * p->ldw + r];
        if (p->with_update)
            p->out[j * p->ldw + r] += p->factor * p->weights[i + j * p->ldc] * entry;
    }
}

/* Columns i0 to i0 + m - 1 of V against vectors j0 to j0 + count - 1. */
SPECIALISED void tile(const sweep *p, size_t i0, size_t m, size_t j0, size_t count) {
    pack re[TILE][BLOCK] = {{{0}}}, im[TILE][BLOCK] = {{{0}}};
    scalar weight[TILE][BLOCK];
    for (size_t i = 0; i < m && p->with_update; i++)
        for (size_t j = 0; j < count; j++)
            weight[i][j] = p->factor * p->weights[i0 + i + (j0 + j) * p->ldc];

    for (size_t r = 0; r + PACK_SCALARS <= p->rows; r += PACK_SCALARS) {
        pack left[TILE], sum[BLOCK];
#pragma GCC unroll 4
        for (size_t i = 0; i < m; i++) {
            left[i] = load(p->v + (i0 + i) * p->ldv + r);
            /* With this much arithmetic between loads, the processor runs too little ahead. */
            if (p->with_dots && p->with_update)
                prefetch_close(p->v + (i0 + i) * p->ldv + r);
            else if (j0 == 0 && i0 + m + i < p->m) /* the next tile */
                prefetch(p->v + (i0 + m + i) * p->ldv + r, 0);
        }
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++) {
            const size_t at = (j0 + j) * p->ldw + r;
            if (p->with_update)
                sum[j] = load(p->out + at);
#pragma GCC unroll 4
            for (size_t i = 0; i < m; i++) {
                if (p->with_update)
                    sum[j] = add_scaled(sum[j], weight[i][j], left[i]);
                if (p->with_dots)
                    re[i][j] += left[i] * load(p->w + at);
                if (p->with_dots && IS_COMPLEX)
                    im[i][j] += times_i(left[i]) * load(p->w + at);
            }
        }
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++)
            if (p->with_update)
                store(p->out + (j0 + j) * p->ldw + r, sum[j]);
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < m; i++)
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++)
            if (p->with_dots)
                p->dots[i0 + i + (j0 + j) * p->ldc] +=
                    make_scalar(total(re[i][j]), total(im[i][j]));
}

SPECIALISED void strip(const sweep *p, size_t j, size_t count) {
    const size_t m = p->m, step = p->with_dots && count > 1 ? DOTS_TILE : TILE;
    size_t i = 0;
    for (; i + step <= m; i += step)
        tile(p, i, step, j, count);
    for (; i < m; i++)
        tile(p, i, 1, j, count);
}

SPECIALISED void run_sweep(const sweep *p, size_t count) {
    size_t j = 0;
    for (; j + BLOCK <= count; j += BLOCK)
        strip(p, j, BLOCK);
    for (; j < count; j++)
        strip(p, j, 1);
    for (j = 0; j < count && p->rows % PACK_SCALARS != 0; j++)
        for (size_t i = 0; i < p->m; i++)
            finish_rows(p, i, j);
}

static void dots(size_t rows, size_t m, const scalar *v, size_t ldv, size_t count, const scalar *w,
                 size_t ldw, scalar *c, size_t ldc) {
    run_sweep(&(sweep){true, false, rows, m, v, ldv, w, NULL, ldw, c, NULL, ldc, 1}, count);
}

static void update(size_t rows, size_t m, const scalar *v, size_t ldv, size_t count, real factor,
                   const scalar *c, size_t ldc, scalar *w, size_t ldw) {
    run_sweep(&(sweep){false, true, rows, m, v, ldv, NULL, w, ldw, NULL, c, ldc, factor}, count);
}

static void mirror(size_t rows, size_t m, const scalar *v, size_t ldv, size_t count, size_t row,
                   size_t column, const scalar *x, scalar *y, size_t ld) {
    run_sweep(
        &(sweep){true, true, rows, m, v, ldv, x + row, y + row, ld, y + column, x + column, ld, 1},
        count);
}

static void combine(size_t size, real a, const real *x, real b, const real *y, real c, real *z) {
    if (c == 0) {
#pragma omp simd
        for (size_t i = 0; i < size; i++)
            z[i] = a * x[i] + b * y[i];
    } else {
#pragma omp simd
        for (size_t i = 0; i < size; i++)
            z[i] = a * x[i] + b * y[i] + c * z[i];
    }
}

const block_kernels KERNEL(block) = {dots, update, mirror, combine};
