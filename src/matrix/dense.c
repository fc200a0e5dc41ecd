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
    const bool by_rows = !(s->flags & HOUSE_COLUMN_MAJOR);
    const bool lower = !(s->flags & (by_rows ? HOUSE_LOWER : HOUSE_UPPER));
    return (triangle){s->values, s->n, s->leading ? s->leading : s->n, lower,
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

void dense_expand(const matrix *a, scalar *array) {
    const triangle t = triangle_of(a);
    for (size_t j = 0; j < t.n; j++) {
        for (size_t i = j; i < t.n; i++) {
            const scalar entry = (real)a->scale * entry_of(&t, i, j);
            array[i + j * t.n] = t.conjugated ? conjugate(entry) : entry;
        }
    }
}

enum { TILE = 64 };

/* The stored entries of column j from row `first` on, within one tile: where they begin and end. */
static size_t stored_rows(const triangle *t, size_t j, size_t *first) {
    const size_t end = smaller(*first + TILE, t->lower ? t->n : j + 1);
    *first = larger(*first, t->lower ? j : 0);
    return end;
}

/* Tiles keep the mirror images in the cache. A value that is not finite makes `worst` infinite. */
static void check_strip(const triangle *t, bool both, size_t strip, asymmetry *found) {
    for (size_t top = t->lower ? strip : 0; top < (t->lower ? t->n : strip + 1); top += TILE) {
        for (size_t j = strip; j < smaller(strip + TILE, t->n); j++) {
            size_t i = top;
            for (const size_t end = stored_rows(t, j, &i); i < end; i++) {
                const scalar entry = t->values[i + j * t->ld];
                compare_mirrored(found, larger(i, j), smaller(i, j), entry,
                                 both || i == j ? t->values[j + i * t->ld] : conjugate(entry));
            }
        }
    }
}

int dense_check(house_run *run, const matrix *a) {
    const triangle t = triangle_of(a);
    const bool both = !(a->source.flags & (HOUSE_LOWER | HOUSE_UPPER));
    const int parts = house_loop_of(run, (double)t.n * (double)t.n).parts;
    asymmetry *found = house_allocate(run, parts, 1, sizeof *found);
    if (!found)
        return 0;
#pragma omp parallel for num_threads(run->threads) if (parts > 1) schedule(static)
    for (int part = 0; part < parts; part++) {
        asymmetry mine = {0};
        for (size_t strip = (size_t)part * TILE; strip < t.n; strip += (size_t)parts * TILE)
            check_strip(&t, both, strip, &mine);
        found[part] = mine;
    }
    return judge_symmetry(run, parts, found, a->name, 0);
}

enum { STRIP = 4 };

/* Adds what STRIP columns and their mirror images give. Each entry is read once. */
static void apply_strip(const block_kernels *kernels, const triangle *t, size_t first, size_t count,
                        const scalar *x, scalar *y) {
    const size_t n = t->n, width = smaller(STRIP, n - first);
    for (size_t j = first; j < first + width; j++) {
        for (size_t i = first; i < first + width; i++) {
            const scalar entry = entry_of(t, i, j);
            for (size_t c = 0; c < count; c++)
                y[i + c * n] += entry * x[j + c * n];
        }
    }

    const size_t row = t->lower ? first + width : 0, rows = t->lower ? n - row : first;
    kernels->mirror(rows, width, t->values + row + first * t->ld, t->ld, count, row, first, x, y,
                    n);
}

/* Each part sums its strips into a block of its own. */
typedef struct {
    const block_kernels *kernels;
    triangle t;
    size_t parts, count;
    const scalar *x;
    scalar *partial;
} thin_product;

static void apply_part(const void *context, house_turn turn) {
    const thin_product *p = context;
    const size_t size = p->t.n * p->count;
    scalar *sums = memset(p->partial + turn.part * size, 0, size * sizeof *sums);
    for (size_t first = (size_t)turn.part * STRIP; first < p->t.n; first += p->parts * STRIP)
        apply_strip(p->kernels, &p->t, first, p->count, p->x, sums);
}

static void conjugate_all(size_t size, scalar *x) {
    for (size_t i = 0; i < size; i++)
        x[i] = conjugate(x[i]);
}

void dense_apply(house_run *run, const matrix *a, size_t count, const scalar *x, scalar *y) {
    const triangle t = triangle_of(a);
    const size_t size = t.n * count;
    const bool wide = count > 4 * (size_t)BLOCK && t.ld <= INT_MAX;
    const house_loop loop = house_loop_of(run, (double)t.n * (double)t.n / 2);
    const size_t parts = wide ? 0 : (size_t)loop.parts;
    scalar *input = house_scratch(run, (1 + parts) * size * sizeof *input);
    if (!input)
        return;
    /* Half of the scale goes in and half comes out, so that neither side leaves the range. */
    block_combine(run, count, sqrt(a->scale), x, 0, input);
    if (t.conjugated)
        conjugate_all(size, input);
    if (wide) {
        const int threads = house_suit_blas_threads(run, t.n);
        const scalar one = 1, zero = 0;
        (void)BLAS(symm, hemm)(CblasColMajor, CblasLeft, t.lower ? CblasLower : CblasUpper, t.n,
                               count, BLAS_SCALAR(one), t.values, t.ld, input, t.n,
                               BLAS_SCALAR(zero), y, t.n);
        house_set_blas_threads(threads);
    } else {
        house_share(run, loop, apply_part,
                    &(thin_product){block_kernels_of(run), t, parts, count, input, input + size});
        for (size_t part = 0; part < parts; part++)
            block_combine(run, count, 1, input + (1 + part) * size, part > 0, y);
    }
    block_scale(run, count, sqrt(a->scale), y);
    if (t.conjugated)
        conjugate_all(size, y);
}
