/* Holds pairs against A itself. */
#include "eigen/check/check.h"

double excess_of(const problem *p, const pair *x) {
    const double size = is_relative(p) ? x->mass_length : p->mass_norm * x->length;
    return x->residual == 0 ? 0 : x->residual / (residual_tolerance(p, x->value) * size);
}

/* Turns r = A x into the residuals of at most BLOCK pairs, at their Rayleigh quotients. The second
 * pass takes out the rounding of the long sums. */
static bool form_residuals(const problem *p, size_t count, const scalar *x, scalar *r,
                           double *values, double *mass_lengths) {
    const scalar *bx = weigh(p, count, x);
    double xbx[BLOCK], xr[BLOCK];
    block_column_dots(p->run, count, x, bx, xbx);
    for (size_t j = 0; j < count; j++) {
        values[j] = 0;
        mass_lengths[j] = sqrt(xbx[j]);
    }
    for (int pass = 0; pass < 2 && block_column_dots(p->run, count, x, r, xr); pass++) {
        for (size_t j = 0; j < count; j++) {
            const real step = (real)(xr[j] / xbx[j]);
            block_combine(p->run, 1, -step, bx + j * p->n, 1, r + j * p->n);
            values[j] += step;
        }
    }
    return p->has_mass ? measure_lengths(p, count, bx, mass_lengths) : !p->run->status;
}

/* A vector that strays into the known span by v moves its value by 2 v times its residual there. A
 * Householder basis is itself a few EPSILON off. */
static void measure_straying(const locked *l, size_t count, const scalar *x, const scalar *r,
                             double *errors) {
    const problem *p = l->problem;
    const size_t m = l->known.rank;
    double stray[BLOCK] = {0}, pull[BLOCK] = {0};
    const scalar *c = m > 0 ? known_coordinates(l, count, x) : NULL;
    for (size_t i = 0; c && i < m * count; i++)
        stray[i / m] = hypot(stray[i / m], size_of(c[i]));
    if (c && p->has_mass)
        block_dots(p->run, m, l->columns, count, r, l->work);
    else if (c)
        known_coordinates(l, count, r);
    for (size_t i = 0; c && !p->run->status && i < m * count; i++)
        pull[i / m] = hypot(pull[i / m], size_of(l->work[i]));
    for (size_t j = 0; j < count; j++)
        errors[j] = 2 * pull[j] * (stray[j] + (p->has_mass ? 0 : 4 * EPSILON));
}

/* What an earlier goal's check has shown of a value still holds, but for how far it has moved. */
static void renew_error(pair *x, double moved) {
    x->error = x->reserved ? fmin(plain_error(x), x->error + moved) : plain_error(x);
}

static void measure_block(const transform *t, size_t count, pair *pairs, const scalar *x,
                          scalar *r) {
    const problem *p = t->problem;
    double values[BLOCK], lengths[BLOCK], mass_lengths[BLOCK], residuals[BLOCK], couplings[BLOCK];
    if (!form_residuals(p, count, x, r, values, mass_lengths))
        return;
    double straying[BLOCK];
    measure_straying(t->locked, count, x, r, straying);
    /* The coupling is the residual's length under B^-1, without the known span. */
    if (p->has_mass) {
        scalar *balanced = temporary(p, FOR_TERM);
        block_copy(p->run, count, r, balanced);
        const locked only_known = without_pairs(t->locked);
        if (only_known.known.rank > 0)
            deflate_dual(&only_known, count, balanced, NULL);
        scale_by_mass(p, -1, count, balanced, balanced);
        measure_lengths(p, count, balanced, couplings);
        measure_lengths(p, count, x, lengths);
    }
    strip_known(t->locked, count, r, NULL);
    for (size_t j = 0; j < count && (j > 0 || measure_lengths(p, count, r, residuals)); j++) {
        pair *found = &pairs[j];
        const double old_value = found->value;
        found->value = values[j];
        found->residual = residuals[j];
        found->mass_length = mass_lengths[j];
        found->length = p->has_mass ? lengths[j] : mass_lengths[j];
        found->whole = !p->has_mass         ? residuals[j]
                       : may_be_massless(p) ? INFINITY
                                            : couplings[j] / sqrt(p->mass_floor);
        forget_parts(found);
        found->measured = true;
        if (!p->has_mass)
            note_norm(p, found->value);
        set_allowance(p, x + j * p->n, found->length * found->length, found);
        consult_sharp_rows(p, x + j * p->n, r + j * p->n, values[j], found);
        found->rounding += straying[j];
        renew_error(found, fabs(found->value - old_value));
    }
}

