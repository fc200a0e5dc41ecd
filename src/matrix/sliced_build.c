/* Converts compressed rows to slices. */
#include "matrix/sliced.h"

enum { SORT_WINDOW = 2048, SORT_KEYS = 256, SHARED_SLOTS = 1024 };

typedef struct {
    csr a;
    real scale;
    const int32_t *order, *position;
    int32_t *indices; /* the next free places */
    scalar *values;
    const slice **shared; /* a recent slice for each hash of values */
} builder;

/* The entries of the row in a position, as a range; positions past the last row are empty. */
static size_t entries_at(const builder *b, size_t position, size_t *end) {
    if (position >= b->a.n)
        return *end = 0;
    const size_t row = b->order ? (size_t)b->order[position] : position;
    *end = b->a.offsets[row + 1];
    return b->a.offsets[row];
}

/* Sets each slice's width to that of its longest row, and returns the total. */
static size_t measure_widths(const builder *b, size_t count, slice *slices) {
    size_t total = 0;
    for (size_t number = 0; number < count; number++) {
        size_t longest = 0;
        for (size_t lane = 0, end; lane < SLICE; lane++) {
            const size_t first = entries_at(b, number * SLICE + lane, &end);
            longest = larger(longest, end - first);
        }
        slices[number].width = (int32_t)longest;
        total += longest;
    }
    return total;
}

/* A stable counting sort within windows, so that neighbours stay near in memory. */
static void sort_by_length(const csr *a, int32_t *order, int32_t *position) {
    for (size_t first = 0; first < a->n; first += SORT_WINDOW) {
        const size_t end = smaller(first + SORT_WINDOW, a->n);
        size_t next[SORT_KEYS + 2] = {first};
        for (size_t row = first; row < end; row++)
            next[smaller(csr_length(a, row), SORT_KEYS) + 1]++;
        for (size_t key = 0; key < SORT_KEYS; key++)
            next[key + 1] += next[key];
        for (size_t row = first; row < end; row++) {
            position[row] = (int32_t)next[smaller(csr_length(a, row), SORT_KEYS)]++;
            order[position[row]] = (int32_t)row;
        }
    }
}

/* Merges the rows by diagonal. Returns the number of diagonals, or more than `most`. */
static size_t fill_diagonals(const builder *b, size_t number, size_t most) {
    size_t next[SLICE], end[SLICE];
    for (size_t lane = 0; lane < SLICE; lane++)
        next[lane] = entries_at(b, number * SLICE + lane, &end[lane]);
    for (size_t width = 0;; width++) {
        int32_t starts[SLICE], start = INT32_MAX;
        for (int lane = 0; lane < SLICE; lane++) {
            starts[lane] = next[lane] < end[lane] ? b->a.columns[next[lane]] - lane : INT32_MAX;
            start = starts[lane] < start ? starts[lane] : start;
        }
        if (start == INT32_MAX || width == most)
            return width + (start != INT32_MAX);
        b->indices[width] = start;
        for (int lane = 0; lane < SLICE; lane++)
            b->values[width * SLICE + lane] =
                starts[lane] == start ? b->scale * csr_value(&b->a, next[lane]++) : 0;
    }
}

static void fill_rows(const builder *b, size_t number, size_t width) {
    for (size_t lane = 0, end; lane < SLICE; lane++) {
        size_t at = lane;
        for (size_t e = entries_at(b, number * SLICE + lane, &end); e < end; e++, at += SLICE) {
            b->indices[at] = b->position ? b->position[b->a.columns[e]] : b->a.columns[e];
            b->values[at] = b->scale * csr_value(&b->a, e);
        }
        for (; at < width * SLICE; at += SLICE) {
            b->indices[at] = (int32_t)(number * SLICE);
            b->values[at] = 0;
        }
    }
}

