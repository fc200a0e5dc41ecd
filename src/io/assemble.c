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

static uint64_t sort_key(const io_listing *a, size_t e) {
    return lesser(a->places[e]) * (uint64_t)a->rows + greater(a->places[e]);
}

/* Most files are in order already: the lower triangle, column by column. */
static bool is_sorted(const io_listing *a) {
    for (size_t e = 1; e < a->count; e++)
        if (sort_key(a, e - 1) > sort_key(a, e))
            return false;
    return true;
}

/* Few enough buckets that their ends stay in the cache, whatever the order of the matrix. */
enum { DIGIT_BITS = 8, BUCKETS = 1 << DIGIT_BITS };

static void sort_by_digit(const io_listing *from, int shift, io_listing *to) {
    size_t next[BUCKETS + 1] = {0};
    for (size_t e = 0; e < from->count; e++)
        next[(sort_key(from, e) >> shift) % BUCKETS + 1]++;
    for (size_t i = 0; i < BUCKETS; i++)
        next[i + 1] += next[i];
    for (size_t e = 0; e < from->count; e++) {
        const size_t slot = next[(sort_key(from, e) >> shift) % BUCKETS]++;
        to->places[slot] = from->places[e];
        set_value(to, slot, value_at(from, e));
    }
}

/* A stable radix sort. */
static bool sort_entries(io_listing *a) {
    io_listing spare = *a;
    spare.places = calloc(a->count, sizeof *spare.places);
    spare.values = calloc(a->count, a->parts * sizeof *spare.values);
    const bool allocated = spare.places && spare.values;
    const uint64_t last_key = (uint64_t)a->rows * a->rows - 1;
    for (int shift = 0; allocated && shift < 64 && last_key >> shift; shift += DIGIT_BITS) {
        sort_by_digit(a, shift, &spare);
        const io_listing sorted = spare;
        spare = *a;
        *a = sorted;
    }
    free(spare.places);
    free(spare.values);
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

/* Row i gets its slots left of the diagonal from earlier rows, so its indices ascend. */
static void fill_slots(int32_t *next, io_listing *a, double *values) {
    memcpy(next, a->offsets, a->rows * sizeof *next);
    size_t k = 0;
    for (int32_t i = 0; i < (int32_t)a->rows; i++) {
        int32_t j = i, upper = next[i]++, lower = upper;
        a->indices[upper] = i;
        for (; k < a->place_count && lesser(a->places[k]) == i; k++) {
            const io_place place = a->places[k];
            if (greater(place) != j) {
                j = greater(place);
                upper = next[i]++;
                lower = next[j]++;
                a->indices[upper] = j;
                a->indices[lower] = i;
            }
            const size_t slot = place.row == i ? upper : lower;
            for (size_t part = 0; part < a->parts; part++)
                values[slot * a->parts + part] += a->values[k * a->parts + part];
        }
    }
}

house_status house_io_assemble(io_report *report, io_listing *a) {
    if (!is_sorted(a) && !sort_entries(a))
        return io_no_memory(report);
    a->offsets = calloc(a->rows + 1, sizeof *a->offsets);
    if (!a->offsets)
        return io_no_memory(report);
    const size_t slots = count_slots(a);
    if (slots > MOST_ENTRIES)
        return IO_FAIL(report, HOUSE_TOO_LARGE, 0,
                       "too large: both triangles have %zu entries, and the limit is %d", slots,
                       MOST_ENTRIES);
    a->indices = calloc(slots + 1, sizeof *a->indices);
    int32_t *next = a->indices ? calloc(a->rows + 1, sizeof *next) : NULL;
    double *values = next ? calloc(slots + 1, a->parts * sizeof *values) : NULL;
    if (values) {
        fill_slots(next, a, values);
        replace_values(a, values, slots);
    }
    free(next);
    return values ? HOUSE_OK : io_no_memory(report);
}

void house_io_drop_zeros(io_listing *a) {
    size_t kept = 0, position = 0;
    for (size_t i = 1; i <= a->rows; i++) {
        for (; position < (size_t)a->offsets[i]; position++) {
            a->indices[kept] = a->indices[position];
            set_value(a, kept, value_at(a, position));
            kept += value_at(a, kept) != 0;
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
    *values = calloc(a->rows * a->columns + 1, a->parts * sizeof(double));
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
    for (size_t j = 0; a->rows && j < a->columns; j++)
        for (size_t i = 0; i < a->rows; i++)
            set_value(&turned, i * a->columns + j, value_at(a, j * a->rows + i));
    replace_values(a, turned.values, a->count);
    a->rows = turned.rows;
    a->columns = turned.columns;
    return HOUSE_OK;
}
