/* Dense operators. Read as column-major, a row-major array is the conjugate of its matrix. */
#include "base/shared.h"
#include "matrix/matrix.h"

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

void dense_take_hermitian_part(house_run *run, matrix *a) {
    enum { TILE = 32 };
    const triangle t = triangle_of(a);
    if (a->source.flags & (HOUSE_LOWER | HOUSE_UPPER))
        return;
    scalar *mean = house_allocate(run, t.n, t.n, sizeof *mean);
    if (!mean)
        return;
    for (size_t first = 0; first < t.n; first += TILE)
        for (size_t j = 0; j < t.n; j++)
            for (size_t i = first; i < smaller(first + TILE, t.n); i++)
                mean[i + j * t.n] =
                    t.values[i + j * t.ld] / 2 + conjugate(t.values[j + i * t.ld]) / 2;
    a->source.values = mean;
    a->source.leading = t.n;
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

/* Tiles keep the mirror images in the cache. Adds to the sizes of the rows, if there are any. */
static void inspect_strip(const matrix *a, size_t strip, comparison *found, double *row_size) {
    const triangle t = triangle_of(a);
    const bool both = !(a->source.flags & (HOUSE_LOWER | HOUSE_UPPER));
    for (size_t top = t.lower ? strip : 0; top < (t.lower ? t.n : strip + 1); top += TILE) {
        for (size_t j = strip; j < smaller(strip + TILE, t.n); j++) {
            size_t i = top;
            double column_size = 0;
            for (const size_t end = stored_rows(&t, j, &i); i < end; i++) {
                const scalar entry = t.values[i + j * t.ld];
                compare_mirrored(found, larger(i, j), smaller(i, j), entry,
                                 both || i == j ? t.values[j + i * t.ld] : conjugate(entry));
                column_size += size_of(entry);
                if (row_size && i != j)
                    row_size[i] += size_of(entry);
            }
            if (row_size)
                row_size[j] += column_size;
        }
    }
}

typedef struct {
    const matrix *a;
    size_t parts;
    comparison *found;
    double *row_sizes; /* n for each part */
} inspection;

static void inspect_part(const void *context, house_turn turn) {
    const inspection *job = context;
    const size_t n = job->a->source.n;
    for (size_t strip = (size_t)turn.part * TILE; strip < n; strip += job->parts * TILE)
        inspect_strip(job->a, strip, &job->found[turn.part], job->row_sizes + turn.part * n);
}

comparison dense_inspect(house_run *run, matrix *a) {
    const size_t n = a->source.n;
    const house_loop loop = house_loop_of(run, 2 * (double)n * (double)n);
    inspection job = {.a = a, .parts = (size_t)loop.parts};
    job.found = house_allocate_zeros(run, job.parts, 1, sizeof *job.found);
    job.row_sizes = house_allocate_zeros(run, job.parts, n, sizeof *job.row_sizes);
    comparison all = {0};
    if (!job.row_sizes)
        return all;
    house_share(run, loop, inspect_part, &job);
    for (size_t part = 0; part < job.parts; part++) {
        if (job.found[part].not_finite || job.found[part].worst.difference > all.worst.difference)
            all = job.found[part];
        for (size_t i = 0; i < n; i++)
            a->row_size[i] += job.row_sizes[part * n + i];
    }
    for (size_t i = 0; i < n; i++)
        a->diagonal[i] = real_part(dense_lower_entry(a, i, i));
    house_release(run, job.found);
    house_release(run, job.row_sizes);
    return all;
}

void dense_compare(const matrix *a, comparison *found) {
    for (size_t strip = 0; strip < a->source.n; strip += TILE)
        inspect_strip(a, strip, found, NULL);
}

bool dense_is_cut_off(const matrix *a, size_t i) {
    const triangle t = triangle_of(a);
    bool across = false, down = false;
    for (size_t j = 0; j < t.n; j++) {
        across |= j != i && t.values[i + j * t.ld] != 0;
        down |= j != i && t.values[j + i * t.ld] != 0;
    }
    if (t.values[i + i * t.ld] == 0 || across == down)
        return false;
    /* The corners of an array that holds only one triangle look the same. */
    for (size_t j = 0; j < t.n; j++)
        for (size_t below = j + 1; below < t.n; below++)
            if (t.values[below + j * t.ld] != 0 && t.values[j + below * t.ld] != 0)
                return true;
    return false;
}

double dense_absolute_form(const matrix *a, const scalar *x) {
    const triangle t = triangle_of(a);
    double total = 0;
    for (size_t j = 0; j < t.n; j++) {
        const scalar *column = t.values + j * t.ld;
        const size_t first = t.lower ? j + 1 : 0, end = t.lower ? t.n : j;
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (size_t i = first; i < end; i++)
            sum += a->scale * size_of(column[i]) * size_of(x[i]);
        total += (2 * sum + fabs(a->diagonal[j]) * size_of(x[j])) * size_of(x[j]);
    }
    return total;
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
        shared_product(run, t.n, t.lower, t.values, t.ld, count, input, y);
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
