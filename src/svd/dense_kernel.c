/* The kernels of dense_kernel.h, compiled once per instruction set. */
#include "svd/dense_kernel.h"

#include "base/pack.h"

/* Twelve sums and their operands fill sixteen registers. A complex dot takes two sums. */
enum { DOTS_TILE = IS_COMPLEX ? 1 : ROW_TILE, UPDATE_TILE = IS_COMPLEX ? 2 : 3 };

SPECIALISED void fetch(uintptr_t *ahead, size_t bytes) {
    __builtin_prefetch((const void *)*ahead, 0, 2); /* NOLINT(performance-no-int-to-ptr) */
    *ahead += bytes;
}

SPECIALISED void dots_tile(panel *p, size_t first, size_t rows, size_t count, size_t pace,
                           const scalar *x, scalar *t) {
    const scalar *v = p->values + first * p->leading;
    const size_t n = p->n, whole = n - n % PACK_SCALARS, leading = p->leading;
    uintptr_t ahead = p->ahead;
    pack re[DOTS_TILE][BLOCK] = {{{0}}}, im[DOTS_TILE][BLOCK] = {{{0}}};
    for (size_t r = 0; r < whole; r += PACK_SCALARS) {
        fetch(&ahead, rows * pace);
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++) {
#pragma GCC unroll 4
            for (size_t i = 0; i < rows; i++) {
                re[i][j] += load(v + i * leading + r) * load(x + j * n + r);
                if (IS_COMPLEX)
                    im[i][j] += times_i(load(v + i * leading + r)) * load(x + j * n + r);
            }
        }
    }
    p->ahead = ahead;
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j++) {
#pragma GCC unroll 4
        for (size_t i = 0; i < rows; i++) {
            scalar sum = make_scalar(total(re[i][j]), total(im[i][j]));
            for (size_t r = whole; r < n; r++)
                sum += conjugate(v[i * leading + r]) * x[j * n + r];
            t[first + i + j * p->rows] = sum;
        }
    }
}

SPECIALISED void dots_of(panel *p, size_t count, size_t pace, const scalar *x, scalar *t) {
    size_t i = 0;
    for (; i + DOTS_TILE <= p->rows; i += DOTS_TILE)
        dots_tile(p, i, DOTS_TILE, count, pace, x, t);
    for (; i < p->rows; i++)
        dots_tile(p, i, 1, count, pace, x, t);
}

SPECIALISED void update_tile(panel *p, size_t first, size_t packs, size_t count, size_t pace,
                             const scalar *t, scalar *y) {
    const size_t rows = p->rows, leading = p->leading;
    const scalar *v = p->values + first;
    uintptr_t ahead = p->ahead;
    pack sums[UPDATE_TILE][BLOCK] = {{{0}}};
    for (size_t i = 0; i < rows; i++, v += leading) {
        fetch(&ahead, packs * pace);
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++)
#pragma GCC unroll 4
            for (size_t r = 0; r < packs; r++)
                sums[r][j] = add_scaled(sums[r][j], t[i + j * rows], load(v + r * PACK_SCALARS));
    }
    p->ahead = ahead;
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j++) {
#pragma GCC unroll 4
        for (size_t r = 0; r < packs; r++) {
            scalar *to = y + j * p->n + first + r * PACK_SCALARS;
            store(to, load(to) + sums[r][j]);
        }
    }
}

SPECIALISED void update_of(panel *p, size_t count, size_t pace, const scalar *t, scalar *y) {
    const size_t tile = (size_t)UPDATE_TILE * PACK_SCALARS;
    size_t r = 0;
    for (; r + tile <= p->n; r += tile)
        update_tile(p, r, UPDATE_TILE, count, pace, t, y);
    for (; r + PACK_SCALARS <= p->n; r += PACK_SCALARS)
        update_tile(p, r, 1, count, pace, t, y);
    for (; r < p->n; r++)
        for (size_t j = 0; j < count; j++)
            for (size_t i = 0; i < p->rows; i++)
                y[j * p->n + r] += p->values[i * p->leading + r] * t[i + j * p->rows];
}

/* Bytes to fetch for each pack that is used, so that all passes together fetch one panel. */
static size_t pace_for(size_t count) { return PACK_BYTES / (2 * (count / BLOCK + count % BLOCK)); }

static void dots(panel *p, size_t count, const scalar *x, scalar *t) {
    size_t j = 0;
    for (; j + BLOCK <= count; j += BLOCK)
        dots_of(p, BLOCK, pace_for(count), x + j * p->n, t + j * p->rows);
    for (; j < count; j++)
        dots_of(p, 1, pace_for(count), x + j * p->n, t + j * p->rows);
}

static void update(panel *p, size_t count, const scalar *t, scalar *y) {
    size_t j = 0;
    for (; j + BLOCK <= count; j += BLOCK)
        update_of(p, BLOCK, pace_for(count), t + j * p->rows, y + j * p->n);
    for (; j < count; j++)
        update_of(p, 1, pace_for(count), t + j * p->rows, y + j * p->n);
}

const panel_kernels KERNEL(svd_panel) = {dots, update};