static void share_values(builder *b, slice *s) {
    const size_t bytes = (size_t)s->width * SLICE * sizeof *s->values;
    uint64_t hash = 0, word;
    for (size_t at = 0; at < bytes; at += sizeof word) {
        memcpy(&word, (const char *)s->values + at, sizeof word);
        hash = (hash << 7 | hash >> 57) + word;
    }
    const slice **slot = &b->shared[scramble(hash) % SHARED_SLOTS];
    if (*slot && (*slot)->width == s->width && memcmp((*slot)->values, s->values, bytes) == 0) {
        s->values = (*slot)->values;
    } else {
        *slot = s;
        b->values += (size_t)s->width * SLICE;
    }
}

static void build_slice(builder *b, size_t number, slice *s) {
    const size_t longest = (size_t)s->width, most = longest + longest / 4;
    const size_t diagonals = b->order ? SIZE_MAX : fill_diagonals(b, number, most);
    const bool diagonal = diagonals <= most;
    if (!diagonal)
        fill_rows(b, number, longest);
    *s = (slice){b->indices, b->values, (int32_t)(diagonal ? diagonals : longest), diagonal};
    b->indices += diagonal ? diagonals : longest * SLICE;
    share_values(b, s);
}

/* Gives each thread the same work, counting a slice's own as that of two more columns. */
static void divide(const slice *slices, size_t count, size_t width, int parts, size_t *first_slice,
                   size_t *first_column) {
    size_t done = 0, number = 0;
    for (int part = 0; part <= parts; part++) {
        while (number < count && (done + 2 * number) * parts < (width + 2 * count) * part)
            done += (size_t)slices[number++].width;
        first_slice[part] = number;
        first_column[part] = done;
    }
}

/* Returns the bytes of indices and values that it wrote. */
static size_t build_part(builder b, size_t first, size_t end, slice *slices) {
    const slice *shared[SHARED_SLOTS] = {0};
    const builder start = b;
    b.shared = shared;
    for (size_t number = first; number < end; number++)
        build_slice(&b, number, &slices[number]);
    return (b.indices - start.indices) * sizeof *b.indices +
           (b.values - start.values) * sizeof *b.values;
}

bool sliced_build(house_run *run, const csr *a, double scale, sliced *out) {
    const size_t count = (a->n + SLICE - 1) / SLICE, entries = a->offsets[a->n];
    const int parts = house_loop_of(run, (double)(entries + a->n)).parts;
    slice *slices = house_allocate(run, count, 1, sizeof *slices);
    size_t *first_slice = house_allocate(run, parts + 1, 2, sizeof *first_slice);
    if (run->status)
        return false;
    builder b = {.a = *a, .scale = (real)scale};
    size_t width = measure_widths(&b, count, slices), *first_column = first_slice + parts + 1;
    if (width * SLICE > entries + entries / 8) {
        int32_t *order = house_allocate(run, a->n, 2, sizeof *order);
        if (!order)
            return false;
        sort_by_length(a, order, order + a->n);
        b.order = order;
        b.position = order + a->n;
        width = measure_widths(&b, count, slices);
    }
    divide(slices, count, width, parts, first_slice, first_column);

    /* Diagonals may take a quarter more room than rows. What stays unused is never touched. */
    b.indices = house_allocate(run, width, SLICE, sizeof *b.indices);
    b.values = house_allocate(run, width + width / 4, SLICE, sizeof *b.values);
    scalar *work =
        house_allocate(run, 2 * (count * SLICE + 2 * (size_t)MARGIN), BLOCK, sizeof *work);
    if (run->status)
        return false;
    size_t bytes = count * sizeof *slices;
#pragma omp parallel for num_threads(run->threads) if (parts > 1) schedule(static) reduction(+ : bytes)
    for (int part = 0; part < parts; part++) {
        builder mine = b;
        mine.indices += first_column[part] * SLICE;
        mine.values += (first_column[part] + first_column[part] / 4) * SLICE;
        bytes += build_part(mine, first_slice[part], first_slice[part + 1], slices);
    }
    *out = (sliced){count, entries, slices, b.order, parts, first_slice, work, bytes};
    return true;
}
