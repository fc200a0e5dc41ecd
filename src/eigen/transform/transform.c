#include "eigen/transform/transform.h"

void clear_of_dominant(const transform *t, size_t count, scalar *x) {
    for (int pass = 0; pass < t->projections; pass++)
        deflate(t->locked, count, x);
}

static void apply_unscaled(const transform *t, size_t count, const scalar *x, scalar *y) {
    const problem *p = t->problem;
    if (t->kind == PLAIN) {
        multiply(p, count, x, y);
    } else if (t->kind == MASS_INVERSE) {
        multiply(p, count, x, temporary(p, FOR_PRODUCT));
        solve(t->inverse, count, temporary(p, FOR_PRODUCT), y);
    } else {
        solve(t->inverse, count, weigh(p, count, x), y);
    }
    clear_of_dominant(t, count, y);
}

void apply_unfiltered(const transform *t, size_t count, const scalar *x, scalar *y) {
    apply_unscaled(t, count, x, y);
    block_scale(t->problem->run, count, is_inverted(t) ? t->unit : 1 / t->unit, y);
}

/* T_1 = t T_0 and T_(d+1) = 2 t T_d - T_(d-1). The degree is odd, so the last term lands in y. */
static void apply_by_degrees(const transform *t, size_t count, const scalar *x, scalar *y) {
    const problem *p = t->problem;
    const filter *f = &t->filter;
    scalar *product = temporary(p, FOR_FILTER), *const terms[2] = {temporary(p, FOR_TERM), y};
    block_copy(p->run, count, x, terms[0]);
    for (size_t d = 0; d < f->degree && !p->run->status; d++) {
        const double gain = (d ? 2 : 1) / f->radius;
        scalar *next = terms[1 - d % 2];
        apply_unscaled(t, count, terms[d % 2], product);
        block_combine_three(p->run, count, gain, product, -gain * f->center, terms[d % 2],
                            d ? -1 : 0, next);
        if (f->deflate_each)
            deflate(t->locked, count, next);
    }
}

void apply_transform(const transform *t, size_t count, const scalar *x, scalar *y) {
    const problem *p = t->problem;
    const filter *f = &t->filter;
    if (!is_filtered(t)) {
        apply_unfiltered(t, count, x, y);
    } else if (t->kind == PLAIN && is_sparse(&p->a) && !f->deflate_each) {
        sliced_chebyshev(p->run, &p->a.slices, f->center, f->radius, f->degree, count, x, y);
        p->effort->products += f->degree * count;
        p->effort->work += p->a.cost * (double)(f->degree * count * p->n);
    } else {
        apply_by_degrees(t, count, x, y);
    }
}

static void apply_s(const void *context, size_t count, const scalar *x, scalar *y) {
    apply_transform(context, count, x, y);
}

static void project(const void *context, size_t count, scalar *x) {
    deflate(((const transform *)context)->locked, count, x);
}

recurrence recurrence_on(const transform *t, size_t width, bool deflated) {
    return (recurrence){apply_s, deflated ? project : NULL, t, width, .weighted = true};
}

double value_of(const transform *t, double theta) {
    if (is_inverted(t))
        return t->inverse->shift + t->unit / copysign(fmax(fabs(theta), EPSILON * EPSILON), theta);
    return is_filtered(t) ? filter_inverse(&t->filter, theta) : theta * t->unit;
}

double theta_of(const transform *t, double value) {
    if (is_inverted(t))
        return t->unit / (value - t->inverse->shift);
    return is_filtered(t) ? filter_at(&t->filter, value) : value / t->unit;
}

double residual_against_s(const transform *t, double theta, double residual) {
    if (is_inverted(t))
        return residual * theta * theta / t->unit;
    if (!is_filtered(t))
        return residual / t->unit;
    /* An error along a damped eigenvector weighs at least |theta| - 1 against S, and against A at
     * most its distance from lambda. */
    const double farthest = t->filter.radius + fabs(value_of(t, theta) - t->filter.center);
    return residual * (fabs(theta) - 1) / farthest;
}

double transform_cost(const transform *t) {
    const problem *p = t->problem;
    return t->kind == PLAIN ? p->a.cost
                            : solve_cost(t->inverse) + (is_inverted(t) ? p->b.cost : p->a.cost);
}

/* A solve turns the component u^H B g, which a small mass can hide, into u^H g. */
void draw_in_range(const transform *t, size_t count, scalar *x) {
    const problem *p = t->problem;
    scalar *g = p->has_mass ? temporary(p, FOR_PRODUCT) : x;
    draw_random(p, count, g);
    if (!p->has_mass)
        return;
    scale_by_mass(p, 1, count, g, g);
    deflate_dual(t->locked, count, g, NULL);
    solve(t->inverse, count, g, x);
    block_scale(p->run, count, is_inverted(t) ? t->unit : 1, x);
}

/* Scales x to length 1 in the complement, and returns the length that it had there. */
static double normalise_any(const transform *t, scalar *x) {
    enum { MOST_PASSES = 24 };
    const problem *p = t->problem;
    double square = 0;
    if (!p->run->partition && is_inverted(t) && !is_in_range(p, x))
        return INFINITY;
    int exponent = block_rescale(p->run, "a product or a solution", x), lost = -INT_MAX;
    for (int pass = 0; pass < MOST_PASSES && lost < -2; pass++) {
        deflate(t->locked, 1, x);
        exponent += lost = block_rescale(p->run, "a product or a solution", x);
    }
    if (!block_column_dots(p->run, 1, x, weigh(p, 1, x), &square) || !(square > 0))
        return 0;
    block_scale(p->run, 1, 1 / sqrt(square), x);
    return ldexp(sqrt(square), exponent);
}

glimpse glimpse_dominant(const transform *t, int steps) {
    const problem *p = t->problem;
    scalar *x = temporary(p, FOR_TERM), *y = x + p->n;
    draw_in_range(t, 1, x);
    double theta = normalise_any(t, x);
    for (int step = p->has_mass && is_inverted(t); step < steps && isnormal(theta); step++) {
        apply_unfiltered(t, 1, x, y);
        theta = normalise_any(t, y);
        block_copy(p->run, isnormal(theta) ? 1 : 0, y, x);
    }
    if (isinf(theta))
        return (glimpse){0, 0};
    const double shift = is_inverted(t) ? t->inverse->shift : 0;
    return (glimpse){is_inverted(t) ? t->unit / theta : t->unit * theta, sensitivity(p, shift, x)};
}
