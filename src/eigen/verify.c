/* Holds the pairs found against A itself, and mends those that fall short. */
#include "base/lapack.h"
#include "eigen/solver.h"

/* Under an inverse the residual is mostly rounding, which acts on lambda entry by entry. */
static double error_of(solver *s, const pair *p, const scalar *x, const scalar *r) {
    const double bound = p->residual * p->length;
    if (s->transform != SHIFT_INVERT)
        return bound;
    double rounding = 0;
    for (size_t i = 0; i < s->n; i++)
        rounding += fabs(x[i]) * fabs(r[i]);
    house_sum(s->run, 1, &rounding);
    return excess_of(s, p) <= 1 ? rounding : bound;
}

/* Turns r = A x into the residuals of at most BLOCK pairs, at their Rayleigh quotients. */
static void measure_block(solver *s, size_t count, pair *pairs, const scalar *x, scalar *r) {
    house_run *run = s->run;
    const scalar *bx = weigh(s, count, x);
    double xax[BLOCK], xbx[BLOCK], xx[BLOCK] = {0}, bxbx[BLOCK] = {0}, rr[BLOCK];
    block_column_dots(run, count, x, r, xax);
    block_column_dots(run, count, x, bx, xbx);
    if (s->has_mass) {
        block_column_dots(run, count, x, x, xx);
        block_column_dots(run, count, bx, bx, bxbx);
    }
    for (size_t j = 0; j < count; j++)
        block_combine(run, 1, -xax[j] / xbx[j], bx + j * s->n, 1, r + j * s->n);
    strip_known(s, count, r);
    /* In single precision the square of a small residual would underflow. */
    block_scale(run, count, 1 / EPSILON, r);
    block_column_dots(run, count, r, r, rr);
    block_scale(run, s->transform == SHIFT_INVERT ? count : 0, EPSILON, r);
    for (size_t j = 0; j < count && !run->status; j++) {
        pairs[j] = (pair){.value = xax[j] / xbx[j],
                          .residual = sqrt(rr[j]) * EPSILON,
                          .length = sqrt(s->has_mass ? xx[j] : xbx[j]),
                          .mass_length = sqrt(s->has_mass ? bxbx[j] : xbx[j])};
        if (!s->has_mass)
            note_norm(&s->norm, pairs[j].value);
        pairs[j].error = error_of(s, &pairs[j], x + j * s->n, r + j * s->n);
    }
}

/* Dense products run faster on many vectors; others are best used while still in the cache. */
static size_t product_width(const solver *s) {
    return s->a.source.storage == HOUSE_STORAGE_DENSE ? smaller(s->locked.count, 512) : BLOCK;
}

void measure_pairs(solver *s) {
    locked *l = &s->locked;
    if (s->run->status || l->measured == l->count)
        return;
    scalar *products = reserve_basis(s, product_width(s));
    while (products && l->measured < l->count) {
        const size_t count = smaller(product_width(s), l->count - l->measured);
        const scalar *x = l->vectors + l->measured * s->n;
        matrix_apply(s->run, &s->a, count, x, products);
        for (size_t j = 0; j < count; j += BLOCK)
            measure_block(s, smaller(BLOCK, count - j), l->pairs + l->measured + j, x + j * s->n,
                          products + j * s->n);
        l->measured += count;
    }
    if (!s->run->status)
        rank_pairs(s);
}

static void relock(solver *s, size_t count, bool afresh) {
    unlock_all(s);
    lock_pairs(s, count, afresh);
}

/* Tests the unmeasured pairs against all. With B, locking has just orthonormalised them. */
void ensure_orthonormal(solver *s) {
    locked *l = &s->locked;
    scalar *dots = l->work;
    for (size_t first = l->measured; first < l->count && !s->has_mass; first += BLOCK) {
        const size_t count = smaller(BLOCK, l->count - first), m = first + count;
        if (!block_dots(s->run, m, l->vectors, count, l->vectors + first * s->n, dots))
            return;
        for (size_t i = 0; i < m * count; i++) {
            if (fabs(dots[i] - (i % m == first + i / m)) > 100 * EPSILON) {
                relock(s, l->count, true);
                return;
            }
        }
    }
}

/* A pair's residual has a part along each pair locked before it, as large as theirs. Solving the
 * problem on their common span removes it. */
static void rayleigh_ritz(solver *s) {
    locked *l = &s->locked;
    const size_t m = l->count;
    scalar *projected = house_allocate(s->run, m, m + 1, sizeof *projected);
    scalar *products = reserve_basis(s, BLOCK);
    if (!projected || !products)
        return;
    for (size_t first = 0; first < m; first += BLOCK) {
        const size_t count = smaller(BLOCK, m - first);
        matrix_apply(s->run, &s->a, count, l->vectors + first * s->n, products);
        block_dots(s->run, m, l->vectors, count, products, projected + first * m);
    }
    if (!s->run->status && small_eigenpairs(s->run, m, projected, (real *)(projected + m * m))) {
        block_rotate(s->run, m, l->vectors, m, projected, m, l->vectors);
        relock(s, m, false);
        measure_pairs(s);
    }
    house_release(s->run, projected);
}

