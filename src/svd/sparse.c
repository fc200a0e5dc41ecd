/* A sparse B. Small means are subtracted as a term of rank one. A column whose mean would drown
 * its spread is nearly full, and is stored with the mean taken out. */
#include "svd/sparse_kernel.h"

extern const sparse_kernels KERNEL_TABLES(svd_sparse), KERNEL_TABLES(svd_sparse_single);

/* The rows of the user's matrix, or of its adjoint, on their way into `a`. Where the stored lines
 * run across those rows, each part has a cursor of its own into every row. */
typedef struct {
    const tall *b;
    const compressed *a;
    bool adjoint, across;
    size_t *cursors;
} layout;

static void count_entries(const void *context, int part, const line *l) {
    const layout *to = context;
    if (!to->across)
        to->cursors[l->number] = l->length;
    for (size_t e = 0; to->across && e < l->length; e++)
        to->cursors[part * to->a->count + l->indices[e]]++;
}

static void place_entries(const void *context, int part, const line *l) {
    const layout to = *(const layout *)context;
    const columns c = to.b->columns;
    const bool by_rows = to.b->source.by_rows;
    size_t next = to.across ? 0 : to.cursors[l->number];
    for (size_t e = 0; e < l->length; e++) {
        const size_t index = (size_t)l->indices[e], j = by_rows ? index : l->number;
        const size_t at = to.across ? to.cursors[part * to.a->count + index]++ : next++;
        const scalar entry =
            (scalar)(c.each && c.each[j].offset ? standardised(&c.each[j], l->values[e])
                                                : weighted(&c, j, l->values[e]));
        to.a->indices[at] = (int32_t)(to.across ? l->number : index);
        to.a->values[at] = to.adjoint ? conjugate(entry) : entry;
    }
}

/* Among short rows the processor mispredicts where each ends, unless they come in order of length.
 * They are sorted within windows, which keeps whatever locality the user's order has. */
static void order_rows(const compressed *a, size_t sets, const size_t *counts) {
    enum { WINDOW = 2048, LONG = 32 };
    for (size_t first = 0; first < a->count; first += WINDOW) {
        const size_t size = smaller(WINDOW, a->count - first);
        uint8_t keys[WINDOW];
        size_t starts[LONG + 2] = {first};
        for (size_t i = 0; i < size; i++) {
            size_t length = 0;
            for (size_t set = 0; set < sets; set++)
                length += counts[set * a->count + first + i];
            keys[i] = (uint8_t)smaller(length, LONG);
            starts[keys[i] + 1]++;
        }
        for (size_t key = 0; key < LONG; key++)
            starts[key + 1] += starts[key];
        for (size_t i = 0; i < size; i++)
            a->order[starts[keys[i]]++] = (int32_t)(first + i);
    }
}

/* Turns the counts into cursors, and returns the number of entries. */
static size_t place_rows(const compressed *a, size_t sets, size_t *counts) {
    size_t entries = a->offsets[0] = 0;
    for (size_t place = 0; place < a->count; place++) {
        for (size_t set = 0; set < sets; set++) {
            size_t *cursor = &counts[set * a->count + a->order[place]];
            const size_t length = *cursor;
            *cursor = entries;
            entries += length;
        }
        a->offsets[place + 1] = entries;
    }
    return entries;
}

/* Parts take equal shares of the entries and rows together. */
static void divide_rows(const compressed *a, size_t parts) {
    const size_t work = a->offsets[a->count] + a->count;
    for (size_t part = 0, place = 0; part <= parts; part++) {
        while (a->offsets[place] + place < work * part / parts)
            place++;
        a->starts[part] = place;
    }
}

