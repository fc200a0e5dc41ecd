/* A look at the spectrum before the search: its ends, and where the wanted values stop.
 *
 * A few Lanczos steps from a random vector give a Gauss rule for the density of eigenvalues: a node
 * of weight w stands for about n w of them. Running it again on a filter zooms in on the wanted
 * end. Only speed depends on what it finds. */
#include "base/lapack.h"
#include "eigen/recurrence.h"

enum { NODES = 24, NORM_NODES = 12 };

typedef struct {
    size_t count;
    real theta[NODES];
    double weight[NODES], residual[NODES];
} gauss_rule;

static bool gauss_rule_of(solver *s, recurrence r, size_t most, gauss_rule *rule) {
    double alpha[NODES], beta[NODES], size = 0;
    size_t m = 0;
    r.width = 1;
    if (!recurrence_start(s, &r, NULL))
        return false;
    do {
        if (!recurrence_step(s, &r))
            return false;
        alpha[m] = r.alpha[0];
        beta[m] = r.beta[0];
        size = fmax(size, fabs(alpha[m]) + beta[m]);
    } while (++m < smaller(most, s->run->total_rows) && r.beta[0] > 16 * EPSILON * size);

    scalar t[NODES * NODES] = {0};
    for (size_t i = 0; i < m; i++) {
        t[i + i * m] = (real)alpha[i];
        if (i > 0)
            t[i - 1 + i * m] = (real)beta[i - 1];
    }
    if (!small_eigenpairs(s->run, m, t, rule->theta))
        return false;
    rule->count = m;
    for (size_t i = 0; i < m; i++) {
        rule->weight[i] = squared_modulus(t[i * m]);
        rule->residual[i] = beta[m - 1] * fabs(t[m - 1 + i * m]);
    }
    return true;
}

static void apply_a(solver *s, size_t count, const scalar *x, scalar *y) {
    matrix_apply(s->run, &s->a, count, x, y);
}

static void apply_b(solver *s, size_t count, const scalar *x, scalar *y) {
    matrix_apply(s->run, &s->b, count, x, y);
}

static void estimate_norm(solver *s, block_operator *apply, double *norm) {
    const size_t steps = is_costly(s) ? NORM_NODES / 3 : NORM_NODES;
    gauss_rule rule;
    if (gauss_rule_of(s, (recurrence){.apply = apply}, steps, &rule))
        note_norm(norm, fmax(-rule.theta[0], rule.theta[rule.count - 1]));
}

void estimate_norms(solver *s) {
    estimate_norm(s, apply_a, &s->norm);
    if (s->has_mass)
        estimate_norm(s, apply_b, &s->mass_norm);
}

/* Takes a rule for the undeflated S, and widens the bounds on the spectrum by what it shows. */
static bool look(solver *s, gauss_rule *rule) {
    s->filter.deflate_each = false;
    if (!keep_going(s) ||
        !gauss_rule_of(s, (recurrence){.apply = apply_operator, .weighted = true}, NODES, rule))
        return false;
    const size_t top = rule->count - 1;
    const double low = value_of(s, rule->theta[0]), high = value_of(s, rule->theta[top]);
    if (is_filtered(s)) {
        const double spare = 0.005 * (s->high - s->low);
        s->low = low < s->low ? low - spare : s->low;
        s->high = high > s->high ? high + spare : s->high;
    } else {
        const double spare = 0.005 * (high - low);
        s->low = low - rule->residual[0] - spare;
        s->high = high + rule->residual[top] + spare;
        if (s->transform == PLAIN)
            note_norm(&s->norm, fmax(-low, high));
    }
    return true;
}

void bound_spectrum(solver *s) {
    gauss_rule rule;
    if (s->transform != SHIFT_INVERT)
        look(s, &rule);
}

/* About `count` eigenvalues, at a node's key and spread from `from` to `to`. */
typedef struct {
    double key, count, from, to;
} bin;

/* Rounding repeats a node that has converged, and on its way there a copy has no weight. A node's
 * eigenvalues reach as far as its residual, and at most halfway to the next node. */
static size_t histogram_of(const solver *s, const gauss_rule *rule, bin *bins) {
    ranked nodes[NODES];
    for (size_t i = 0; i < NODES; i++) {
        const double value = value_of(s, rule->theta[i]);
        nodes[i] = (ranked){key_of(s, value), value, i};
    }
    sort_ranked(NODES, nodes);
    const double middle = rule->theta[nodes[NODES / 2].index];
    size_t count = 0;
    for (size_t i = 0, before = 0; i < NODES; i++) {
        const size_t node = nodes[i].index;
        const double key = nodes[i].key, weight = rule->weight[node] * (double)s->run->total_rows;
        const double apart = fabs(rule->theta[node] - rule->theta[before]);
        if (count > 0 && (weight < 1e-3 || apart <= 1e-4 * fabs(rule->theta[node] - middle))) {
            bins[count - 1].count += weight;
            continue;
        }
        bins[count] = (bin){key, weight, key, key};
        if (count > 0) {
            const double gap = key - bins[count - 1].key;
            bins[count - 1].to += gap * fmin(rule->residual[before] / apart, 0.5);
            bins[count].from -= gap * fmin(rule->residual[node] / apart, 0.5);
        }
        before = node;
        count++;
    }
    return count;
}

/* The key below which about `count` eigenvalues lie, and the number of its bin. */
static double key_at_count(const bin *bins, size_t size, double count, size_t *number) {
    const bin *b = bins;
    for (; b + 1 < bins + size && count > b->count; b++)
        count -= b->count;
    *number = (size_t)(b - bins);
    return b->from + (b->to - b->from) * fmin(count / b->count, 1.0);
}

void choose_filter(solver *s) {
    /* Known vectors may all lie at the wanted end. A count m from one vector varies by sqrt(2 m).
     */
    const double wanted = (double)(s->locked.known_rank + s->k);
    const double passed = ldexp(1.2 * wanted + 2.5 * sqrt(2 * wanted) + 4, 2 * (int)s->widenings);
    s->filter = (filter){.degree = 1};
    if (s->transform == SHIFT_INVERT || is_costly(s) || s->exhaustive || !filter_may_pay(s) ||
        4 * passed > (double)s->run->total_rows)
        return;

    filter chosen = s->filter;
    gauss_rule rule;
    while (look(s, &rule) && rule.count == NODES) {
        bin bins[NODES];
        const size_t size = histogram_of(s, &rule, bins), degree = s->filter.degree;
        size_t last_bin, cut_bin;
        landmarks at = {bins[0].key, key_at_count(bins, size, wanted, &last_bin),
                        key_at_count(bins, size, passed, &cut_bin)};
        s->best_key = fmin(s->best_key, at.first);
        if (last_bin + 3 >= size)
            break;
        /* Within one bin nothing can be told apart. */
        if (cut_bin == last_bin)
            at.cut = bins[last_bin + 1].from;
        if (is_filtered(s) && at.cut >= s->filter.cut)
            break;
        /* Values that these few steps have told apart come about one a step, with or without a
         * block. */
        if (!is_filtered(s) && s->checks == 0 && 3 * last_bin >= 2 * (size_t)wanted)
            s->width = 1;
        /* What this many products did not reveal cannot grow much under half the degree. */
        const double most = (double)(degree * NODES) / 2;
        chosen = design_filter(s, at, most);
        s->filter = design_filter(s, (landmarks){at.first, at.last, bins[last_bin + 3].key}, most);
        if (cut_bin >= 2 || s->filter.degree < 2 * degree)
            break;
    }
    s->filter = chosen;
}
