#include "matrix/pencil.h"

typedef struct {
    int32_t *columns;
    scalar *values;
    size_t length;
} sparse_row;

typedef struct {
    size_t count;
    int64_t *offsets, *columns;
    double *a, *b;
} assembly;

static void read_row(const matrix *m, size_t i, sparse_row *row) {
    row->length = m ? matrix_lower_row(m, i, row->columns, row->values) : 0;
    if (row->length == 0 || (size_t)row->columns[row->length - 1] != i) {
        row->columns[row->length] = (int32_t)i;
        row->values[row->length++] = m ? 0 : 1;
    }
}

/* Element (row, column) of the real block of z. */
static double block_element(scalar z, size_t row, size_t column) {
    return row == column ? real_part(z) : row > column ? imaginary_part(z) : -imaginary_part(z);
}

/* Merges a row of A and one of B, both ending on the diagonal, into one of their real rows. */
static void merge(const sparse_row *a, const sparse_row *b, size_t real_row, assembly *out) {
    for (size_t p = 0, q = 0; p < a->length;) {
        const size_t j = smaller((size_t)a->columns[p], (size_t)b->columns[q]);
        const scalar from_a = (size_t)a->columns[p] == j ? a->values[p++] : 0;
        const scalar from_b = (size_t)b->columns[q] == j ? b->values[q++] : 0;
        for (size_t part = 0; part < PARTS && j * PARTS + part <= real_row; part++, out->count++) {
            if (!out->columns)
                continue;
            out->columns[out->count] = (int64_t)(j * PARTS + part);
            out->a[out->count] = block_element(from_a, real_row % PARTS, part);
            out->b[out->count] = block_element(from_b, real_row % PARTS, part);
        }
    }
    out->offsets[real_row + 1] = (int64_t)out->count;
}

/* With no columns to fill, this only counts. */
static void assemble(const matrix *a, const matrix *b, sparse_row rows[2], assembly *out) {
    out->count = 0;
    for (size_t i = 0; i < a->source.n; i++) {
        read_row(a, i, &rows[0]);
        read_row(b, i, &rows[1]);
        for (size_t part = 0; part < PARTS; part++)
            merge(&rows[0], &rows[1], i * PARTS + part, out);
    }
}

static bool report(house_run *run, house_status status, const char *step) {
    if ((size_t)status > HOUSE_BAD_FILE)
        status = HOUSE_FACTORIZATION_FAILED;
    return status == HOUSE_OK || house_fail(run, status, "the factorizer failed to %s: %s", step,
                                            house_status_message(status));
}

bool pencil_open(house_run *run, const house_factorizer *factorizer, const matrix *a,
                 const matrix *b, pencil *p) {
    const size_t n = run->rows;
    int32_t *row_columns = house_allocate(run, n, 2, sizeof *row_columns);
    scalar *row_values = house_allocate(run, n, 2, sizeof *row_values);
    assembly out = {.offsets = house_allocate_zeros(run, n * PARTS + 1, 1, sizeof *out.offsets)};
    if (!out.offsets)
        return false;
    sparse_row rows[2] = {{row_columns, row_values, 0}, {row_columns + n, row_values + n, 0}};
    assemble(a, b, rows, &out);
    out.columns = house_allocate(run, out.count, 1, sizeof *out.columns);
    double *values = house_allocate(run, out.count, 3, sizeof *values);
    if (!values)
        return false;
    out.a = values + out.count;
    out.b = out.a + out.count;
    assemble(a, b, rows, &out);
    house_release(run, row_columns);
    house_release(run, row_values);

    *p = (pencil){.factorizer = factorizer, .values = values, .a_values = out.a, .b_values = out.b};
    p->shifted =
        house_csr64(HOUSE_DOUBLE, n * PARTS, out.offsets, out.columns, values, HOUSE_LOWER);
    memcpy(values, out.a, out.count * sizeof *values);
    p->open =
        report(run, factorizer->analyse(factorizer->context, &p->shifted, &p->state, &p->flops),
               "analyse");
    return p->open;
}

bool pencil_factor(house_run *run, pencil *p, double shift) {
    if (run->status)
        return false;
    const size_t count = (size_t)(p->a_values - p->values);
    for (size_t e = 0; e < count; e++)
        p->values[e] = p->a_values[e] - shift * p->b_values[e];
    size_t negative_count = 0;
    const int threads = house_suit_blas_threads(run, run->rows);
    const house_status status = p->factorizer->factor(p->state, &p->shifted, &negative_count);
    house_set_blas_threads(threads);
    p->negative_count = negative_count / PARTS;
    /* An eigenvalue whose two real copies differ in sign is zero to working precision. */
    return status != HOUSE_SINGULAR && report(run, status, "factor") && negative_count % PARTS == 0;
}

static void solve_doubles(house_run *run, const pencil *p, size_t count, double *x) {
    const int threads = house_suit_blas_threads(run, run->rows);
    report(run, p->factorizer->solve(p->state, count, x), "solve");
    house_set_blas_threads(threads);
}

void pencil_solve(house_run *run, const pencil *p, size_t count, scalar *x) {
#if IS_SINGLE
    const size_t size = run->rows * count * PARTS;
    real *reals = (real *)x;
    double *wide = house_scratch(run, size * sizeof *wide);
    if (!wide)
        return;
    for (size_t i = 0; i < size; i++)
        wide[i] = reals[i];
    solve_doubles(run, p, count, wide);
    for (size_t i = 0; i < size; i++)
        reals[i] = (real)wide[i];
#else
    if (!run->status)
        solve_doubles(run, p, count, (double *)x);
#endif
}

void pencil_close(house_run *run, pencil *p) {
    if (p->open) {
        p->factorizer->release(p->state);
        house_release(run, (void *)p->shifted.offsets);
        house_release(run, (void *)p->shifted.columns);
        house_release(run, p->values);
    }
    *p = (pencil){0};
}
