/* The Ritz pairs of a Krylov decomposition: judging them, locking them, restarting from them. */
#include "base/lapack.h"
#include "eigen/krylov.h"

/* S x - theta x = W R E^H y for the Ritz vector x = V y. Returns the norm of the coefficients. */
static double residual_of(const krylov *k, size_t index, scalar coefficients[BLOCK]) {
    const scalar *last = k->y + (index + 1) * k->size - k->width;
    double square = 0;
    for (size_t i = 0; i < k->width; i++) {
        coefficients[i] = 0;
        for (size_t j = i; j < k->width; j++)
            coefficients[i] += k->r[j][i] * last[j];
        square = hypot(square, (double)fabs(coefficients[i]));
    }
    return square;
}

/* A Ritz value is needed if fewer than k locked pairs and better Ritz values come before it. A
 * search is only begun for something, so one always is. */
static size_t count_needed(const solver *s, const krylov *k) {
    const locked *l = &s->locked;
    size_t needed = 0, before = 0;
    for (; needed < k->size; needed++) {
        while (before < l->count &&
               l->order[before].key - margin_of(s, &l->pairs[l->order[before].index]) <=
                   k->order[needed].key)
            before++;
        if (before + needed >= s->k)
            break;
    }
    return larger(needed, s->k > l->count ? s->k - l->count : 1);
}

bool assess_ritz_pairs(solver *s, krylov *k, standing *out) {
    const size_t m = k->size;
    for (size_t j = 0; j < m; j++)
        memcpy(k->y + j * m, k->h + j * (k->limit + k->width), m * sizeof *k->y);
    if (!small_eigenpairs(s->run, m, k->y, k->theta))
        return false;
    s->work += projected_cost(m);
    for (size_t i = 0; i < m; i++) {
        const double value = value_of(s, k->theta[i]);
        k->order[i] = (ranked){key_of(s, value), value, i};
    }
    sort_ranked(m, k->order);
    k->largest = fmax(k->largest, (double)fmax(-k->theta[0], k->theta[m - 1]));
    s->best_key = fmin(s->best_key, k->order[0].key);
    const bool direct = s->transform != SHIFT_INVERT && !is_filtered(s);
    if (direct && s->transform == PLAIN)
        note_norm(&s->norm, k->largest);

    *out = (standing){.needed = count_needed(s, k)};
    for (; out->reachable < m; out->reachable++) {
        const ranked *next = &k->order[out->reachable];
        const double theta = k->theta[next->index], allowed = allowed_residual(s, theta);
        if (is_filtered(s) && next->key >= s->filter.bar)
            break;
        out->drowned = !direct && out->reachable > 0 && EPSILON * k->largest > allowed &&
                       16 * fabs(theta) < k->largest;
        out->singular = out->drowned && s->transform == SHIFT_INVERT &&
                        out->reachable < out->needed && 1e6 * fabs(theta) < k->largest;
        if (out->drowned)
            break;
        scalar coefficients[BLOCK];
        const double residual = residual_of(k, next->index, coefficients);
        if (out->converged == out->reachable && residual <= allowed)
            out->converged++;
        else if (out->reachable < out->needed && residual > allowed)
            out->shortfall = fmax(out->shortfall, log(residual / fmax(allowed, DBL_MIN)));
    }
    return true;
}

/* Under an inverse, S x / theta is at hand and is far better against A than x itself. */
static void form_ritz_vectors(solver *s, krylov *k, size_t first, size_t count, bool improve,
                              scalar *x) {
    const size_t rows = k->size + (improve ? k->width : 0);
    for (size_t j = 0; j < count; j++) {
        const size_t index = k->order[first + j].index;
        scalar coefficients[BLOCK], *column = k->work + j * rows;
        memcpy(column, k->y + index * k->size, k->size * sizeof *column);
        const bool small = residual_of(k, index, coefficients) < fabs(k->theta[index]);
        for (size_t i = 0; improve && i < k->width; i++)
            column[k->size + i] = small ? coefficients[i] / k->theta[index] : 0;
    }
    block_rotate(s->run, rows, k->v, count, k->work, rows, x);
}

/* The bound in allowed_residual is for errors along damped eigenvectors. Those along close
 * neighbours weigh far less against A, as only a product with A can show. */
void confirm_against_a(solver *s, krylov *k, standing *now) {
    scalar *x = temporary(s, FOR_TERM), *r = temporary(s, FOR_FILTER);
    const size_t end = smaller(now->needed, now->reachable);
    while (now->converged < end) {
        const ranked *next = k->order + now->converged;
        const size_t count = smaller(BLOCK, end - now->converged);
        double squares[BLOCK];
        form_ritz_vectors(s, k, now->converged, count, false, x);
        apply_transform(s, count, x, r);
        for (size_t j = 0; j < count; j++)
            block_combine(s->run, 1, -next[j].value, x + j * s->n, 1, r + j * s->n);
        deflate(s, count, r, NULL);
        if (!block_column_dots(s->run, count, r, weigh(s, count, r), squares))
            return;
        for (size_t j = 0; j < count; j++, now->converged++)
            if (sqrt(fabs(squares[j])) > aimed_residual(s, next[j].value))
                return;
    }
}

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
        scalar coefficients[BLOCK];
        const size_t index = k->order[first + i].index;
        const double theta = g.theta[i] = k->theta[index];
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
        g.residual[i] = residual_of(k, index, coefficients);
        narrowed += g.residual[i] * g.residual[i] / distance;
    }
    return g;
}

void lock_ritz_pairs(solver *s, krylov *k, size_t count, bool last) {
    const bool improve = s->transform == SHIFT_INVERT;
    const bool guarded = last && count > 0 && s->transform == PLAIN && running(s) &&
                         !k->exhausted && s->locked.count + count >= s->k &&
                         !(s->options->flags & HOUSE_SKIP_CHECK);
    const guards g = guarded ? choose_guards(s, k, count) : (guards){0};
    scalar *x = count > 0 ? reserve_pairs(s, count + g.count) : NULL;
    if (!x)
        return;
    TRACE("guards %zu\n", g.count);
    form_ritz_vectors(s, k, 0, count + g.count, improve && !k->exhausted, x);
    for (size_t j = 0; j < count; j++)
        s->locked.pairs[s->locked.count + j].value = k->order[j].value;
    lock_pairs(s, count, improve);
    s->locked.guards = g;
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
    lock_ritz_pairs(s, k, done, false);
    form_ritz_vectors(s, k, done, keep, false, k->v);
    for (size_t j = 0; j < k->width; j++)
        block_copy(s->run, 1, k->v + (k->size + j) * s->n, k->v + (keep + j) * s->n);
    memset(k->h, 0, ld * ld * sizeof *k->h);
    for (size_t j = 0; j < keep; j++)
        k->h[j + j * ld] = k->theta[k->order[done + j].index];
    s->work += 0.25 * (double)(k->size * (keep + done)) * (double)s->run->total_rows;
    k->size = k->kept = keep;
}
