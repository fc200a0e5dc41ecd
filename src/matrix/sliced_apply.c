/* Sparse products and Chebyshev polynomials. The vectors are put into the slices' row order and
 * interleaved once, and every degree then runs in the same team of threads. */
#include "matrix/sliced.h"

extern const sliced_kernels KERNEL_TABLES(sliced);

/* The polynomial on up to BLOCK vectors. */
typedef struct {
    const sliced *a;
    size_t n, count, lanes, degree;
    double center, radius;
    sliced_step *advance;
    const scalar *x;
    scalar *y, *terms[2];
} polynomial;

static void interleave(const polynomial *p, int part, const scalar *x, scalar *packed) {
    const size_t end = smaller(p->a->first_slice[part + 1] * SLICE, p->n);
    for (size_t i = p->a->first_slice[part] * SLICE; i < end; i++) {
        const scalar *row = x + (p->a->order ? (size_t)p->a->order[i] : i);
        if (p->lanes == 1)
            packed[i] = *row;
        else
            for (size_t j = 0; j < BLOCK; j++)
                packed[i * BLOCK + j] = j < p->count ? row[j * p->n] : 0;
    }
}

static void separate(const polynomial *p, int part, const scalar *packed, scalar *y) {
    const size_t end = smaller(p->a->first_slice[part + 1] * SLICE, p->n);
    for (size_t i = p->a->first_slice[part] * SLICE; i < end; i++) {
        scalar *row = y + (p->a->order ? (size_t)p->a->order[i] : i);
        if (p->lanes == 1)
            *row = packed[i];
        else
            for (size_t j = 0; j < BLOCK; j++)
                if (j < p->count)
                    row[j * p->n] = packed[i * BLOCK + j];
    }
}

/* Padding multiplies whatever lies beyond the rows by zero, so that has to be finite. */
static scalar *cleared_work(const polynomial *p, size_t which) {
    const size_t padded = p->a->count * SLICE + 2 * (size_t)MARGIN;
    scalar *start = p->a->work + which * padded * p->lanes, *rows = start + MARGIN * p->lanes;
    memset(start, 0, MARGIN * p->lanes * sizeof *start);
    memset(rows + p->n * p->lanes, 0, (padded - MARGIN - p->n) * p->lanes * sizeof *start);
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

static void take_turn(const void *context, house_turn turn) {
    const polynomial *p = context;
    const size_t d = turn.phase;
    if (d == 0) {
        interleave(p, turn.part, p->x, p->terms[0]);
        return;
    }
    const fused_step step = {(real)((d > 1 ? 2 : 1) / p->radius), (real)p->center, d > 1};
    sweep(p->a, turn.part, d % 2, p->advance, step, p->terms[1 - d % 2], p->terms[d % 2]);
    if (d == p->degree)
        separate(p, turn.part, p->terms[d % 2], p->y);
}

void sliced_chebyshev(house_run *run, const sliced *a, double center, double radius, size_t degree,
                      size_t count, const scalar *x, scalar *y) {
    static const sliced_kernels *const tables[ISA_COUNT] = KERNEL_ADDRESSES(sliced);
    const size_t n = run->rows;
    const house_loop loop = {a->parts, degree + 1,
                             2.0 * (double)((a->entries + 2 * n) * (degree + 1))};
    for (size_t j = 0; j < count; j += BLOCK) {
        const bool single = count - j == 1;
        polynomial p = {a,
                        n,
                        smaller(BLOCK, count - j),
                        single ? 1 : BLOCK,
                        degree,
                        center,
                        radius,
                        single ? tables[run->isa]->single : tables[run->isa]->block,
                        x + j * n,
                        y + j * n,
                        {0}};
        p.terms[0] = cleared_work(&p, 0);
        p.terms[1] = cleared_work(&p, 1);
        house_share(run, loop, take_turn, &p);
    }
}
