/* Hands the pairs over: in the user's units, order and sign, with a status that they bear out. */
#include "eigen/problem/least.h"
#include "eigen/solver.h"
#include "ortho/reflector.h"

#include <stdio.h>

/* The sign is not taken from the largest entry, which may tie with its mirror image. */
static void write_vector(const problem *p, double length, scalar *x) {
    house_run *run = p->run;
    const double threshold = 0.81 * length * length / total_rows(p);
    size_t i = 0;
    while (i < p->n && pow(real_part(x[i]), 2.0) + pow(imaginary_part(x[i]), 2.0) < threshold)
        i++;
    const size_t mine = i < p->n ? run->first_row + i : run->total_rows;
    const bool owner = house_least_integer(run, mine, ilogb(total_rows(p)) + 1) == mine && i < p->n;
    scalar leader = owner ? x[i] : 0;
    block_sum(run, 1, &leader);
    const scalar factor = conjugate(phase_of(leader)) * (real)sqrt(p->b.scale);
    if (factor != 1)
        block_rotate(run, 1, x, 1, &factor, 1, x);
    if (owner)
        x[i] = real_part(x[i]);
}

/* Brings the first `count` vectors of the order to the front, in place. */
static void arrange(const locked *l, size_t count) {
    const problem *p = l->problem;
    scalar *spare = temporary(p, FOR_TERM);
    for (size_t j = 0; j < count; j++) {
        size_t from = l->order[j].index;
        while (from < j) /* it has been swapped away */
            from = l->order[from].index;
        if (from == j)
            continue;
        block_copy(p->run, 1, l->vectors + from * p->n, spare);
        block_copy(p->run, 1, l->vectors + j * p->n, l->vectors + from * p->n);
        block_copy(p->run, 1, spare, l->vectors + j * p->n);
    }
}

/* The search may have ranked by another goal that picks the same pairs. */
static void restore_order(locked *l, size_t count, goal first, goal second) {
    size_t reserved = 0;
    for (size_t place = 0; place < count; place++) {
        const pair *x = ranked_pair(l, place);
        reserved += x->reserved > 0;
        l->order[place].key = key_of(x->reserved ? first : second, x->value);
    }
    sort_ranked(reserved, l->order);
    sort_ranked(count - reserved, l->order + reserved);
}

/* What the part of the matrices that was left out can move a value by. Being skew, it does so only
 * in the second order, unless another value is near. */
static double skew_of(const locked *l, const pair *x) {
    const problem *p = l->problem;
    const double size =
        (p->a.asymmetry.norm + fabs(x->value) * p->b.asymmetry.norm) * x->length * x->length;
    double gap = fabs(x->value);
    for (size_t j = 0; size > 0 && j < l->count; j++)
        gap = &l->pairs[j] == x ? gap : fmin(gap, fabs(l->pairs[j].value - x->value));
    return gap > 2 * size ? 2 * size * (size / gap) : size;
}

/* A value that asymmetry cannot tell from zero is held to the scale of the least row instead. */
static bool accept_asymmetry(const problem *p, const pair *x, double skew) {
    const double zero = fabs(x->value) <= skew ? asymmetry_limit(0) * p->least_ratio : 0;
    if (skew <= fmax(x->allowed, zero))
        return true;
    const matrix *m = p->a.asymmetry.norm >= fabs(x->value) * p->b.asymmetry.norm ? &p->a : &p->b;
    return refuse_asymmetry(p->run, m->name, index_base(m), &m->asymmetry);
}

/* For buckling, lambda = 1 / mu and A x - lambda B x = -lambda (B x - mu A x). */
static void write_numbers(const problem *p, const pair *x, double skew, size_t j,
                          house_result *result) {
    const double value = to_user(p, x->value), error = to_user(p, x->error + skew);
    const double stretch = p->reciprocal ? 1 / fabs(value) : 1;
    result->values[j] = p->reciprocal ? 1 / value : value;
    result->residuals[j] = x->residual * sqrt(p->b.scale) / p->a.scale * stretch;
    result->errors[j] = p->reciprocal ? error * stretch / fmax(fabs(value) - error, 0.0) : error;
    result->converged[j] = is_converged(p, x);
    if (p->reciprocal && fabs(value) <= error && result->converged[j])
        house_fail(p->run, HOUSE_BAD_ARGUMENT, "only %zu of the wanted eigenvalues are finite", j);
    else if (!isfinite(result->values[j]))
        house_fail(p->run, HOUSE_NOT_FINITE, "an eigenvalue overflows");
}

