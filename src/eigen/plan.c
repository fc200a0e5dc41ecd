/* Which method runs, and when to leave it for another.
 *
 * Choices rest on a model of the cost in processor cycles and never on a clock, so that every run
 * and every process makes the same ones. */
#include "eigen/solver.h"

/* Orders up to which: LAPACK always wins; n x n arrays may stand in for a slow iteration. */
enum { ALWAYS_DENSE = 128, DENSE_FALLBACK = 4096, EXHAUSTIVE_FALLBACK = 2500 };

/* Products after which it is worth asking what a factorization would cost. */
enum { PRODUCTS_BEFORE_ANALYSIS = 20000 };

size_t basis_limit(const solver *s) {
    const size_t asked = smaller(s->options->basis_size, s->run->total_rows);
    /* Restarts waste products, so dear products get a longer basis. */
    const double spare =
        is_costly(s) ? 80 : fmin(fmax(s->a.cost / 8, 16 + 7.0 * (double)s->width), 240);
    const size_t usual = s->k + s->k / 2 + (size_t)spare;
    return larger(asked ? asked : usual, s->k + 3 * s->width);
}

double orthogonalising_cost(const solver *s, size_t size) {
    const double columns = (double)(size + s->locked.span.rank);
    return 40 + columns * (0.5 + 3 / (double)s->width);
}

double transform_cost(const solver *s) {
    enum { SOLVE_IN_PRODUCTS = 20 };
    return s->a.cost * (s->transform == PLAIN ? 1 : SOLVE_IN_PRODUCTS);
}

static double dense_cost(const solver *s) {
    const double n = (double)s->run->total_rows;
    return (0.17 * n + 450) * n * n * (s->has_mass ? 2 : 1);
}

/* On a dense matrix an iteration with no end in sight must add little to LAPACK's time. */
static double dense_patience(const solver *s) {
    const bool promising = s->work_left < 0.7 * dense_cost(s);
    return dense_cost(s) * (s->a.source.storage == HOUSE_STORAGE_DENSE && !promising ? 0.18 : 1);
}

static bool is_auto(const solver *s) { return s->options->method == HOUSE_METHOD_AUTO; }

static bool may_go_dense(const solver *s) {
    return is_auto(s) && !s->run->partition && !s->options->inverse &&
           (s->n <= DENSE_FALLBACK || s->a.source.storage == HOUSE_STORAGE_DENSE);
}

static bool may_factor(const solver *s) {
    return is_auto(s) && s->options->factorizer && factorizer_for(s) && s->transform == PLAIN &&
           s->which != HOUSE_MAGNITUDE;
}

static bool dense_is_cheaper(const solver *s) {
    const double products = 6 * (double)s->k + 150;
    const double step = s->a.cost + orthogonalising_cost(s, 2 * s->k);
    if (is_costly(s))
        return s->n <= 2 * s->k + 20;
    return s->n <= ALWAYS_DENSE || products * step * (double)s->n > dense_patience(s);
}

/* A block takes about twice the products of one vector. It earns them back by sharing passes over
 * the matrix or a long basis, or by fitting in the cache anyway, and on repeated eigenvalues. */
static bool block_pays(const solver *s) {
    enum { SHORT_ROW = 4, CACHED_ROWS = 30000, FEW_PAIRS = 24 };
    return !is_sparse(&s->a) || s->a.slices.entries >= SHORT_ROW * s->n || s->n < CACHED_ROWS ||
           s->k + s->locked.known_rank > FEW_PAIRS;
}

static void choose_transform(solver *s, bool shifted) {
    const bool solvable = factorizer_for(s) || (s->which == HOUSE_NEAREST && s->options->inverse);
    if (shifted && !solvable)
        house_fail(s->run, HOUSE_NEEDS_SOLVER,
                   "interior eigenvalues need a sparse factorizer such as house_mumps() and stored "
                   "matrices, or for HOUSE_NEAREST an inverse of your own");
    else if (s->which == HOUSE_NEAREST)
        invert_near_target(s);
    else if (s->which == HOUSE_INTERVAL)
        invert_in_interval(s);
    else if (shifted)
        invert_beyond_end(s);
    else if (s->has_mass)
        invert_mass(s);
    if (s->transform != SHIFT_INVERT)
        measure_leak(s);
}

