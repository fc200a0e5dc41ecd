#include "matrix/csr.h"

#include <inttypes.h>

static int64_t index_at(const house_operator *source, const void *indices, size_t i) {
    return source->storage == HOUSE_STORAGE_CSR32 ? ((const int32_t *)indices)[i]
                                                  : ((const int64_t *)indices)[i];
}

static int64_t base_of(const house_operator *source) {
    return source->flags & HOUSE_ONE_BASED ? 1 : 0;
}

static size_t *read_offsets(house_run *run, const house_operator *source, const char *name) {
    const int64_t base = base_of(source);
    if (!source->offsets || index_at(source, source->offsets, 0) != base) {
        house_fail(run, HOUSE_BAD_CSR, "the CSR offsets of %s must start with %d", name, (int)base);
        return NULL;
    }
    size_t *offsets = house_allocate(run, source->n + 1, 1, sizeof *offsets);
    for (size_t i = 0; offsets && i <= source->n; i++) {
        const int64_t offset = index_at(source, source->offsets, i);
        if (i > 0 && offset < index_at(source, source->offsets, i - 1)) {
            house_fail(run, HOUSE_BAD_CSR, "the CSR offsets of %s decrease at row %zu", name,
                       i - 1 + (size_t)base);
            return NULL;
        }
        offsets[i] = (size_t)(offset - base);
    }
    return offsets;
}

/* Returns whether every row's columns ascend. */
static bool read_columns(house_run *run, const house_operator *source, const char *name, csr *a) {
    const int64_t base = base_of(source), end = base + (int64_t)a->n;
    const size_t entries = a->offsets[a->n];
    if (entries > 0 && !source->columns)
        return house_fail(run, HOUSE_BAD_CSR, "the CSR columns of %s are NULL", name);
    const bool borrow = source->storage == HOUSE_STORAGE_CSR32 && base == 0;
    int32_t *narrow = borrow ? NULL : house_allocate(run, entries, 1, sizeof *narrow);
    bool ascending = true;
    for (size_t i = 0; i < a->n && !run->status; i++) {
        int64_t previous = -1;
        for (size_t e = a->offsets[i]; e < a->offsets[i + 1]; e++) {
            const int64_t column = index_at(source, source->columns, e);
            if (column < base || column >= end)
                return house_fail(run, HOUSE_BAD_CSR,
                                  "row %zu of %s has column %" PRId64 ", outside %d to %" PRId64,
                                  i + (size_t)base, name, column, (int)base, end - 1);
            ascending &= column > previous;
            previous = column;
            if (narrow)
                narrow[e] = (int32_t)(column - base);
        }
    }
    a->columns = borrow ? source->columns : narrow;
    return ascending;
}

/* Which entries count: those with (row - column) * side >= 0. Off the diagonal and with a side,
 * each stands for its mirror image too. `averaged` gives half of every entry to its image. */
typedef struct {
    int side;
    bool conjugated, averaged;
} reading;

typedef struct {
    size_t *offsets;
    int32_t *columns;
    scalar *values;
} buckets;

static void place(const buckets *to, size_t row, size_t column, scalar value) {
    const size_t at = to->offsets[row + 1]++;
    if (to->columns) {
        to->columns[at] = (int32_t)column;
        to->values[at] = value;
    }
}

/* With no columns to fill, this only counts. */
static void distribute(const csr *a, reading how, const buckets *to) {
    for (size_t i = 0; i < a->n; i++) {
        for (size_t e = a->offsets[i]; e < a->offsets[i + 1]; e++) {
            const size_t j = (size_t)a->columns[e];
            const scalar value = how.conjugated ? conjugate(csr_value(a, e)) : csr_value(a, e);
            if (((int64_t)i - (int64_t)j) * how.side < 0)
                continue;
            const scalar share = how.averaged ? value / 2 : value;
            place(to, j, i, share);
            if (how.averaged || (how.side != 0 && i != j))
                place(to, i, j, conjugate(share));
        }
    }
}

static buckets transpose(house_run *run, const csr *a, reading how) {
    buckets t = {house_allocate_zeros(run, a->n + 1, 1, sizeof *t.offsets), NULL, NULL};
    if (!t.offsets)
        return t;
    distribute(a, how, &t);
    size_t entries = 0;
    for (size_t i = 1; i <= a->n; i++) {
        const size_t length = t.offsets[i];
        t.offsets[i] = entries;
        entries += length;
    }
    t.columns = house_allocate(run, entries, 1, sizeof *t.columns);
    t.values = house_allocate(run, entries, 1, sizeof *t.values);
    if (t.values)
        distribute(a, how, &t);
    return t;
}

static void sum_duplicates(size_t n, const buckets *a) {
    size_t kept = 0, e = 0;
    for (size_t i = 0; i < n; i++) {
        for (; e < a->offsets[i + 1]; e++) {
            if (kept > a->offsets[i] && a->columns[kept - 1] == a->columns[e]) {
                a->values[kept - 1] += a->values[e];
            } else {
                a->columns[kept] = a->columns[e];
                a->values[kept++] = a->values[e];
            }
        }
        a->offsets[i + 1] = kept;
    }
}

/* A transpose has its columns in order, so two of them sort a matrix. */
static void canonicalise(house_run *run, reading how, csr *a) {
    const buckets once = transpose(run, a, how);
    if (!once.values)
        return;
    const buckets twice =
        transpose(run, &(csr){a->n, once.offsets, once.columns, once.values}, (reading){0});
    house_release(run, once.offsets);
    house_release(run, once.columns);
    house_release(run, once.values);
    if (!twice.values)
        return;
    sum_duplicates(a->n, &twice);
    *a = (csr){a->n, twice.offsets, twice.columns, twice.values};
}

void csr_take_hermitian_part(house_run *run, csr *a) {
    canonicalise(run, (reading){.averaged = true}, a);
}

bool csr_open(house_run *run, const house_operator *source, const char *name, csr *a) {
    *a = (csr){source->n, read_offsets(run, source, name), NULL, source->values};
    const bool ascending = a->offsets && read_columns(run, source, name, a);
    if (!a->offsets || run->status)
        return false;

    /* Compressed columns of a Hermitian matrix are the compressed rows of its conjugate. */
    const uint64_t flags = source->flags;
    const bool by_columns = flags & HOUSE_COLUMN_MAJOR;
    const int side = flags & HOUSE_LOWER ? 1 : flags & HOUSE_UPPER ? -1 : 0;
    const reading how = {by_columns ? -side : side, IS_COMPLEX && by_columns, false};
    if (!ascending || how.side != 0 || how.conjugated)
        canonicalise(run, how, a);
    return !run->status;
}