/* Dense and blocked products run faster on many vectors; others are best used while still in the
 * cache. */
static size_t product_width(const locked *l) {
    enum { MOST = 512 };
    const house_operator *a = &l->problem->a.source;
    const bool wide = a->storage == HOUSE_STORAGE_DENSE || a->flags & HOUSE_BLOCKED;
    return wide ? smaller(l->count, MOST) : BLOCK;
}

void measure_pairs(const transform *t, locked *l) {
    const problem *p = t->problem;
    for (size_t first = 0, count; first < l->count && !p->run->status; first += larger(count, 1)) {
        for (count = 0; count < product_width(l) && first + count < l->count; count++)
            if (l->pairs[first + count].measured)
                break;
        scalar *products = count > 0 ? reserve_basis(p, product_width(l)) : NULL;
        if (!products)
            continue;
        const scalar *x = l->vectors + first * p->n;
        multiply(p, count, x, products);
        for (size_t j = 0; j < count; j += BLOCK)
            measure_block(t, smaller(BLOCK, count - j), l->pairs + first + j, x + j * p->n,
                          products + j * p->n);
    }
    if (!p->run->status)
        rank_pairs(l);
}

/* A coupling e to a pair at distance d moves a value by at most the lesser of e and e^2 / d. */
static double inside_error(const locked *l, const pair *found, const scalar *along) {
    double near = 0, far = 0;
    for (size_t i = 0; i < l->count; i++) {
        const double e = size_of(along[i]), d = fabs(l->pairs[i].value - found->value);
        if (&l->pairs[i] != found && e > 0)
            *(d > e ? &far : &near) += d > e ? e * (e / d) : e * e;
    }
    return sqrt(near) + far;
}

/* The terms of r^H z in rows without mass. A Lagrange multiplier's comes twice, and a solve's
 * rounding may cancel the two. */
static double massless_terms(const problem *p, const scalar *r, const scalar *z) {
    double sum = 0;
    for (size_t i = 0; p->massless_rows > 0 && i < p->n; i++)
        sum += mass_of_row(p, i) > 0 ? 0 : size_of(r[i]) * size_of(z[i]);
    return sum;
}

/* With z = (A - shift B)^-1 r and d = |value - shift|, the error r^H (A - value B)^-1 r is r^H z
 * plus d |z|^2 / (1 - d / D), where D is the distance from the shift to the complement's values. So
 * d |z| acts as the coupling, and a residual in stiff rows counts only for the little that it is
 * worth.
 *
 * That z is 1 - x^H B z times the solution within the complement. With the shift on the pair's own
 * quotient, z is x and tells nothing. */
