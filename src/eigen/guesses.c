/* The user's starting vectors. */
#include "eigen/solver.h"

void copy_starts(solver *s) {
    const problem *p = s->problem;
    const size_t count = p->options->start_count;
    if (count == 0 || !reserve_starts(p, &s->starts, count))
        return;
    block_copy(p->run, count, p->options->start, s->starts.vectors);
    for (size_t j = 0; j < count; j++)
        block_rescale(p->run, "a starting vector", s->starts.vectors + j * p->n);
}

/* On a badly scaled problem the tolerance alone would let anything in. */
static bool is_ready(const problem *p, const pair *x) {
    const double within_reach = 1e3; /* of the allowed error, which a gap may make up for */
    return excess_of(p, x) <= 1 && (isinf(x->coupling) || x->coupling <= within_reach * x->allowed);
}

/* The guesses space the values, and so tell where a filter's cut-off belongs. A polynomial for each
 * has its own only a few gaps past the last. Its cost and a search's both go as the root of the
 * spectrum's width, which is left out. */
static foresight foresee(const solver *s) {
    const double close = 0.1, gaps_past = 3; /* a residual this share of a gap is close */
    const double search_per_pair = 4;        /* fitted to grids and Hamiltonians */
    const locked *l = &s->locked;
    if (l->count < s->k || s->k < 2 || s->problem->run->status)
        return (foresight){0};
    const double k = (double)s->k, last = l->order[s->k - 1].key;
    const size_t middle = (s->k - 1) / 2;
    const double gap = (last - l->order[middle].key) / (double)(s->k - 1 - middle);
    const double own_cut = last + gaps_past * gap, passed = gap * (count_passed(k) - k);
    double products = 0;
    for (size_t place = 0; place < s->k; place++) {
        const pair *x = ranked_pair(l, place);
        const double excess = excess_of(s->problem, x);
        if (!(x->coupling < close * gap))
            return (foresight){0};
        products += excess > 1 ? log(4 * excess) / (2 * sqrt(own_cut - l->order[place].key)) : 0;
    }
    const bool one_by_one = products < search_per_pair * k / sqrt(passed);
    return (foresight){
        true, one_by_one, {l->order[0].key, last, one_by_one ? own_cut : last + passed}};
}

foresight adopt_starts(solver *s) {
    const problem *p = s->problem;
    locked *l = &s->locked;
    const size_t count = l->count == 0 ? s->starts.count : 0;
    scalar *x = count > 0 ? reserve_pairs(l, count) : NULL;
    if (!x)
        return (foresight){0};
    estimate_norm(p);
    block_copy(p->run, count, s->starts.vectors, x);
    for (size_t j = 0; j < count; j++)
        l->pairs[j] = new_pair(0, NAN);
    lock_pairs(l, count);
    measure_pairs(&s->transform, l);
    bool ready = true;
    for (size_t j = 0; j < l->count && !p->run->status; j++)
        ready &= is_ready(p, &l->pairs[j]);
    if (!ready && l->count > 1 && !p->run->status) {
        rayleigh_ritz(s);
        measure_pairs(&s->transform, l);
    }
    const foresight guessed = foresee(s);
    s->starts.count = 0;
    for (size_t place = 0; place < l->count && !p->run->status; place++) {
        pair *guess = ranked_pair(l, place);
        if (is_ready(p, guess))
            continue;
        if (place < s->k + BLOCK)
            block_copy(p->run, 1, vector_of(l, guess),
                       s->starts.vectors + s->starts.count++ * p->n);
        guess->value = NAN;
    }
    drop_marked(l);
    return guessed;
}
