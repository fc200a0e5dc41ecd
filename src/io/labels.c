#include "labels.h"

#include <stdio.h>
#include <stdlib.h>

static size_t hash(io_label label) {
    const uint64_t golden = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t sum = (uint64_t)label.number * golden;
    for (const char *at = label.name.start; at != label.name.end; at++)
        sum = (sum ^ sum >> 29 ^ (unsigned char)*at) * golden;
    return (size_t)((sum ^ sum >> 32) * golden >> 32);
}

static bool same(io_label a, io_label b) {
    if (!a.name.start || !b.name.start)
        return a.name.start == b.name.start && a.number == b.number;
    return length_of(a.name) == length_of(b.name) &&
           !memcmp(a.name.start, b.name.start, length_of(a.name));
}

/* The label's slot, or the empty one where it belongs. */
static int32_t *slot_of(const io_labels *labels, io_label label) {
    for (size_t s = hash(label);; s++) {
        int32_t *slot = &labels->slots[s & (labels->slot_count - 1)];
        if (!*slot || same(labels->items[*slot - 1], label))
            return slot;
    }
}

static void index_all(io_labels *labels) {
    for (size_t i = 0; i < labels->count; i++)
        *slot_of(labels, labels->items[i]) = (int32_t)i + 1;
}

/* The table stays at most half full. */
static bool grow(io_labels *labels) {
    const size_t capacity = labels->count ? 2 * labels->count : 4;
    if (capacity > INT32_MAX)
        return false;
    io_label *items = house_io_resize(labels->items, capacity * sizeof *items);
    if (!items)
        return false;
    labels->items = items;
    int32_t *slots = house_io_zeros(2 * capacity, sizeof *slots);
    if (!slots)
        return false;
    free(labels->slots);
    labels->slots = slots;
    labels->slot_count = 2 * capacity;
    index_all(labels);
    return true;
}

int32_t house_io_find_label(const io_labels *labels, io_label label) {
    return labels->count ? *slot_of(labels, label) - 1 : -1;
}

int32_t house_io_add_label(io_labels *labels, io_label label) {
    if (2 * labels->count == labels->slot_count && !grow(labels))
        return -1;
    int32_t *slot = slot_of(labels, label);
    if (!*slot) {
        labels->items[labels->count++] = label;
        *slot = (int32_t)labels->count;
    }
    return *slot - 1;
}

static bool copy_names(size_t bytes, io_labels *labels) {
    char *end = labels->names = malloc(bytes);
    for (size_t i = 0; end && i < labels->count; i++) {
        io_span *name = &labels->items[i].name;
        if (!name->start)
            continue;
        memcpy(end, name->start, length_of(*name));
        *name = (io_span){end, end + length_of(*name)};
        end += length_of(*name);
    }
    return end != NULL;
}

static int by_number(const void *a, const void *b) {
    const int64_t x = ((const io_label *)a)->number, y = ((const io_label *)b)->number;
    return (x > y) - (x < y);
}

int32_t *house_io_settle_labels(io_labels *labels) {
    size_t bytes = 0;
    for (size_t i = 0; i < labels->count; i++)
        bytes += length_of(labels->items[i].name);
    if (bytes && !copy_names(bytes, labels))
        return NULL;
    int32_t *rows = house_io_zeros(labels->count, sizeof *rows);
    if (!rows || !labels->count)
        return rows;
    io_labels old = *labels;
    old.items = house_io_zeros(labels->count, sizeof *old.items);
    if (!old.items) {
        free(rows);
        return NULL;
    }
    memcpy(old.items, labels->items, labels->count * sizeof *old.items);
    if (!bytes)
        qsort(labels->items, labels->count, sizeof *labels->items, by_number);
    for (size_t i = 0; i < labels->count; i++)
        rows[house_io_find_label(&old, labels->items[i])] = (int32_t)i;
    for (size_t s = 0; s < labels->slot_count; s++)
        labels->slots[s] = labels->slots[s] ? rows[labels->slots[s] - 1] + 1 : 0;
    free(old.items);
    return rows;
}

io_span house_io_spell_label(const io_labels *labels, io_label label, char room[32]) {
    if (label.name.start)
        return label.name;
    const long long direction = (label.number % FREEDOMS + FREEDOMS) % FREEDOMS;
    const int length = labels->freedoms ? snprintf(room, 32, "%lld:%lld",
                                                   (label.number - direction) / FREEDOMS, direction)
                                        : snprintf(room, 32, "%lld", (long long)label.number);
    return (io_span){room, room + length};
}

void house_io_free_labels(io_labels *labels) {
    free(labels->items);
    free(labels->slots);
    free(labels->names);
}
