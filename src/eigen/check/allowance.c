/* The error that the promise allows each value.
 *
 * A value is sharp if rounding of the entries moves it by less than the relative tolerance, and
 * otherwise vague, and allowed more. A sharp eigenvector with a trace of a vague one passes for
 * vague, so a claim to the wider allowance is put to the test. */
#include "eigen/check/check.h"

enum { SMALL_MULTIPLE = 64 }; /* of what rounding allows */

/* The cheap bounds serve wherever they are far from mattering. A callback's sums are of unknown
 * length, but their rounding is in the residual. */
void set_allowance(const problem *p, const scalar *x, double weight, pair *found) {
    enum { TERM_ROUNDINGS = 2, NEGLIGIBLE = 16, LONGEST_SUM = 4096 };
    const double relative = sharp_allowance(p, found->value);
    double shift = EPSILON * sensitivity_bound(p, found->value, x);
    double roundings = fmax(p->a.roundings, p->b.roundings);
    const bool matters = NEGLIGIBLE * roundings * shift > relative;
    if (matters && is_stored(&p->a))
        shift = EPSILON * sensitivity(p, found->value, x);
    if (matters && is_sparse(&p->a) && (!p->has_mass || is_sparse(&p->b)) &&
        (IS_SINGLE || roundings > TERM_ROUNDINGS)) {
        found->value =
            matrix_careful_form(&p->a, x) / (p->has_mass ? matrix_careful_form(&p->b, x) : weight);
        roundings = TERM_ROUNDINGS;
    }
    found->allowed = relative;
    if (matters && SMALL_MULTIPLE * shift > relative) {
        const double own = EPSILON * sensitivity_of_bulk(p, found->value, x, found->length);
        found->allowed = fmax(relative, SMALL_MULTIPLE * fmin(shift, own));
    }
    found->rounding = roundings * shift + sqrt(total_rows(p)) / 32 * EPSILON * fabs(found->value);
    if (!is_stored(&p->a))
        found->rounding =
            fmax(found->rounding, fmin(fmin(found->residual * found->length, LONGEST_SUM * shift),
                                       relative / SMALL_MULTIPLE));
    const double zero = fabs(found->value) < sqrt(EPSILON) * p->greatest_ratio
                            ? zero_level(p, x, found->length)
                            : 0;
    if (fabs(found->value) <= zero) {
        found->allowed = fmax(found->allowed, zero);
        found->rounding = fmax(found->rounding, zero / (2 * SMALL_MULTIPLE));
    }
}

/* A size, over the mass, such that the rows up to it hold this share of x. Sizes are counted by
 * powers of 256, and none is taken as less than the least that there is. */
static double ratio_holding(const problem *p, const scalar *x, double share) {
    enum { BITS = 8, BINS = 128 };
    double shares[BINS] = {0}, total = 0, sum = 0;
    for (size_t i = 0; i < p->n; i++) {
        const double mass = mass_of_row(p, i);
        const double ratio = mass > 0 ? fmax(p->a.row_size[i] / mass / p->least_ratio, 1.0) : 1;
        shares[smaller((size_t)ilogb(ratio) / BITS, BINS - 1)] += mass * pow(size_of(x[i]), 2);
    }
    house_sum(p->run, BINS, shares);
    for (int bin = 0; bin < BINS; bin++)
        total += shares[bin];
    int bin = 0;
    while (bin < BINS && sum <= share * total)
        sum += shares[bin++];
    return ldexp(p->least_ratio, BITS * bin + 1);
}

/* The part of a vector in the rows that rounding moves by less than some `level`. */
typedef struct {
    double share;    /* of x^H B x */
    double size;     /* of those rows, on average */
    double step;     /* from the value of the residual to the one that fits them best */
    double residual; /* what is then left in them */
} sharp_part;

static bool is_sharp_row(const problem *p, size_t i, double level) {
    return mass_of_row(p, i) > 0 && EPSILON * p->a.row_size[i] <= level * mass_of_row(p, i);
}

