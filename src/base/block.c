#include "base/block.h"

/* Rows per kernel call: a block's share then stays in the first-level cache. */
enum { PANEL = 4096 / sizeof(scalar), LINE = 64 / sizeof(scalar) };

extern const block_kernels KERNEL_TABLES(block);

const block_kernels *block_kernels_of(const house_run *run) {
    static const block_kernels *const tables[ISA_COUNT] = KERNEL_ADDRESSES(block);
    return tables[run->isa];
}

/* An operation on V (rows x m) and `count` vectors, for threads to take by ranges of rows. */
typedef struct {
    const house_run *run;
    const block_kernels *kernels;
    house_loop loop;
    size_t m, count;
    const scalar *v, *w, *c;
    size_t ldc;
    real factors[3];
    scalar *out;
    scalar *scratch; /* `stride` scalars for each part */
    size_t stride;
    uint64_t key;
} job;

static job job_of(const house_run *run, size_t m, const scalar *v, size_t count, scalar *out) {
    const double cycles = (double)run->rows * (double)m * (0.5 + 0.125 * (double)count) * PARTS;
    return (job){run, block_kernels_of(run), house_loop_of(run, cycles), m, count, v, .out = out};
}

static bool add_scratch(house_run *run, job *j, size_t stride) {
    j->stride = stride;
    j->scratch = house_scratch(run, j->loop.parts * stride * sizeof *j->scratch);
    return j->scratch != NULL;
}

static size_t first_row_of(const job *j, int part) {
    const size_t rows = j->run->rows;
    return part == j->loop.parts ? rows : rows / j->loop.parts * part / LINE * LINE;
}

/* Updates go through the panels backward, and so begin with what the dots left in the cache. */
static size_t panel_before(size_t first, size_t end, size_t panel) {
    return first + (end - first - 1) / panel * panel;
}

bool block_sum_finite(house_run *run, size_t count, double *values) {
    if (!house_sum(run, count, values))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return house_fail(run, HOUSE_NOT_FINITE,
                              "NaN or infinity came from a callback, a solve or an overflow%s",
                              IS_SINGLE ? "; if the entries span many orders, use double precision"
                                        : "");
    return true;
}

bool block_sum(house_run *run, size_t count, scalar *values) {
    enum { CHUNK = 4096 };
    double wide[CHUNK];
    real *reals = (real *)values;
    for (size_t first = 0; first < count * PARTS && !run->status; first += CHUNK) {
        const size_t size = smaller(CHUNK, count * PARTS - first);
        for (size_t i = 0; i < size; i++)
            wide[i] = reals[first + i];
        block_sum_finite(run, size, wide);
        for (size_t i = 0; i < size; i++)
            reals[first + i] = (real)wide[i];
    }
    return !run->status;
}

static void dots_part(const void *context, house_turn turn) {
    const job *j = context;
    const size_t n = j->run->rows, end = first_row_of(j, turn.part + 1), panel = 2 * (size_t)PANEL;
    scalar *sums = memset(j->scratch + turn.part * j->stride, 0, j->m * j->count * sizeof *sums);
    for (size_t r = first_row_of(j, turn.part); r < end; r += panel)
        j->kernels->dots(smaller(panel, end - r), j->m, j->v + r, n, j->count, j->w + r, n, sums,
                         j->m);
}

void block_local_dots(house_run *run, size_t m, const scalar *v, size_t count, const scalar *w,
                      scalar *c) {
    job j = job_of(run, m, v, count, NULL);
    j.w = w;
    memset(c, 0, m * count * sizeof *c);
    if (!add_scratch(run, &j, m * count + LINE))
        return;
    house_share(run, j.loop, dots_part, &j);
    for (int part = 0; part < j.loop.parts; part++)
        for (size_t i = 0; i < m * count; i++)
            c[i] += j.scratch[part * j.stride + i];
}

bool block_dots(house_run *run, size_t m, const scalar *v, size_t count, const scalar *w,
                scalar *c) {
    block_local_dots(run, m, v, count, w, c);
    return block_sum(run, m * count, c);
}

bool block_column_dots(house_run *run, size_t count, const scalar *x, const scalar *y,
                       double *dots) {
    for (size_t j = 0; j < count; j++) {
        scalar dot;
        block_local_dots(run, 1, x + j * run->rows, 1, y + j * run->rows, &dot);
        dots[j] = real_part(dot);
    }
    return block_sum_finite(run, count, dots);
}

