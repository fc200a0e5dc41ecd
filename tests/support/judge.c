#include "problem.h"

#include <math.h>

/* Allowances for rounding, in epsilons of the scalar type. The first is for the library's own
 * evaluation of a residual, the second for inner products of unit vectors. */
enum { RESIDUAL_ROUNDING = 16, ORTHOGONALITY = 200 };

typedef struct {
    const problem *p;
    const house_result *result;
    reference truth;
    block x, mass_x;
    double epsilon;
    double slack; /* how far a value may lie from the truth, given the residuals and tolerance */
} trial;

static bool may_hold_pairs(house_status status) {
    return status == HOUSE_OK || status == HOUSE_BUDGET_SPENT ||
           status == HOUSE_TOLERANCE_UNREACHABLE || status == HOUSE_CANCELLED;
}

static const char *judge_report(trial *t) {
    const house_result *r = t->result;
    const house_options *options = &t->p->options;
    const bool exact_count = r->status == HOUSE_OK && t->p->which != HOUSE_INTERVAL;
    if (r->n != t->p->a.n || r->scalar != t->p->a.scalar)
        return "the size or scalar type is wrong";
    if (exact_count ? r->count != t->p->k : r->count > t->truth.count)
        return text("%zu pairs", r->count);
    if (!(r->norm <= t->truth.norm * (1 + RESIDUAL_ROUNDING * t->epsilon)))
        return text("the norm estimate %.17g exceeds the norm %.17g", r->norm, t->truth.norm);
    if (r->status != HOUSE_OK)
        return NULL;
    if (r->known_rank != t->p->known_rank)
        return text("the known rank is %zu", r->known_rank);
    if (!r->complete && !(options->flags & HOUSE_SKIP_CHECK))
        return "success without completeness";
    if (r->count && options->method != HOUSE_METHOD_AUTO && r->method != options->method)
        return "another method ran than the one named";
    return NULL;
}

static const char *judge_orthogonality(trial *t) {
    const block gram = adjoint_times(t->x, t->mass_x), overlap = adjoint_times(t->truth.span, t->x);
    double longest = 0;
    for (size_t j = 0; j < t->x.columns; j++)
        longest = fmax(longest, frobenius_norm(columns_of(t->x, j, 1)));
    const double allowed = ORTHOGONALITY * t->epsilon * longest;
    const double skew = distance(gram, identity(gram.rows));
    if (!(skew <= allowed * longest * t->truth.mass_norm))
        return text("the vectors are %g from orthonormal", skew);
    const double leak = distance(overlap, zeros(overlap.rows, overlap.columns));
    if (!(leak <= allowed))
        return text("the vectors reach %g into the known span", leak / longest);
    return NULL;
}

/* Also sets the slack: orthonormal vectors with residuals R have values within |R| of as many
 * eigenvalues (Kahan), and the completeness check may pass over one more tolerance. */
static const char *judge_residuals(trial *t) {
    const house_result *r = t->result;
    const house_options *options = &t->p->options;
    const double fallback = is_single(r->scalar) ? 1e-5 : 1e-12;
    const double tolerance = options->tolerance ? options->tolerance : fallback;
    const block a_x = apply(t->p->a, t->x), span = t->truth.span;
    double total = 0, widest = 0, longest = 0;
    for (size_t j = 0; j < r->count; j++) {
        const block mass_x = columns_of(t->mass_x, j, 1);
        const block whole = plus(columns_of(a_x, j, 1), -r->values[j], mass_x);
        const double residual =
            frobenius_norm(plus(whole, -1, times(span, adjoint_times(span, whole))));
        const double length = frobenius_norm(columns_of(t->x, j, 1)), modulus = fabs(r->values[j]);
        const double size =
            (t->truth.norm + (t->p->mass.n ? modulus * t->truth.mass_norm : 0)) * length;
        const double rounding = RESIDUAL_ROUNDING * t->epsilon * size;
        const double bound =
            tolerance * (options->flags & HOUSE_RELATIVE ? modulus * frobenius_norm(mass_x) : size);
        if (r->status == HOUSE_OK && !r->converged[j])
            return text("success with pair %zu unconverged", j);
        if (r->converged[j] && !(residual <= bound + rounding))
            return text("residual %zu is %g, above %g", j, residual, bound);
        /* In B's inner product the known part is removed obliquely, which leaves a little more. */
        const double most = t->p->mass.n && span.columns ? frobenius_norm(whole) * 10 : residual;
        if (!(r->residuals[j] >= residual * 0.999 - rounding &&
              r->residuals[j] <= most * 1.001 + rounding))
            return text("residual %zu is %g, but given as %g", j, residual, r->residuals[j]);
        if (!(r->errors[j] >= 0))
            return text("error estimate %zu is %g", j, r->errors[j]);
        total = hypot(total, residual);
        widest = fmax(widest, bound + 2 * rounding);
        longest = fmax(longest, length);
    }
    t->slack = (total + widest) * (t->truth.least_mass ? 1 / sqrt(t->truth.least_mass) : longest);
    return NULL;
}