static void solve_residuals(const transform *t, size_t count, pair *const *pairs, const scalar *r,
                            scalar *z) {
    const problem *p = t->problem;
    double rz[BLOCK], zz[BLOCK] = {0};
    int exponent[BLOCK]; /* near an eigenvalue, z's square would overflow */
    bool telling[BLOCK] = {0};
    solve(t->inverse, count, r, z);
    const scalar *bz = is_inverted(t) ? weigh(p, count, z) : NULL;
    for (size_t j = 0; bz && j < count; j++) {
        scalar along = 0;
        block_dots(p->run, 1, vector_of(t->locked, pairs[j]), 1, bz + j * p->n, &along);
        telling[j] = size_of(1 - along) > 0.5;
    }
    deflate(t->locked, count, z);
    for (size_t j = 0; j < count; j++)
        exponent[j] = block_rescale(p->run, "a solution", z + j * p->n);
    block_column_dots(p->run, count, r, z, rz);
    if (is_inverted(t))
        block_column_dots(p->run, count, z, weigh(p, count, z), zz);
    for (size_t j = 0; j < count && !p->run->status; j++) {
        const double distance = fabs(pairs[j]->value - shift_of(t));
        const double terms = massless_terms(p, r + j * p->n, z + j * p->n);
        const double energy = ldexp(fmax(fabs(rz[j]), 2 * terms), exponent[j]);
        const double coupling = distance * ldexp(sqrt(fabs(zz[j])), exponent[j]);
        if (!is_inverted(t)) {
            pairs[j]->coupling = sqrt(energy);
        } else if (telling[j] && coupling + energy < pairs[j]->coupling) {
            pairs[j]->coupling = coupling;
            pairs[j]->reach = distance;
            pairs[j]->stiff = 2 * energy; /* with room for the inexact solve */
        }
    }
}

/* A projection leaves EPSILON of what it removes, which beside tiny values is still a coupling. */
static void separate_residuals(const locked *l, size_t count, scalar *r, scalar *along) {
    enum { MOST_PASSES = 24 };
    double before[BLOCK], after[BLOCK];
    bool again = measure_lengths(l->problem, count, r, after);
    for (int pass = 0; again && pass < MOST_PASSES; pass++) {
        memcpy(before, after, sizeof before);
        deflate_dual(l, count, r, pass == 0 ? along : NULL);
        measure_lengths(l->problem, count, r, after);
        again = false;
        for (size_t j = 0; j < count; j++)
            again |= after[j] > 0 && after[j] < 1000 * EPSILON * before[j];
    }
}

static void dissect_block(const transform *t, const preconditioner *helper, size_t count,
                          pair *const *pairs, scalar *along) {
    const problem *p = t->problem;
    const locked *l = t->locked;
    scalar *x = reserve_basis(p, 2 * (size_t)BLOCK), *r = x + BLOCK * p->n;
    double values[BLOCK], lengths[BLOCK];
    for (size_t j = 0; x && j < count; j++)
        block_copy(p->run, 1, vector_of(l, pairs[j]), x + j * p->n);
    if (!x)
        return;
    multiply(p, count, x, r);
    if (!form_residuals(p, count, x, r, values, lengths))
        return;
    separate_residuals(l, count, r, along);
    for (size_t j = 0; j < count; j++)
        forget_parts(pairs[j]);
    if (!p->has_mass && measure_lengths(p, count, r, lengths))
        for (size_t j = 0; j < count; j++)
            pairs[j]->coupling = lengths[j];
    if (t->kind != PLAIN)
        solve_residuals(t, count, pairs, r, x);
    const bool yielded = helper && precondition(helper, count, NULL, 0, r, x) &&
                         block_column_dots(p->run, count, r, x, lengths);
    for (size_t j = 0; j < count && !p->run->status; j++) {
        pairs[j]->yield = yielded ? fabs(lengths[j]) : INFINITY;
        pairs[j]->inside = inside_error(l, pairs[j], along + j * l->count);
        withdraw_borrowed_allowance(p, pairs[j]);
        pairs[j]->seen = l->serials;
        renew_error(pairs[j], 0);
    }
}

void dissect_residuals(const transform *t, const preconditioner *helper, size_t count,
                       const size_t *indices, locked *l) {
    house_run *run = t->problem->run;
    scalar *along = count > 0 ? house_allocate(run, l->count, BLOCK, sizeof *along) : NULL;
    for (size_t first = 0; first < count && !run->status; first += BLOCK) {
        pair *pairs[BLOCK];
        const size_t width = smaller(BLOCK, count - first);
        for (size_t j = 0; j < width; j++)
            pairs[j] = &l->pairs[indices[first + j]];
        dissect_block(t, helper, width, pairs, along);
    }
    house_release(run, along);
}
