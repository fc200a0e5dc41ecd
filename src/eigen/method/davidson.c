/* Block Davidson with a locally optimal restart (GD+k).
 *
 * Each step takes the best Ritz pairs that have not converged, and adds T r to the basis for each
 * residual r. Converged pairs stay in the basis to the end, where they keep the others apart. Only
 * products with B are taken. */
#include "eigen/method/method.h"
#include "eigen/method/subspace.h"

typedef struct {
    const transform *transform;
    const preconditioner *helper;
    const task *job;
    subspace basis;
    size_t needed, done; /* the first `done` Ritz pairs were converged when last looked at */
    size_t written;      /* new columns after V */
    bool misled;

    /* Of the first pair that is not done: the log of its residual over the aim. */
    double shortfall, first_shortfall, least_shortfall;
    size_t idle_steps;
    double noise; /* the level at which a residual has been seen to stop falling */
} davidson;

static double value_at(const davidson *d, size_t number) { return d->basis.order[number].value; }

/* About the spacing of the values sought. */
static double typical_gap(const davidson *d) {
    const size_t last = smaller(d->needed, d->basis.size - 1);
    const double gap = fabs(value_at(d, last) - value_at(d, 0)) / (2 * (double)d->needed);
    return fmax(gap, EPSILON * d->transform->problem->least_ratio);
}

/* Up to BLOCK Ritz pairs under examination. Residuals and aims are in units of the values. */
typedef struct {
    size_t first, count;
    scalar *x, *r;
    double value[BLOCK], residual[BLOCK], aim[BLOCK];
    bool converged[BLOCK];
} candidates;

/* Turns A x into the residuals, and compares them with the aims. */
static bool judge_residuals(const davidson *d, candidates *c) {
    const transform *t = d->transform;
    const problem *p = t->problem;
    const scalar *bx = weigh(p, c->count, c->x);
    double length[BLOCK] = {1, 1, 1, 1};
    for (size_t j = 0; j < c->count; j++) {
        c->value[j] = value_at(d, c->first + j);
        block_combine(p->run, 1, -c->value[j], bx + j * p->n, 1, c->r + j * p->n);
    }
    deflate_dual(t->locked, c->count, c->r, NULL);
    if (!measure_lengths(p, c->count, c->r, c->residual) ||
        (p->has_mass && !measure_lengths(p, c->count, c->x, length)))
        return false;
    for (size_t j = 0; j < c->count; j++) {
        const double next = d->needed < d->basis.size ? value_at(d, d->needed) : c->value[j];
        const setting at = {c->value[j], fabs(next - c->value[j]), spectral_scale(p, c->value[j])};
        c->residual[j] /= p->mass_norm * length[j];
        c->aim[j] = aimed_residual(t, d->job, at);
        c->converged[j] = c->residual[j] <= c->aim[j] && (!p->has_mass || c->residual[j] == 0);
    }
    return true;
}

/* A value errs by about r^H T r, which gives no weight to a residual in stiff rows. How far T
 * underrates the softest directions is not known yet, so the margin is wide. */
static bool passes_by_yield(const davidson *d, double value, double residual, double yield) {
    const double margin = 1e-4, rounding_multiple = 16;
    const problem *p = d->transform->problem;
    const double strictness = d->job->strictness;
    const double error = fmax(p->options->value_tolerance * fabs(value),
                              rounding_multiple * EPSILON * d->transform->sensitivity);
    return residual <= strictness * residual_tolerance(p, value) &&
           yield <= margin * strictness * strictness * error;
}

/* The new directions take the place of the Ritz vectors. */
static void precondition_residuals(davidson *d, candidates *c) {
    const problem *p = d->transform->problem;
    for (size_t j = 0, end; j < c->count; j = end + 1) {
        for (end = j; end < c->count && !c->converged[end];)
            end++;
        double yields[BLOCK];
        scalar *r = c->r + j * p->n, *w = c->x + j * p->n;
        if (end == j)
            continue;
        d->misled |= !precondition(d->helper, end - j, c->value + j, typical_gap(d), r, w);
        if (!block_column_dots(p->run, end - j, r, w, yields))
            return;
        for (size_t i = j; i < end; i++) {
            d->misled |= yields[i - j] < 0;
            c->converged[i] = passes_by_yield(d, c->value[i], c->residual[i], fabs(yields[i - j]));
        }
    }
}

