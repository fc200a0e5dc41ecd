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

/* The key below which about `count` eigenvalues lie. Half of a node's weight is on each side. */
static double key_at_count(const solver *s, const gauss_rule *rule, const ranked *nodes,
                           double count) {
    const double share = count / (double)s->run->total_rows;
    double passed = rule->weight[nodes[0].index] / 2;
    if (share <= passed)
        return nodes[0].key;
    for (size_t i = 1; i < rule->count; i++) {
        const double step = (rule->weight[nodes[i - 1].index] + rule->weight[nodes[i].index]) / 2;
        if (share <= passed + step)
            return nodes[i - 1].key + (nodes[i].key - nodes[i - 1].key) * (share - passed) / step;
        passed += step;
    }
    return nodes[rule->count - 1].key;
}

void choose_filter(solver *s) {
    /* Known vectors may all lie at the wanted end. A count m from one vector varies by sqrt(2 m).
     */
    const double wanted = (double)(s->locked.known_rank + s->k);
    const double passed = ldexp(1.2 * wanted + 2.5 * sqrt(2 * wanted) + 4, 2 * (int)s->widenings);
    const double useful = useful_degree(s);
    s->filter = (filter){.degree = 1};
    if (s->transform == SHIFT_INVERT || is_costly(s) || s->exhaustive || useful < 3 ||
        4 * passed > (double)s->run->total_rows)
        return;

    gauss_rule rule;
    while (look(s, &rule) && rule.count == NODES) {
        ranked nodes[NODES];
        for (size_t i = 0; i < NODES; i++) {
            const double value = value_of(s, rule.theta[i]);
            nodes[i] = (ranked){key_of(s, value), value, i};
        }
        sort_ranked(NODES, nodes);
        s->best_key = fmin(s->best_key, nodes[0].key);
        const double cut = key_at_count(s, &rule, nodes, passed);
        if (is_filtered(s) && cut >= s->filter.bar)
            break;
        const landmarks at = {nodes[0].key, key_at_count(s, &rule, nodes, wanted),
                              fmax(cut, nodes[1].key)};
        /* What this many products did not reveal cannot grow much under half the degree. */
        const size_t previous = s->filter.degree;
        const double most = fmin(useful, (double)(previous * NODES) / 2);
        const bool resolved = cut >= nodes[2].key;
        s->filter = design_filter(s, at, most);
        TRACE("survey first %g last %g cut %g (nodes %g %g %g) degree %zu useful %g\n", at.first,
              at.last, cut, nodes[0].key, nodes[1].key, nodes[2].key, s->filter.degree, useful);
        if (resolved || (double)s->filter.degree > 0.7 * useful || s->filter.degree < 2 * previous)
            return;
        s->filter = design_filter(s, (landmarks){at.first, at.first, nodes[3].key}, most);
        if (s->filter.degree <= previous) {
            s->filter = design_filter(s, at, most);
            return;
        }
    }
    s->filter.deflate_each = s->locked.leak > 0;
}
