#include "matrix/hooked.h"

static house_status known_status(house_status status) {
    return (size_t)status > HOUSE_BAD_FILE ? HOUSE_FACTORIZATION_FAILED : status;
}

/* Ruiz's iteration: divides each row and column by the root of its largest entry, until all of
 * those are near 1. Each sweep halves the orders of magnitude that are left. */
static void equilibrate(const lower_triangle *k, double *scale) {
    enum { MOST_SWEEPS = 12 };
    double *largest = scale + k->n;
    for (size_t i = 0; i < k->n; i++)
        scale[i] = 1;
    bool changed = true;
    for (int sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
        memset(largest, 0, k->n * sizeof *largest);
        for (size_t i = 0; i < k->n; i++) {
            for (size_t e = k->offsets[i]; e < k->offsets[i + 1]; e++) {
                const size_t j = (size_t)k->columns[e];
                const double size = fabs(k->values[e]) * scale[i] * scale[j];
                largest[i] = fmax(largest[i], size);
                largest[j] = fmax(largest[j], size);
            }
        }
        changed = false;
        for (size_t i = 0; i < k->n; i++) {
            const int exponent = isnormal(largest[i]) ? ilogb(largest[i]) / 2 : 0;
            scale[i] = ldexp(scale[i], -exponent);
            changed |= exponent != 0;
        }
    }
}

/* Element (row, column) of the real block of z. */
static double block_element(wide z, size_t row, size_t column) {
    return row == column ? creal(z) : row > column ? cimag(z) : -cimag(z);
}

static void fill_real_form(const lower_triangle *k, const hooked *h) {
    int64_t *offsets = (int64_t *)h->real_form.offsets, *columns = (int64_t *)h->real_form.columns;
    double *values = (double *)h->real_form.values;
    equilibrate(k, h->row_scale);
    for (size_t row = 0, at = 0; row < k->n * PARTS; row++) {
        const size_t i = row / PARTS;
        for (size_t e = k->offsets[i]; e < k->offsets[i + 1]; e++) {
            const size_t j = (size_t)k->columns[e];
            const wide value = k->values[e] * h->row_scale[i] * h->row_scale[j];
            for (size_t part = 0; part < PARTS && j * PARTS + part <= row; part++, at++) {
                columns[at] = (int64_t)(j * PARTS + part);
                values[at] = block_element(value, row % PARTS, part);
            }
        }
        offsets[row + 1] = (int64_t)at;
    }
}

/* A factorizer tells only its operations. A front of order m takes m^3 / 3 of them for m^2 / 2
 * entries, and the rest follows from rates that suit LAPACK and MUMPS. */
ldl_forecast hooked_forecast(double flops, size_t n) {
    const double flops_per_second = 1e10, solved_entries_per_second = 1e8;
    const double entries = fmax(pow(3 * flops, 2.0 / 3) / 2, sqrt(flops * (double)n) / 4);
    return (ldl_forecast){.entries = entries,
                          .flops = flops,
                          .factor_seconds = flops / flops_per_second,
                          .solve_seconds = entries / solved_entries_per_second};
}

house_status hooked_analyse(house_run *run, const house_factorizer *factorizer,
                            const lower_triangle *k, hooked *h, ldl_forecast *forecast) {
    const size_t order = k->n * PARTS, entries = k->offsets[k->n] * PARTS * PARTS;
    const int64_t *offsets = house_allocate_zeros(run, order + 1, 1, sizeof *offsets);
    const int64_t *columns = house_allocate(run, entries, 1, sizeof *columns);
    const double *values = house_allocate(run, entries, 1, sizeof *values);
    h->real_form = house_csr64(HOUSE_DOUBLE, order, offsets, columns, values, HOUSE_LOWER);
    h->row_scale = house_allocate(run, k->n, 2, sizeof *h->row_scale);
    if (run->status)
        return run->status;
    fill_real_form(k, h);
    double flops = 0;
    const house_status status =
        factorizer->analyse(factorizer->context, &h->real_form, &h->state, &flops);
    h->factorizer = status == HOUSE_OK ? factorizer : NULL;
    *forecast = hooked_forecast(flops, order);
    return known_status(status);
}

house_status hooked_factor(hooked *h, const lower_triangle *k, size_t *negative) {
    fill_real_form(k, h);
    size_t count = 0;
    const house_blas host = house_blas_begin();
    const house_status status = h->factorizer->factor(h->state, &h->real_form, &count);
    house_blas_end(host);
    *negative = count / PARTS;
    /* An eigenvalue whose two real copies differ in sign is zero to working precision. */
    return status == HOUSE_OK && count % PARTS != 0 ? HOUSE_SINGULAR : known_status(status);
}

house_status hooked_solve(house_run *run, const hooked *h, size_t count, const scalar *b,
                          scalar *x) {
    const size_t n = run->rows;
    wide *y = house_scratch(run, n * count * sizeof *y);
    if (!y)
        return HOUSE_OUT_OF_MEMORY;
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < n; i++)
            y[i + j * n] = h->row_scale[i] * b[i + j * n];
    const house_blas host = house_blas_begin();
    const house_status status = h->factorizer->solve(h->state, count, (double *)y);
    house_blas_end(host);
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < n; i++)
            x[i + j * n] = (scalar)(h->row_scale[i] * y[i + j * n]);
    return known_status(status);
}

void hooked_release(house_run *run, hooked *h) {
    if (h->factorizer)
        h->factorizer->release(h->state);
    house_release(run, (void *)h->real_form.offsets);
    house_release(run, (void *)h->real_form.columns);
    house_release(run, (void *)h->real_form.values);
    house_release(run, h->row_scale);
    *h = (hooked){0};
}
