/* The kernels of block.h, compiled once per instruction set. */
#include "base/block.h"
#include "base/pack.h"

/* A tile of TILE x BLOCK sums has to fit in the registers. */
enum { TILE = (VECTOR_BYTES == 64 ? 4 : 2) / PARTS, THIN_TILE = 4 };

SPECIALISED void dots_tile(int m, int count, size_t rows, const scalar *v, size_t ldv,
                           const scalar *w, size_t ldw, scalar *c, size_t ldc) {
    pack re[THIN_TILE][BLOCK] = {{{0}}}, im[THIN_TILE][BLOCK] = {{{0}}};
    const size_t whole = rows - rows % PACK_SCALARS;
    for (size_t r = 0; r < whole; r += PACK_SCALARS) {
#pragma GCC unroll 4
        for (int i = 0; i < m; i++) {
            const pack left = load(v + i * ldv + r);
#pragma GCC unroll 4
            for (int j = 0; j < count; j++) {
                re[i][j] += left * load(w + j * ldw + r);
                if (IS_COMPLEX)
                    im[i][j] += times_i(left) * load(w + j * ldw + r);
            }
        }
    }
#pragma GCC unroll 4
    for (int i = 0; i < m; i++)
#pragma GCC unroll 4
        for (int j = 0; j < count; j++)
            c[i + j * ldc] += make_scalar(total(re[i][j]), total(im[i][j]));
    for (size_t r = whole; r < rows; r++)
        for (int i = 0; i < m; i++)
            for (int j = 0; j < count; j++)
                c[i + j * ldc] += conjugate(v[i * ldv + r]) * w[j * ldw + r];
}

SPECIALISED void dots_strip(int tile, int count, size_t rows, size_t m, const scalar *v, size_t ldv,
                            const scalar *w, size_t ldw, scalar *c, size_t ldc) {
    size_t i = 0;
    for (; i + tile <= m; i += tile)
        dots_tile(tile, count, rows, v + i * ldv, ldv, w, ldw, c + i, ldc);
    for (; i < m; i++)
        dots_tile(1, count, rows, v + i * ldv, ldv, w, ldw, c + i, ldc);
}

static void dots(size_t rows, size_t m, const scalar *v, size_t ldv, size_t count, const scalar *w,
                 size_t ldw, scalar *c, size_t ldc) {
    size_t j = 0;
    for (; j + BLOCK <= count; j += BLOCK)
        dots_strip(TILE, BLOCK, rows, m, v, ldv, w + j * ldw, ldw, c + j * ldc, ldc);
    for (; j < count; j++)
        dots_strip(THIN_TILE, 1, rows, m, v, ldv, w + j * ldw, ldw, c + j * ldc, ldc);
}

SPECIALISED void update_tile(int m, int count, size_t rows, const scalar *v, size_t ldv,
                             real factor, const scalar *c, size_t ldc, scalar *w, size_t ldw) {
    scalar weight[THIN_TILE][BLOCK];
#pragma GCC unroll 4
    for (int i = 0; i < m; i++)
#pragma GCC unroll 4
        for (int j = 0; j < count; j++)
            weight[i][j] = factor * c[i + j * ldc];
    const size_t whole = rows - rows % PACK_SCALARS;
    for (size_t r = 0; r < whole; r += PACK_SCALARS) {
        pack left[THIN_TILE], sum[BLOCK];
#pragma GCC unroll 4
        for (int i = 0; i < m; i++)
            left[i] = load(v + i * ldv + r);
#pragma GCC unroll 4
        for (int j = 0; j < count; j++) {
            sum[j] = load(w + j * ldw + r);
#pragma GCC unroll 4
            for (int i = 0; i < m; i++)
                sum[j] = add_scaled(sum[j], weight[i][j], left[i]);
        }
#pragma GCC unroll 4
        for (int j = 0; j < count; j++)
            store(w + j * ldw + r, sum[j]);
    }
    for (size_t r = whole; r < rows; r++)
        for (int j = 0; j < count; j++)
            for (int i = 0; i < m; i++)
                w[j * ldw + r] += factor * c[i + j * ldc] * v[i * ldv + r];
}

SPECIALISED void update_strip(int count, size_t rows, size_t m, const scalar *v, size_t ldv,
                              real factor, const scalar *c, size_t ldc, scalar *w, size_t ldw) {
    size_t i = 0;
    for (; i + THIN_TILE <= m; i += THIN_TILE)
        update_tile(THIN_TILE, count, rows, v + i * ldv, ldv, factor, c + i, ldc, w, ldw);
    for (; i < m; i++)
        update_tile(1, count, rows, v + i * ldv, ldv, factor, c + i, ldc, w, ldw);
}

static void update(size_t rows, size_t m, const scalar *v, size_t ldv, size_t count, real factor,
                   const scalar *c, size_t ldc, scalar *w, size_t ldw) {
    size_t j = 0;
    for (; j + BLOCK <= count; j += BLOCK)
        update_strip(BLOCK, rows, m, v, ldv, factor, c + j * ldc, ldc, w + j * ldw, ldw);
    for (; j < count; j++)
        update_strip(1, rows, m, v, ldv, factor, c + j * ldc, ldc, w + j * ldw, ldw);
}

static void combine(size_t size, real a, const real *x, real b, real *y) {
    if (b == 0) {
#pragma omp simd
        for (size_t i = 0; i < size; i++)
            y[i] = a * x[i];
    } else {
#pragma omp simd
        for (size_t i = 0; i < size; i++)
            y[i] = a * x[i] + b * y[i];
    }
}

const block_kernels KERNEL(block) = {dots, update, combine};
