/* Sparse products and Chebyshev polynomials. The vectors are put into the slices' row order and
 * interleaved once, and every degree then runs in the same team of threads. */
#include "matrix/sliced.h"

extern const sliced_kernels KERNEL_TABLES(sliced);

typedef struct {
    const sliced *a;
    size_t n, count, lanes;
} layout;

static void interleave(const layout *l, int part, const scalar *x, scalar *packed) {
    const size_t end = smaller(l->a->first_slice[part + 1] * SLICE, l->n);
    for (size_t i = l->a->first_slice[part] * SLICE; i < end; i++) {
        const scalar *row = x + (l->a->order ? (size_t)l->a->order[i] : i);
        if (l->lanes == 1)
            packed[i] = *row;
        else
            for (size_t j = 0; j < BLOCK; j++)
                packed[i * BLOCK + j] = j < l->count ? row[j * l->n] : 0;
    }
}

static void separate(const layout *l, int part, const scalar *packed, scalar *y) {
    const size_t end = smaller(l->a->first_slice[part + 1] * SLICE, l->n);
    for (size_t i = l->a->first_slice[part] * SLICE; i < end; i++) {
        scalar *row = y + (l->a->order ? (size_t)l->a->order[i] : i);
        if (l->lanes == 1)
            *row = packed[i];
        else
            for (size_t j = 0; j < BLOCK; j++)
                if (j < l->count)
                    row[j * l->n] = packed[i * BLOCK + j];
    }
}

/* Padding multiplies whatever lies beyond the rows by zero, so that has to be finite. */
static scalar *cleared_work(const layout *l, size_t which) {
    const size_t padded = l->a->count * SLICE + 2 * (size_t)MARGIN;
    scalar *start = l->a->work + which * padded * l->lanes, *rows = start + MARGIN * l->lanes;
    memset(start, 0, MARGIN * l->lanes * sizeof *start);
    memset(rows + l->n * l->lanes, 0, (padded - MARGIN - l->n) * l->lanes * sizeof *start);
    return rows;
}

/* Sweeps alternate in direction, so that each begins with what the last one left in the cache. */
static void sweep(const sliced *a, int part, bool backward, sliced_step *advance, fused_step step,
                  const scalar *x, scalar *y) {
    enum { CHUNKS = 16 };
    const size_t first = a->first_slice[part], count = a->first_slice[part + 1] - first;
    for (size_t i = 0; i < CHUNKS; i++) {
        const size_t chunk = backward ? CHUNKS - 1 - i : i;
        advance(a->slices, first + count * chunk / CHUNKS, first + count * (chunk + 1) / CHUNKS,
                step, x, y);
    }
}

void sliced_chebyshev(house_run *run, const sliced *a, double center, double radius, size_t degree,
                      size_t count, const scalar *x, scalar *y) {
    static const sliced_kernels *const tables[ISA_COUNT] = KERNEL_ADDRESSES(sliced);
    const size_t n = run->rows;
    const int parts = a->parts;
    for (size_t j = 0; j < count; j += BLOCK) {
        const layout l = {a, n, smaller(BLOCK, count - j), count - j == 1 ? 1 : BLOCK};
        sliced_step *advance = l.lanes == 1 ? tables[run->isa]->single : tables[run->isa]->block;
        scalar *const terms[2] = {cleared_work(&l, 0), cleared_work(&l, 1)};
        const house_team team =
            house_team_begin(run, parts, 2.0 * (double)((a->entries + 2 * n) * (degree + 1)));
#pragma omp parallel num_threads(team.threads)
        {
#pragma omp for schedule(static)
            for (int part = 0; part < parts; part++)
                interleave(&l, part, x + j * n, terms[0]);
            for (size_t d = 0; d < degree; d++) {
                const fused_step step = {(real)((d ? 2 : 1) / radius), (real)center, d > 0};
#pragma omp for schedule(static)
                for (int part = 0; part < parts; part++)
                    sweep(a, part, d % 2 == 0, advance, step, terms[d % 2], terms[1 - d % 2]);
            }
#pragma omp for schedule(static) nowait
            for (int part = 0; part < parts; part++)
                separate(&l, part, terms[degree % 2], y + j * n);
        }
        house_team_end(run, team);
    }
}