/* The same with a polynomial of just the degree that these pairs still need. */
static void filter_vectors(const davidson *d, const candidates *c) {
    transform t = *d->transform;
    double degree = 0;
    for (size_t j = 0; j < c->count; j++) {
        const double rate = rate_at(&t.filter, d->basis.order[c->first + j].key);
        degree =
            c->converged[j] ? degree : fmax(degree, log(4 * c->residual[j] / c->aim[j]) / rate);
    }
    if (degree == 0)
        return;
    t.filter.degree = odd_degree(fmin(degree + 3, (double)d->job->most_degree));
    block_copy(t.problem->run, c->count, c->x, c->r);
    apply_transform(&t, c->count, c->r, c->x);
    for (size_t j = 0; j < c->count; j++)
        block_rescale(t.problem->run, "a product", c->x + j * t.problem->n);
}

static void note_progress(davidson *d, double shortfall) {
    const double gain = 0.1; /* in the log of the residual */
    d->shortfall = shortfall;
    d->first_shortfall = fmax(d->first_shortfall, shortfall);
    d->idle_steps = shortfall < d->least_shortfall - gain ? 0 : d->idle_steps + 1;
    if (d->idle_steps == 0)
        d->least_shortfall = shortfall;
}

/* A residual that has stopped falling near its rounding is as good as it will get. Others that are
 * as small need not show the same again. */
static void excuse_noise(davidson *d, candidates *c) {
    enum { IDLE_STEPS = 10, ROUNDING_MULTIPLE = 100 };
    const problem *p = d->transform->problem;
    for (size_t j = 0; j < c->count; j++) {
        const bool idle = c->first + j == d->done && d->idle_steps > IDLE_STEPS;
        const double size = c->residual[j] / (ROUNDING_MULTIPLE * EPSILON);
        if (c->converged[j] || !(idle || c->residual[j] <= d->noise) ||
            size > spectral_scale(p, c->value[j]) ||
            size > sensitivity_bound(p, c->value[j], c->x + j * p->n))
            continue;
        c->converged[j] = true;
        d->noise = fmax(d->noise, idle ? 2 * c->residual[j] : 0);
    }
}

static void examine(davidson *d, candidates *c) {
    const problem *p = d->transform->problem;
    subspace *s = &d->basis;
    if (!judge_residuals(d, c))
        return;
    excuse_noise(d, c);
    if (is_filtered(d->transform))
        filter_vectors(d, c);
    else
        precondition_residuals(d, c);
    for (size_t j = 0; j < c->count; j++) {
        if (c->converged[j] && c->first + j == d->done) {
            d->done++;
            d->least_shortfall = INFINITY;
            d->idle_steps = 0;
        }
        if (c->converged[j])
            continue;
        if (d->written == 0)
            note_progress(d, log(c->residual[j] / c->aim[j]));
        scalar *place = s->v + (s->size + d->written++) * p->n;
        if (place != c->x + j * p->n)
            block_copy(p->run, 1, c->x + j * p->n, place);
        remember_ritz(s, c->first + j);
    }
}

/* Writes new directions after V, for the first block of pairs that has any. */
static void choose_directions(davidson *d) {
    const problem *p = d->transform->problem;
    subspace *s = &d->basis;
    const size_t end = smaller(d->needed, s->size);
    d->written = s->previous_count = 0;
    while (d->written == 0 && d->done < end && !p->run->status) {
        const size_t first = d->done, count = smaller(d->job->width, end - first);
        scalar *x = s->v + s->size * p->n, *r = s->av + s->size * p->n;
        combine_ritz(s, s->v, first, count, x);
        combine_ritz(s, s->av, first, count, r);
        for (size_t j = 0; j < count; j += BLOCK)
            examine(d, &(candidates){.first = first + j,
                                     .count = smaller(BLOCK, count - j),
                                     .x = x + j * p->n,
                                     .r = r + j * p->n});
        p->effort->work += davidson_cost(s->size, count) * (double)count * total_rows(p);
    }
}

/* Shaping applies the diagonal twice, about the value of its own best row, for no product. */
static size_t add_random(davidson *d, size_t count, bool shaped) {
    const problem *p = d->transform->problem;
    subspace *s = &d->basis;
    scalar *x = s->v + s->size * p->n, *g = s->av + s->size * p->n;
    count = smaller(count, BLOCK);
    draw_random(p, count, g);
    scale_by_mass(p, shaped ? 1 : -1, count, g, x);
    if (shaped) {
        precondition(d->helper, count, NULL, 0, x, g);
        scale_by_mass(p, 2, count, g, g);
        block_scale(p->run, count, d->helper->edge_gap, g);
        precondition(d->helper, count, NULL, 0, g, x);
    }
    for (size_t j = 0; j < count; j++)
        block_rescale(p->run, "a starting vector", x + j * p->n);
    return extend_subspace(s, count);
}