static bool compress(house_run *run, tall *b, bool adjoint, compressed *a) {
    const bool across = b->source.by_rows == adjoint;
    const size_t sets = across ? (size_t)b->source.parts : 1;
    const layout to = {b, a, adjoint, across,
                       house_allocate_zeros(run, a->count, sets, sizeof *to.cursors)};
    a->order = house_allocate(run, a->count, 1, sizeof *a->order);
    a->starts = house_allocate(run, b->sparse.parts + 1, 1, sizeof *a->starts);
    a->offsets = house_allocate(run, a->count + 1, 1, sizeof *a->offsets);
    if (!a->offsets || !lines_visit(run, &b->source, count_entries, &to))
        return false;
    order_rows(a, sets, to.cursors);
    const size_t entries = place_rows(a, sets, to.cursors);
    divide_rows(a, b->sparse.parts);
    a->indices = house_allocate(run, entries + LOOK_AHEAD, 1, sizeof *a->indices);
    a->values = house_allocate(run, entries, 1, sizeof *a->values);
    if (!a->values || !lines_visit(run, &b->source, place_entries, &to))
        return false;
    memset(a->indices + entries, 0, LOOK_AHEAD * sizeof *a->indices);
    house_release(run, to.cursors);
    return true;
}

static void take_out_means(house_run *run, tall *b) {
    const size_t rows = b->source.a.rows, n = b->source.a.columns;
    int32_t *full = house_allocate(run, n, 1, sizeof *full);
    wide *ones = house_allocate(run, rows + n, 1, sizeof *ones);
    if (!ones)
        return;
    wide *shifts = ones + rows;
    for (size_t i = 0; i < rows; i++)
        ones[i] = 1;
    for (size_t j = 0; j < n; j++) {
        const column *c = &b->columns.each[j];
        shifts[j] = c->offset ? 0 : wide_conjugate(standardised(c, 0));
        if (c->offset)
            full[b->source.full_count++] = (int32_t)j;
    }
    b->source.full = full;
    b->sparse.rows.shift = b->turned ? shifts : ones;
    b->sparse.columns.shift = b->turned ? ones : shifts;
}

static double cycles_of(const tall *b) {
    return 8 * (double)(b->source.entries + b->m + 4 * b->n) * PARTS;
}

bool sparse_rows_open(house_run *run, tall *b) {
    /* Up to here a second copy takes less memory than the eigensolver's vectors. */
    enum { THIN_COLUMN = 24 };
    sparse_rows *a = &b->sparse;
    const size_t per_column = (b->source.entries + b->m) / b->n;
    *a = (sparse_rows){.rows.count = b->m,
                       .columns.count = b->n,
                       .paired = per_column < THIN_COLUMN,
                       .parts = (size_t)house_loop_of(run, cycles_of(b)).parts};
    /* A fused part clears and sums a slot for every column, which takes as long as a few entries.
     */
    if (!a->paired)
        a->parts = smaller(a->parts, per_column / 4);
    if (b->centred)
        take_out_means(run, b);
    a->room = house_allocate(run, room_rows(b), BLOCK, sizeof(wide));
    return compress(run, b, b->turned, &a->rows) &&
           (!a->paired || compress(run, b, !b->turned, &a->columns));
}

typedef struct {
    const tall *b;
    sparse_phase *const *phases;
    sweep s;
} sparse_job;

static void sweep_part(const void *context, house_turn turn) {
    const sparse_job *job = context;
    job->phases[turn.phase](job->b, &job->s, (size_t)turn.part);
}

void sparse_rows_sweep(house_run *run, const tall *b, sweep s) {
    static const sparse_kernels *const tables[2][ISA_COUNT] = {KERNEL_ADDRESSES(svd_sparse),
                                                               KERNEL_ADDRESSES(svd_sparse_single)};
    const sparse_kernels *kernels = tables[s.count == 1][run->isa];
    const bool paired = b->sparse.paired;
    const size_t phases = (paired ? PAIRED_PHASES : FUSED_PHASES) - (s.y == NULL);
    house_share(run, (house_loop){(int)b->sparse.parts, phases, cycles_of(b)}, sweep_part,
                &(sparse_job){b, paired ? kernels->paired : kernels->fused, s});
}
