#include "matrix/pencil.h"

typedef struct {
    int32_t *columns;
    scalar *values;
    size_t length;
} sparse_row;

/* Always ends on the diagonal. */
static void read_row(const matrix *m, size_t i, sparse_row *row) {
    const bool identity = m->source.n == 0;
    row->length = identity ? 0 : matrix_lower_row(m, i, row->columns, row->values);
    if (row->length == 0 || (size_t)row->columns[row->length - 1] != i) {
        row->columns[row->length] = (int32_t)i;
        row->values[row->length++] = identity;
    }
}

/* Writes a row of A - shift B from entry `at` on, if there is room yet. Returns where it ends. */
static size_t merge(const sparse_row *a, const sparse_row *b, double shift, size_t at,
                    const lower_triangle *out) {
    for (size_t p = 0, q = 0; p < a->length; at++) {
        const int32_t j = a->columns[p] < b->columns[q] ? a->columns[p] : b->columns[q];
        const wide from_a = a->columns[p] == j ? a->values[p++] : 0;
        const wide from_b = b->columns[q] == j ? b->values[q++] : 0;
        if (out->values) {
            out->columns[at] = j;
            out->values[at] = from_a - shift * from_b;
        }
    }
    return at;
}

static bool assemble(house_run *run, pencil *p, double shift) {
    const size_t n = run->rows;
    scalar *values = house_scratch(run, 2 * n * (sizeof *values + sizeof(int32_t)));
    if (!values)
        return false;
    int32_t *columns = (int32_t *)(values + 2 * n);
    sparse_row a = {columns, values, 0}, b = {columns + n, values + n, 0};
    for (size_t i = 0; i < n; i++) {
        read_row(&p->a, i, &a);
        read_row(&p->b, i, &b);
        p->shifted.offsets[i + 1] = merge(&a, &b, shift, p->shifted.offsets[i], &p->shifted);
    }
    return true;
}

static bool take_matrix(house_run *run, const matrix *given, matrix *stored, bool *tabulated) {
    if (given)
        *stored = *given;
    *tabulated = given && !is_stored(given);
    return !*tabulated || matrix_tabulate(run, given, stored);
}

house_status pencil_open(house_run *run, const house_factorizer *factorizer,
                         const ldl_settings *settings, const matrix *a, const matrix *b,
                         pencil *p) {
    lower_triangle *k = &p->shifted;
    k->n = run->rows;
    k->offsets = house_allocate_zeros(run, k->n + 1, 1, sizeof *k->offsets);
    if (!k->offsets || !take_matrix(run, a, &p->a, &p->tabulated_a) ||
        !take_matrix(run, b, &p->b, &p->tabulated_b) || !assemble(run, p, 0))
        return run->status;
    k->columns = house_allocate(run, k->offsets[k->n], 1, sizeof *k->columns);
    k->values = house_allocate(run, k->offsets[k->n], 1, sizeof *k->values);
    if (!k->values || !assemble(run, p, 0))
        return run->status;

    const house_status status =
        factorizer ? hooked_analyse(run, factorizer, k, &p->hooks, &p->forecast)
                   : ldl_analyse(&(ldl_pattern){k->n, k->offsets, k->columns}, settings, &p->own);
    if (p->own)
        p->forecast = ldl_forecast_of(p->own);
    if (status)
        pencil_close(run, p);
    return status;
}

static inertia inertia_of(house_status status, const ldl_inertia *found) {
    return (inertia){status, found->negative, found->zero > 0 ? found->zero_row + 1 : 0};
}

inertia pencil_factor(house_run *run, pencil *p, double shift, ldl_expectation expectation) {
    ldl_inertia found = {0};
    if (!assemble(run, p, shift))
        return (inertia){.status = run->status};
    house_status status = p->own ? ldl_factor(p->own, p->shifted.values, expectation, &found)
                                 : hooked_factor(&p->hooks, &p->shifted, &found.negative);
    if (status == HOUSE_OK && expectation == LDL_DEFINITE && found.negative > 0)
        status = HOUSE_NOT_DEFINITE;
    return inertia_of(status, &found);
}

inertia pencil_count(house_run *run, pencil *p, double shift) {
    ldl_inertia found = {0};
    if (!assemble(run, p, shift))
        return (inertia){.status = run->status};
    const house_status status = ldl_count(p->own, p->shifted.values, LDL_ANY, &found);
    return inertia_of(status, &found);
}

void pencil_solve(house_run *run, const pencil *p, size_t count, const scalar *b, scalar *x) {
    if (run->status)
        return;
    const house_status status =
        p->own ? ldl_solve(p->own, count, b, x) : hooked_solve(run, &p->hooks, count, b, x);
    if (status)
        house_fail(run, status, "the factorizer failed to solve: %s", house_status_message(status));
}

void pencil_close(house_run *run, pencil *p) {
    ldl_free(p->own);
    hooked_release(run, &p->hooks);
    house_release(run, p->shifted.offsets);
    house_release(run, p->shifted.columns);
    house_release(run, p->shifted.values);
    house_release(run, p->tabulated_a ? (void *)p->a.source.values : NULL);
    house_release(run, p->tabulated_b ? (void *)p->b.source.values : NULL);
    *p = (pencil){0};
}
