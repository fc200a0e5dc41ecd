/* The ends of a Lanczos cycle: locking Ritz pairs, and going on from the next ones. */
#include "eigen/krylov.h"

/* The cost of a completeness check at theta, with the next eigenvalue of S this far away. */
static double check_cost(const solver *s, const krylov *k, double theta, double gap,
                         size_t deflated) {
    const double range = is_filtered(s) ? fabs(theta) + 1 : k->theta[k->size - 1] - k->theta[0];
    const double odds = log(1 / s->options->miss_probability) / (double)s->width +
                        log((double)s->run->total_rows) / 2;
    const double steps = 1 + odds / acosh(1 + 2 * gap / fmax(range - gap, gap / 100));
    const double product = is_costly(s) ? 1e6 : transform_cost(s) * (double)s->filter.degree;
    return steps * (product + orthogonalising_cost(s, deflated));
}

/* Takes as guards the Ritz pairs from `first` on that make the check cheapest. Each widens its gap
 * to the next Ritz value, and narrows it by residual^2 / distance; see check.c. */
static guards choose_guards(const solver *s, const krylov *k, size_t first) {
    const size_t wanted = s->k > s->locked.count ? s->k - s->locked.count : 1;
    const double edge = k->theta[k->order[wanted - 1].index];
    guards g = {0};
    double narrowed = 0, least_cost = INFINITY;
    for (size_t i = 0; i < MOST_GUARDS && first + i < k->size; i++) {
        const double theta = g.theta[i] = k->theta[k->order[first + i].index];
        const double apart = s->which == HOUSE_MAGNITUDE ? fabs(edge) - fabs(theta) : edge - theta;
        const double distance = fabs(apart) + allowed_residual(s, edge);
        if (!(narrowed < distance / 3))
            break;
        const double cost = check_cost(s, k, edge, distance - narrowed, first + i) +
                            (double)i * orthogonalising_cost(s, first + i);
        if (cost < least_cost) {
            least_cost = cost;
            g.count = i;
        }
        g.residual[i] = ritz_residual(k, first + i);
        narrowed += g.residual[i] * g.residual[i] / distance;
    }
    return g;
}

static void lock(solver *s, krylov *k, size_t count, bool improve, guards g) {
    scalar *x = count > 0 ? reserve_pairs(s, count + g.count) : NULL;
    if (!x)
        return;
    form_ritz_vectors(s, k, 0, count + g.count, improve && !k->exhausted, x);
    for (size_t j = 0; j < count; j++)
        s->locked.pairs[s->locked.count + j].value = k->order[j].value;
    lock_pairs(s, count, improve);
    s->locked.guards = g;
}

void lock_ritz_pairs(solver *s, krylov *k, size_t count, bool improve) {
    lock(s, k, count, improve, (guards){0});
}

void lock_with_guards(solver *s, krylov *k, size_t count, bool improve) {
    const bool checked_next = count > 0 && s->locked.count + count >= s->k && !k->exhausted &&
                              !(s->options->flags & HOUSE_SKIP_CHECK);
    lock(s, k, count, improve,
         checked_next && s->transform == PLAIN ? choose_guards(s, k, count) : (guards){0});
}

void keep_as_starts(solver *s, krylov *k, size_t count) {
    if (reserve_starts(s, count))
        form_ritz_vectors(s, k, 0, count, false, s->starts);
}

/* Locks what has converged and keeps the next Ritz vectors, with H their Ritz values. Their
 * coupling to the block that follows reappears when that block's product is orthogonalised. */
void thick_restart(solver *s, krylov *k, const standing *now) {
    const size_t ld = k->limit + k->width, done = now->converged, open = now->needed - done;
    const size_t keep = smaller(open + (size_t)(0.35 * (double)(k->limit - open)),
                                smaller(k->size - done, k->limit - k->width));
    lock_ritz_pairs(s, k, done, s->transform == SHIFT_INVERT);
    form_ritz_vectors(s, k, done, keep, false, k->v);
    for (size_t j = 0; j < k->width; j++)
        block_copy(s->run, 1, k->v + (k->size + j) * s->n, k->v + (keep + j) * s->n);
    memset(k->h, 0, ld * ld * sizeof *k->h);
    for (size_t j = 0; j < keep; j++)
        k->h[j + j * ld] = k->theta[k->order[done + j].index];
    s->work += 0.25 * (double)(k->size * (keep + done)) * (double)s->run->total_rows;
    k->size = k->kept = keep;
}
