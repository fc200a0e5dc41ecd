/* Which course runs, and when to leave it for another.
 *
 * A course is given up once it has cost as much as the next one would, which at most doubles the
 * cost of the better choice. */
#include "eigen/problem/least.h"
#include "eigen/solver.h"

static bool may_use_diagonal(const solver *s) {
    return is_auto(s) && !s->tried.preconditioner && s->problem->diagonal &&
           is_end_goal(s->locked.goal) && !may_be_massless(s->problem);
}

static bool dense_is_cheaper(const solver *s) {
    enum { ALWAYS_DENSE = 128 };
    const problem *p = s->problem;
    const double products = 6 * (double)s->k + 150;
    const double step = p->a.cost + orthogonalising_cost(2 * s->k + s->locked.known.rank, BLOCK);
    if (is_costly(p))
        return p->n <= 2 * s->k + 20;
    return p->n <= ALWAYS_DENSE || products * step * (double)p->n > dense_patience(p);
}

/* Steps go as the root of the spectrum's width over the gap. The diagonal narrows that width to the
 * size of the rows at the wanted end, but each step costs far more than a filter's product. */
static double diagonal_gain(const solver *s) {
    const problem *p = s->problem;
    const preconditioner t = diagonal_preconditioner(p, s->locked.goal.side, 0);
    double far = 0;
    for (size_t i = 0; i < p->n; i++)
        far = fmax(far, fabs(p->diagonal[i] / mass_of_row(p, i) - t.edge));
    far = -house_least(p->run, -far);
    const double step = is_costly(p) ? 1 : 1 + davidson_overhead(s) / p->a.cost / 2;
    return sqrt(far / t.edge_gap) / step;
}

static double products_work(const solver *s, double products) {
    return products * s->problem->a.cost * total_rows(s->problem);
}

/* That gain is for vectors that live in the edge's rows. Where a typical row has nearly as much off
 * its diagonal as any, they may be spread over all instead, and gain little. The diagonal then gets
 * only the time of a filter on a solid of the same size. */
static double diagonal_patience(const solver *s) {
    const double alike = 0.03, hopeless = 1e6;
    const problem *p = s->problem;
    const bool may_be_mesh = has_polynomial(p) && discs_of(p, s->locked.goal.side).diameter > alike;
    return products_work(s, may_be_mesh ? 25 * ((double)s->k + 6) * cbrt(total_rows(p)) : hopeless);
}

/* Each of these returns whether the choice is made, which a failure or a cancellation does too. */
static bool try_inverse(solver *s) { return may_factor(s) && (go_inverse(s) || !is_alive(s)); }

static bool try_diagonal(solver *s, double patience) {
    return may_use_diagonal(s) && (go_preconditioned(s, patience) || !is_alive(s));
}

/* A poor preconditioner is given the time of a plain search on a mesh of the same size. */
static bool try_as_asked(solver *s) {
    const problem *p = s->problem;
    const double mesh_products = 80 * ((double)s->k + 6) * sqrt(total_rows(p));
    if (go_preconditioned(s, products_work(s, mesh_products)))
        return true;
    if (!is_auto(s) && is_alive(s))
        house_fail(p->run, HOUSE_NOT_DEFINITE, "the preconditioner is not positive definite");
    return !is_alive(s);
}

static void choose_for_exterior(solver *s) {
    /* Counts of products: more than the diagonal takes if all goes well; and more than a pencil's
     * lowest modes are worth, before they are sought without factors. */
    const double quick = 1.2e4, slow = 1e5;
    const problem *p = s->problem;
    const house_options *o = p->options;
    const bool lowest_modes = p->has_mass && s->locked.goal.side > 0 && !o->inverse;
    const bool asked = o->method == HOUSE_METHOD_DAVIDSON || (o->preconditioner && is_auto(s));
    if (asked && is_end_goal(s->locked.goal) && try_as_asked(s))
        return;

    if (is_auto(s) && may_factor(s) && is_stored(&p->a))
        s->cheaper_way = inverting_work(s, guess_factoring(p, &p->a));
    const bool too_dear = is_auto(s) && is_stored(&p->a) && !may_be_massless(p) &&
                          s->cheaper_way > products_work(s, slow);
    if (lowest_modes && !too_dear && try_inverse(s))
        return;
    if (may_use_diagonal(s) && (lowest_modes || diagonal_gain(s) > 1) &&
        ((s->cheaper_way < products_work(s, quick) && try_inverse(s)) ||
         try_diagonal(s, diagonal_patience(s))))
        return;
    if (!go_on_from_guesses(s) && is_alive(s))
        go_plain(s);
}

