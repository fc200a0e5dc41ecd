/* From a list of entries to CSR or a dense array, in linear time. */
#include "listing.h"

#include <stdlib.h>

static int32_t lesser(io_place p) { return p.row < p.column ? p.row : p.column; }

static int32_t greater(io_place p) { return p.row < p.column ? p.column : p.row; }

static void replace_values(io_listing *a, double *values, size_t count) {
    free(a->values);
    a->values = values;
    a->count = count;
}

/* Entries go by row and then column. Folded, each counts as if it were in the upper triangle. */
typedef struct {
    io_place *places;
    double *values;
    size_t parts;
    uint64_t columns;
    bool folded;
} entry_list;

static inline uint64_t sort_key(const entry_list *list, size_t e) {
    const io_place p = list->places[e];
    return list->folded ? lesser(p) * list->columns + greater(p) : p.row * list->columns + p.column;
}

/* Most files are in order already: the lower triangle, column by column. */
static bool is_sorted(const entry_list *list, size_t count) {
    for (size_t e = 1; e < count; e++)
        if (sort_key(list, e - 1) > sort_key(list, e))
            return false;
    return true;
}

/* Few enough buckets that their ends stay in the cache, whatever the order of the matrix. */
enum { DIGIT_BITS = 8, BUCKETS = 1 << DIGIT_BITS };

/* Moves the entries from `first` up to `end`, and leaves in `ends` where each bucket stops. */
static void sort_by_digit(entry_list from, size_t first, size_t end, int shift, entry_list to,
                          size_t ends[BUCKETS + 1]) {
    memset(ends, 0, (BUCKETS + 1) * sizeof *ends);
    ends[0] = first;
    for (size_t e = first; e < end; e++)
        ends[(sort_key(&from, e) >> shift) % BUCKETS + 1]++;
    for (size_t i = 0; i < BUCKETS; i++)
        ends[i + 1] += ends[i];
    for (size_t e = first; e < end; e++) {
        const size_t slot = ends[(sort_key(&from, e) >> shift) % BUCKETS]++;
        to.places[slot] = from.places[e];
        to.values[slot * from.parts] = from.values[e * from.parts];
        if (from.parts == 2)
            to.values[2 * slot + 1] = from.values[2 * e + 1];
    }
}

/* A stable radix sort. The top digit comes first, so that each of its buckets is then sorted within
 * the cache, by one thread. */
static bool sort_entries(bool folded, io_listing *a) {
    entry_list lists[2] = {{a->places, a->values, a->parts, a->columns, folded}};
    if (is_sorted(lists, a->count))
        return true;
    lists[1] = lists[0];
    lists[1].places = house_io_zeros(a->count, sizeof(io_place));
    lists[1].values = house_io_zeros(a->count, a->parts * sizeof(double));
    const bool allocated = lists[1].places && lists[1].values;
    int top = 0, sorted = 0;
    while (((uint64_t)a->rows * a->columns - 1) >> top >= BUCKETS)
        top++;
    if (allocated) {
        const int passes = (top + DIGIT_BITS - 1) / DIGIT_BITS;
        size_t ends[BUCKETS + 1];
        sort_by_digit(lists[0], 0, a->count, top, lists[1], ends);
#pragma omp parallel for schedule(dynamic) if (house_io_shares(a->count * sizeof(io_place)) > 1)
        for (size_t b = 0; b < BUCKETS; b++) {
            size_t unused[BUCKETS + 1];
            const size_t first = b ? ends[b - 1] : 0;
            for (int pass = 0; first < ends[b] && pass < passes; pass++)
                sort_by_digit(lists[(pass + 1) % 2], first, ends[b], pass * DIGIT_BITS,
                              lists[pass % 2], unused);
        }
        sorted = (passes + 1) % 2;
    }
    a->places = lists[sorted].places;
    a->values = lists[sorted].values;
    free(lists[!sorted].places);
    free(lists[!sorted].values);
    return allocated;
}

/* Sets the offsets, and returns the number of slots. */
static size_t count_slots(io_listing *a) {
    int32_t last_i = -1, last_j = -1;
    for (size_t k = 0; k < a->place_count; k++) {
        const int32_t i = lesser(a->places[k]), j = greater(a->places[k]);
        if (i != j && (i != last_i || j != last_j)) {
            a->offsets[i + 1]++;
            a->offsets[j + 1]++;
        }
        last_i = i;
        last_j = j;
    }
    size_t slots = 0;
    for (size_t i = 1; i <= a->rows; i++) {
        slots += (size_t)a->offsets[i] + 1;
        a->offsets[i] = (int32_t)slots;
    }
    return slots;
}

typedef struct {
    int32_t *next; /* each row's first free slot */
    double *values;
    bool mirroring;
} filling;

static inline void add_value(const io_listing *a, double complex value, size_t slot,
                             double *values) {
    /* An edge that is repeated is still one edge. */
    values[slot * a->parts] = a->listed && a->pattern ? 1 : values[slot * a->parts] + creal(value);
    if (a->parts == 2)
        values[2 * slot + 1] += cimag(value);
}

/* Fills the rows from `first` up to `end`. Row i gets its slots left of the diagonal from earlier
 * rows, so its indices ascend. */
