#include "base/block.h"

/* Rows per kernel call: a block's share then stays in the first-level cache. */
enum { PANEL = 4096 / sizeof(scalar), LINE = 64 / sizeof(scalar) };

extern const block_kernels KERNEL_TABLES(block);

const block_kernels *block_kernels_of(const house_run *run) {
    static const block_kernels *const tables[ISA_COUNT] = KERNEL_ADDRESSES(block);
    return tables[run->isa];
}

static house_team team_for(const house_run *run, size_t m, size_t count) {
    const double cycles = (double)run->rows * (double)m * (0.5 + 0.125 * (double)count) * PARTS;
    return house_team_begin(run, house_parts(run, cycles), cycles);
}

static size_t first_row_of(const house_run *run, int part, int parts) {
    return part == parts ? run->rows : run->rows / parts * part / LINE * LINE;
}

/* Updates go through the panels backward, and so begin with what the dots left in the cache. */
static size_t panel_before(size_t first, size_t end, size_t panel) {
    return first + (end - first - 1) / panel * panel;
}

static bool sum_finite(house_run *run, size_t count, double *values) {
    if (!house_sum(run, count, values))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return house_fail(run, HOUSE_NOT_FINITE,
                              "NaN or infinity came from a callback, a solve or an overflow");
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
        sum_finite(run, size, wide);
        for (size_t i = 0; i < size; i++)
            reals[first + i] = (real)wide[i];
    }
    return !run->status;
}

void block_local_dots(house_run *run, size_t m, const scalar *v, size_t count, const scalar *w,
                      scalar *c) {
    const block_kernels *kernels = block_kernels_of(run);
    const house_team team = team_for(run, m, count);
    const int parts = team.parts;
    const size_t n = run->rows, stride = m * count + LINE;
    memset(c, 0, m * count * sizeof *c);
    scalar *partial = house_scratch(run, parts * stride * sizeof *partial);
    if (!partial)
        return;
#pragma omp parallel for num_threads(team.threads) schedule(static)
    for (int part = 0; part < parts; part++) {
        scalar *sums = memset(partial + part * stride, 0, m * count * sizeof *sums);
        const size_t end = first_row_of(run, part + 1, parts), panel = 2 * (size_t)PANEL;
        for (size_t r = first_row_of(run, part, parts); r < end; r += panel)
            kernels->dots(smaller(panel, end - r), m, v + r, n, count, w + r, n, sums, m);
    }
    house_team_end(run, team);
    for (int part = 0; part < parts; part++)
        for (size_t i = 0; i < m * count; i++)
            c[i] += partial[part * stride + i];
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
    return sum_finite(run, count, dots);
}

void block_update(house_run *run, size_t m, const scalar *v, size_t count, real factor,
                  const scalar *c, size_t ldc, scalar *w) {
    const block_kernels *kernels = block_kernels_of(run);
    const house_team team = team_for(run, m, count);
    const int parts = team.parts;
    const size_t n = run->rows;
#pragma omp parallel for num_threads(team.threads) schedule(static)
    for (int part = 0; part < parts; part++) {
        const size_t first = first_row_of(run, part, parts);
        for (size_t end = first_row_of(run, part + 1, parts), r; end > first; end = r) {
            r = panel_before(first, end, PANEL);
            kernels->update(end - r, m, v + r, n, count, factor, c, ldc, w + r, n);
        }
    }
    house_team_end(run, team);
}

void block_rotate(house_run *run, size_t m, const scalar *v, size_t count, const scalar *c,
                  size_t ldc, scalar *w) {
    const block_kernels *kernels = block_kernels_of(run);
    const house_team team = team_for(run, m, count);
    const int parts = team.parts;
    /* With many outputs V's panel is read many times, and must stay in the second-level cache. */
    const size_t n = run->rows, panel = count > BLOCK && m > 64 ? PANEL / 2 : PANEL;
    const size_t ld = panel + LINE;
    scalar *panels = house_scratch(run, parts * ld * count * sizeof *panels);
    if (!panels)
        return;
#pragma omp parallel for num_threads(team.threads) schedule(static)
    for (int part = 0; part < parts; part++) {
        scalar *product = panels + part * ld * count;
        const size_t first = first_row_of(run, part, parts);
        for (size_t end = first_row_of(run, part + 1, parts), r; end > first; end = r) {
            r = panel_before(first, end, panel);
            const size_t rows = end - r;
            for (size_t j = 0; j < count; j++)
                memset(product + j * ld, 0, rows * sizeof *product);
            kernels->update(rows, m, v + r, n, count, 1, c, ldc, product, ld);
            for (size_t j = 0; j < count; j++)
                memcpy(w + j * n + r, product + j * ld, rows * sizeof *w);
        }
    }
    house_team_end(run, team);
}

void block_combine_three(house_run *run, size_t count, double a, const scalar *x, double b,
                         const scalar *y, double c, scalar *z) {
    const block_kernels *kernels = block_kernels_of(run);
    const house_team team = team_for(run, 2 * count, 1);
    const int parts = team.parts;
#pragma omp parallel for num_threads(team.threads) schedule(static)
    for (int part = 0; part < parts; part++) {
        const size_t first = first_row_of(run, part, parts);
        const size_t rows = first_row_of(run, part + 1, parts) - first;
        for (size_t j = 0, at = first; j < count && rows > 0; j++, at += run->rows)
            kernels->combine(rows * PARTS, (real)a, (const real *)(x + at), (real)b,
                             (const real *)(y + at), (real)c, (real *)(z + at));
    }
    house_team_end(run, team);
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

void block_random(house_run *run, uint64_t key, scalar *x) {
    real *reals = (real *)x;
    const size_t size = run->rows * PARTS, first = run->first_row * PARTS;
    const house_team team = team_for(run, 8, 1);
#pragma omp parallel for num_threads(team.threads) schedule(static)
    for (size_t i = 0; i < size; i++)
        reals[i] = uniform(key, first + i);
    house_team_end(run, team);
}
