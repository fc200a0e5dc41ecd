/* A dense B. A few rows at a time serve both products while they are in the cache. */
#include "base/lapack.h"
#include "svd/dense_kernel.h"
#include "svd/tall.h"

extern const panel_kernels KERNEL_TABLES(svd_panel);

typedef struct {
    const tall *b;
    scalar *to;
    house_loop loop;
} copying;

/* In strips of B's rows, so that the copy is written in order and a transposed one is read in
 * whole cache lines. */
static void copy_part(const void *context, house_turn turn) {
    enum { STRIP = 16 };
    const copying *c = context;
    const tall *b = c->b;
    const scalar *from = b->source.a.values;
    const bool along = b->source.by_rows != b->turned;
    const size_t row_step = along ? b->source.a.leading : 1, step = along ? 1 : b->source.a.leading;
    const size_t strip = along ? 1 : STRIP, end = b->m * (turn.part + 1) / c->loop.parts;
    const column *each = b->columns.each, plain = {.weight = b->columns.gain};
    for (size_t first = b->m * turn.part / c->loop.parts; first < end; first += strip) {
        const size_t last = smaller(first + strip, end);
        for (size_t left = 0; left < b->n; left += along ? b->n : STRIP) {
            const size_t right = along ? b->n : smaller(left + STRIP, b->n);
            for (size_t i = first; i < last; i++) {
                for (size_t j = left; j < right; j++) {
                    const column *own = each ? &each[b->turned ? i : j] : &plain;
                    const scalar entry = (scalar)standardised(own, from[i * row_step + j * step]);
                    c->to[i * b->n + j] = b->turned ? entry : conjugate(entry);
                }
            }
        }
    }
}

bool dense_rows_open(house_run *run, tall *b) {
    const double gain = b->columns.gain, harmless_gain = 0x1p40;
    const house_rectangle *a = &b->source.a;
    if (!b->columns.each && b->source.by_rows != b->turned && (b->turned || !IS_COMPLEX) &&
        gain < harmless_gain && gain > 1 / harmless_gain && a->leading <= MAX_ROWS) {
        b->dense = (dense_rows){a->values, a->leading, gain};
        return true;
    }
    const copying c = {b, house_allocate(run, b->n, b->m, sizeof *c.to),
                       house_loop_of(run, 4 * (double)b->source.entries)};
    if (c.to)
        house_share(run, c.loop, copy_part, &c);
    b->dense = (dense_rows){c.to, b->n, 1};
    return !run->status;
}

/* A panel of rows stays in the second-level cache. The sum over a stretch of rows is short enough
 * to round well in single precision, and is then added to a total in double. */
enum { PANEL_BYTES = 128 << 10, STRETCH = 512 };

typedef struct {
    const tall *b;
    const panel_kernels *kernels;
    sweep s;
    int parts;
    size_t panel;
    char *scratch; /* for each part: the total, a stretch's sum, and a panel's products */
    size_t stride;
} dense_job;

static void sweep_panel(const dense_job *job, size_t first, size_t rows, scalar *t, scalar *sum) {
    const tall *b = job->b;
    const sweep *s = &job->s;
    const scalar *values = b->dense.values + first * b->dense.leading;
    const real factor = (real)b->dense.factor;
    panel p = {b->n, rows, values, b->dense.leading,
               (uintptr_t)(values + (rows - 1) * b->dense.leading + b->n)};
    if (s->x)
        job->kernels->dots(&p, s->count, s->x, t);
    for (size_t j = 0; j < s->count; j++) {
        for (size_t i = 0, at = j * b->m + first; i < rows; i++, at++) {
            const scalar product = s->x ? factor * t[j * rows + i] : 0;
            if (s->bx)
                s->bx[at] = product;
            t[j * rows + i] = factor * (s->u ? s->u[at] : product);
        }
    }
    if (s->y)
        job->kernels->update(&p, s->count, t, sum);
}

static void sweep_part(const void *context, house_turn turn) {
    const dense_job *job = context;
    const size_t m = job->b->m, size = job->s.y ? job->b->n * job->s.count : 0;
    wide *total = memset(job->scratch + turn.part * job->stride, 0, size * sizeof *total);
    scalar *sum = (scalar *)(total + size), *t = sum + size;
    const size_t end = m * (turn.part + 1) / job->parts;
    for (size_t first = m * turn.part / job->parts; first < end; first += STRETCH) {
        const size_t last = smaller(first + STRETCH, end);
        memset(sum, 0, size * sizeof *sum);
        for (size_t i = first; i < last; i += job->panel)
            sweep_panel(job, i, smaller(job->panel, last - i), t, sum);
        for (size_t i = 0; i < size; i++)
            total[i] += sum[i];
    }
}

void dense_rows_sweep(house_run *run, const tall *b, sweep s) {
    enum { CACHE_LINE = 64 };
    static const panel_kernels *const tables[ISA_COUNT] = KERNEL_ADDRESSES(svd_panel);
    const size_t size = b->n * s.count;
    const house_loop loop = house_loop_of(run, (double)b->m * (double)(b->n + size) * PARTS);
    const size_t fitting = PANEL_BYTES / (b->n * sizeof(scalar)) / ROW_TILE * ROW_TILE;
    dense_job job = {b, tables[run->isa], s, loop.parts,
                     .panel = smaller(larger(fitting, 2 * (size_t)ROW_TILE), STRETCH)};
    const size_t bytes = size * sizeof(wide) + (size + job.panel * s.count) * sizeof(scalar);
    job.stride = (bytes / CACHE_LINE + 1) * CACHE_LINE;
    if (!(job.scratch = house_scratch(run, loop.parts * job.stride)))
        return;
    house_share(run, loop, sweep_part, &job);
    for (size_t i = 0; s.y && i < size; i++) {
        wide total = 0;
        for (size_t part = 0; part < (size_t)loop.parts; part++)
            total += ((const wide *)(job.scratch + part * job.stride))[i];
        s.y[i] = (scalar)total;
    }
}

typedef struct {
    const tall *b;
    size_t parts;
    scalar *squares; /* one for each part's rows */
} squaring;

static void square_part(const void *context, house_turn turn) {
    const squaring *job = context;
    const tall *b = job->b;
    const size_t first = b->m * turn.part / job->parts, end = b->m * (turn.part + 1) / job->parts;
    (void)BLAS(syrk, herk)(CblasColMajor, CblasLower, CblasNoTrans, b->n, end - first,
                           (real)(b->dense.factor * b->dense.factor),
                           b->dense.values + first * b->dense.leading, b->dense.leading, 0,
                           job->squares + turn.part * b->n * b->n, b->n);
}

scalar *dense_rows_square(house_run *run, const tall *b) {
    const size_t n = b->n;
    const double cycles = (double)b->m * (double)n * (double)n / 8;
    /* The parts' squares together stay well below the size of the matrix. */
    const size_t parts = smaller((size_t)house_loop_of(run, cycles).parts, 1 + b->m / n / 2);
    scalar *squares = house_allocate(run, n * parts, n, sizeof *squares);
    if (!squares)
        return NULL;
    const house_blas host = house_blas_begin();
    house_share(run, (house_loop){(int)parts, 1, cycles}, square_part,
                &(squaring){b, parts, squares});
    house_blas_end(host);
    for (size_t part = 1; part < parts; part++)
        for (size_t j = 0; j < n; j++)
            for (size_t i = j; i < n; i++)
                squares[i + j * n] += squares[i + (j + part * n) * n];
    return squares;
}
