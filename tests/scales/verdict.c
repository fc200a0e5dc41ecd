#include "question.h"

/* In epsilons of the scalar type: for a value, times its weight; for the evaluation of a residual;
 * for inner products of unit vectors. */
enum { VALUE_ROUNDING = 256, RESIDUAL_ROUNDING = 16, ORTHOGONALITY = 200 };

/* Every B here is, up to the units of its rows, no worse conditioned than this. */
enum { MASS_CONDITION = 3 };

static const size_t NOBODY = SIZE_MAX;

static double tolerance_of(const question *q) {
    const double fallback = is_single(q->call.a.scalar) ? 1e-5 : 1e-12;
    return q->call.options.tolerance ? q->call.options.tolerance : fallback;
}

double allowance(const question *q, const mode *m) {
    const house_scalar scalar = q->call.a.scalar;
    const bool callback = q->call.op->storage == HOUSE_STORAGE_CALLBACK;
    const double size = fabs((double)m->value), weight = fmax(m->weight, callback ? m->reach : 0);
    /* A zero that no rounding moves has no scale of its own, and takes the smallest row's. */
    const double floor = (is_single(scalar) ? 2.5e-4 : 4e-11) * q->pencil.least_row;
    const double own =
        fmax(sqrt(tolerance_of(q)) * size, VALUE_ROUNDING * epsilon_of(scalar) * weight);
    return fmax(own, m->hollow && size <= floor ? floor : 0);
}

static const char *judge_report(const question *q, const house_result *r) {
    if (q->call.which == HOUSE_INTERVAL ? r->count > q->count : r->count != q->call.k)
        return text("COUNT: %zu pairs", r->count);
    if (!r->complete || r->known_rank != q->call.known_rank)
        return text("REPORT: complete is %d, and the known rank %zu", r->complete, r->known_rank);
    for (size_t j = 0; j < r->count; j++) {
        const double value = r->values[j], error = r->errors[j];
        if (!r->converged[j] || !isfinite(value) || !(error >= 0))
            return text("REPORT: pair %zu is unconverged, or %g +- %g", j, value, error);
        if (j && desire(&q->call, r->values[j - 1]) < desire(&q->call, value))
            return text("ORDER: value %zu, %.17g, follows %.17g", j, value, r->values[j - 1]);
        const double outside = fmax(q->call.options.lower - value, value - q->call.options.upper);
        if (q->call.which == HOUSE_INTERVAL && outside > error)
            return text("OUTSIDER: %.17g is %g outside, with an error of %g", value, outside,
                        error);
    }
    return NULL;
}

/* The largest row sum, which is at least the 2-norm. */
static double norm_bound(matrix m) {
    double *sums = scratch(m.n, sizeof *sums), largest = 0;
    for (const entry *e = m.entries; e < m.entries + m.count; e++)
        largest = fmax(largest, sums[e->row] += cabs(e->value));
    return largest;
}

static const char *judge_residuals(const question *q, const house_result *r, block x, block b_x) {
    const pencil *p = &q->pencil;
    const double ends = fmaxl(fabsl(p->modes[0].value), fabsl(p->modes[p->count - 1].value));
    const double norm = p->has_mass ? norm_bound(p->a) : ends;
    const double mass_norm = p->has_mass ? norm_bound(p->b) : 0;
    const double allowed = tolerance_of(q) + RESIDUAL_ROUNDING * epsilon_of(r->scalar);
    const block span = orthonormal_basis(apply(p->b, q->call.known), q->call.known_rank);
    block residuals = apply(p->a, x);
    for (size_t i = 0; i < x.rows * x.columns; i++)
        residuals.at[i] -= r->values[i / x.rows] * b_x.at[i];
    if (span.columns)
        residuals = plus(residuals, -1, times(span, adjoint_times(span, residuals)));
    for (size_t j = 0; j < r->count; j++) {
        const double residual = frobenius_norm(columns_of(residuals, j, 1));
        const double bound =
            allowed * (norm + fabs(r->values[j]) * mass_norm) * frobenius_norm(columns_of(x, j, 1));
        if (!(residual <= bound))
            return text("RESIDUAL: number %zu is %g, above %g", j, residual, bound);
    }
    return NULL;
}

static const char *judge_vectors(const question *q, const house_result *r) {
    const block x = vectors_of(r), b_x = q->pencil.has_mass ? apply(q->pencil.b, x) : x;
    const double allowed =
        ORTHOGONALITY * epsilon_of(r->scalar) * (q->pencil.has_mass ? MASS_CONDITION : 1);
    const double skew = distance(adjoint_times(x, b_x), identity(r->count));
    if (!(skew <= allowed))
        return text("SKEW: the vectors are %g from orthonormal", skew);
    const block overlap = adjoint_times(q->call.known, b_x);
    const double leak = distance(overlap, zeros(overlap.rows, overlap.columns));
    if (!(leak <= allowed))
        return text("LEAK: the vectors reach %g into the known span", leak);
    return judge_residuals(q, r, x, b_x);
}

/* Pairs computed values off with true ones. Where allowances are alike this is matching in order.
 * But a value that rounding leaves vague may pass its sharp neighbours, so in general it takes
 * augmenting paths. Either side can be the one that seeks partners. */
typedef struct {
    const question *q;
    const house_result *result;
    const double *allowed; /* for each true value */
    bool truth_seeks, within_errors;
    size_t sought, *taken_by, *seen_in, round;
} matching;