/* Near an eigenvalue a solve errs along its eigenvectors, and the Krylov relation spreads that to
 * all directions. One true step of inverse iteration, best pair first, takes it out again. */
static void inverse_iterate(solver *s) {
    locked *l = &s->locked;
    const size_t count = l->count;
    scalar *old = reserve_basis(s, count);
    if (!old)
        return;
    for (size_t j = 0; j < count; j++)
        block_copy(s->run, 1, l->vectors + l->order[j].index * s->n, old + j * s->n);
    unlock_all(s);
    for (size_t j = 0; j < count && !s->run->status; j++) {
        deflate(s, 1, old + j * s->n, NULL);
        apply_transform(s, 1, old + j * s->n, l->vectors + l->count * s->n);
        lock_pairs(s, 1, true);
    }
    measure_pairs(s);
}

static double worst_excess(const solver *s) {
    double worst = 0;
    for (size_t i = 0; i < smaller(s->k, s->locked.count); i++)
        worst = fmax(worst, excess_of(s, &s->locked.pairs[s->locked.order[i].index]));
    return worst;
}

static bool falls_short(const solver *s) { return !s->run->status && worst_excess(s) > 1; }

/* Whether every pair that falls short is asked for less than rounding leaves, and is near that. */
static bool is_hopeless(const solver *s) {
    for (size_t i = 0; i < s->k; i++) {
        const pair *p = &s->locked.pairs[s->locked.order[i].index];
        const double rounding = EPSILON * spectral_scale(s, p->value) * s->mass_norm * p->length;
        const double excess = excess_of(s, p);
        if (excess > 1 && (p->residual > 100 * rounding || p->residual / excess > rounding / 100))
            return false;
    }
    return true;
}

/* Keeps the `most` best pairs; if `strict`, those of them that fail become starting vectors. */
static void keep_best(solver *s, size_t most, bool strict) {
    locked *l = &s->locked;
    const ranked last = l->order[most - 1];
    if (strict && !reserve_starts(s, l->count))
        return;
    s->start_count = 0;
    size_t kept = 0;
    for (size_t j = 0; j < l->count; j++) {
        const double key = key_of(s, l->pairs[j].value);
        if (key > last.key ||
            (key == last.key && j > last.index && l->pairs[j].value == last.value))
            continue;
        const bool fails = strict && excess_of(s, &l->pairs[j]) > 1;
        block_copy(s->run, 1, l->vectors + j * s->n,
                   fails ? s->starts + s->start_count++ * s->n : l->vectors + kept * s->n);
        if (!fails)
            l->pairs[kept++] = l->pairs[j];
    }
    relock(s, kept, false);
}

/* Removes whatever may have stood between the estimated residuals and the true ones. */
static void refine(solver *s) {
    const double reach = s->locked.order[s->k - 1].key;
    s->proved = false;
    s->strictness /= 4;
    if (s->refinements++ > 0)
        s->filter.degree = s->filter.degree / 3 | 1;
    s->filter.deflate_each |= s->refinements > 1 || s->locked.known_rank > 0;
    keep_best(s, s->k, true);
    if (s->refinements > 1)
        leave_eigenvalue(s, reach);
}

/* The check takes every locked pair for an eigenpair, so a poor one could hide a miss. */
static void drop_poor_extras(solver *s) {
    const double poor = 4 * fmax(worst_excess(s), 1.0);
    for (size_t i = s->k; i < s->locked.count; i++) {
        if (excess_of(s, &s->locked.pairs[s->locked.order[i].index]) > poor) {
            keep_best(s, i, false);
            measure_pairs(s);
            return;
        }
    }
}

bool verify_pairs(solver *s) {
    enum { LEAST_TRIES = 3, MOST_TRIES = 8 };
    if (s->locked.count > 2 * s->k + 4 * (size_t)BLOCK)
        keep_best(s, s->k + s->k / 4, false);
    ensure_orthonormal(s);
    measure_pairs(s);
    if (falls_short(s)) {
        /* Near a singular shift even a full basis can mislead. */
        s->proved &= s->transform != SHIFT_INVERT;
        rayleigh_ritz(s);
    }
    if (falls_short(s) && s->transform == SHIFT_INVERT) {
        inverse_iterate(s);
        if (falls_short(s))
            rayleigh_ritz(s);
    }
    if (!s->run->status)
        drop_poor_extras(s);
    if (s->run->status || s->locked.count < s->k)
        return false;

    const double excess = worst_excess(s);
    const bool improving = s->refinements < MOST_TRIES && excess < s->last_excess / 2;
    if (excess <= 1 || is_hopeless(s) || (s->refinements >= LEAST_TRIES && !improving))
        return true;
    s->last_excess = excess;
    refine(s);
    return false;
}
