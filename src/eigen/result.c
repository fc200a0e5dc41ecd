/* Hands the pairs over: in the user's units, order and sign, with a status that they bear out. */
#include "eigen/solver.h"
#include "ortho/reflector.h"

#include <stdio.h>

/* The least of each process's row numbers, found digit by digit since processes can only sum. */
static size_t least_row(house_run *run, size_t mine) {
    enum { BITS = 12, DIGITS = 1 << BITS };
    size_t prefix = 0;
    int shift = 0;
    while (run->total_rows >> shift >= DIGITS)
        shift += BITS;
    for (; run->partition && shift >= 0; shift -= BITS) {
        double votes[DIGITS] = {0};
        if (mine >> shift >> BITS == prefix)
            votes[(mine >> shift) % DIGITS] = 1;
        const size_t digits = smaller(DIGITS, (run->total_rows >> shift) + 1);
        house_sum(run, digits, votes);
        size_t digit = 0;
        while (digit + 1 < digits && votes[digit] == 0)
            digit++;
        prefix = prefix * DIGITS + digit;
    }
    return run->partition ? prefix : mine;
}

/* The largest entry would be a poor choice: in a symmetric problem it ties with its mirror image.
 */
static void write_vector(solver *s, const pair *p, const scalar *x, scalar *out) {
    house_run *run = s->run;
    const double threshold = 0.81 * p->length * p->length / (double)run->total_rows;
    size_t i = 0;
    while (i < s->n && squared_modulus(x[i]) < threshold)
        i++;
    const size_t mine = i < s->n ? run->first_row + i : run->total_rows;
    const bool owner = least_row(run, mine) == mine && i < s->n;
    scalar leader = owner ? x[i] : 0;
    block_sum(run, 1, &leader);
    const scalar factor = conjugate(phase_of(leader)) * (real)sqrt(s->b.scale);
    block_rotate(run, 1, x, 1, &factor, 1, out);
    if (owner)
        out[i] = real_part(out[i]);
}

static double to_user(const solver *s, double value) {
    return ldexp(value, ilogb(s->b.scale) - ilogb(s->a.scale));
}

/* The search may have ranked by distance from a shift. */
static void restore_order(solver *s, size_t count) {
    s->which = s->asked->which;
    s->target = to_scaled(s, s->options->shift);
    for (size_t i = 0; i < count; i++)
        s->locked.order[i].key = key_of(s, s->locked.order[i].value);
    sort_ranked(count, s->locked.order);
}

static size_t write_pairs(solver *s, size_t count, house_result *result) {
    house_run *run = s->run;
    /* The reflectors are no longer needed, and their pages are already in place. */
    const space *spent = &s->locked.span;
    const bool reuse = spent->y && spent->capacity >= count && s->locked.known_rank <= count;
    scalar *vectors = reuse ? spent->y : house_allocate(run, s->n, count, sizeof *vectors);
    double *values = house_allocate(run, count, 1, 3 * sizeof *values + sizeof(bool));
    if (!vectors || !values)
        return 0;
    double *residuals = values + count, *errors = residuals + count;
    bool *converged = (bool *)(errors + count);
    size_t converged_count = 0;
    for (size_t j = 0; j < count && !run->status; j++) {
        const size_t index = s->locked.order[j].index;
        const pair *p = &s->locked.pairs[index];
        write_vector(s, p, s->locked.vectors + index * s->n, vectors + j * s->n);
        values[j] = to_user(s, p->value);
        residuals[j] = p->residual * sqrt(s->b.scale) / s->a.scale;
        errors[j] = to_user(s, p->error + EPSILON * fabs(p->value));
        converged_count += converged[j] = excess_of(s, p) <= 1;
        if (!isfinite(values[j]))
            house_fail(run, HOUSE_NOT_FINITE, "an eigenvalue overflows");
    }
    if (!house_agree(run))
        return 0;
    house_keep(run, values);
    house_keep(run, vectors);
    result->count = count;
    result->values = values;
    result->vectors = vectors;
    result->residuals = residuals;
    result->errors = errors;
    result->converged = converged;
    return converged_count;
}

void write_result(solver *s, house_result *result) {
    house_run *run = s->run;
    result->method = s->method;
    result->products = s->a.products;
    result->solves = s->inverse.count;
    if (run->status)
        return;
    const size_t count = smaller(s->k, s->locked.count);
    restore_order(s, count);
    const size_t converged = write_pairs(s, count, result);
    if (run->status)
        return;

    result->status = s->stop ? s->stop : converged < s->k ? HOUSE_TOLERANCE_UNREACHABLE : HOUSE_OK;
    result->complete = s->complete;
    result->miss_probability = !s->complete ? 1 : s->proved ? 0 : s->options->miss_probability;
    result->inverted = s->transform == SHIFT_INVERT;
    result->shift = result->inverted ? to_user(s, s->shift) : 0;
    result->norm = s->norm / s->a.scale;
    result->known_rank = s->locked.known_rank;
    snprintf(run->message, sizeof run->message, "%s: %zu of %zu pairs converged%s",
             house_status_message(result->status), converged, s->k,
             s->complete ? ", and none is missing" : ", with completeness not established");
}
