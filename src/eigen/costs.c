/* The sizes of a search, and the model of what it costs. */
#include "eigen/solver.h"

/* Where a block's extra products are not repaid, or the method has no use for one. */
bool takes_one_vector(const solver *s) {
    const problem *p = s->problem;
    return (is_costly(p) && !(p->a.source.flags & HOUSE_BLOCKED)) || is_given(&s->inverse) ||
           s->course.method == HOUSE_METHOD_POWER ||
           (is_preconditioned(s) && s->preconditioner.kind == GIVEN &&
            !is_stored(&s->preconditioner.given));
}

/* A block takes about twice the products of one vector. It earns them back by sharing passes over
 * the matrix, its factors or a long basis, or by fitting in the cache anyway, and on repeated
 * eigenvalues. */
size_t usual_width(const solver *s) {
    enum { SHORT_ROW = 4, CACHED_ROWS = 30000, FEW_PAIRS = 24 };
    const problem *p = s->problem;
    const bool pays = !is_sparse(&p->a) || p->a.slices.entries >= SHORT_ROW * p->n ||
                      p->n < CACHED_ROWS || s->k + s->locked.known.rank > FEW_PAIRS ||
                      is_inverted(&s->transform);
    return pays && !takes_one_vector(s) ? BLOCK : 1;
}

/* Those of earlier goals and slices take no room in the basis. */
static size_t pairs_sought(const solver *s) {
    size_t reserved = 0;
    for (size_t j = 0; j < s->locked.count; j++)
        reserved += s->locked.pairs[j].reserved > 0 && !s->locked.pairs[j].outlier;
    return s->k - smaller(reserved, s->k);
}

/* Restarts waste products, so dear products get a longer basis. */
static size_t lanczos_basis(const solver *s, size_t width) {
    enum { COSTLY_SPARE = 80, MOST_SPARE = 240, CYCLES_PER_COLUMN = 8 };
    const problem *p = s->problem;
    const size_t k = pairs_sought(s), asked = smaller(p->options->basis_size, p->run->total_rows);
    const double least = 16 + 7.0 * (double)width;
    const double spare =
        is_costly(p) ? COSTLY_SPARE : fmin(fmax(p->a.cost / CYCLES_PER_COLUMN, least), MOST_SPARE);
    const size_t usual = k + (is_inverted(&s->transform) ? k : k / 2) + (size_t)spare;
    return larger(asked ? asked : usual, k + 3 * width);
}

/* Each column is read several times a step, so only a dear preconditioner is worth many. */
static size_t davidson_basis(const solver *s, size_t width) {
    enum { DEAR_SPARE = 16 };
    const size_t k = pairs_sought(s), asked = s->problem->options->basis_size;
    const size_t usual = is_filtered(&s->transform) ? k + 2 * width
                         : takes_one_vector(s)      ? 2 * k + DEAR_SPARE
                                                    : k + k / 2 + 4 * width;
    return larger(asked ? smaller(asked, s->problem->run->total_rows) : usual, k + 2 * width);
}

bool counting_pays(const solver *s) {
    enum { SOLVES_OF_A_CHECK = 16 }; /* of blocks, and a little more for the sake of a proof */
    const ldl_forecast f = s->inverse.factors.forecast;
    if (!is_inverted(&s->transform) || is_given(&s->inverse))
        return false;
    const double ends = s->locked.goal.side != 0 ? 1 : 2, small_seconds = 0.005;
    return s->has_range ||
           (counts_in_place(&s->inverse) &&
            ends * f.factor_seconds < SOLVES_OF_A_CHECK * f.solve_seconds + small_seconds);
}

task task_of(const solver *s) {
    enum { FILTER_PATIENCE = 4, SHIFT_PATIENCE = 2 };
    const course *c = &s->course;
    const bool checked = !(s->problem->options->flags & HOUSE_SKIP_CHECK) && s->quota.count == 0;
    task job = {.k = s->k,
                .width = c->width,
                .strictness = c->strictness,
                .low = c->low,
                .high = c->high,
                .most_degree = c->most_degree,
                .quota = s->quota,
                .guard = checked && !counting_pays(s)};
    if (c->method == HOUSE_METHOD_DAVIDSON) {
        job.width = is_filtered(&s->transform) ? larger(pairs_sought(s), BLOCK) : c->width;
        job.basis_limit = davidson_basis(s, job.width);
        return job;
    }
    job.basis_limit = lanczos_basis(s, c->width);
    /* A basis that would nearly fill the complement may as well fill it, which misses nothing. */
    job.exhaustive = c->exhaustive ||
                     free_dimension(&s->locked) <= job.basis_limit + pairs_sought(s) + 2 * c->width;
    if (!c->persistent)
        job.patience = is_filtered(&s->transform)   ? FILTER_PATIENCE
                       : is_inverted(&s->transform) ? SHIFT_PATIENCE
                                                    : 0;
    return job;
}

