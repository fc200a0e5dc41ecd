/* The sizes of a sparse matrix's rows, and whether its triangles agree. */
#include "base/block.h"
#include "matrix/csr.h"

/* Taken row by row, the lower entries meet their mirror images in each row's own order. */
static void compare_triangles(csr a, size_t *next, comparison *found) {
    for (size_t i = 0; i < a.n; i++) {
        size_t e = a.offsets[i];
        for (const size_t row_end = a.offsets[i + 1]; e < row_end && (size_t)a.columns[e] <= i;
             e++) {
            const size_t j = (size_t)a.columns[e], end = a.offsets[j + 1];
            size_t mirror = j == i ? e : next[j];
            for (; mirror < end && (size_t)a.columns[mirror] < i; mirror++)
                compare_mirrored(found, j, (size_t)a.columns[mirror], csr_value(&a, mirror), 0);
            const bool present = mirror < end && (size_t)a.columns[mirror] == i;
            compare_mirrored(found, i, j, csr_value(&a, e), present ? csr_value(&a, mirror) : 0);
            next[j] = mirror + present;
        }
        next[i] = e;
    }
    for (size_t i = 0; i < a.n; i++)
        for (size_t e = next[i]; e < a.offsets[i + 1]; e++)
            compare_mirrored(found, i, (size_t)a.columns[e], csr_value(&a, e), 0);
}

void csr_compare(house_run *run, const csr *a, comparison *found) {
    size_t *next = house_allocate(run, a->n, 1, sizeof *next);
    if (next)
        compare_triangles(*a, next, found);
    house_release(run, next);
}

typedef struct {
    uint64_t imbalance; /* the hashes of the lower entries, less those of the upper ones */
    bool suspect;
} digest;

typedef struct {
    const csr *a;
    int parts;
    double *row_size, *diagonal;
    digest *digests;
} inspection;

static uint64_t hash_of(size_t row, size_t column, scalar value) {
    const double parts[2] = {real_part(value) + 0.0, imaginary_part(value) + 0.0}; /* no -0 */
    uint64_t bits[2];
    memcpy(bits, parts, sizeof bits);
    const uint64_t place = scramble((uint64_t)row << 32 | column);
    return scramble((IS_COMPLEX ? scramble(place + bits[1]) : place) + bits[0]);
}

static void inspect_part(const void *context, house_turn turn) {
    const inspection *job = context;
    const csr a = *job->a;
    const size_t end = a.n * (turn.part + 1) / job->parts;
    digest mine = {0};
    for (size_t i = a.n * turn.part / job->parts; i < end; i++) {
        double size = 0;
        for (size_t e = a.offsets[i]; e < a.offsets[i + 1]; e++) {
            const size_t j = (size_t)a.columns[e];
            const scalar value = csr_value(&a, e);
            size += size_of(value);
            if (j == i) {
                job->diagonal[i] = real_part(value);
                mine.suspect |= imaginary_part(value) != 0;
            } else if (value != 0) {
                const uint64_t hash =
                    hash_of(larger(i, j), smaller(i, j), j < i ? value : conjugate(value));
                mine.imbalance += j < i ? hash : -hash;
            }
        }
        job->row_size[i] = size;
        mine.suspect |= !isfinite(size);
    }
    job->digests[turn.part] = mine;
}

/* Finding each entry's mirror image jumps about in memory. Most matrices are exactly Hermitian, and
 * hashes show that in one orderly pass. */
comparison csr_inspect(house_run *run, const csr *a, double *row_size, double *diagonal) {
    const house_loop loop = house_loop_of(run, 8 * (double)a->offsets[a->n]);
    digest *digests = house_allocate(run, loop.parts, 1, sizeof *digests), all = {0};
    comparison found = {0};
    if (!digests)
        return found;
    house_share(run, loop, inspect_part, &(inspection){a, loop.parts, row_size, diagonal, digests});
    for (int part = 0; part < loop.parts; part++) {
        all.imbalance += digests[part].imbalance;
        all.suspect |= digests[part].suspect;
    }
    house_release(run, digests);
    if (all.imbalance != 0 || all.suspect)
        csr_compare(run, a, &found);
    return found;
}

bool csr_is_cut_off(const csr *a, size_t i) {
    bool in_row = false, in_column = false, on_diagonal = false, triangles[2] = {false, false};
    for (size_t row = 0; row < a->n; row++) {
        for (size_t e = a->offsets[row]; e < a->offsets[row + 1]; e++) {
            const size_t column = (size_t)a->columns[e];
            if (csr_value(a, e) == 0)
                continue;
            on_diagonal |= row == i && column == i;
            in_row |= row == i && column != i;
            in_column |= row != i && column == i;
            triangles[row < column] |= row != column;
        }
    }
    /* The corners of a matrix that holds only one triangle look the same. */
    return on_diagonal && in_row != in_column && triangles[0] && triangles[1];
}
