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

/* Most files are in order already: the lower triangle, column by column. */
static bool is_sorted(const io_listing *a) {
    for (size_t e = 1; e < a->count; e++) {
        const io_place p = a->places[e - 1], q = a->places[e];
        if (lesser(p) > lesser(q) || (lesser(p) == lesser(q) && greater(p) > greater(q)))
            return false;
    }
    return true;
}

/* A stable counting sort. It moves the entries, so that later passes read memory in order. */
static bool sort_by(int32_t (*key)(io_place), io_listing *a) {
    int32_t *next = calloc(a->rows + 1, sizeof *next);
    io_place *places = calloc(a->count, sizeof *places);
    double *values = calloc(a->count, a->parts * sizeof *values);
    if (!next || !places || !values) {
        free(next);
        free(places);
        free(values);
        return false;
    }
    for (size_t e = 0; e < a->count; e++)
        next[key(a->places[e]) + 1]++;
    for (size_t i = 0; i < a->rows; i++)
        next[i + 1] += next[i];
    for (size_t e = 0; e < a->count; e++) {
        const size_t to = next[key(a->places[e])]++;
        places[to] = a->places[e];
        for (size_t part = 0; part < a->parts; part++)
            values[to * a->parts + part] = a->values[e * a->parts + part];
    }
    free(next);
    free(a->places);
    a->places = places;
    replace_values(a, values, a->count);
    return true;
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
    if (!is_sorted(a) && !(sort_by(greater, a) && sort_by(lesser, a)))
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
