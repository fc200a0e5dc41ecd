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

/* Rounding grows as the root of the degree, and budget and progress are looked at between steps. */
static double degree_limit(const solver *s) {
    const double longest_step = 1e10; /* cycles */
    const double step = transform_cost(s) * (double)(s->width * s->run->total_rows);
    const double within_budget = (double)s->options->max_products / (double)(4 * basis_limit(s));
    return fmin(fmin(within_budget, longest_step / step),
                fmax(pow(s->options->tolerance / (4 * EPSILON), 2), 50.0));
}

bool filter_may_pay(const solver *s) { return step_overhead(s) > 0.4 && degree_limit(s) >= 3; }

/* The log of how much more the first value may be amplified than the last. Rounding in the one must
 * not drown the other, nor may the errors of locked vectors. */
static double spread_limit(const solver *s) {
    const double tolerance = s->options->tolerance;
    return log(fmax(10.0, fmin(tolerance / (30 * EPSILON), 0.1 / tolerance)));
}

/* The polynomial grows as cosh(degree * rate) at a key beyond the cut-off. */
static double rate_at(const filter *f, double key) {
    return acosh(1 + fmax(f->cut - key, 0.0) / f->radius);
}

static filter damping(const solver *s, double cut, double last) {
    const double from = s->which == HOUSE_LARGEST ? s->low : fmax(s->low, cut);
    const double to = s->which == HOUSE_SMALLEST ? s->high : fmin(s->high, -cut);
    return (filter){1, (from + to) / 2, (to - from) / 2, cut, cut - 0.02 * (cut - last), false};
}

static void set_degree(const solver *s, filter *f, double degree, double first, double last) {
    f->degree = (size_t)((degree - 1) / 2) * 2 + 1;
    /* Deflating only at the end errs in the second order of the leak. */
    const double spread = (double)f->degree * (rate_at(f, first) - rate_at(f, last));
    const double error = s->locked.leak * s->locked.leak * exp(spread) / (f->cut - last);
    f->deflate_each = spread > spread_limit(s) || error > 0.1 * value_tolerance(s, last);
}

/* Amplifying further than 1 / EPSILON gains nothing, and the square has to stay in range. */
static double exponent_limit(void) { return -0.75 * log(EPSILON); }

filter design_filter(const solver *s, landmarks at, double most_degree) {
    /* With degree * rate = x at the last wanted value, the products needed grow about as
     * sqrt(1 + (x / knee)^2), and each costs 1 + overhead / degree. The least of that is at
     * degree^3 = overhead (knee / rate)^2. Below the least x, restarts take their toll. */
    const double knee = 3.2, least_exponent = 1.2;
    const filter none = {.degree = 1};
    filter f = damping(s, fmax(at.cut, at.last + value_tolerance(s, at.last)), at.last);
    if (!(f.radius > 0 && rate_at(&f, at.last) > 0))
        return none;
    const double first = rate_at(&f, at.first), last = rate_at(&f, at.last);
    const double best =
        fmax(cbrt(step_overhead(s) * pow(knee / last, 2)) + 1, least_exponent / last);
    const double safe = fmin(spread_limit(s) / (first - last), exponent_limit() / first);
    const double degree = fmin(fmin(best, safe), fmin(most_degree, degree_limit(s)));
    /* Where the degree is held down, the cut-off can move out for free. */
    f = damping(s, fmax(f.cut, at.last + f.radius * (cosh(least_exponent / degree) - 1)), at.last);
    if (degree < 3 || !(f.radius > 0))
        return none;
    set_degree(s, &f, degree, at.first, at.last);
    return f;
}

/* Lanczos stalls when the wanted values end inside a tight cluster, because between any two steps
 * into the cluster it has to damp all the rest again. A steeper filter does that at once. */
bool steepen_filter(solver *s, double first, double last) {
    filter *f = &s->filter;
    const double degree =
        fmin(fmin(3 * (double)f->degree, degree_limit(s)), exponent_limit() / rate_at(f, first));
    if (last >= f->bar || degree < 1.5 * (double)f->degree)
        return false;
    set_degree(s, f, degree, fmin(first, s->best_key), last);
    return true;
}