/* The pairs' own memory is handed over, unless most of it holds something else. */
static scalar *take_vectors(const locked *l, size_t count) {
    const problem *p = l->problem;
    if (!(p->has_mass && l->known.rank > 0) && l->count <= 2 * count + 2 * (size_t)BLOCK) {
        arrange(l, count);
        return l->vectors;
    }
    scalar *vectors = house_allocate(p->run, p->n, count, sizeof *vectors);
    for (size_t j = 0; vectors && j < count; j++)
        block_copy(p->run, 1, vector_of(l, ranked_pair(l, j)), vectors + j * p->n);
    return vectors;
}

static bool write_pairs(const locked *l, size_t count, house_result *result) {
    const problem *p = l->problem;
    house_result out = *result;
    scalar *vectors = take_vectors(l, count);
    out.values = house_allocate(p->run, count, 1, 3 * sizeof(double) + sizeof(bool));
    if (!vectors || !out.values)
        return false;
    out.residuals = out.values + count;
    out.errors = out.residuals + count;
    out.converged = (bool *)(out.errors + count);
    for (size_t j = 0; j < count && !p->run->status; j++) {
        const pair *x = ranked_pair(l, j);
        write_vector(p, x->length, vectors + j * p->n);
        const double skew = skew_of(l, x);
        write_numbers(p, x, skew, j, &out);
        accept_asymmetry(p, x, skew);
    }
    if (!house_agree(p->run))
        return false;
    house_keep(p->run, out.values);
    house_keep(p->run, vectors);
    out.count = count;
    out.vectors = vectors;
    *result = out;
    return true;
}

/* For values that are too coarse although their residuals pass. */
static const char *advice(const solver *s) {
    const problem *p = s->problem;
    if (p->options->method == HOUSE_METHOD_DENSE || p->options->method == HOUSE_METHOD_DAVIDSON)
        return "let the method be chosen, so that the matrix can be factored";
    if (is_inverted(&s->transform))
        return IS_SINGLE ? "use double precision, or a shift near them"
                         : "ask for them apart, with a shift near them";
    if (!is_stored(&p->a))
        return "give a stored matrix, a preconditioner, or a shift with its inverse";
    return p->options->flags & HOUSE_NO_FACTOR ? "allow the factorization"
                                               : "give a shift near them";
}

void write_result(solver *s, goal first, goal second, house_result *result) {
    const problem *p = s->problem;
    locked *l = &s->locked;
    const evidence *e = &s->evidence;
    const size_t count = wanted_count(s);
    if (p->run->status)
        return;
    restore_order(l, count, first, second);
    if (!write_pairs(l, count, result))
        return;
    size_t converged = 0, coarse = 0;
    for (size_t j = 0; j < count; j++) {
        converged += result->converged[j];
        coarse += !result->converged[j] && excess_of(p, ranked_pair(l, j)) <= 1;
    }
    const bool checked = e->complete || (p->options->flags & HOUSE_SKIP_CHECK && !s->has_range);
    result->status = p->effort->stop                ? p->effort->stop
                     : converged < s->k || !checked ? HOUSE_TOLERANCE_UNREACHABLE
                                                    : HOUSE_OK;
    result->complete = e->complete;
    result->miss_probability = !e->complete ? 1 : e->proved ? 0 : p->options->miss_probability;
    result->inverted = is_inverted(&s->transform);
    const double shift = to_user(p, s->inverse.shift);
    result->shift = !result->inverted ? 0 : p->reciprocal ? 1 / shift : shift;
    result->norm = p->reciprocal ? p->mass_norm / p->b.scale : p->effort->norm / p->a.scale;
    result->known_rank = l->known.rank;

    char *message = p->run->message;
    if (result->status == HOUSE_TOLERANCE_UNREACHABLE && coarse > 0)
        snprintf(
            message, MESSAGE_SIZE,
            "%zu of %zu values are too small beside the rest of the spectrum to be told to their "
            "own accuracy; %s",
            coarse, s->k, advice(s));
    else
        snprintf(message, MESSAGE_SIZE, "%s: %zu of %zu pairs converged%s",
                 house_status_message(result->status), converged, s->k,
                 e->complete ? ", and none is missing" : ", with completeness not established");
}
