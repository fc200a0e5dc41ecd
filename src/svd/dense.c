/* A dense B. A few rows at a time serve both products while they are in the cache. */
#include "svd/tall.h"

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
enum { PANEL_BYTES = 1 << 16, STRETCH = 512 };

typedef struct {
    const tall *b;
    const block_kernels *kernels;
    sweep s;
    int parts;
    size_t panel;
    char *scratch; /* for each part: the total, a stretch's sum, and a panel's products */
    size_t stride;
} dense_job;

static void sweep_panel(const dense_job *job, size_t first, size_t rows, scalar *t, scalar *sum) {
    const tall *b = job->b;
    const sweep *s = &job->s;
    const scalar *panel = b->dense.values + first * b->dense.leading;
    const real factor = (real)b->dense.factor;
    if (s->x) {
        memset(t, 0, rows * s->count * sizeof *t);
        job->kernels->dots(b->n, rows, panel, b->dense.leading, s->count, s->x, b->n, t, rows);
        for (size_t i = 0; i < rows * s->count; i++)
            t[i] *= factor;
    }
    for (size_t j = 0; s->bx && j < s->count; j++)
        memcpy(s->bx + j * b->m + first, t + j * rows, rows * sizeof *t);
    if (s->y)
        job->kernels->update(b->n, rows, panel, b->dense.leading, s->count, factor,
                             s->u ? s->u + first : t, s->u ? b->m : rows, sum, b->n);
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
    const size_t size = b->n * s.count;
    const house_loop loop = house_loop_of(run, (double)b->m * (double)(b->n + size) * PARTS);
    const size_t fitting = PANEL_BYTES / (b->n * sizeof(scalar)) / BLOCK * BLOCK;
    dense_job job = {b, block_kernels_of(run), s, loop.parts,
                     .panel = smaller(larger(fitting, BLOCK), STRETCH)};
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