/* A filter that deflates at every degree cannot be fused with the product. */
static double degree_cost(const solver *s) {
    enum { UNFUSED_CYCLES = 10 };
    return transform_cost(&s->transform) +
           (s->course.hides_outliers ? UNFUSED_CYCLES + (double)s->locked.count : 0);
}

filter_terms filter_terms_of(const solver *s) {
    const double longest_step = 1e10; /* cycles: budget and progress are looked at between steps */
    const problem *p = s->problem;
    const course *c = &s->course;
    const size_t limit = lanczos_basis(s, c->width);
    const size_t columns = (limit + s->k) / 2 + s->locked.known.rank + s->locked.count;
    const double projected = projected_cost(limit) / ((double)limit * total_rows(p));
    const double step = degree_cost(s) * (double)c->width * total_rows(p);
    const double within_budget = (double)p->options->max_products / (double)(4 * limit);
    const double tolerance = p->options->tolerance, spread = fmax(c->high, -c->low);
    const double allowed =
        isinf(c->first_key) ? 0 : p->options->value_tolerance * fabs(c->first_key);
    /* Rounding grows as the root of the degree. */
    const double within_rounding = fmax(pow(tolerance / (4 * EPSILON), 2), 50.0);
    return (filter_terms){
        .goal = s->locked.goal,
        .low = c->low,
        .high = c->high,
        .overhead = (orthogonalising_cost(columns, c->width) + 3 * projected) / degree_cost(s),
        .degree_limit = fmin(fmin(within_budget, longest_step / step), within_rounding),
        .tolerance = tolerance,
        .resolution = fmin(tolerance * spread, fmax(allowed / 4, sqrt(EPSILON) * spread)),
        .leak = c->leak,
        .hides_outliers = c->hides_outliers};
}

/* A count m from one vector varies by sqrt(2 m). */
double count_passed(double wanted) { return 1.2 * wanted + 2.5 * sqrt(2 * wanted) + 4; }

/* Fitted to runs on grids and graphs, at a tolerance of 1e-10. A loose one leaves close values
 * unresolved and needs fewer digits, although the check does not. */
double filtering_work(const solver *s, landmarks at) {
    const double per_pair = 9, fixed_pairs = 6, least_share = 0.3;
    const filter_terms terms = filter_terms_of(s);
    const double steps = sqrt((terms.high - terms.low) / fmax(at.cut - at.last, terms.resolution));
    const double share = fmin(fmax(log(terms.tolerance) / log(1e-10), least_share), 1.0);
    const double products = share * per_pair * ((double)s->k + fixed_pairs) * steps;
    return products * degree_cost(s) * total_rows(s->problem);
}

double davidson_overhead(const solver *s) { return davidson_cost(2 * s->k + 16, BLOCK); }

/* Fitted to diffusion in solids. Lanczos shares its products among the pairs, and Davidson hardly
 * does. */
double polynomial_share(const solver *s) {
    const double uneven = 0.55, fixed = 0.5, per_pair = 0.125;
    const problem *p = s->problem;
    if (!is_auto(s) || !is_end_goal(s->locked.goal) || s->tried.polynomial || !has_polynomial(p))
        return 1;
    const double evenness = discs_of(p, s->locked.goal.side).reach;
    return evenness < uneven ? fmin(sqrt(evenness) * (fixed + per_pair * (double)s->k), 1.0) : 1;
}

/* About three solves a pair, and those of the start and the check. */
double inverting_work(const solver *s, ldl_forecast f) {
    enum { SOLVES_PER_PAIR = 3, FIXED_SOLVES = 70 };
    const double solves =
        SOLVES_PER_PAIR * (double)s->k + FIXED_SOLVES + (double)s->locked.known.rank;
    const double orthogonalising = orthogonalising_cost(smaller(s->k, 100) + 20, BLOCK);
    return factoring_cycles(f) + solves * (f.solve_seconds * CYCLES_PER_SECOND / BLOCK +
                                           orthogonalising * total_rows(s->problem));
}
