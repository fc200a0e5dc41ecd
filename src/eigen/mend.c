/* Ways to improve pairs that are nearly right, short of searching again. */
#include "base/lapack.h"
#include "eigen/locked/gram.h"
#include "eigen/solver.h"

static bool dominates(const solver *s, const pair *x) {
    enum { DWARFS = 16 };
    if (is_inverted(&s->transform))
        return x->shift == s->inverse.shift && !x->reserved;
    return !x->reserved && fabs(x->value) > DWARFS * s->evidence.spread;
}

/* Rotating or projecting a vector puts errors of EPSILON into entries that should be far smaller,
 * and near an eigenvalue the Krylov relation spreads a solve's error to all directions. A true step
 * of S takes both out again. It amplifies the more dominant vectors too, so those go first. */
void polish_pairs(solver *s) {
    const problem *p = s->problem;
    const transform *t = &s->transform;
    locked *l = &s->locked;
    ranked *order = house_allocate(p->run, l->count, 1, sizeof *order + sizeof(pair));
    size_t count = 0;
    if (!order)
        return;
    pair *old = (pair *)(order + l->count);
    for (size_t j = 0; j < l->count; j++) {
        const double value = l->pairs[j].value;
        if (dominates(s, &l->pairs[j]))
            order[count++] =
                (ranked){is_inverted(t) ? fabs(value - shift_of(t)) : -fabs(value), value, j};
    }
    sort_ranked(count, order);
    scalar *x = count > 0 ? reserve_basis(p, count) : NULL;
    for (size_t j = 0; x && j < count; j++) {
        old[j] = l->pairs[order[j].index];
        block_copy(p->run, 1, l->vectors + order[j].index * p->n, x + j * p->n);
        l->pairs[order[j].index].value = NAN;
    }
    drop_marked(l);
    for (size_t first = 0; x && first < count && !p->run->status; first += BLOCK) {
        const size_t width = smaller(BLOCK, count - first);
        scalar *y = l->vectors + l->count * p->n;
        apply_unfiltered(t, width, x + first * p->n, y);
        for (size_t j = 0; j < width; j++) {
            block_rescale(p->run, "a product or a solution", y + j * p->n);
            l->pairs[l->count + j] = old[first + j];
        }
        lock_pairs(l, width);
    }
    house_release(p->run, order);
}

/* Deflating a vector with residual r and a value d from the shift changes what the inverse sees of
 * the other values by r^2 / d. A solve makes r far less than d. */
void polish_pairs_on_shift(solver *s) {
    const double shift = shift_of(&s->transform);
    bool any = false;
    for (size_t j = 0; j < s->locked.count; j++) {
        pair *x = &s->locked.pairs[j];
        if (x->measured && !x->reserved && x->shift != shift && fabs(x->value - shift) < x->whole &&
            isfinite(x->whole)) {
            x->shift = shift;
            any = true;
        }
    }
    if (!any)
        return;
    polish_pairs(s);
    measure_pairs(&s->transform, &s->locked);
    leave_locked_pairs(s, calibrate(s), ON_TOP);
}

/* The products of a true vector of a vague value are mostly rounding, which would mix it again. */
static bool is_past_mending(const pair *x) {
    enum { FAR_LESS = 16 };
    return x->confirmed && x->seen > 0 && FAR_LESS * x->inside < x->rounding;
}

/* LAPACK's rounding is relative to the largest value, so it drowns those far below that. Lists the
 * pairs up to a ceiling that it would not drown, by ascending value, and lowers the ceiling to what
 * the best of the others can bear. */
static size_t list_comparable(const locked *l, double *ceiling, ranked *order) {
    const double rounding = 16 * EPSILON;
    double largest = 0, next = 0;
    size_t count = 0;
    for (size_t j = 0; j < l->count; j++)
        if (!l->pairs[j].outlier && fabs(l->pairs[j].value) <= *ceiling)
            largest = fmax(largest, fabs(l->pairs[j].value));
    for (size_t j = 0; j < l->count; j++) {
        const pair *x = &l->pairs[j];
        if (x->outlier || fabs(x->value) > largest || is_past_mending(x))
            continue;
        if (x->allowed >= rounding * largest)
            order[count++] = (ranked){x->value, x->value, j};
        else
            next = fmax(next, x->allowed / rounding);
    }
    *ceiling = fmin(next, largest / 2);
    sort_ranked(count, order);
    return count;
}

/* Puts combinations of the gathered vectors back in their places. */
static void rotate_into_place(locked *l, size_t m, const ranked *order, scalar *x,
                              const scalar *y) {
    const problem *p = l->problem;
    block_rotate(p->run, m, x, m, y, m, x);
    for (size_t j = 0; j < m; j++) {
        block_copy(p->run, 1, x + j * p->n, l->vectors + order[j].index * p->n);
        l->pairs[order[j].index].measured = false;
    }
    forget_all_parts(l);
}

/* Copies some pairs' vectors into the basis, with room for WIDE more. */
static scalar *gather_vectors(const locked *l, size_t m, const ranked *order) {
    const problem *p = l->problem;
    scalar *x = reserve_basis(p, m + WIDE);
    for (size_t j = 0; x && j < m; j++)
        block_copy(p->run, 1, l->vectors + order[j].index * p->n, x + j * p->n);
    return x;
}

static void solve_on_span(locked *l, size_t m, const ranked *order) {
    const problem *p = l->problem;
    scalar *projected = house_allocate(p->run, m, m + 1, sizeof *projected);
    scalar *x = projected ? gather_vectors(l, m, order) : NULL;
    for (size_t first = 0; x && first < m; first += WIDE) {
        const size_t count = smaller(WIDE, m - first);
        multiply(p, count, x + first * p->n, x + m * p->n);
        block_dots(p->run, m, x, count, x + m * p->n, projected + first * m);
    }
    if (!p->run->status && small_eigenpairs(p->run, m, projected, (real *)(projected + m * m)))
        rotate_into_place(l, m, order, x, projected);
    house_release(p->run, projected);
}