void choose_course(solver *s) {
    const problem *p = s->problem;
    const bool interior = !is_exterior(s->locked.goal);
    const bool given = p->options->inverse && s->inverse_is_shifted;
    s->tried = (attempts){0};
    s->course = (course){.first_key = INFINITY};
    s->evidence = (evidence){0};
    s->guessed = (foresight){0};
    s->cheaper_way = INFINITY;
    begin_course(s, krylov_method(s));

    /* LAPACK needs a definite B, which a shift does not. */
    const bool shifted = (interior || s->locked.goal.side > 0) && may_factor(s);
    if (p->options->method == HOUSE_METHOD_DENSE ||
        (may_go_dense(s) && ((interior && !may_factor(s)) ||
                             (dense_is_cheaper(s) && !(shifted && may_be_massless(p)))))) {
        go_dense(s);
        return;
    }
    s->guessed = adopt_starts(s);
    if (!is_alive(s) || (s->k == 0 && !s->has_range))
        return;
    if (!interior)
        choose_for_exterior(s);
    else if (given || may_factor(s))
        go_inverse(s);
    else
        house_fail(
            p->run, HOUSE_NEEDS_SOLVER,
            "interior eigenvalues need stored matrices and a sparse factorizer, or for a shift "
            "an inverse of your own");
}

bool change_course(solver *s) {
    const problem *p = s->problem;
    const bool dense_first = may_go_dense(s) && dense_cost(p) < s->cheaper_way;
    if (!is_alive(s))
        return false;
    if (is_auto(s) && !is_inverted(&s->transform) && may_factor(s) &&
        s->cheaper_way <= p->effort->work * 4 && !dense_first) {
        if (!try_inverse(s))
            go_plain(s);
    } else if (s->course.method == HOUSE_METHOD_DAVIDSON && is_auto(s) &&
               (s->course.on_trial || !(dense_first && p->effort->overdue))) {
        go_plain(s);
    } else if (s->course.method == HOUSE_METHOD_DAVIDSON && !is_auto(s)) {
        return s->preconditioner.kind == GIVEN && !p->effort->overdue &&
               house_fail(
                   p->run, HOUSE_NOT_DEFINITE,
                   "the preconditioner is not positive definite, or is too poor to make progress");
    } else if (may_go_dense(s) && !is_inverted(&s->transform)) {
        go_dense(s);
    } else if (!s->course.exhaustive && total_rows(p) <= EXHAUSTIVE_FALLBACK &&
               s->course.method == HOUSE_METHOD_LANCZOS) {
        s->course.exhaustive = true;
        p->effort->allowed = NO_END;
        p->effort->overdue = false;
    } else {
        return seek_accuracy(s);
    }
    return true;
}

bool recount_interval(solver *s) {
    enum { MOST_RECOUNTS = 2 };
    return needs_recount(s) && s->tried.recounts++ < MOST_RECOUNTS && go_inverse(s);
}

/* LAPACK may get tiny values right, and still be unable to tell that none lies between them. */
static bool lacks_only_a_count(const solver *s) {
    const locked *l = &s->locked;
    bool sharp = s->course.method == HOUSE_METHOD_DENSE && found_count(l) >= s->k;
    for (size_t place = 0; sharp && place < s->k; place++)
        sharp = plain_error(ranked_pair(l, place)) <= ranked_pair(l, place)->allowed;
    return sharp;
}

/* Products make values accurate on the scale of the largest one that is not deflated, and an
 * inverse on that of their distance from the shift. */
bool seek_accuracy(solver *s) {
    enum { DWARFS = 16 };
    const problem *p = s->problem;
    const locked *l = &s->locked;
    const bool dense = s->course.method == HOUSE_METHOD_DENSE;
    if (!is_alive(s) || (dense && !is_auto(s)))
        return false;
    if (lacks_only_a_count(s)) {
        s->course.first_key = l->order[s->k - 1].key;
        if (try_inverse(s))
            return true;
    }
    const size_t last = wanted_count(s);
    const bool descending =
        last > 0 && fabs(l->order[0].value) > DWARFS * fabs(l->order[last - 1].value);
    const bool inverted = is_inverted(&s->transform); /* then the diagonal can do no better */
    const bool plain = !s->tried.plain && is_exterior(l->goal) && !may_be_massless(p) &&
                       p->options->method != HOUSE_METHOD_DAVIDSON &&
                       (descending || !(may_factor(s) || inverted));
    const bool outliers =
        s->course.method == HOUSE_METHOD_LANCZOS && !inverted && !s->tried.outliers;
    if (!plain && !outliers && !may_factor(s) && (inverted || !may_use_diagonal(s)))
        return false;

    double first, worst;
    reopen_pairs(s, &first, &worst);
    s->starts.count = 0;
    s->course.first_key = isnan(first) ? INFINITY : key_of(l->goal, first);
    s->course.gap = 0;
    if (outliers && deflate_outliers(s)) {
        s->course.refinements = 0;
        s->evidence.false_alarms = 0;
        prepare_filter(s, INFINITY);
    } else if (plain || !(try_inverse(s) || try_diagonal(s, INFINITY))) {
        go_plain(s);
    }
    return true;
}
