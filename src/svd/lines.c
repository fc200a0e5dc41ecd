#include "svd/lines.h"

#include <inttypes.h>
#include <stdlib.h>

/* An offset or an index, counted from 0. One below the base becomes very large. */
static uint64_t read_index(const house_rectangle *a, const void *array, size_t i) {
    const int64_t given = a->storage == HOUSE_STORAGE_CSR32 ? ((const int32_t *)array)[i]
                                                            : ((const int64_t *)array)[i];
    return (uint64_t)given - ((a->flags & HOUSE_ONE_BASED) != 0);
}

static size_t offset_of(const lines *source, size_t number) {
    const house_rectangle *a = &source->a;
    return is_compressed(a) ? read_index(a, a->offsets, number) : number * source->length;
}

static bool check_compressed(house_run *run, lines *source) {
    const house_rectangle a = source->a;
    const char *name = source->by_rows ? "row" : "column";
    const size_t base = (a.flags & HOUSE_ONE_BASED) != 0;
    if (!a.offsets || offset_of(source, 0) != 0)
        return house_fail(run, HOUSE_BAD_CSR, "the sparse offsets must start with %zu", base);
    for (size_t i = 0; i < source->count; i++)
        if ((int64_t)offset_of(source, i + 1) < (int64_t)offset_of(source, i))
            return house_fail(run, HOUSE_BAD_CSR, "the sparse offsets decrease at %s %zu", name,
                              i + base);

    bool ascending = true;
    for (size_t i = 0, e = 0; i < source->count; i++) {
        for (size_t end = offset_of(source, i + 1), least = 0; e < end; e++) {
            if (!a.indices)
                return house_fail(run, HOUSE_BAD_CSR, "the sparse indices are NULL");
            const uint64_t index = read_index(&a, a.indices, e);
            if (index >= source->length)
                return house_fail(
                    run, HOUSE_BAD_CSR, "%s %zu has the index %" PRId64 ", outside %zu to %zu",
                    name, i + base, (int64_t)(index + base), base, source->length - 1 + base);
            ascending &= index >= least;
            least = index + 1;
        }
    }
    source->tidy = ascending && a.storage == HOUSE_STORAGE_CSR32 && !base && a.values && a.indices;
    return true;
}

bool lines_open(house_run *run, const house_rectangle *a, lines *source) {
    const bool called = a->storage == HOUSE_STORAGE_CALLBACK;
    const bool by_rows = called ? a->rows < a->columns : !(a->flags & HOUSE_COLUMN_MAJOR);
    *source = (lines){.a = *a,
                      .by_rows = by_rows,
                      .count = by_rows ? a->rows : a->columns,
                      .length = by_rows ? a->columns : a->rows,
                      .tidy = true};
    if (a->leading == 0)
        source->a.leading = source->length;
    if (is_compressed(a) && !check_compressed(run, source))
        return false;
    source->entries = offset_of(source, source->count);

    /* Each part keeps sums of its own for a whole side, which must not outweigh the matrix. */
    const size_t affordable = 2 + source->entries / larger(a->rows, a->columns) / 4;
    const int worthwhile = house_loop_of(run, 4 * (double)source->entries).parts;
    source->parts = called ? 1 : (int)smaller(affordable, (size_t)worthwhile);
    return true;
}

/* Room to put a line together. slots[index] is where that index stands, if it does. */
typedef struct {
    scalar *values;
    int32_t *indices, *slots;
    size_t length;
} draft;

static void add_entry(draft *d, size_t index, scalar value) {
    const size_t slot = (size_t)d->slots[index];
    if (slot < d->length && (size_t)d->indices[slot] == index) {
        d->values[slot] += value;
        return;
    }
    d->slots[index] = (int32_t)d->length;
    d->indices[d->length] = (int32_t)index;
    d->values[d->length++] = value;
}

