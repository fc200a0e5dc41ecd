#include "eigen/problem/recurrence.h"

#include "base/lapack.h"

static bool normalise_next(const problem *p, recurrence *r) {
    if (r->project)
        r->project(r->context, r->width, r->next);
    const scalar *weighted = r->weighted ? weigh(p, r->width, r->next) : r->next;
    if (!block_column_dots(p->run, r->width, r->next, weighted, r->beta))
        return false;
    for (size_t j = 0; j < r->width; j++) {
        r->beta[j] = sqrt(fmax(r->beta[j], 0.0));
        block_scale(p->run, 1, r->beta[j] > 0 ? 1 / r->beta[j] : 0, r->next + j * p->n);
    }
    scalar *spare = r->previous;
    r->previous = r->current;
    r->current = r->next;
    r->next = spare;
    return true;
}

scalar *recurrence_open(const problem *p, recurrence *r) {
    if (!(r->previous = reserve_basis(p, 3 * r->width)))
        return NULL;
    r->current = r->previous + r->width * p->n;
    return r->next = r->current + r->width * p->n;
}

bool recurrence_start(const problem *p, recurrence *r) {
    memset(r->current, 0, r->width * p->n * sizeof *r->current);
    return normalise_next(p, r);
}

bool recurrence_step(const problem *p, recurrence *r) {
    house_run *run = p->run;
    r->apply(r->context, r->width, r->current, r->next);
    for (size_t j = 0; j < r->width; j++)
        block_combine(run, 1, -r->beta[j], r->previous + j * p->n, 1, r->next + j * p->n);
    const scalar *weighted = r->weighted ? weigh(p, r->width, r->current) : r->current;
    if (!block_column_dots(run, r->width, weighted, r->next, r->alpha))
        return false;
    for (size_t j = 0; j < r->width; j++)
        block_combine(run, 1, -r->alpha[j], r->current + j * p->n, 1, r->next + j * p->n);
    p->effort->work += orthogonalising_cost(0, r->width) * (double)r->width * total_rows(p);
    return normalise_next(p, r);
}

bool gauss_rule_of(const problem *p, recurrence *r, size_t most_nodes, gauss_rule *rule) {
    double alpha[NODES], beta[NODES], size = 0;
    size_t m = 0;
    do {
        if (!recurrence_step(p, r))
            return false;
        alpha[m] = r->alpha[0];
        beta[m] = r->beta[0];
        size = fmax(size, fabs(alpha[m]) + beta[m]);
    } while (++m < smaller(most_nodes, p->run->total_rows) && r->beta[0] > 16 * EPSILON * size);

    scalar t[NODES * NODES] = {0};
    for (size_t i = 0; i < m; i++) {
        t[i + i * m] = (real)alpha[i];
        if (i > 0)
            t[i - 1 + i * m] = (real)beta[i - 1];
    }
    if (!small_eigenpairs(p->run, m, t, rule->theta))
        return false;
    rule->count = m;
    for (size_t i = 0; i < m; i++) {
        rule->weight[i] = squared_modulus(t[i * m]);
        rule->residual[i] = beta[m - 1] * fabs(t[m - 1 + i * m]);
    }
    return true;
}
