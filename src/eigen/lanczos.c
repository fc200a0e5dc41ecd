/* Block thick-restart Lanczos with locking. A block of b vectors sees up to b copies of an
 * eigenvalue at once, and makes every pass over the matrix and the basis serve b times over. */
#include "eigen/schedule.h"

static bool open_krylov(solver *s, krylov *k) {
    /* A basis that would nearly fill the complement may as well fill it, which misses nothing. */
    const size_t dimension = free_dimension(s), usual = basis_limit(s);
    const bool fill = s->exhaustive || dimension <= usual + s->k + 2 * s->width;
    *k = (krylov){.width = fill ? 1 : s->width, .limit = fill ? dimension : usual};
    if (fill)
        s->filter.degree = 1;
    const size_t ld = k->limit + k->width;
    k->order = house_allocate(s->run, ld, 1, sizeof *k->order + sizeof *k->theta);
    k->h = house_allocate_zeros(s->run, 3 * ld, larger(ld, BLOCK), sizeof *k->h);
    k->v = reserve_basis(s, ld);
    if (!k->order || !k->h || !k->v)
        return false;
    k->theta = (real *)(k->order + ld);
    k->y = k->h + ld * ld;
    k->work = k->y + ld * ld;
    return true;
}

static void start(solver *s, krylov *k) {
    if (s->has_mass && s->transform == SHIFT_INVERT) {
        draw_start(s, SIZE_MAX, k->width, temporary(s, FOR_TERM));
        apply_transform(s, k->width, temporary(s, FOR_TERM), k->v);
        for (size_t j = 0; j < k->width; j++)
            block_rescale(s->run, "a solution", k->v + j * s->n);
    } else {
        draw_start(s, SIZE_MAX, k->width, k->v);
    }
    k->exhausted = !orthonormalise_block(s, k, 0, k->h);
}

/* Purifying loses a step, so it waits until two have been gained. */
static void keep_pure(solver *s, krylov *k) {
    if (k->size >= k->kept + 2 * k->width &&
        bulk_of(s, k->width, k->v + k->size * s->n) > SWOLLEN * k->bulk)
        purify_basis(s, k);
    else if (k->size > 0)
        return;
    k->bulk = bulk_of(s, k->width, k->v + k->size * s->n);
}

static void step(solver *s, krylov *k) {
    const size_t last = k->size, near = last == k->kept ? 0 : last - k->width;
    scalar *next = k->v + (last + k->width) * s->n, *column = k->h + last * (k->limit + k->width);
    apply_operator(s, k->width, k->v + last * s->n, next);
    k->size += k->width;
    if (k->size == free_dimension(s) && k->width == 1) {
        block_dots(s->run, k->size, k->v, 1, weigh(s, 1, next), column);
        k->exhausted = true;
    } else {
        k->exhausted = !orthonormalise_block(s, k, near, column);
    }
    if (k->exhausted)
        memset(k->r, 0, sizeof k->r);
    s->work += orthogonalising_cost(s, k->size) * (double)(k->width * s->run->total_rows);
}

/* Solves that close to singular are not quite symmetric, so the estimates may never fall. If the
 * shift cannot move, the dominant pair is taken as it is and mended against A. */
static bool ends_at_singular_shift(solver *s, krylov *k, const standing *now, bool full) {
    if (!now->singular || (now->reachable >= now->needed && !full))
        return false;
    if (leave_eigenvalue(s, k->order[now->reachable].key))
        return true;
    if (full)
        lock_ritz_pairs(s, k, larger(now->converged, 1), true);
    return full;
}

/* A filtered run that restarts without converging is working its way into a tight cluster. The
 * tolerance may not ask for that; if it does, a steeper filter gets there sooner. */
static bool ends_in_cluster(solver *s, krylov *k, const standing *now, size_t idle_restarts) {
    enum { PATIENCE = 3 };
    if (!is_filtered(s) || idle_restarts < 2 || now->reachable < now->needed)
        return false;
    if (pass_against_a(s, k, now->needed)) {
        lock_ritz_pairs(s, k, now->needed, true);
        return true;
    }
    if (idle_restarts <= PATIENCE ||
        !steepen_filter(s, k->order[0].key, k->order[now->needed - 1].key))
        return false;
    keep_as_starts(s, k, now->needed);
    return true;
}

/* Returns whether the run is over, with what it has found locked. */
static bool ends(solver *s, krylov *k, const standing *now, bool full, size_t idle_restarts) {
    const bool improve = s->transform == SHIFT_INVERT;
    if (s->stop) {
        lock_ritz_pairs(s, k, smaller(now->needed, k->size), improve);
        return true;
    }
    const bool done = now->converged >= now->needed;
    if (!done && ends_at_singular_shift(s, k, now, full))
        return true;
    if (done || k->exhausted || (now->converged == now->reachable && (full || now->drowned))) {
        /* Pairs that come free are kept for a later search to stand on. */
        lock_with_guards(s, k, smaller(now->converged, now->needed + BLOCK), improve);
        s->proved = done && k->exhausted;
        return true;
    }
    return full && ends_in_cluster(s, k, now, idle_restarts);
}

/* Only a singular B leaves less room than the dimension promised. */
static void run_out_of_room(solver *s, const krylov *k) {
    if (k->width > 1)
        s->width = 1;
    else if (s->locked.count >= s->k)
        s->proved = true;
    else
        refuse_count(s);
}

static void run_lanczos(solver *s, krylov *k) {
    schedule when = {.first_work = s->work, .last_work = s->work};
    size_t idle_restarts = 0;
    for (start(s, k); !k->exhausted;) {
        keep_pure(s, k);
        step(s, k);
        when.steps++;
        const bool going = keep_going(s), full = k->size + k->width > k->limit;
        if (s->run->status || s->gave_up || (k->exhausted && k->width > 1))
            break;
        if (going && !full && !k->exhausted && !is_due(s, k, &when))
            continue;

        standing now;
        if (!assess_ritz_pairs(s, k, &now))
            return;
        reschedule(s, &now, &when);
        idle_restarts = now.converged > 0 ? 0 : idle_restarts + full;
        if (ends(s, k, &now, full, idle_restarts))
            return;
        if (full)
            thick_restart(s, k, &now);
    }
    if (running(s))
        run_out_of_room(s, k);
}

void lanczos_search(solver *s) {
    krylov k;
    if (free_dimension(s) == 0 || !open_krylov(s, &k))
        return;
    run_lanczos(s, &k);
    house_release(s->run, k.order);
    house_release(s->run, k.h);
}