/* (x, y) becomes (x - t y, y + conj(t) x), scaled to keep both lengths. */
static void turn_vectors(const problem *p, scalar t, scalar *x, scalar *y) {
    const real c = (real)(1 / sqrt(1 + squared_modulus(t)));
    for (size_t i = 0; i < p->n; i++) {
        const scalar old = x[i];
        x[i] = c * (old - t * y[i]);
        y[i] = c * (y[i] + conjugate(t) * old);
    }
}

/* A value that is far smaller than others needs their vectors to be better than they need to be
 * themselves. One Jacobi rotation for each parts them, and drowns nothing. */
static void turn_from_larger(locked *l, pair *x, scalar *along) {
    enum { DWARFS = 16 };
    const problem *p = l->problem;
    scalar *product = reserve_basis(p, 1);
    if (!product)
        return;
    multiply(p, 1, vector_of(l, x), product);
    block_dots(p->run, l->count, l->vectors, 1, product, along);
    for (size_t j = 0; j < l->count && !p->run->status; j++) {
        pair *y = &l->pairs[j];
        if (y->outlier || !(fabs(x->value) + size_of(along[j]) < fabs(y->value) / DWARFS))
            continue;
        turn_vectors(p, along[j] / (real)(y->value - x->value), vector_of(l, x), vector_of(l, y));
        x->measured = y->measured = false;
    }
}

/* What a pair has along the others may show in its error, or in its sharp rows. */
static void part_scales(locked *l) {
    house_run *run = l->problem->run;
    scalar *along = house_allocate(run, l->count, 1, sizeof *along);
    bool turned = false;
    for (size_t j = 0; j < l->count && !run->status; j++) {
        pair *x = &l->pairs[j];
        if (x->inside > x->allowed / 4 || x->misfit > 0) {
            turn_from_larger(l, x, along);
            turned |= !x->measured;
        }
    }
    if (turned)
        forget_all_parts(l);
    house_release(run, along);
}

/* A pair's residual has a part along each pair locked before it, as large as theirs. Solving the
 * problem on their common span removes it. */
void rayleigh_ritz(solver *s) {
    house_run *run = s->problem->run;
    locked *l = &s->locked;
    ranked *order = house_allocate(run, l->count, 1, sizeof *order);
    part_scales(l);
    for (double ceiling = INFINITY; ceiling > 0 && !run->status;) {
        const size_t m = list_comparable(l, &ceiling, order);
        if (m > 1)
            solve_on_span(l, m, order);
    }
    house_release(run, order);
}

/* Rounding may leave one eigenvalue vague, right among others that are sharp. Vectors that each
 * hold a part of its eigenvector would then all pass for vague. The eigenvectors of their Gram
 * matrix, with the rows weighted by their sizes, part the vague directions from the sharp. */
static bool part_group(locked *l, size_t m, const ranked *order) {
    const double independent = 1.0 / 8; /* the least eigenvalue, once the diagonal is scaled to 1 */
    const problem *p = l->problem;
    scalar *gram = house_allocate(p->run, m, 2 * m + 1, sizeof *gram), *scaled = gram + m * m;
    scalar *x = gram ? gather_vectors(l, m, order) : NULL;
    for (size_t first = 0; x && first < m; first += WIDE) {
        const size_t count = smaller(WIDE, m - first);
        for (size_t j = 0; j < count; j++)
            for (size_t i = 0; i < p->n; i++)
                x[i + (m + j) * p->n] = (real)p->a.row_size[i] * x[i + (first + j) * p->n];
        block_dots(p->run, m, x, count, x + m * p->n, gram + first * m);
    }
    for (size_t j = 0; x && !p->run->status && j < m; j++) {
        for (size_t i = 0; i <= j; i++) {
            const double size = sqrt(size_of(gram[i + i * m])) * sqrt(size_of(gram[j + j * m]));
            scaled[i + j * m] = size > 0 ? (scalar)(gram[i + j * m] / size) : i == j;
        }
    }
    real *weights = (real *)(scaled + m * m);
    const bool shared = x && !p->run->status && small_eigenpairs(p->run, m, scaled, weights) &&
                        weights[0] < independent && small_eigenpairs(p->run, m, gram, weights);
    if (shared)
        rotate_into_place(l, m, order, x, gram);
    house_release(p->run, gram);
    return shared;
}

static bool may_be_mixed(const problem *p, const pair *x) {
    const bool vague = x->allowed > 2 * sharp_allowance(p, x->value);
    return vague && !x->reserved;
}

/* Pairs that are all confirmed share their vague part by right, like the modes of a body with a
 * rigid one. */
bool part_by_sensitivity(solver *s) {
    locked *l = &s->locked;
    const size_t count = found_count(l);
    bool changed = false;
    for (size_t first = 0, end; first < smaller(count, s->k); first = end) {
        const pair *x = ranked_pair(l, first);
        bool suspect = !x->confirmed;
        for (end = first + 1; end < count && may_be_mixed(s->problem, x); end++) {
            const pair *other = ranked_pair(l, end);
            if (!may_be_mixed(s->problem, other) ||
                fabs(other->value - x->value) > fmax(x->rounding, other->rounding) * 8)
                break;
            suspect |= !other->confirmed;
        }
        changed |= suspect && end - first > 1 && part_group(l, end - first, l->order + first);
    }
    return changed;
}