static void fill_rows(const io_listing *a, filling f, int32_t first, int32_t end) {
    enum { AHEAD = 16 }; /* entries, whose slots are fetched meanwhile */
    size_t k = 0;
    while (k < a->place_count && greater(a->places[k]) < first)
        k++;
    for (int32_t i = 0; i < end; i++) {
        const bool own_i = i >= first;
        int32_t j = i, upper = own_i ? f.next[i]++ : 0, lower = 0;
        if (own_i)
            a->indices[upper] = i;
        for (; k < a->place_count && lesser(a->places[k]) == i; k++) {
            const int32_t coming = greater(a->places[k + AHEAD < a->place_count ? k + AHEAD : k]);
            if (coming >= first && coming < end) {
                __builtin_prefetch(&a->indices[f.next[coming]], 1);
                __builtin_prefetch(&f.values[f.next[coming] * a->parts], 1);
            }
            const io_place place = a->places[k];
            const bool fresh = greater(place) != j, is_upper = place.row == i;
            j = greater(place);
            const double complex value = value_at(a, k), mirrored = image(a->symmetry, value);
            if (own_i && fresh)
                a->indices[upper = f.next[i]++] = j;
            if (own_i && (is_upper || f.mirroring))
                add_value(a, is_upper ? value : mirrored, upper, f.values);
            if (j == i || j < first || j >= end)
                continue;
            if (fresh)
                a->indices[lower = f.next[j]++] = i;
            if (!is_upper || f.mirroring)
                add_value(a, is_upper ? mirrored : value, lower, f.values);
        }
    }
}

static void fill_slots(filling f, io_listing *a) {
    const int shares = house_io_shares(a->count * sizeof(io_place));
    f.mirroring = a->symmetry != GENERAL && house_io_is_triangle(a);
    memcpy(f.next, a->offsets, a->rows * sizeof *f.next);
#pragma omp parallel for if (shares > 1)
    for (int share = 0; share < shares; share++)
        fill_rows(a, f, (int32_t)share_start(a->rows, share, shares),
                  (int32_t)share_start(a->rows, share + 1, shares));
    if (f.mirroring)
        mark_mirrored(a);
}

house_status house_io_assemble(io_report *report, io_listing *a) {
    if (!sort_entries(true, a))
        return io_no_memory(report);
    a->offsets = house_io_zeros(a->rows, sizeof *a->offsets);
    if (!a->offsets)
        return io_no_memory(report);
    const size_t slots = count_slots(a);
    if (slots > MOST_ENTRIES)
        return IO_FAIL(report, HOUSE_TOO_LARGE, 0,
                       "too large: both triangles have %zu entries, and the limit is %d", slots,
                       MOST_ENTRIES);
    a->indices = house_io_zeros(slots, sizeof *a->indices);
    int32_t *next = a->indices ? house_io_zeros(a->rows, sizeof *next) : NULL;
    double *values = next ? house_io_zeros(slots, a->parts * sizeof *values) : NULL;
    if (values) {
        fill_slots((filling){next, values, false}, a);
        replace_values(a, values, slots);
    }
    free(next);
    return values ? HOUSE_OK : io_no_memory(report);
}

house_status house_io_compress_rows(io_report *report, io_listing *a) {
    a->offsets = house_io_zeros(a->rows, sizeof *a->offsets);
    a->indices = house_io_zeros(a->count, sizeof *a->indices);
    if (!a->offsets || !a->indices || !sort_entries(false, a))
        return io_no_memory(report);
    size_t slots = 0, e = 0;
    for (size_t i = 0; i < a->rows; a->offsets[++i] = (int32_t)slots)
        for (; e < a->count && (size_t)a->places[e].row == i; e++) {
            const int32_t j = a->places[e].column;
            const bool repeated = slots > (size_t)a->offsets[i] && a->indices[slots - 1] == j;
            slots += !repeated;
            a->indices[slots - 1] = j;
            set_value(a, slots - 1, value_at(a, e) + (repeated ? value_at(a, slots - 1) : 0));
        }
    a->count = slots;
    return HOUSE_OK;
}

void house_io_drop_zeros(io_listing *a) {
    size_t kept = 0, position = 0;
    for (size_t i = 1; i <= a->rows; i++) {
        for (; position < (size_t)a->offsets[i]; position++) {
            const double complex value = value_at(a, position);
            a->indices[kept] = a->indices[position];
            set_value(a, kept, value);
            if (value != 0)
                kept++;
        }
        a->offsets[i] = (int32_t)kept;
    }
    a->count = kept;
}

static house_status allocate_dense(const io_listing *a, io_report *report, double **values) {
    const double bytes = (double)a->rows * (double)a->columns * (double)a->parts * sizeof(double);
    const house_status status = house_io_afford(report, "a dense copy", bytes);
    if (status)
        return status;
    *values = house_io_zeros(a->rows * a->columns, a->parts * sizeof(double));
    return *values ? HOUSE_OK : io_no_memory(report);
}

house_status house_io_scatter(io_report *report, io_listing *a) {
    double *values;
    const house_status status = allocate_dense(a, report, &values);
    if (status)
        return status;
    for (size_t e = 0; e < a->place_count; e++) {
        const size_t slot = a->places[e].column * a->rows + a->places[e].row;
        for (size_t part = 0; part < a->parts; part++)
            values[slot * a->parts + part] += a->values[e * a->parts + part];
    }
    replace_values(a, values, a->rows * a->columns);
    return HOUSE_OK;
}

house_status house_io_transpose(io_report *report, io_listing *a) {
    io_listing turned = {.rows = a->columns, .columns = a->rows, .parts = a->parts};
    const house_status status = allocate_dense(a, report, &turned.values);
    if (status)
        return status;
    for (size_t top = 0; a->columns && top < a->rows; top += ROWS_IN_CACHE)
        for (size_t j = 0; j < a->columns; j++)
            for (size_t i = top; i < top + ROWS_IN_CACHE && i < a->rows; i++)
                set_value(&turned, i * a->columns + j, value_at(a, j * a->rows + i));
    replace_values(a, turned.values, a->count);
    a->rows = turned.rows;
    a->columns = turned.columns;
    return HOUSE_OK;
}