static sharp_part sharp_part_of(const problem *p, const scalar *x, const scalar *r, double level) {
    const scalar *bx = weigh(p, 1, x);
    double sums[3] = {0}, square = 0;
    for (size_t i = 0; i < p->n; i++) {
        if (!is_sharp_row(p, i, level))
            continue;
        sums[0] += real_part(conjugate(x[i]) * bx[i]);
        sums[1] += p->a.row_size[i] * size_of(x[i]) * size_of(x[i]);
        sums[2] += real_part(conjugate(x[i]) * r[i]);
    }
    if (!house_sum(p->run, 3, sums) || !(sums[0] > 0))
        return (sharp_part){0};
    const double step = sums[2] / sums[0];
    /* In units of the level, so that the squares do not underflow. */
    for (size_t i = 0; i < p->n; i++)
        if (is_sharp_row(p, i, level))
            square += pow(size_of(r[i] - (real)step * bx[i]) / level, 2) / mass_of_row(p, i);
    house_sum(p->run, 1, &square);
    return (sharp_part){sums[0], sums[1] / sums[0], step, level * sqrt(square / sums[0])};
}

/* A residual whose square, over a gap of a sixteenth of the value, is within the tolerance. */
static double harmless_residual(const problem *p, double value) {
    return sqrt(p->options->value_tolerance) / 4 * fabs(value);
}

/* The rows have rounding of their own, and a zero has no scale but theirs. One that has only a
 * trace elsewhere is held to that rounding, which is about the residual's square. */
static double excusable_residual(const problem *p, sharp_part part, bool zero) {
    const double row_roundings = 8, nearly_all = 0.99;
    const double of_zero = part.share > nearly_all ? sqrt(EPSILON) : p->options->value_tolerance;
    return fmax(row_roundings * EPSILON * part.size,
                zero ? of_zero * fmax(part.size, p->least_ratio) : 0);
}

/* Whether the rows hold an eigenvector, whose value did not drown in the rounding of the quotient.
 */
static bool fits(const problem *p, sharp_part part, double quotient, double allowed) {
    const double value = quotient + part.step, size = fmax(part.size, p->least_ratio);
    const double enough = fmax(sharp_allowance(p, value), SMALL_MULTIPLE * EPSILON * size);
    return 4 * EPSILON * fabs(quotient) <= enough &&
           part.residual <= fmax(harmless_residual(p, value),
                                 excusable_residual(p, part, fabs(value) <= allowed));
}

/* Unlike the quotient, the rows' value can be off by as much as their residual. If that leaves it
 * open which is better, the value counts as zero, and the one nearer to that is taken. */
static void take_value(const problem *p, double value, double residual, pair *found) {
    const double change = fabs(value - found->value);
    const bool better =
        residual <= fmax(harmless_residual(p, value), change) || fabs(value) < fabs(found->value);
    if (!better || change > found->allowed || change < sharp_allowance(p, found->value) / 2)
        return;
    found->value = value;
    found->rounding += change;
    found->residual = hypot(found->residual, change * found->mass_length);
}

/* Rounding in other rows is no excuse for a residual in sharp ones: neither in those that hold most
 * of the vector, nor in the sharpest that hold a fair part. If they have none to speak of, the
 * vector is a true one, like the mode of a body with a rigid part. They then give the value without
 * the error that the other rows put into the Rayleigh quotient. */
void consult_sharp_rows(const problem *p, const scalar *x, const scalar *r, double quotient,
                        pair *found) {
    const double shares[] = {1.0 / 2, 1.0 / 32}, allowed = found->allowed;
    const double relative = sharp_allowance(p, found->value);
    const double level = fmax(relative, allowed / (SMALL_MULTIPLE * SMALL_MULTIPLE));
    sharp_part witness = {0};
    bool most = false, refuted = false;
    found->confirmed = false;
    found->misfit = 0;
    for (int i = 0; i < 2 && allowed > relative && !refuted; i++) {
        const sharp_part part =
            sharp_part_of(p, x, r, fmin(level, EPSILON * ratio_holding(p, x, shares[i])));
        if (part.share < shares[i])
            continue;
        witness = part;
        most |= i == 0;
        refuted = !fits(p, part, quotient, allowed);
    }
    if (witness.share == 0)
        return;
    const double value = quotient + witness.step;
    found->confirmed = most && !refuted && fabs(value - found->value) <= allowed;
    take_value(p, value, witness.residual, found);
    if (refuted) {
        found->misfit = witness.residual;
        found->allowed = sharp_allowance(p, found->value);
    }
}

/* A vector that is still mixed with other pairs may owe its sensitivity to them. */
void withdraw_borrowed_allowance(const problem *p, pair *x) {
    enum { BEYOND_ROUNDING = 3 };
    if (!x->confirmed && x->inside > BEYOND_ROUNDING * x->rounding)
        x->allowed = sharp_allowance(p, x->value);
}