static bool start(davidson *d, starts *guesses) {
    subspace *s = &d->basis;
    const size_t count = smaller(guesses->count, s->limit - d->job->width);
    if (count > 0)
        block_copy(d->transform->problem->run, count, guesses->vectors, s->v);
    guesses->count = 0;
    extend_subspace(s, count);
    const size_t least = smaller(d->job->width, BLOCK);
    if (s->size < least && d->helper->kind == DIAGONAL)
        add_random(d, least - s->size, true);
    if (s->size < least)
        add_random(d, least - s->size, false);
    return s->size > 0;
}

static bool make_room(davidson *d) {
    subspace *s = &d->basis;
    const size_t width = d->job->width;
    if (s->size + width <= s->limit)
        return true;
    const size_t room = s->limit - width, least = smaller(d->needed, room);
    const size_t memory = smaller(width, (room - least) / 2);
    restart_subspace(s, least + (room - least - memory) / 3, memory);
    return find_ritz_pairs(s);
}

static void post_next_pairs(const subspace *s, size_t first, locked *l) {
    const size_t count = smaller(BLOCK, s->size - first);
    scalar *x = count > 0 ? reserve_pairs(l, count) : NULL;
    if (!x)
        return;
    combine_ritz(s, s->v, first, count, x);
    l->guards.count = count;
    for (size_t j = 0; j < count; j++)
        l->guards.theta[j] = s->order[first + j].value;
}

static outcome finish(davidson *d, stop_reason reason, starts *guesses, locked *l) {
    const subspace *s = &d->basis;
    const size_t count = smaller(d->needed, s->size);
    const bool lock = reason == FOUND || l->problem->effort->stop;
    scalar *x = lock ? reserve_pairs(l, count) : reserve_starts(l->problem, guesses, count);
    outcome result = NO_OUTCOME;
    if (!x)
        return result;
    combine_ritz(s, s->v, 0, count, x);
    for (size_t j = 0; lock && j < count; j++)
        l->pairs[l->count + j] = new_pair(value_at(d, j), NAN);
    if (lock)
        lock_pairs(l, count);
    if (reason == FOUND && d->job->guard && !is_filtered(d->transform))
        post_next_pairs(s, count, l);
    const size_t next = lock ? count : 0;
    result.reason = reason;
    result.first = next < s->size ? value_at(d, next) : NAN;
    result.last = value_at(d, count - 1);
    result.frontier = next < s->size ? s->order[next].key : NAN;
    return result;
}

/* A new value can come in among those that were done, so they all have to pass at one time. */
static stop_reason iterate(davidson *d) {
    enum { MOST_IDLE_STEPS = 500 };
    effort *e = d->transform->problem->effort;
    subspace *s = &d->basis;
    const double first_work = e->work;
    while (find_ritz_pairs(s)) {
        d->needed = count_needed(s->locked, d->job, s->size, s->order);
        if (!keep_going(e) || !make_room(d))
            break;
        const bool all_looked_at = d->done == 0;
        choose_directions(d);
        if (d->written == 0 && !all_looked_at) {
            d->done = 0;
            choose_directions(d);
        }
        if (d->misled)
            return MISLED;
        if (d->written == 0 && s->size >= d->needed)
            return FOUND;
        if (d->idle_steps > MOST_IDLE_STEPS)
            return STALLED;
        if (extend_subspace(s, d->written) == 0 && add_random(d, 1, false) == 0)
            return FOUND;
        const double share =
            ((double)d->done + (double)smaller(d->job->width, d->needed - d->done) *
                                   (1 - d->shortfall / d->first_shortfall)) /
            (double)d->needed;
        e->work_left = (e->work - first_work) * (1 / fmax(share, 1e-3) - 1);
    }
    return INTERRUPTED;
}

outcome davidson_search(const transform *t, const preconditioner *helper, const task *job,
                        starts *guesses, locked *l) {
    davidson d = {.transform = t, .helper = helper, .job = job, .least_shortfall = INFINITY};
    outcome result = NO_OUTCOME;
    if (!open_subspace(l, job->basis_limit, &d.basis))
        return result;
    const stop_reason reason = start(&d, guesses) ? iterate(&d) : NO_ROOM;
    if (reason == NO_ROOM || t->problem->run->status)
        result.reason = reason;
    else
        result = finish(&d, reason, guesses, l);
    close_subspace(&d.basis);
    return result;
}