static fine gap_of(const matching *m, size_t seeker, size_t other) {
    const size_t computed = m->truth_seeks ? other : seeker, true_one = seeker + other - computed;
    const mode *truth = &m->q->modes[true_one];
    const fine gap = fabsl(m->result->values[computed] - truth->value);
    const double error = m->within_errors ? m->result->errors[computed] : INFINITY;
    return gap <= fmin(m->allowed[true_one], error) + truth->doubt ? gap : -1;
}

static bool augment(matching *m, size_t seeker) {
    size_t best = NOBODY;
    fine least = 0;
    for (size_t other = 0; other < m->sought; other++) {
        const fine gap = m->taken_by[other] == NOBODY ? gap_of(m, seeker, other) : -1;
        if (gap >= 0 && (best == NOBODY || gap < least)) {
            best = other;
            least = gap;
        }
    }
    for (size_t other = 0; best == NOBODY && other < m->sought; other++) {
        if (m->seen_in[other] == m->round || gap_of(m, seeker, other) < 0)
            continue;
        m->seen_in[other] = m->round;
        if (augment(m, m->taken_by[other]))
            best = other;
    }
    if (best != NOBODY)
        m->taken_by[best] = seeker;
    return best != NOBODY;
}

static bool find_partner(matching *m, size_t seeker) {
    m->round++;
    return augment(m, seeker);
}

static void start_matching(matching *m, bool truth_seeks, bool within_errors) {
    m->truth_seeks = truth_seeks;
    m->within_errors = within_errors;
    m->sought = truth_seeks ? m->result->count : m->q->count;
    m->taken_by = scratch(m->sought, sizeof *m->taken_by);
    m->seen_in = scratch(m->sought, sizeof *m->seen_in);
    for (size_t i = 0; i < m->sought; i++)
        m->taken_by[i] = NOBODY;
}

/* Each computed value needs a true one of its own. */
static const char *judge_values(matching *m, bool within_errors) {
    start_matching(m, false, within_errors);
    for (size_t j = 0; j < m->result->count; j++) {
        if (find_partner(m, j))
            continue;
        const double value = m->result->values[j];
        const mode *modes = m->q->modes, *nearest = NULL;
        for (size_t i = 0; i < m->sought; i++)
            if (m->taken_by[i] == NOBODY &&
                (!nearest || fabsl(modes[i].value - value) < fabsl(nearest->value - value)))
                nearest = &modes[i];
        return text("%s: value %zu, %.17g +- %.2g, is %.2Lg from the nearest true one left, which "
                    "allows %.2g",
                    within_errors ? "ERROR UNDERSTATED" : "WRONG VALUE", j, value,
                    m->result->errors[j], nearest ? fabsl(nearest->value - value) : NAN,
                    nearest ? m->allowed[nearest - modes] : NAN);
    }
    return NULL;
}

/* The appeal of the least wanted pair, by the better of its computed and its true value. */
static fine least_appeal(const matching *m) {
    fine least = INFINITY;
    for (size_t i = 0; i < m->sought; i++)
        if (m->taken_by[i] != NOBODY)
            least = fminl(least, fmaxl(appeal(m->q, m->q->modes[i].value),
                                       appeal(m->q, m->result->values[m->taken_by[i]])));
    /* Distances from the shift are doubles. */
    return least + (m->q->call.which == HOUSE_NEAREST ? 2 * DBL_EPSILON * fabsl(least) : 0);
}

/* Of several true values that a computed one may stand for, the nearest need not be a wanted one.
 */
static bool holds_the_most_wanted(matching *m) {
    start_matching(m, false, false);
    m->sought = m->result->count;
    for (size_t j = 0; j < m->result->count; j++)
        if (!find_partner(m, j))
            return false;
    return true;
}

/* Each true value that is wanted by more than its allowance needs a computed one of its own. If
 * both sides can be served alone, one matching serves both (Mendelsohn and Dulmage). */
static const char *judge_completeness(matching *m) {
    const question *q = m->q;
    const fine least = least_appeal(m);
    if (q->call.which != HOUSE_INTERVAL && holds_the_most_wanted(m))
        return NULL;
    start_matching(m, true, false);
    for (size_t i = 0; i < q->count; i++) {
        const fine value = q->modes[i].value;
        const fine lead = q->call.which == HOUSE_INTERVAL
                              ? fminl(value - q->call.options.lower, q->call.options.upper - value)
                              : appeal(q, value) - least;
        if (lead > m->allowed[i] + q->modes[i].doubt && !find_partner(m, i))
            return text("MISSED: %.17Lg, which is wanted by %.2Lg and allows %.2g", value, lead,
                        m->allowed[i]);
    }
    return NULL;
}

static const char *judge_spectrum(const question *q, const house_result *r) {
    double *allowed = scratch(q->count, sizeof *allowed);
    for (size_t i = 0; i < q->count; i++)
        allowed[i] = allowance(q, &q->modes[i]);
    matching m = {.q = q, .result = r, .allowed = allowed};
    const char *complaint = judge_values(&m, false);
    complaint = complaint ? complaint : judge_completeness(&m);
    return complaint ? complaint : judge_values(&m, true);
}

const char *verdict(const question *q, const house_result *result) {
    if (result->status != HOUSE_OK)
        return NULL;
    const char *complaint = judge_report(q, result);
    complaint = complaint ? complaint : judge_spectrum(q, result);
    return complaint ? complaint : judge_vectors(q, result);
}
