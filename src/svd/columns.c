#include "svd/columns.h"

static bool refuse_entries(house_run *run) {
    return house_fail(run, HOUSE_NOT_FINITE, "the matrix has an entry that is NaN or infinite");
}

/* Doubles between the sums of two parts, so that they share no cache line. */
enum { APART = 16 };

typedef struct {
    double unit;
    double *sums;
} squaring;

static void add_squares(const void *context, int part, const line *l) {
    const squaring *s = context;
    const real *reals = (const real *)l->values;
    const double unit = s->unit;
    double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(8)
    for (size_t i = 0; i < l->length * PARTS; i++)
        sum += (unit * reals[i]) * (unit * reals[i]);
    s->sums[(size_t)part * APART] += sum;
}

static double sum_of_squares(house_run *run, lines *source, double unit) {
    const squaring s = {unit, house_allocate_zeros(run, source->parts, APART, sizeof *s.sums)};
    double sum = 0;
    if (s.sums && lines_visit(run, source, add_squares, &s))
        for (size_t part = 0; part < (size_t)source->parts; part++)
            sum += s.sums[part * APART];
    house_release(run, s.sums);
    return sum;
}

/* One pass, or two where the squares leave the range. */
static bool measure_whole(house_run *run, lines *source, columns *c) {
    double sum = sum_of_squares(run, source, 1);
    const double unit = isinf(sum) ? 0x1p-600 : sum < 0x1p-800 ? 0x1p600 : 1;
    if (unit != 1)
        sum = sum_of_squares(run, source, unit);
    if (!isfinite(sum))
        return refuse_entries(run);
    c->gain = gain_for(sqrt(sum) / unit);
    c->squares = pow(sqrt(sum) * (c->gain / unit), 2);
    return !run->status;
}

/* Sums over a column's stored entries. */
typedef struct {
    wide sum;
    double size, count;
} moments;

typedef struct {
    const lines *source;
    const column *each;
    moments *sums; /* for each part and column */
} census;

static void add_entries(const void *context, int part, const line *l) {
    const census *c = context;
    const bool by_rows = c->source->by_rows;
    const double share = 0.5 / (double)c->source->a.rows; /* so that no sum overflows */
    moments *sums = c->sums + part * c->source->a.columns;
    for (size_t e = 0; e < l->length; e++) {
        moments *m = &sums[by_rows ? index_in(l, e) : l->number];
        const wide x = share * (wide)l->values[e];
        m->sum += x;
        m->size += fabs(creal(x)) + fabs(cimag(x));
    }
}

static void add_deviations(const void *context, int part, const line *l) {
    const census *c = context;
    const bool by_rows = c->source->by_rows;
    moments *sums = c->sums + part * c->source->a.columns;
    for (size_t e = 0; e < l->length; e++) {
        const size_t j = by_rows ? index_in(l, e) : l->number;
        const wide deviation = standardised(&c->each[j], l->values[e]);
        sums[j].sum += deviation;
        sums[j].size += wide_square(deviation);
        sums[j].count++;
    }
}

/* Leaves the totals in the first part's sums. */
static bool take_census(house_run *run, lines *source, line_visitor *visit, const census *c) {
    const size_t n = source->a.columns;
    memset(c->sums, 0, source->parts * n * sizeof *c->sums);
    lines_visit(run, source, visit, c);
    for (size_t i = n; i < source->parts * n; i++) {
        c->sums[i % n].sum += c->sums[i].sum;
        c->sums[i % n].size += c->sums[i].size;
        c->sums[i % n].count += c->sums[i].count;
    }
    return !run->status;
}

/* From the deviations about a rough mean, in units of 1 / weight. Returns the root mean square of
 * the column as the flags leave it. */
static double settle(column *c, moments m, double rows, uint64_t flags) {
    /* Subtracting the mean after a product then costs at most two bits. A sparse column that is
     * further out has fewer than one zero in 17, so storing those costs little. */
    const double bearable_offset = 4;
    const wide zero = standardised(c, 0), shift = (m.sum + (rows - m.count) * zero) / rows;
    const double square = (m.size + (rows - m.count) * wide_square(zero)) / rows;
    const double variance = square - wide_square(shift);
    const double deviation = variance > 4 * DBL_EPSILON * square ? sqrt(variance) / c->weight : 0;
    c->correction = shift / c->weight;
    c->scale = flags & HOUSE_SCALE && deviation > 0 ? deviation : 1;
    const double distance = fabs(c->mean + c->correction);
    if (flags & HOUSE_CENTER) {
        c->offset = distance > bearable_offset * deviation;
        return deviation / c->scale;
    }
    c->mean = c->correction = 0;
    return hypot(deviation, distance) / c->scale;
}

/* The corrected two-pass algorithm, with each column in a unit of its own. */
static bool measure_each(house_run *run, lines *source, uint64_t flags, columns *c) {
    const size_t n = source->a.columns;
    const double rows = (double)source->a.rows;
    c->each = house_allocate(run, n, 1, sizeof *c->each);
    moments *sums = house_allocate(run, n, source->parts, sizeof *sums);
    const census count = {source, c->each, sums};
    if (!sums || !take_census(run, source, add_entries, &count))
        return false;
    for (size_t j = 0; j < n; j++) {
        if (!isfinite(sums[j].size))
            return refuse_entries(run);
        c->each[j] = (column){.mean = 2 * sums[j].sum, .weight = gain_for(sums[j].size)};
    }
    if (!take_census(run, source, add_deviations, &count))
        return false;

    double largest = 0;
    for (size_t j = 0; j < n; j++) {
        if (!isfinite(sums[j].size))
            return house_fail(run, HOUSE_NOT_FINITE, "a column's range overflows: scale it down");
        sums[j].size = settle(&c->each[j], sums[j], rows, flags);
        largest = fmax(largest, sums[j].size);
    }
    c->gain = gain_for(largest * sqrt(rows));
    for (size_t j = 0; j < n; j++) {
        /* A column that comes to nothing must not let its mean's rounding through. */
        c->each[j].weight = sums[j].size > 0 ? c->gain / c->each[j].scale : 0;
        c->squares += rows * pow(sums[j].size * c->gain, 2);
    }
    house_release(run, sums);
    return true;
}

bool columns_measure(house_run *run, lines *source, uint64_t flags, columns *c) {
    *c = (columns){0};
    return flags & (HOUSE_CENTER | HOUSE_SCALE) ? measure_each(run, source, flags, c)
                                                : measure_whole(run, source, c);
}
