/* Setting out on each course, with an allowance of work. plan.c chooses among them. */
#include "eigen/solver.h"

void begin_course(solver *s, house_method method) {
    const problem *p = s->problem;
    const double norm =
        p->has_mass ? p->greatest_ratio : fmax(p->effort->norm, p->greatest_ratio / 2);
    const double first_key = s->course.first_key, gap = s->course.gap;
    s->course = (course){.method = method,
                         .strictness = 0.7,
                         .first_key = first_key,
                         .gap = gap,
                         .hides_outliers = s->locked.outliers > 0,
                         .last_excess = INFINITY};
    s->evidence = (evidence){.frontier = NAN,
                             .spread = norm,
                             .proved_limit = -INFINITY,
                             .softness = 1e3,
                             .last_limit = INFINITY,
                             .missing = s->evidence.missing};
    s->transform = (transform){p,
                               &s->locked,
                               &s->inverse,
                               PLAIN,
                               NO_FILTER,
                               .bound = -INFINITY,
                               .unit = ldexp(1.0, ilogb(norm)),
                               .sensitivity = p->least_ratio};
    s->preconditioner = (preconditioner){.problem = p};
    s->locked.guards.count = 0;
    p->effort->work = p->effort->work_left = 0;
    p->effort->allowed = NO_END;
    p->effort->overdue = false;
}

/* Lanczos, or power iteration for one who has named it. */
house_method krylov_method(const solver *s) {
    return s->problem->options->method == HOUSE_METHOD_POWER ? HOUSE_METHOD_POWER
                                                             : HOUSE_METHOD_LANCZOS;
}

bool may_go_dense(const solver *s) {
    const problem *p = s->problem;
    return is_auto(s) && !s->tried.dense && !p->run->partition && !p->options->inverse &&
           (p->n <= DENSE_FALLBACK || p->a.source.storage == HOUSE_STORAGE_DENSE);
}

bool may_factor(const solver *s) {
    const house_factorizer *factorizer;
    const house_method named = s->problem->options->method;
    return !s->tried.inverse && named != HOUSE_METHOD_DENSE && named != HOUSE_METHOD_DAVIDSON &&
           (is_end_goal(s->locked.goal) || !is_exterior(s->locked.goal)) &&
           find_factorizer(s->problem, &factorizer);
}

/* On a dense matrix an iteration with no end in sight must add little to LAPACK's time. */
double dense_patience(const problem *p) {
    return dense_cost(p) * (p->a.source.storage == HOUSE_STORAGE_DENSE ? 0.18 : 1);
}

/* A small problem always has a direct way out, which takes n products of a costly operator. */
static void allow_until_direct(solver *s) {
    enum { LEAST_PRODUCTS = 1000 };
    const problem *p = s->problem;
    allowance *allowed = &p->effort->allowed;
    const double n = total_rows(p), least_work = 1e8;
    const bool dense = may_go_dense(s) && !is_inverted(&s->transform);
    if (s->course.method == HOUSE_METHOD_POWER)
        return;
    if (dense) {
        *allowed = (allowance){dense_cost(p), dense_patience(p), SIZE_MAX};
    } else if (n <= EXHAUSTIVE_FALLBACK && s->course.method == HOUSE_METHOD_LANCZOS) {
        const double budget = (double)p->options->max_products * transform_cost(&s->transform) * n;
        allowed->work = fmax(fmin(3 * n * n * n, budget / 2), least_work);
    }
    if (is_costly(p) && allowed->work < INFINITY)
        *allowed = (allowance){INFINITY, INFINITY,
                               p->effort->products + larger(3 * (size_t)n, LEAST_PRODUCTS)};
    if (is_auto(s) && may_factor(s) && s->cheaper_way < allowed->work)
        *allowed = (allowance){s->cheaper_way, INFINITY, allowed->products};
}

/* The diagonal may have been chosen on a mere hope, so it is left early once its own forecast is
 * past the patience. */
static void allow_at_most(solver *s, double patience) {
    const double trial = s->preconditioner.kind == DIAGONAL ? 0.2 : 1;
    allowance *allowed = &s->problem->effort->allowed;
    allow_until_direct(s);
    s->course.on_trial = is_auto(s) && patience < allowed->work;
    if (s->course.on_trial)
        *allowed = (allowance){patience, trial * patience, allowed->products};
}

void go_dense(solver *s) {
    begin_course(s, HOUSE_METHOD_DENSE);
    s->tried.dense = true;
    unlock_unreserved(&s->locked);
    estimate_norm(s->problem);
}

