/* The triangular solves. A kernel source. L is read once, in the order of memory or against it,
 * and each entry meets a whole row of right-hand sides. */
#include "base/cpu.h"

#define PACK_BYTES (VECTOR_BYTES < 32 ? VECTOR_BYTES : 32)
#include "base/pack.h"
#include "factor/factors.h"

enum { MAX_PACKS = WIDE_ROW / PACK_BYTES };

typedef struct {
    pack packs[MAX_PACKS];
} row;

SPECIALISED row get(const pack *table, int32_t at, int packs) {
    row x = {0};
#pragma GCC unroll 4
    for (int p = 0; p < packs; p++)
        x.packs[p] = table[(size_t)at * packs + p];
    return x;
}

SPECIALISED void put(pack *table, int32_t at, int packs, row x) {
#pragma GCC unroll 4
    for (int p = 0; p < packs; p++)
        table[(size_t)at * packs + p] = x.packs[p];
}

/* y - sum of l[j] x[j] */
SPECIALISED row less_sum(row y, const scalar *l, const row *x, int width, int packs) {
#pragma GCC unroll 4
    for (int p = 0; p < packs; p++) {
        pack imaginary = {0};
#pragma GCC unroll 8
        for (int j = 0; j < width; j++) {
            y.packs[p] -= real_part(l[j]) * x[j].packs[p];
            imaginary += imaginary_part(l[j]) * x[j].packs[p];
        }
        if (IS_COMPLEX)
            y.packs[p] -= times_i(imaginary);
    }
    return y;
}

/* x[j] -= conj(l[j]) y */
SPECIALISED void take_from_each(row *x, const scalar *l, row y, int width, int packs) {
#pragma GCC unroll 8
    for (int j = 0; j < width; j++)
#pragma GCC unroll 4
        for (int p = 0; p < packs; p++) {
            x[j].packs[p] -= real_part(l[j]) * y.packs[p];
            if (IS_COMPLEX)
                x[j].packs[p] += imaginary_part(l[j]) * times_i(y.packs[p]);
        }
}

/* Returns the end of the strip. */
SPECIALISED const scalar *forward_strip(const scalar *l, const int32_t *at, const int32_t *end,
                                        const double *diagonal, pack *table, int width, int packs) {
    row x[STRIP];
#pragma GCC unroll 8
    for (int j = 0; j < width; l += j++) {
        row y = x[j] = less_sum(get(table, at[j], packs), l, x, j, packs);
#pragma GCC unroll 4
        for (int p = 0; p < packs; p++)
            y.packs[p] *= diagonal ? diagonal[j] : 1;
        put(table, at[j], packs, y);
    }
    for (at += width; at < end; at++, l += width) {
        prefetch(l, PAGE_AHEAD);
        put(table, *at, packs, less_sum(get(table, *at, packs), l, x, width, packs));
    }
    return l;
}

/* Takes the end of the strip, and returns its start. */
SPECIALISED const scalar *backward_strip(const scalar *l, const int32_t *at, const int32_t *end,
                                         pack *table, int width, int packs) {
    row x[STRIP];
#pragma GCC unroll 8
    for (int j = 0; j < width; j++)
        x[j] = get(table, at[j], packs);
    while (end > at + width) {
        l -= width;
        prefetch(l, -PAGE_AHEAD);
        take_from_each(x, l, get(table, *--end, packs), width, packs);
    }
#pragma GCC unroll 8
    for (int j = width - 1; j >= 0; j--) {
        l -= j;
        take_from_each(x, l, x[j], j, packs);
        put(table, at[j], packs, x[j]);
    }
    return l;
}

SPECIALISED void divide_by_blocks(const ldl_panel *panel, const double *diagonal,
                                  const scalar *coupling, pack *table, int packs) {
    const int32_t *at = panel->data;
    for (size_t k = 0; k < panel->pivots; k += coupling[k] != 0 ? 2 : 1)
        for (int p = 0; p < packs; p++) {
            pack *first = &table[(size_t)at[k] * packs + p];
            const pack x = *first;
            *first = diagonal[k] * x;
            if (coupling[k] == 0)
                continue;
            pack *second = &table[(size_t)at[k + 1] * packs + p];
            *first = add_scaled(*first, conjugate(coupling[k]), *second);
            *second = add_scaled(diagonal[k + 1] * *second, coupling[k], x);
        }
}

SPECIALISED void forward_panel(const ldl_panel *panel, pack *table, int packs) {
    const ldl_layout layout = layout_of(panel->rows, panel->pivots, panel->has_pairs, PARTS);
    const double *data = panel->data;
    const double *diagonal = panel->has_pairs ? NULL : data + layout.diagonal;
    const int32_t *at = panel->data, *end = at + panel->rows;
    const scalar *l = (const scalar *)(data + layout.strips);
    for (size_t strips = panel->pivots / STRIP; strips > 0; strips--, at += STRIP) {
        l = forward_strip(l, at, end, diagonal, table, STRIP, packs);
        diagonal = diagonal ? diagonal + STRIP : NULL;
    }
#pragma GCC unroll 8
    for (int width = 1; width < STRIP; width++)
        if (panel->pivots % STRIP == width)
            forward_strip(l, at, end, diagonal, table, width, packs);
    if (panel->has_pairs)
        divide_by_blocks(panel, data + layout.diagonal, (const scalar *)(data + layout.coupling),
                         table, packs);
}

SPECIALISED void backward_panel(const ldl_panel *panel, pack *table, int packs) {
    const ldl_layout layout = layout_of(panel->rows, panel->pivots, panel->has_pairs, PARTS);
    const int32_t *first = panel->data, *end = first + panel->rows;
    const int32_t *at = first + (panel->pivots - panel->pivots % STRIP);
    const scalar *l = (const scalar *)((const double *)panel->data + layout.end);
#pragma GCC unroll 8
    for (int width = 1; width < STRIP; width++)
        if (panel->pivots % STRIP == width)
            l = backward_strip(l, at, end, table, width, packs);
    for (; at > first; at -= STRIP)
        l = backward_strip(l, at - STRIP, end, table, STRIP, packs);
}

static void forward(const ldl_factors *factors, int32_t fronts, int owner, size_t row_bytes,
                    double *table) {
    for (int32_t front = 0; front < fronts; front++) {
        if (factors->schedule.owner[front] != owner)
            continue;
        if (row_bytes == NARROW_ROW)
            forward_panel(&factors->panels[front], (pack *)table, NARROW_ROW / PACK_BYTES);
        else
            forward_panel(&factors->panels[front], (pack *)table, WIDE_ROW / PACK_BYTES);
    }
}

static void backward(const ldl_factors *factors, int32_t fronts, int owner, size_t row_bytes,
                     double *table) {
    for (int32_t front = fronts - 1; front >= 0; front--) {
        if (factors->schedule.owner[front] != owner)
            continue;
        if (row_bytes == NARROW_ROW)
            backward_panel(&factors->panels[front], (pack *)table, NARROW_ROW / PACK_BYTES);
        else
            backward_panel(&factors->panels[front], (pack *)table, WIDE_ROW / PACK_BYTES);
    }
}

const ldl_sweeps KERNEL(ldl_sweeps) = {forward, backward};