static const char *judge_order(trial *t) {
    const double *values = t->result->values;
    for (size_t j = 1; j < t->result->count; j++) {
        const double before = desire(t->p, values[j - 1]), after = desire(t->p, values[j]);
        /* Two values on one side of the shift tie only by rounding. */
        const double middle =
            t->p->which == HOUSE_NEAREST || t->p->which == HOUSE_FARTHEST ? t->p->options.shift : 0;
        if (before < after || (before == after && values[j - 1] < middle && middle < values[j]))
            return text("value %zu, %.17g, follows %.17g", j, values[j], values[j - 1]);
    }
    return NULL;
}

static bool follows_sign_rule(block x) {
    const double threshold = 0.9 * frobenius_norm(x) / sqrt(x.rows), doubt = 1e-5 * threshold;
    for (const wide *value = x.at; value < x.at + x.rows; value++) {
        if (cimag(*value) == 0 && creal(*value) >= threshold - doubt)
            return true;
        if (cabs(*value) > threshold + doubt)
            break;
    }
    return false;
}

static const char *judge_signs(trial *t) {
    for (size_t j = 0; j < t->x.columns; j++)
        if (!follows_sign_rule(columns_of(t->x, j, 1)))
            return text("vector %zu breaks the sign rule", j);
    return NULL;
}

/* Each true value well inside the interval has to find a partner among the computed ones. */
static const char *judge_interval(const trial *t) {
    const double *values = t->result->values;
    const size_t count = t->result->count;
    const double lower = t->p->options.lower, upper = t->p->options.upper;
    const double slack =
        count ? t->slack : RESIDUAL_ROUNDING * t->epsilon * t->truth.norm / t->truth.mass_norm;
    if (count && (values[0] < lower - slack || values[count - 1] > upper + slack))
        return "a value lies outside the interval";
    size_t next = 0;
    for (const double *value = t->truth.values; value < t->truth.values + t->truth.count; value++) {
        if (*value <= lower + slack || *value >= upper - slack)
            continue;
        while (next < count && values[next] < *value - slack)
            next++;
        if (next == count || values[next++] > *value + slack)
            return text("WRONG SET: %.17g is missing", *value);
    }
    return NULL;
}

static const char *judge_set(trial *t) {
    const house_result *r = t->result;
    if (!r->complete)
        return NULL;
    if (t->p->which == HOUSE_INTERVAL)
        return judge_interval(t);
    for (size_t j = 0; j < r->count; j++)
        if (!(fabs(desire(t->p, r->values[j]) - desire(t->p, t->truth.values[j])) <= t->slack))
            return text("WRONG SET: value %zu is %.17g, not %.17g within %g", j, r->values[j],
                        t->truth.values[j], t->slack);
    return NULL;
}

const char *judge(const problem *p, const house_result *result) {
    if (!result->message || !*result->message)
        return "no message";
    if (!may_hold_pairs(result->status))
        return result->count || result->complete ? "pairs after a failure" : NULL;
    trial t = {p, result, reference_of(p), vectors_of(result), .epsilon = epsilon_of(p->a.scalar)};
    t.mass_x = p->mass.n ? apply(p->mass, t.x) : t.x;
    const char *(*const steps[])(trial *) = {judge_report,        judge_residuals, judge_set,
                                             judge_orthogonality, judge_order,     judge_signs};
    const char *complaint = NULL;
    for (size_t i = 0; !complaint && i < COUNT(steps); i++)
        complaint = steps[i](&t);
    return complaint;
}
