#include "eigen/transform/filter.h"

double filter_at(const filter *f, double value) {
    const double x = (value - f->center) / f->radius;
    return copysign(cosh((double)f->degree * acosh(fmax(fabs(x), 1.0))), x);
}

/* A damped theta stands for no one eigenvalue; any map that keeps the order will do. */
double filter_inverse(const filter *f, double theta) {
    const double x = fabs(theta) > 1 ? cosh(acosh(fabs(theta)) / (double)f->degree) : theta;
    return f->center + f->radius * copysign(x, theta);
}

/* The log of how much more the first value may be amplified than the last. Rounding in the one must
 * not drown the other, nor may the errors of locked vectors. */
static double spread_limit(const filter_terms *terms) {
    return log(fmax(10.0, fmin(terms->tolerance / (30 * EPSILON), 0.1 / terms->tolerance)));
}

static filter damping(const filter_terms *terms, double cut, double last) {
    const double clear = 0.02; /* of the way from the cut-off to the last value */
    const arc wanted = arc_of(terms->goal, cut);
    const double from = isinf(wanted.to) ? terms->low : fmax(terms->low, wanted.to);
    const double to = isinf(wanted.from) ? terms->high : fmin(terms->high, wanted.from);
    return (filter){1, (from + to) / 2, (to - from) / 2, cut, cut - clear * (cut - last), false};
}

static void set_degree(const filter_terms *terms, double degree, landmarks at, filter *f) {
    f->degree = odd_degree(degree);
    /* Deflating only at the end errs in the second order of the leak. */
    const double spread = (double)f->degree * (rate_at(f, at.first) - rate_at(f, at.last));
    const double error = terms->leak * terms->leak * exp(spread) / (f->cut - at.last);
    f->deflate_each =
        terms->hides_outliers || spread > spread_limit(terms) || error > 0.1 * terms->resolution;
}

filter design_filter(const filter_terms *terms, landmarks at, double most_degree) {
    /* With degree * rate = x at the last wanted value, the products needed grow about as
     * sqrt(1 + (x / knee)^2), and each costs 1 + overhead / degree. The least of that is at
     * degree^3 = overhead (knee / rate)^2. Below the least x, restarts take their toll. */
    const double knee = 3.2, least_exponent = 1.2;
    filter f = damping(terms, fmax(at.cut, at.last + terms->resolution), at.last);
    if (!(f.radius > 0 && rate_at(&f, at.last) > 0))
        return NO_FILTER;
    const double first = rate_at(&f, at.first), last = rate_at(&f, at.last);
    const double best =
        fmax(cbrt(terms->overhead * pow(knee / last, 2)) + 1, least_exponent / last);
    const double safe = fmin(spread_limit(terms) / (first - last), exponent_limit() / first);
    const double degree = fmin(fmin(best, safe), fmin(most_degree, terms->degree_limit));
    /* Where the degree is held down, the cut-off can move out for free. */
    const double cut = fmax(f.cut, at.last + f.radius * (cosh(least_exponent / degree) - 1));
    f = damping(terms, cut, at.last);
    if (degree < 3 || !(f.radius > 0))
        return NO_FILTER;
    set_degree(terms, degree, at, &f);
    return f;
}

/* Lanczos stalls when the wanted values end inside a tight cluster, because between any two steps
 * into the cluster it has to damp all the rest again. A steeper filter does that at once. */
bool steepen_filter(const filter_terms *terms, landmarks at, double first_sought, filter *f) {
    const double degree = fmin(fmin(3 * (double)f->degree, terms->degree_limit),
                               exponent_limit() / rate_at(f, first_sought));
    if (at.last >= f->bar || degree < 1.5 * (double)f->degree)
        return false;
    set_degree(terms, degree, at, f);
    return true;
}
