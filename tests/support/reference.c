#include "problem.h"

#include <lapacke.h>
#include <math.h>

/* Ascending. With job 'V', `a` is overwritten by the eigenvectors. */
static double *lapack_values(char job, block a, const block *b) {
    const size_t n = a.rows;
    double *values = scratch(n, sizeof *values);
    if (n > 0)
        ck_assert_int_eq(
            b ? LAPACKE_zhegvd(LAPACK_COL_MAJOR, 1, job, 'L', n, a.at, n, b->at, n, values)
              : LAPACKE_zheevd(LAPACK_COL_MAJOR, job, 'L', n, a.at, n, values),
            0);
    return values;
}

static double largest_modulus(const double *values, size_t count) {
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, fabs(values[i]));
    return largest;
}

double desire(const problem *p, double value) {
    switch (p->which) {
    case HOUSE_LARGEST:
        return value;
    case HOUSE_MAGNITUDE:
        return fabs(value);
    case HOUSE_NEAREST:
        return -fabs(value - p->options.shift);
    case HOUSE_LEAST_MAGNITUDE:
        return -fabs(value);
    case HOUSE_FARTHEST:
        return fabs(value - p->options.shift);
    default:
        return -value;
    }
}

static size_t *wanted_order(const problem *p, const double *values, size_t count) {
    size_t *order = scratch(count, sizeof *order);
    for (size_t i = 0; i < count; i++) {
        const double key = desire(p, values[i]);
        size_t place = i;
        for (; place > 0 && desire(p, values[order[place - 1]]) < key; place--)
            order[place] = order[place - 1];
        order[place] = i;
    }
    return order;
}

static double *in_wanted_order(const problem *p, const double *values, size_t count) {
    const size_t *order = wanted_order(p, values, count);
    double *sorted = scratch(count, sizeof *sorted);
    for (size_t i = 0; i < count; i++)
        sorted[i] = values[order[i]];
    return sorted;
}

block wanted_vectors(const problem *p) {
    const size_t n = p->a.n;
    const block vectors = to_block(p->a), mass = to_block(p->mass), sorted = zeros(n, n);
    const size_t *order = wanted_order(p, lapack_values('V', vectors, mass.rows ? &mass : NULL), n);
    for (size_t j = 0; j < n; j++)
        memcpy(cell(sorted, 0, j), cell(vectors, 0, order[j]), n * sizeof(wide));
    return sorted;
}

/* The finite eigenvalues of a pencil with singular b, as reciprocals of those of (b, a). */
static double *finite_values(block a, block b, size_t *count) {
    double *values = lapack_values('N', b, &a);
    const double floor = 1e-10 * largest_modulus(values, a.rows);
    *count = 0;
    for (size_t i = 0; i < a.rows; i++)
        if (values[i] > floor)
            values[(*count)++] = 1 / values[i];
    return values;
}

static block restricted(matrix a, block basis) {
    return basis.columns == a.n ? to_block(a) : adjoint_times(basis, times(to_block(a), basis));
}

reference reference_of(const problem *p) {
    const size_t n = p->a.n, rank = p->known_rank;
    reference truth = {.count = n - rank, .mass_norm = 1, .least_mass = 1};
    const double *whole =
        p->a.closed_form ? p->a.closed_form : lapack_values('N', to_block(p->a), NULL);
    truth.norm = largest_modulus(whole, n);
    if (!p->mass.n && (p->a.closed_form || rank == 0)) {
        truth.span = orthonormal_basis(p->known, rank);
        truth.values = in_wanted_order(p, whole, n) + rank;
        return truth;
    }

    const block basis = orthonormal_basis(p->mass.n ? apply(p->mass, p->known) : p->known, n);
    const block complement = columns_of(basis, rank, n - rank), a = restricted(p->a, complement);
    truth.span = columns_of(basis, 0, rank);
    const double *values;
    if (p->mass.n) {
        const double *masses = lapack_values('N', to_block(p->mass), NULL);
        const block b = restricted(p->mass, complement);
        truth.mass_norm = masses[n - 1];
        truth.least_mass = masses[0] > 1e-14 * truth.mass_norm ? masses[0] : 0;
        values = truth.least_mass ? lapack_values('N', a, &b) : finite_values(a, b, &truth.count);
    } else {
        values = lapack_values('N', a, NULL);
    }
    truth.values = in_wanted_order(p, values, truth.count);
    return truth;
}
