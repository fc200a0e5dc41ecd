/* Dense operators. Read as column-major, a row-major array is the conjugate of its matrix. */
#include "base/lapack.h"
#include "matrix/matrix.h"
#include "matrix/symmetry.h"

/* One triangle of the array, read as column-major. */
typedef struct {
    const scalar *values;
    size_t n, ld;
    bool lower, conjugated;
} triangle;

static triangle triangle_of(const matrix *a) {
    const house_operator *s = &a->source;
    const bool by_rows = !(s->flags & HOUSE_COLUMN_MAJOR), upper = s->flags & HOUSE_UPPER;
    return (triangle){s->values, s->n, s->leading ? s->leading : s->n, by_rows == upper,
                      IS_COMPLEX && by_rows};
}

static scalar entry_of(const triangle *t, size_t i, size_t j) {
    if (i == j)
        return real_part(t->values[i + j * t->ld]);
    return (i > j) == t->lower ? t->values[i + j * t->ld] : conjugate(t->values[j + i * t->ld]);
}

scalar dense_lower_entry(const matrix *a, size_t i, size_t j) {
    const triangle t = triangle_of(a);
    return t.conjugated ? conjugate(entry_of(&t, i, j)) : entry_of(&t, i, j);
}

int dense_check(house_run *run, const matrix *a) {
    enum { TILE = 32 };
    const triangle t = triangle_of(a);
    const uint64_t flags = a->source.flags & ~(uint64_t)HOUSE_ONE_BASED;
    const bool both = !(flags & (HOUSE_LOWER | HOUSE_UPPER));
    asymmetry found = {0};
    for (size_t strip = 0; strip < t.n; strip += TILE) {
        for (size_t i = t.lower ? strip : 0; i < (t.lower ? t.n : smaller(strip + TILE, t.n));
             i++) {
            const size_t first = t.lower ? strip : larger(strip, i);
            for (size_t j = first; j < smaller(strip + TILE, t.lower ? i + 1 : t.n); j++) {
                const scalar entry = t.values[i + j * t.ld];
                const scalar mirrored = both || i == j ? t.values[j + i * t.ld] : conjugate(entry);
                if (!is_finite(entry))
                    return refuse_entry(run, a->name, flags, j, i);
                if (!is_finite(mirrored))
                    return refuse_entry(run, a->name, flags, i, j);
                if (size_of(entry) > found.largest)
                    found.largest = size_of(entry);
                compare_mirrored(&found, larger(i, j), smaller(i, j), entry, mirrored);
            }
        }
    }
    return judge_symmetry(run, &found, a->name, flags);
}

enum { STRIP = 8, PANEL = 8192 / sizeof(scalar) };

/* Adds what STRIP columns and their mirror images give. Each tile is read from memory once. */
static void apply_strip(const block_kernels *kernels, const triangle *t, size_t first, size_t count,
                        const scalar *x, scalar *y) {
    const size_t n = t->n, width = smaller(STRIP, n - first);
    scalar square[STRIP * STRIP];
    for (size_t j = 0; j < width; j++)
        for (size_t i = 0; i < width; i++)
            square[i + j * STRIP] = entry_of(t, first + i, first + j);
    kernels->update(width, width, square, STRIP, count, 1, x + first, n, y + first, n);

    const size_t end = t->lower ? n : first;
    for (size_t r = t->lower ? first + width : 0; r < end; r += PANEL) {
        const scalar *tile = t->values + r + first * t->ld;
        const size_t rows = smaller(PANEL, end - r);
        kernels->dots(rows, width, tile, t->ld, count, x + r, n, y + first, n);
        kernels->update(rows, width, tile, t->ld, count, 1, x + first, n, y + r, n);
    }
}

static void apply_thin(house_run *run, const triangle *t, int parts, size_t count, const scalar *x,
                       scalar *partial, scalar *y) {
    const size_t size = t->n * count;
#pragma omp parallel for num_threads(parts) if (parts > 1) schedule(static)
    for (int part = 0; part < parts; part++) {
        scalar *sums = memset(partial + part * size, 0, size * sizeof *sums);
        for (size_t first = (size_t)part * STRIP; first < t->n; first += (size_t)parts * STRIP)
            apply_strip(block_kernels_of(run), t, first, count, x, sums);
    }
    for (int part = 0; part < parts; part++)
        block_combine(run, count, 1, partial + part * size, part > 0, y);
}

static void conjugate_all(size_t size, scalar *x) {
    for (size_t i = 0; i < size; i++)
        x[i] = conjugate(x[i]);
}

void dense_apply(house_run *run, const matrix *a, size_t count, const scalar *x, scalar *y) {
    const triangle t = triangle_of(a);
    const size_t size = t.n * count;
    const bool wide = count > 4 * (size_t)BLOCK && t.ld <= INT_MAX;
    const int parts = wide ? 0 : house_parts(run, (double)t.n * (double)t.n / 4);
    scalar *input = house_scratch(run, (1 + parts) * size * sizeof *input);
    if (!input)
        return;
    /* Half of the scale goes in and half comes out, so that neither side leaves the range. */
    block_combine(run, count, sqrt(a->scale), x, 0, input);
    if (t.conjugated)
        conjugate_all(size, input);
    if (wide) {
        const int threads = house_set_blas_threads(run->threads);
        const scalar one = 1, zero = 0;
        (void)BLAS(symm, hemm)(CblasColMajor, CblasLeft, t.lower ? CblasLower : CblasUpper, t.n,
                               count, BLAS_SCALAR(one), t.values, t.ld, input, t.n,
                               BLAS_SCALAR(zero), y, t.n);
        house_set_blas_threads(threads);
    } else {
        apply_thin(run, &t, parts, count, input, input + size, y);
    }
    block_scale(run, count, sqrt(a->scale), y);
    if (t.conjugated)
        conjugate_all(size, y);
}
