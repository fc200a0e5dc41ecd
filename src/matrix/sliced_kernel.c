/* One step of a three-term recurrence fused with the sparse product, per instruction set. */
#include "base/cpu.h"
#include "base/scalar.h"

/* A row of BLOCK interleaved vectors is a whole number of packs. */
#define ROW_BYTES ((IS_SINGLE ? 16 : 32) << IS_COMPLEX)
#define PACK_BYTES (VECTOR_BYTES < ROW_BYTES ? VECTOR_BYTES : ROW_BYTES)

#include "base/pack.h"
#include "matrix/sliced.h"

_Static_assert(ROW_BYTES == BLOCK * sizeof(scalar), "ROW_BYTES follows BLOCK");

enum { ROW_PACKS = BLOCK / PACK_SCALARS, SLICE_PACKS = SLICE / PACK_SCALARS };

/* Rows summed together: eight packs of sums fit in any register file. */
enum { GROUP = SLICE / ROW_PACKS };

SPECIALISED void finish(fused_step step, pack product, const scalar *x, scalar *y) {
    pack next = step.gain * (product - step.center * load(x));
    if (step.keep != 0)
        next -= step.keep * load(y);
    store(y, next);
}

/* A slice's arrays run on into those of the next. */
SPECIALISED void prefetch_column(const slice *s, bool diagonal, size_t j) {
    enum { LINE = 64 };
    for (size_t bytes = 0; bytes < SLICE * sizeof(scalar); bytes += LINE)
        prefetch(s->values + j * SLICE, PAGE_AHEAD + (intptr_t)bytes);
    if (!diagonal)
        prefetch(s->indices + j * SLICE, PAGE_AHEAD);
}

static inline void single_diagonals(const slice *s, size_t row, fused_step step, const scalar *x,
                                    scalar *y) {
    pack sum[SLICE_PACKS] = {{0}};
    for (size_t j = 0; j < (size_t)s->width; j++) {
        prefetch_column(s, true, j);
#pragma GCC unroll 8
        for (size_t p = 0; p < SLICE_PACKS; p++)
            sum[p] = add_product(sum[p], load(s->values + j * SLICE + p * PACK_SCALARS),
                                 load(x + s->indices[j] + p * PACK_SCALARS));
    }
#pragma GCC unroll 8
    for (size_t p = 0; p < SLICE_PACKS; p++)
        finish(step, sum[p], x + row + p * PACK_SCALARS, y + row + p * PACK_SCALARS);
}

/* Gathering into packs would cost more than it saves. */
static inline void single_rows(const slice *s, size_t row, fused_step step, const scalar *x,
                               scalar *y) {
    real re[SLICE] = {0}, im[SLICE] = {0};
    for (size_t j = 0; j < (size_t)s->width; j++) {
        prefetch_column(s, false, j);
#pragma GCC unroll 8
        for (size_t i = 0; i < SLICE; i++) {
            const scalar a = s->values[j * SLICE + i], b = x[s->indices[j * SLICE + i]];
            re[i] += real_part(a) * real_part(b);
            if (IS_COMPLEX) {
                re[i] -= imaginary_part(a) * imaginary_part(b);
                im[i] += real_part(a) * imaginary_part(b) + imaginary_part(a) * real_part(b);
            }
        }
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < SLICE; i++) {
        const scalar next = step.gain * (make_scalar(re[i], im[i]) - step.center * x[row + i]);
        y[row + i] = step.keep != 0 ? next - step.keep * y[row + i] : next;
    }
}

SPECIALISED void block_slice(const slice *s, bool diagonal, size_t row, fused_step step,
                             const scalar *x, scalar *y) {
    for (size_t first = 0; first < SLICE; first += GROUP) {
        pack sum[GROUP][ROW_PACKS] = {{{0}}};
        for (size_t j = 0; j < (size_t)s->width; j++) {
            if (first == 0)
                prefetch_column(s, diagonal, j);
#pragma GCC unroll 8
            for (size_t i = 0; i < GROUP; i++) {
                const size_t lane = first + i, at = j * SLICE + lane;
                const ptrdiff_t column =
                    diagonal ? s->indices[j] + (ptrdiff_t)lane : s->indices[at];
#pragma GCC unroll 4
                for (size_t p = 0; p < ROW_PACKS; p++)
                    sum[i][p] = add_scaled(sum[i][p], s->values[at],
                                           load(x + column * BLOCK + p * PACK_SCALARS));
            }
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < GROUP; i++) {
#pragma GCC unroll 4
            for (size_t p = 0; p < ROW_PACKS; p++) {
                const size_t at = (row + first + i) * BLOCK + p * PACK_SCALARS;
                finish(step, sum[i][p], x + at, y + at);
            }
        }
    }
}

/* One long sum of like terms errs by a share of its length, which in a hub's row can pass the whole
 * tolerance. So a long slice is taken in runs, of which each adds to y. */
SPECIALISED void take_slice(const slice *s, bool is_block, size_t row, fused_step step,
                            const scalar *x, scalar *y) {
    for (int32_t first = 0;; first += LONGEST_RUN, step = (fused_step){step.gain, 0, -1}) {
        const bool last = s->width - first <= LONGEST_RUN;
        const slice run = {s->indices + (size_t)first * (s->diagonal ? 1 : SLICE),
                           s->values + (size_t)first * SLICE, last ? s->width - first : LONGEST_RUN,
                           s->diagonal};
        if (is_block && s->diagonal)
            block_slice(&run, true, row, step, x, y);
        else if (is_block)
            block_slice(&run, false, row, step, x, y);
        else if (s->diagonal)
            single_diagonals(&run, row, step, x, y);
        else
            single_rows(&run, row, step, x, y);
        if (last)
            return;
    }
}

static void single(const slice *slices, size_t first, size_t end, fused_step step, const scalar *x,
                   scalar *y) {
    for (size_t i = first; i < end; i++)
        take_slice(&slices[i], false, i * SLICE, step, x, y);
}

static void block(const slice *slices, size_t first, size_t end, fused_step step, const scalar *x,
                  scalar *y) {
    for (size_t i = first; i < end; i++)
        take_slice(&slices[i], true, i * SLICE, step, x, y);
}

const sliced_kernels KERNEL(sliced) = {single, block};