static int compare_indices(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

static line compressed_line(const lines *source, size_t number, draft d) {
    const house_rectangle *a = &source->a;
    const scalar *values = a->values;
    const size_t first = offset_of(source, number), end = offset_of(source, number + 1);
    if (!d.slots) /* the lines are tidy, and there is nothing to add */
        return (line){number, end - first, (const int32_t *)a->indices + first, values + first};

    for (size_t e = first; e < end; e++)
        add_entry(&d, read_index(a, a->indices, e), values ? values[e] : 1);
    if (source->by_rows) {
        for (size_t i = 0; i < source->full_count; i++)
            add_entry(&d, (size_t)source->full[i], 0);
    } else if (source->full_count > 0 &&
               bsearch(&(int32_t){(int32_t)number}, source->full, source->full_count,
                       sizeof *source->full, compare_indices)) {
        for (size_t i = 0; i < source->length; i++)
            add_entry(&d, i, 0);
    }
    return (line){number, d.length, d.indices, d.values};
}

typedef struct {
    const lines *source;
    line_visitor *visit;
    const void *context;
    scalar *values; /* for each part's draft */
    int32_t *integers;
} tour;

static void visit_part(const void *context, house_turn turn) {
    const tour *t = context;
    const lines *source = t->source;
    const size_t part = (size_t)turn.part, n = source->length;
    draft d = {0};
    if (t->values)
        d = (draft){t->values + part * n, t->integers + 2 * part * n,
                    t->integers + (2 * part + 1) * n, 0};
    const size_t end = source->count * (part + 1) / source->parts;
    for (size_t i = source->count * part / source->parts; i < end; i++) {
        const line l =
            is_compressed(&source->a)
                ? compressed_line(source, i, d)
                : (line){i, n, NULL, (const scalar *)source->a.values + i * source->a.leading};
        t->visit(t->context, turn.part, &l);
    }
}

bool call_product(house_run *run, lines *source, bool adjoint, size_t count, const scalar *x,
                  scalar *y) {
    const house_rectangle *a = &source->a;
    if (run->status)
        return false;
    source->products += count;
    const int code = a->product(a->context, adjoint, count, x, y);
    if (code != 0)
        return house_fail(run, HOUSE_CALLBACK_FAILED, "the matrix's callback returned %d", code);
    for (size_t i = 0; i < count * (adjoint ? a->columns : a->rows); i++)
        if (!is_finite(y[i]))
            return house_fail(run, HOUSE_NOT_FINITE, "the matrix's callback gave NaN or infinity");
    return true;
}

/* A column is a product with an axis, and a row the conjugate of an adjoint one. */
static void visit_products(house_run *run, lines *source, line_visitor *visit,
                           const void *context) {
    scalar *axis = house_allocate_zeros(run, source->count + source->length, 1, sizeof *axis);
    for (size_t i = 0; axis && i < source->count; i++) {
        scalar *values = axis + source->count;
        axis[i] = 1;
        if (!call_product(run, source, source->by_rows, 1, axis, values))
            break;
        axis[i] = 0;
        for (size_t e = 0; source->by_rows && e < source->length; e++)
            values[e] = conjugate(values[e]);
        visit(context, 0, &(line){i, source->length, NULL, values});
    }
    house_release(run, axis);
}

bool lines_visit(house_run *run, lines *source, line_visitor *visit, const void *context) {
    if (source->a.storage == HOUSE_STORAGE_CALLBACK) {
        visit_products(run, source, visit, context);
        return !run->status;
    }
    tour t = {source, visit, context, NULL, NULL};
    if (!source->tidy || source->full_count > 0) {
        t.values = house_allocate(run, source->length, source->parts, sizeof *t.values);
        t.integers = house_allocate_zeros(run, 2 * source->length, source->parts, sizeof(int32_t));
    }
    if (!run->status)
        house_share(run, (house_loop){source->parts, 1, 8 * (double)source->entries}, visit_part,
                    &t);
    house_release(run, t.values);
    house_release(run, t.integers);
    return !run->status;
}
