/* Block thick-restart Lanczos with locking. A block of b vectors sees up to b copies of an
 * eigenvalue at once, and makes every pass over the matrix and the basis serve b times over. */
#include "eigen/method/schedule.h"

static bool open_krylov(const transform *t, const task *job, krylov *k) {
    const problem *p = t->problem;
    *k = (krylov){.problem = p, .transform = t};
    k->width = job->exhaustive ? 1 : job->width;
    k->limit = job->exhaustive ? free_dimension(t->locked) : job->basis_limit;
    const size_t ld = k->limit + k->width;
    k->order = house_allocate(p->run, ld, 1, sizeof *k->order + sizeof *k->aims + sizeof *k->theta);
    k->h = house_allocate_zeros(p->run, 3 * ld, larger(ld, BLOCK), sizeof *k->h);
    k->v = reserve_basis(p, ld);
    if (!k->order || !k->h || !k->v)
        return false;
    k->aims = (double *)(k->order + ld);
    k->theta = (real *)(k->aims + ld);
    k->y = k->h + ld * ld;
    k->work = k->y + ld * ld;
    return true;
}

/* Purifying loses a step, so it waits until two have been gained. */
static void keep_pure(krylov *k) {
    const problem *p = k->problem;
    if (!is_inverted(k->transform))
        return;
    if (k->size >= k->kept + 2 * k->width &&
        bulk_of(p, k->width, k->v + k->size * p->n) > SWOLLEN * k->bulk)
        purify_basis(k);
    else if (k->size > 0)
        return;
    k->bulk = bulk_of(p, k->width, k->v + k->size * p->n);
}

static void step(krylov *k) {
    const problem *p = k->problem;
    const locked *l = k->transform->locked;
    const size_t last = k->size, near = last == k->kept ? 0 : last - k->width;
    scalar *next = k->v + (last + k->width) * p->n, *column = k->h + last * (k->limit + k->width);
    apply_transform(k->transform, k->width, k->v + last * p->n, next);
    k->size += k->width;
    if (k->size == free_dimension(l) + l->dormant && k->width == 1) {
        block_dots(p->run, k->size, k->v, 1, weigh(p, 1, next), column);
        k->exhausted = k->spans_all = true;
    } else {
        k->exhausted = !orthonormalise_block(k, near, column);
    }
    k->spans_all |= k->exhausted && hides_massless(k->transform);
    if (k->exhausted)
        memset(k->r, 0, sizeof k->r);
    const size_t columns = k->size + l->known.rank + l->count - l->dormant;
    p->effort->work += orthogonalising_cost(columns, k->width) * (double)k->width * total_rows(p);
}

/* For a run that ends with its first `taken` Ritz pairs locked. */
static outcome report(const krylov *k, const standing *now, size_t taken, stop_reason reason) {
    const transform *t = k->transform;
    const size_t end = k->size - 1;
    outcome result = {.reason = reason,
                      .first = k->order[smaller(taken, end)].value,
                      .last = k->order[smaller(now->needed - 1, end)].value,
                      .frontier = taken < k->size ? k->order[taken].key : NAN};
    result.spread = is_filtered(t) ? fabs(t->filter.center) + t->filter.radius : 0;
    if (!is_inverted(t))
        result.spread = fmax(result.spread, fmax(fabs(result.first), fabs(k->order[end].value)));
    result.proved = k->spans_all && reason == FOUND && taken >= now->needed && !now->drowned;
    if (result.proved && (taken == k->size || result.frontier == INFINITY)) {
        result.frontier = INFINITY;
    } else if (result.proved) {
        const double theta = k->theta[k->order[taken].index];
        const double of_products = is_inverted(t) ? 0 : t->sensitivity;
        const double blur =
            4 * EPSILON * fmax(k->largest / residual_against_s(t, theta, 1), of_products);
        result.frontier = key_past(t->locked->goal, result.first, -blur);
    }
    return result;
}

/* Pairs that come free are kept for a later search to stand on. */
static outcome finish(const krylov *k, const task *job, const standing *now, locked *l) {
    const size_t count = smaller(now->converged, now->needed + BLOCK);
    const bool done = count >= now->needed;
    lock_ritz_pairs(k, count, is_inverted(k->transform), l);
    if (done && job->guard && !k->exhausted && !may_be_massless(k->problem))
        post_guards(k, now->needed - 1, count, l);
    return report(k, now, count, !done && now->drowned ? DROWNED : FOUND);
}

static outcome give_up(const krylov *k, const standing *now, starts *guesses) {
    const size_t count = smaller(now->needed, k->size);
    if (reserve_starts(k->problem, guesses, count))
        form_ritz_vectors(k, 0, count, false, guesses->vectors);
    return report(k, now, 0, STALLED);
}

/* A filtered run may be working its way into a tight cluster that the tolerance does not ask for.
 * The signs are restarts without convergence, or a filter that passes little more than the aim. */
static bool is_good_enough(const krylov *k, const standing *now, bool idle) {
    enum { FEW_AIMS = 256 };
    if (!is_filtered(k->transform) || now->reachable < now->needed)
        return false;
    const bool narrow = k->transform->filter.cut - k->order[0].key < FEW_AIMS * k->aims[0];
    return (idle || narrow) && pass_against_a(k, now->needed);
}

static outcome run_lanczos(krylov *k, const task *job, starts *guesses, locked *l) {
    effort *e = k->problem->effort;
    schedule when = {.first_work = e->work, .last_work = e->work};
    size_t idle_restarts = 0;
    draw_start(k->transform, guesses, SIZE_MAX, k->width, k->v);
    k->exhausted = !orthonormalise_block(k, 0, k->h);
    while (!k->exhausted) {
        keep_pure(k);
        step(k);
        when.steps++;
        const bool going = keep_going(e), full = k->size + k->width > k->limit;
        if (e->run->status || (k->exhausted && k->width > 1))
            break;
        if (going && !full && !k->exhausted && !is_due(k, job, &when))
            continue;

        standing now;
        if (!assess_ritz_pairs(k, job, &now))
            break;
        if (is_long_enough(k, job))
            reschedule(k->problem, &now, &when);
        idle_restarts = now.converged > 0 ? 0 : idle_restarts + full;
        if (!going) {
            const size_t count = e->stop ? smaller(now.needed, k->size) : 0;
            lock_ritz_pairs(k, count, is_inverted(k->transform), l);
            return report(k, &now, count, INTERRUPTED);
        }
        if (now.converged >= now.needed || k->exhausted ||
            (now.converged == now.reachable && (full || now.drowned)))
            return finish(k, job, &now, l);
        if (is_good_enough(k, &now, full && idle_restarts >= 2)) {
            lock_ritz_pairs(k, now.needed, true, l);
            return report(k, &now, now.needed, FOUND);
        }
        if (!full)
            continue;
        if (job->patience > 0 && idle_restarts >= job->patience)
            return give_up(k, &now, guesses);
        thick_restart(k, &now, l);
    }
    outcome result = NO_OUTCOME;
    result.reason = is_running(e) ? NO_ROOM : INTERRUPTED;
    return result;
}

outcome lanczos_search(const transform *t, const task *job, starts *guesses, locked *l) {
    krylov k;
    if (!open_krylov(t, job, &k))
        return NO_OUTCOME;
    const outcome result = run_lanczos(&k, job, guesses, l);
    house_release(t->problem->run, k.order);
    house_release(t->problem->run, k.h);
    return result;
}