static void update_part(const void *context, house_turn turn) {
    const job *j = context;
    const size_t n = j->run->rows, first = first_row_of(j, turn.part);
    for (size_t end = first_row_of(j, turn.part + 1), r; end > first; end = r) {
        r = panel_before(first, end, PANEL);
        j->kernels->update(end - r, j->m, j->v + r, n, j->count, j->factors[0], j->c, j->ldc,
                           j->out + r, n);
    }
}

void block_update(house_run *run, size_t m, const scalar *v, size_t count, real factor,
                  const scalar *c, size_t ldc, scalar *w) {
    job j = job_of(run, m, v, count, w);
    j.factors[0] = factor;
    j.c = c;
    j.ldc = ldc;
    house_share(run, j.loop, update_part, &j);
}

/* With many outputs V's panel is read many times, and must stay in the second-level cache. */
static size_t rotation_panel(const job *j) {
    return j->count > BLOCK && j->m > 64 ? PANEL / 2 : PANEL;
}

static void rotate_part(const void *context, house_turn turn) {
    const job *j = context;
    const size_t n = j->run->rows, first = first_row_of(j, turn.part),
                 ld = rotation_panel(j) + LINE;
    scalar *product = j->scratch + turn.part * j->stride;
    for (size_t end = first_row_of(j, turn.part + 1), r; end > first; end = r) {
        r = panel_before(first, end, rotation_panel(j));
        for (size_t i = 0; i < j->count; i++)
            memset(product + i * ld, 0, (end - r) * sizeof *product);
        j->kernels->update(end - r, j->m, j->v + r, n, j->count, 1, j->c, j->ldc, product, ld);
        for (size_t i = 0; i < j->count; i++)
            memcpy(j->out + i * n + r, product + i * ld, (end - r) * sizeof *product);
    }
}

void block_rotate(house_run *run, size_t m, const scalar *v, size_t count, const scalar *c,
                  size_t ldc, scalar *w) {
    job j = job_of(run, m, v, count, w);
    j.c = c;
    j.ldc = ldc;
    if (add_scratch(run, &j, (rotation_panel(&j) + LINE) * count))
        house_share(run, j.loop, rotate_part, &j);
}

static void combine_part(const void *context, house_turn turn) {
    const job *j = context;
    const size_t first = first_row_of(j, turn.part), rows = first_row_of(j, turn.part + 1) - first;
    for (size_t i = 0, at = first; i < j->count && rows > 0; i++, at += j->run->rows)
        j->kernels->combine(rows * PARTS, j->factors[0], (const real *)(j->v + at), j->factors[1],
                            (const real *)(j->w + at), j->factors[2], (real *)(j->out + at));
}

void block_combine_three(house_run *run, size_t count, double a, const scalar *x, double b,
                         const scalar *y, double c, scalar *z) {
    job j = job_of(run, 2 * count, x, 1, z);
    j.count = count;
    j.w = y;
    memcpy(j.factors, (real[]){(real)a, (real)b, (real)c}, sizeof j.factors);
    house_share(run, j.loop, combine_part, &j);
}

int block_rescale(house_run *run, const char *what, scalar *x) {
    enum { HEADROOM = 80 }; /* the second sum serves when the first overflows */
    const real *reals = (const real *)x;
    double plain = 0, reduced = 0;
#pragma omp simd reduction(+ : plain, reduced)
    for (size_t i = 0; i < run->rows * PARTS; i++) {
        plain += fabs(reals[i]);
        reduced += fabs(reals[i]) * 0x1p-80;
    }
    double sums[2] = {plain, reduced};
    if (house_sum(run, 2, sums) && !isfinite(sums[1]))
        house_fail(run, HOUSE_NOT_FINITE, "%s holds NaN or infinity", what);
    if (run->status || sums[0] == 0)
        return 0;
    const int exponent = isfinite(sums[0]) ? ilogb(sums[0]) : ilogb(sums[1]) + HEADROOM;
    /* The factor itself may be out of range, but its square root is not. */
    const int half = exponent < -100 || exponent > 100 ? exponent / 2 : 0;
    if (half)
        block_scale(run, 1, ldexp(1.0, -half), x);
    block_scale(run, 1, ldexp(1.0, half - exponent), x);
    return exponent;
}

static void random_part(const void *context, house_turn turn) {
    const job *j = context;
    const size_t end = first_row_of(j, turn.part + 1) * PARTS, offset = j->run->first_row * PARTS;
    for (size_t i = first_row_of(j, turn.part) * PARTS; i < end; i++)
        ((real *)j->out)[i] = uniform(j->key, offset + i);
}

void block_random(house_run *run, uint64_t key, scalar *x) {
    job j = job_of(run, 8, NULL, 1, x);
    j.key = key;
    house_share(run, j.loop, random_part, &j);
}