void choose_method(solver *s) {
    const bool interior = s->which == HOUSE_NEAREST || s->which == HOUSE_INTERVAL;
    const bool lowest_modes = s->has_mass && s->which == HOUSE_SMALLEST && !s->options->inverse;
    const bool shifted = interior || (lowest_modes && factorizer_for(s));
    s->width = takes_one_vector(s) || !block_pays(s) ? 1 : BLOCK;

    /* LAPACK needs a definite B, which a shift does not. */
    const bool only_way = shifted && !factorizer_for(s);
    if (may_go_dense(s) && (only_way || (dense_is_cheaper(s) && !(shifted && s->has_mass))))
        s->method = HOUSE_METHOD_DENSE;
    if (s->method == HOUSE_METHOD_AUTO)
        s->method = HOUSE_METHOD_LANCZOS;
    if (s->method != HOUSE_METHOD_DENSE)
        choose_transform(s, shifted);
    s->patience = 0;
}

/* Iteration is given up once it has cost as much as a direct method would: that at most doubles
 * the cost of the better choice. These return the work at which each takes over. */
static double factoring_patience(const solver *s) {
    enum { FLOPS_PER_CYCLE = 2 };
    if (!may_factor(s))
        return INFINITY;
    const double analysis = PRODUCTS_BEFORE_ANALYSIS * s->a.cost * (double)s->n;
    return s->inverse.factors.open ? s->inverse.factors.flops / FLOPS_PER_CYCLE : analysis;
}

static double direct_patience(const solver *s) {
    const double n = (double)s->run->total_rows;
    if (s->method != HOUSE_METHOD_LANCZOS || s->exhaustive)
        return INFINITY;
    if (may_go_dense(s) && s->transform != SHIFT_INVERT)
        return dense_patience(s);
    const double budget = (double)s->options->max_products * transform_cost(s) * n;
    return n <= EXHAUSTIVE_FALLBACK ? fmax(fmin(3 * n * n * n, budget / 2), 1e8) : INFINITY;
}

static void reconsider(solver *s) {
    if (s->work >= factoring_patience(s))
        open_factors(s);
    s->patience = fmin(factoring_patience(s), direct_patience(s));
    s->gave_up = s->work >= s->patience;
}

bool keep_going(solver *s) {
    const house_options *o = s->options;
    if (o->progress && running(s)) {
        const house_progress progress = {s->k, smaller(s->locked.count, s->k), s->a.products,
                                         s->checking};
        if (o->progress(o->progress_context, &progress) != 0)
            house_cancel_here(s->run);
    }
    if (s->run->cancelled)
        s->stop = HOUSE_CANCELLED;
    else if (s->a.products + s->inverse.count >= o->max_products)
        s->stop = HOUSE_BUDGET_SPENT;
    else if (running(s) && s->work >= s->patience)
        reconsider(s);
    return running(s);
}

/* Residuals that meet the tolerance against a large norm can leave small eigenvalues with less
 * than half the digits asked for. One that cannot be told from zero has no digits to lose, unless
 * all are like it. */
static bool too_coarse(const solver *s) {
    bool all_zero = s->norm > 0;
    for (size_t i = 0; i < s->k; i++) {
        const pair *p = &s->locked.pairs[s->locked.order[i].index];
        const bool zero = fabs(p->value) <= p->error + EPSILON * s->norm;
        if (!zero && p->error > sqrt(s->options->tolerance) * fabs(p->value))
            return true;
        all_zero &= zero;
    }
    return all_zero && s->k > 1;
}

static bool worth_factoring(solver *s) {
    const double affordable = 100 * fmax(s->work, 1e9);
    return may_factor(s) && s->which == HOUSE_SMALLEST && s->k > 0 && too_coarse(s) &&
           open_factors(s) && s->inverse.factors.flops <= affordable;
}

bool change_method(solver *s) {
    if (s->run->status || s->stop)
        return false;
    const bool factor = s->gave_up ? s->work >= factoring_patience(s) : worth_factoring(s);
    if (!factor && !s->gave_up)
        return false;
    s->gave_up = s->complete = s->proved = false;
    s->filter.degree = 1;
    if (factor) {
        s->best_key = s->locked.count > 0 ? s->locked.order[0].key : s->best_key;
        s->method = HOUSE_METHOD_LANCZOS;
        unlock_all(s);
        invert_beyond_end(s);
    } else if (may_go_dense(s) && s->transform != SHIFT_INVERT) {
        s->method = HOUSE_METHOD_DENSE;
        unlock_all(s);
    } else {
        s->exhaustive = true;
    }
    s->work = s->patience = 0;
    return true;
}
