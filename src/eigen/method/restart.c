/* The ends of a Lanczos cycle: locking Ritz pairs, and going on from the next ones. */
#include "eigen/method/krylov.h"

void lock_ritz_pairs(const krylov *k, size_t count, bool improve, locked *l) {
    scalar *x = count > 0 ? reserve_pairs(l, count) : NULL;
    if (!x)
        return;
    form_ritz_vectors(k, 0, count, improve && !k->exhausted, x);
    for (size_t j = 0; j < count && !is_inverted(k->transform); j += BLOCK)
        clear_of_dominant(k->transform, smaller(BLOCK, count - j), x + j * k->problem->n);
    for (size_t j = 0; j < count; j++)
        l->pairs[l->count + j] = new_pair(k->order[j].value, shift_of(k->transform));
    lock_pairs(l, count);
}

/* The cost of a completeness check at theta, with the next eigenvalue of S this far away. */
static double check_cost(const krylov *k, double theta, double gap, size_t deflated) {
    const problem *p = k->problem;
    const transform *t = k->transform;
    const double range = is_filtered(t)   ? fabs(theta) + 1
                         : is_inverted(t) ? fabs(theta)
                                          : k->theta[k->size - 1] - k->theta[0];
    const double odds =
        log(1 / p->options->miss_probability) / (double)k->width + log(total_rows(p)) / 2;
    const double steps = 1 + odds / acosh(1 + 2 * gap / fmax(range - gap, gap / 100));
    const double product = is_costly(p) ? 1e6 : transform_cost(t) * (double)t->filter.degree;
    return steps * (product + orthogonalising_cost(deflated, k->width));
}

/* Takes as guards the Ritz pairs from `first` on that make the check cheapest. Each widens its gap
 * to the next Ritz value, and narrows it by residual^2 / distance; see check/complement.c. */
static guards choose_guards(const krylov *k, size_t edge_number, size_t first) {
    const locked *l = k->transform->locked;
    const double edge = k->theta[k->order[edge_number].index];
    const double tie = residual_against_s(k->transform, edge, k->aims[edge_number]);
    const size_t deflated = l->known.rank + l->count;
    guards g = {0};
    double narrowed = 0, least_cost = INFINITY;
    for (size_t i = 0; i < MOST_GUARDS && first + i < k->size; i++) {
        const double theta = g.theta[i] = k->theta[k->order[first + i].index];
        const double apart = l->goal.side == 0 ? fabs(edge) - fabs(theta) : edge - theta;
        const double distance = fabs(apart) + tie;
        if (!(narrowed < distance / 3))
            break;
        const double cost = check_cost(k, edge, distance - narrowed, deflated + i) +
                            (double)i * orthogonalising_cost(deflated + i, BLOCK);
        if (cost < least_cost) {
            least_cost = cost;
            g.count = i;
        }
        g.residual[i] = ritz_residual(k, first + i);
        narrowed += g.residual[i] * g.residual[i] / distance;
    }
    return g;
}

void post_guards(const krylov *k, size_t edge, size_t first, locked *l) {
    const guards g = choose_guards(k, edge, first);
    scalar *x = g.count > 0 ? reserve_pairs(l, g.count) : NULL;
    if (!x)
        return;
    form_ritz_vectors(k, first, g.count, false, x);
    l->guards = g;
}

/* Locks what has converged and keeps the next Ritz vectors, with H their Ritz values. Their
 * coupling to the block that follows reappears when that block's product is orthogonalised. */
void thick_restart(krylov *k, const standing *now, locked *l) {
    const double kept_share = 0.35; /* of the room beyond the pairs still sought */
    const problem *p = k->problem;
    const size_t ld = k->limit + k->width, done = now->converged, open = now->needed - done;
    const size_t keep = smaller(open + (size_t)(kept_share * (double)(k->limit - open)),
                                smaller(k->size - done, k->limit - k->width));
    lock_ritz_pairs(k, done, is_inverted(k->transform), l);
    for (size_t j = 0; j < done; j++)
        k->locked_theta = fmax(k->locked_theta, (double)fabs(k->theta[k->order[j].index]));
    form_ritz_vectors(k, done, keep, false, k->v);
    for (size_t j = 0; j < k->width; j++)
        block_copy(p->run, 1, k->v + (k->size + j) * p->n, k->v + (keep + j) * p->n);
    memset(k->h, 0, ld * ld * sizeof *k->h);
    for (size_t j = 0; j < keep; j++)
        k->h[j + j * ld] = k->theta[k->order[done + j].index];
    p->effort->work += 0.25 * (double)(k->size * (keep + done)) * total_rows(p);
    k->size = k->kept = keep;
}
