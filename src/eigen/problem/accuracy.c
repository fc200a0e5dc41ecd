/* What the tolerances mean: for a residual, and for a value on its own scale. */
#include "eigen/problem/problem.h"

void note_norm(const problem *p, double rayleigh_quotient) {
    /* Rounding can carry a Ritz value just past the spectrum. */
    p->effort->norm = fmax(p->effort->norm, fabs(rayleigh_quotient) * (1 - sqrt(EPSILON)));
}

double spectral_scale(const problem *p, double value) {
    return p->has_mass ? p->effort->norm / p->mass_norm + fabs(value) : p->effort->norm;
}

double residual_tolerance(const problem *p, double value) {
    return p->options->tolerance * (is_relative(p) ? fabs(value) : spectral_scale(p, value));
}

/* This process's share of |x|^H |M| |x|, or of a bound on it. */
static double absolute_form(const matrix *m, bool exact, const scalar *x) {
    if (exact && is_stored(m))
        return matrix_absolute_form(m, x);
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < m->source.n; i++)
        sum += m->row_size[i] * (pow(real_part(x[i]), 2.0) + pow(imaginary_part(x[i]), 2.0));
    return sum;
}

static double sensitivity_of(const problem *p, bool exact, double value, const scalar *x) {
    double sum = absolute_form(&p->a, exact, x);
    if (p->has_mass && value != 0)
        sum += fabs(value) * absolute_form(&p->b, exact, x);
    house_sum(p->run, 1, &sum);
    return sum + (p->has_mass ? 0 : fabs(value));
}

double sensitivity(const problem *p, double value, const scalar *x) {
    return sensitivity_of(p, true, value, x);
}

double sensitivity_bound(const problem *p, double value, const scalar *x) {
    return sensitivity_of(p, false, value, x);
}

/* |x_i|^2, or 0 if all entries as faint would hold under EPSILON of x's mass and square. */
static double bulk_square(const problem *p, const scalar *x, size_t i, double length) {
    const double square = size_of(x[i]) * size_of(x[i]);
    const double share = square * fmax(mass_of_row(p, i), 1 / (length * length));
    return share * total_rows(p) < EPSILON ? 0 : square;
}

double sensitivity_of_bulk(const problem *p, double value, const scalar *x, double length) {
    double sum = 0;
    for (size_t i = 0; i < p->n; i++)
        sum += bulk_square(p, x, i, length) *
               (p->a.row_size[i] + fabs(value) * (p->has_mass ? p->b.row_size[i] : 1));
    house_sum(p->run, 1, &sum);
    return sum;
}

/* The entries may fix a zero exactly, as an empty row does, but no iteration finds it so. It is
 * held instead to the size of the rows where its vector lives. A row counts for at most n times its
 * diagonal, so that a small row does not borrow the size of its neighbours, and one without a
 * diagonal for some multiple of the least. A callback's row may be a sum of n terms. */
double zero_level(const problem *p, const scalar *x, double length) {
    const double epsilons = 256, leniency = IS_SINGLE ? 4 : 512;
    const double long_sums = fmin(fmax(total_rows(p) / 64, 1.0), leniency);
    const matrix *a = &p->a;
    if (a->largest_row == 0)
        return epsilons * EPSILON * p->least_ratio;
    double sum = 0;
    for (size_t i = 0; i < p->n; i++) {
        const double size = a->row_size[i], least = leniency * p->least_ratio * mass_of_row(p, i);
        double own = size == 0 ? least : long_sums * size;
        if (is_stored(a) && size > 0)
            own = fmin(size, a->diagonal[i] != 0 ? total_rows(p) * fabs(a->diagonal[i]) : least);
        sum += bulk_square(p, x, i, length) * fmin(own, fmax(p->effort->norm, size));
    }
    house_sum(p->run, 1, &sum);
    return epsilons * EPSILON * sum;
}