/* Without factors `auto` goes on by iterating, if the goal allows. */
bool go_inverse(solver *s) {
    const problem *p = s->problem;
    const bool exterior = is_exterior(s->locked.goal);
    begin_course(s, krylov_method(s));
    s->tried.inverse = true;
    estimate_norm(p);
    const house_status status = s->has_range ? invert_in_interval(s)
                                : exterior
                                    ? invert_beyond_end(s, s->course.first_key, s->course.gap)
                                    : invert_at_goal(s);
    s->course.width = usual_width(s);
    if (status == HOUSE_OK) {
        polish_pairs_on_shift(s);
        p->effort->work = 0;
        allow_until_direct(s);
        return true;
    }
    pencil_close(p->run, &s->inverse.factors);
    s->transform.kind = PLAIN;
    if (is_alive(s) && !(is_auto(s) && exterior && !may_be_massless(p)))
        refuse_factoring(p, status);
    return false;
}

/* Sets up products or B^-1 A. */
static bool begin_products(solver *s, house_method method) {
    const problem *p = s->problem;
    begin_course(s, method);
    s->tried.plain = true;
    if (p->has_mass || s->locked.known.rank > 0)
        estimate_norm(p);
    if (p->has_mass && !s->inverse.of_mass && !invert_mass(&s->inverse))
        return false;
    s->transform.kind = p->has_mass ? MASS_INVERSE : PLAIN;
    s->transform.sensitivity = fmin(p->greatest_ratio, fmax(p->effort->norm, p->least_ratio));
    if (p->has_mass || s->locked.count > 0)
        rescale_to_rest(s);
    s->course.width = usual_width(s);
    measure_leak(s);
    return is_alive(s);
}

/* Sets out from the survey's view of the spectrum. */
static void go_polynomial(solver *s, double patience) {
    const int side = s->locked.goal.side;
    const double first = side * s->course.first_key;
    begin_course(s, HOUSE_METHOD_DAVIDSON);
    s->tried.polynomial = true;
    s->tried.plain = false;
    s->course.width = BLOCK;
    s->preconditioner.kind = POLYNOMIAL;
    open_polynomial(s->problem, side, first, s->course.gap, davidson_overhead(s),
                    &s->preconditioner.polynomial);
    allow_at_most(s, patience);
}

/* The survey may show that a polynomial preconditioner, or factoring, is cheaper after all. */
void go_plain(solver *s) {
    enum { STEEP = 32 }; /* under a filter of less degree, Davidson's own work would dominate */
    if (!begin_products(s, krylov_method(s)))
        return;
    const double rival = is_auto(s) && may_factor(s) ? s->cheaper_way : INFINITY;
    const double share = polynomial_share(s);
    const double expected = prepare_filter(s, rival / share);
    if (share < 1 && share * expected <= rival && s->transform.filter.degree >= STEEP &&
        s->locked.count == 0 && is_alive(s)) {
        s->cheaper_way = fmax(s->cheaper_way, 2 * share * expected);
        go_polynomial(s, 2 * expected);
        return;
    }
    if (expected > rival && is_alive(s)) {
        if (go_inverse(s) || !is_alive(s) || !begin_products(s, krylov_method(s)))
            return;
        prepare_filter(s, INFINITY);
    }
    /* Where it was a close call, the search is given room to overrun its forecast. */
    s->cheaper_way = fmax(s->cheaper_way, 2 * expected);
    allow_until_direct(s);
}

/* Close guesses need a polynomial each, and no search. */
bool go_on_from_guesses(solver *s) {
    const problem *p = s->problem;
    const landmarks at = s->guessed.at;
    const bool all_in = s->starts.count == 0;
    if (!s->guessed.one_by_one || p->has_mass || is_costly(p) || !is_end_goal(s->locked.goal) ||
        !is_auto(s) || s->locked.known.rank > 0 || (s->k <= BLOCK && !all_in) ||
        !begin_products(s, HOUSE_METHOD_LANCZOS) || bound_spectrum(s).side != 0)
        return false;
    const filter_terms terms = filter_terms_of(s);
    s->transform.filter = design_filter(&terms, at, INFINITY);
    if (!is_filtered(&s->transform))
        return false;
    s->course.first_key = at.first;
    s->course.method = all_in ? HOUSE_METHOD_LANCZOS : HOUSE_METHOD_DAVIDSON;
    s->course.most_degree = odd_degree(
        fmin(terms.degree_limit, 0.8 * exponent_limit() / rate_at(&s->transform.filter, at.first)));
    allow_until_direct(s);
    return true;
}

bool go_preconditioned(solver *s, double patience) {
    const problem *p = s->problem;
    begin_course(s, HOUSE_METHOD_DAVIDSON);
    s->tried.preconditioner = true;
    estimate_norm(p);
    if (p->options->preconditioner) {
        if (!take_preconditioner(p, &s->preconditioner))
            return false;
    } else if (p->diagonal) {
        s->preconditioner = diagonal_preconditioner(p, s->locked.goal.side, s->k);
    } else {
        s->preconditioner.kind = IDENTITY;
    }
    s->course.width = takes_one_vector(s) ? 1 : BLOCK;
    allow_at_most(s, patience);
    return is_alive(s);
}
