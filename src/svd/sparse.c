/* A sparse B. Small means are subtracted as a term of rank one. A column whose mean would drown
 * its spread is nearly full, and is stored with the mean taken out. */
#include "svd/sparse_kernel.h"

extern const sparse_kernels KERNEL_TABLES(svd_sparse);

/* Where the stored lines are B's columns, each part has a cursor of its own into every row. */
typedef struct {
    const tall *b;
    bool across;
    size_t *cursors;
} layout;

static void count_entries(const void *context, int part, const line *l) {
    const layout *to = context;
    if (!to->across)
        to->cursors[l->number] = l->length;
    for (size_t e = 0; to->across && e < l->length; e++)
        to->cursors[part * to->b->m + l->indices[e]]++;
}

static scalar stored_entry(const tall *b, size_t j, scalar entry) {
    const column *each = b->columns.each;
    const scalar x = (scalar)(each && each[j].offset ? standardised(&each[j], entry)
                                                     : weighted(&b->columns, j, entry));
    return b->turned ? conjugate(x) : x;
}

static void place_entries(const void *context, int part, const line *l) {
    const layout *to = context;
    const tall *b = to->b;
    size_t next = to->across ? 0 : to->cursors[l->number];
    for (size_t e = 0; e < l->length; e++) {
        const size_t index = (size_t)l->indices[e];
        const size_t at = to->across ? to->cursors[part * b->m + index]++ : next++;
        b->sparse.indices[at] = (int32_t)(to->across ? l->number : index);
        b->sparse.values[at] = stored_entry(b, b->source.by_rows ? index : l->number, l->values[e]);
    }
}

static void list_offset_columns(house_run *run, tall *b) {
    int32_t *full = house_allocate(run, b->source.a.columns, 1, sizeof *full);
    for (size_t j = 0; full && j < b->source.a.columns; j++)
        if (b->columns.each[j].offset)
            full[b->source.full_count++] = (int32_t)j;
    b->source.full = full;
}

/* The matrix is its stored entries plus ones times this row. */
static scalar remaining_shift(const column *c) {
    return c->offset ? 0 : (scalar)standardised(c, 0);
}

static void add_means(house_run *run, tall *b) {
    sparse_rows *a = &b->sparse;
    const column *each = b->columns.each;
    a->q = house_allocate(run, b->n, 1, sizeof *a->q);
    for (size_t j = 0; a->q && j < b->n; j++)
        a->q[j] = b->turned ? 1 : conjugate(remaining_shift(&each[j]));
    for (size_t i = 0; i < b->m; i++) {
        a->indices[a->offsets[i + 1] - 1] = (int32_t)b->n;
        a->values[a->offsets[i + 1] - 1] = b->turned ? conjugate(remaining_shift(&each[i])) : 1;
    }
}

bool sparse_rows_open(house_run *run, tall *b) {
    sparse_rows *a = &b->sparse;
    const bool across = b->source.by_rows == b->turned;
    const size_t sets = across ? (size_t)b->source.parts : 1;
    if (b->centred)
        list_offset_columns(run, b);
    const layout to = {b, across, house_allocate_zeros(run, b->m, sets, sizeof *to.cursors)};
    a->offsets = house_allocate(run, b->m + 1, 1, sizeof *a->offsets);
    if (!a->offsets || !lines_visit(run, &b->source, count_entries, &to))
        return false;

    size_t entries = a->offsets[0] = 0;
    for (size_t i = 0; i < b->m; i++) {
        for (size_t set = 0; set < sets; set++) {
            const size_t length = to.cursors[set * b->m + i];
            to.cursors[set * b->m + i] = entries;
            entries += length;
        }
        a->offsets[i + 1] = entries += b->centred;
    }
    a->indices = house_allocate(run, entries + LOOK_AHEAD, 1, sizeof *a->indices);
    a->values = house_allocate(run, entries, 1, sizeof *a->values);
    if (!a->values || !lines_visit(run, &b->source, place_entries, &to))
        return false;
    memset(a->indices + entries, 0, LOOK_AHEAD * sizeof *a->indices);
    house_release(run, to.cursors);
    if (b->centred)
        add_means(run, b);

    /* A part clears and sums a slot for every column, which takes as long as a few entries. */
    const size_t worthwhile = (size_t)house_loop_of(run, 8 * (double)entries).parts;
    a->parts = (int)smaller(worthwhile, 2 + entries / b->n / 4);
    a->slots = house_allocate(run, b->n + 1, a->parts, sizeof(slot));
    return !run->status;
}

typedef struct {
    const tall *b;
    const sparse_kernels *kernels;
    sweep s;
} sparse_job;

/* Parts take equal shares of the entries and rows together. */
static size_t first_row_of(const tall *b, int part) {
    const size_t *offsets = b->sparse.offsets;
    const size_t before = (offsets[b->m] + b->m) * part / b->sparse.parts;
    size_t low = 0;
    for (size_t high = b->m; low < high;) {
        const size_t middle = (low + high) / 2;
        if (offsets[middle] + middle < before)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void sweep_part(const void *context, house_turn turn) {
    const sparse_job *job = context;
    const tall *b = job->b;
    const int part = turn.part, parts = b->sparse.parts;
    slot *slots = (slot *)b->sparse.slots + part * (b->n + 1);
    if (turn.phase == 0) {
        job->kernels->spread(b, &job->s, slots);
        job->kernels->rows(b, &job->s, first_row_of(b, part), first_row_of(b, part + 1), slots);
    } else {
        job->kernels->collect(b, &job->s, b->n * part / parts, b->n * (part + 1) / parts);
    }
}

void sparse_rows_sweep(house_run *run, const tall *b, sweep s) {
    static const sparse_kernels *const tables[ISA_COUNT] = KERNEL_ADDRESSES(svd_sparse);
    const double cycles = 8 * (double)(b->sparse.offsets[b->m] + b->m + 4 * b->n) * PARTS;
    house_share(run, (house_loop){b->sparse.parts, s.y ? 2 : 1, cycles}, sweep_part,
                &(sparse_job){b, tables[run->isa], s});
}
