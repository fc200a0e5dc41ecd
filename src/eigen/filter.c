/* The Chebyshev filter. On sparse matrices a product costs far less than orthogonalising it, so
 * Lanczos runs on a polynomial that is within [-1, 1] on the unwanted part of the spectrum and
 * steep on the rest: about as many products, in far fewer steps. */
#include "eigen/solver.h"

double filter_at(const filter *f, double value) {
    if (f->degree == 1)
        return value;
    const double x = (value - f->center) / f->radius;
    return copysign(cosh((double)f->degree * acosh(fmax(fabs(x), 1.0))), x);
}

/* A damped theta stands for no one eigenvalue; any map that keeps the order will do. */
double filter_inverse(const filter *f, double theta) {
    if (f->degree == 1)
        return theta;
    const double x = fabs(theta) > 1 ? cosh(acosh(fabs(theta)) / (double)f->degree) : theta;
    return f->center + f->radius * copysign(x, theta);
}

/* T_1 = t T_0 and T_(d+1) = 2 t T_d - T_(d-1). The degree is odd, so the last term lands in y. */
static void apply_by_degrees(solver *s, size_t count, const scalar *x, scalar *y) {
    const filter *f = &s->filter;
    scalar *product = temporary(s, FOR_FILTER), *const terms[2] = {temporary(s, FOR_TERM), y};
    block_copy(s->run, count, x, terms[0]);
    for (size_t d = 0; d < f->degree && !s->run->status; d++) {
        const double gain = (d ? 2 : 1) / f->radius;
        scalar *next = terms[1 - d % 2];
        apply_transform(s, count, terms[d % 2], product);
        block_combine_three(s->run, count, gain, product, -gain * f->center, terms[d % 2],
                            d ? -1 : 0, next);
        if (f->deflate_each)
            deflate(s, count, next, NULL);
    }
}

void apply_operator(solver *s, size_t count, const scalar *x, scalar *y) {
    const filter *f = &s->filter;
    if (!is_filtered(s)) {
        apply_transform(s, count, x, y);
    } else if (s->transform == PLAIN && is_sparse(&s->a) && !f->deflate_each) {
        sliced_chebyshev(s->run, &s->a.slices, f->center, f->radius, f->degree, count, x, y);
        s->a.products += f->degree * count;
        s->work += s->a.cost * (double)(f->degree * count * s->n);
    } else {
        apply_by_degrees(s, count, x, y);
    }
}

/* What the rest of a Lanczos step costs, in products. */
static double step_overhead(const solver *s) {
    const size_t limit = basis_limit(s);
    const double projected = projected_cost(limit) / (double)(limit * s->run->total_rows);
    return (orthogonalising_cost(s, (limit + s->k) / 2) + 3 * projected) / transform_cost(s);
}

double useful_degree(const solver *s) {
    const double within_budget = (double)s->options->max_products / (double)(4 * basis_limit(s));
    return fmin(8 * step_overhead(s), within_budget);
}

/* The polynomial grows as cosh(degree * rate) at a key beyond the cut-off. */
static double rate_at(double key, double cut, double radius) {
    return acosh(1 + (cut - key) / radius);
}

static filter damping(const solver *s, double cut) {
    const double from = s->which == HOUSE_LARGEST ? s->low : fmax(s->low, cut);
    const double to = s->which == HOUSE_SMALLEST ? s->high : fmin(s->high, -cut);
    return (filter){.degree = 1, .center = (from + to) / 2, .radius = (to - from) / 2};
}

filter design_filter(const solver *s, landmarks at, double most_degree) {
    /* With degree * rate = x at the last wanted value, the products needed grow about as
     * sqrt(1 + (x / knee)^2), and each costs 1 + overhead / degree. The least of that is at
     * degree^3 = overhead (knee / rate)^2. While x is small the cut-off can move out for free. */
    const double knee = 3.2, least_exponent = 1.2;
    /* Rounding in the largest theta must not drown the last one, nor may the errors of locked
     * vectors, which are amplified as much. */
    const double tolerance = s->options->tolerance;
    const double growth = fmax(10.0, fmin(tolerance / (16 * EPSILON), 0.1 / tolerance));

    at.cut = fmax(at.cut, at.last + value_tolerance(s, at.last));
    double radius = damping(s, at.cut).radius;
    if (!(radius > 0 && at.cut > at.last))
        return (filter){.degree = 1};
    const double best = cbrt(step_overhead(s) * pow(knee / rate_at(at.last, at.cut, radius), 2));
    const double degree =
        fmin(fmin(most_degree, best + 1), acosh(2 * growth) / rate_at(at.first, at.cut, radius));
    if (degree < 3)
        return (filter){.degree = 1};
    at.cut = fmax(at.cut, at.last + radius * (cosh(least_exponent / degree) - 1));
    filter f = damping(s, at.cut);
    if (!(f.radius > 0))
        return (filter){.degree = 1};
    f.degree = (size_t)((degree - 1) / 2) * 2 + 1;
    f.bar = at.cut - 0.02 * (at.cut - at.last);
    /* Deflating only at the end errs in the second order of the leak. */
    const double amplified = cosh(degree * rate_at(at.first, at.cut, f.radius));
    f.deflate_each = s->locked.leak * s->locked.leak * amplified >
                     0.1 * value_tolerance(s, at.last) * (at.cut - at.last);
    return f;
}
