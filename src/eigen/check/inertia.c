/* Completeness by Sylvester's law: A - t B has as many negative eigenvalues as the pencil has
 * values below t. */
#include "eigen/check/check.h"

/* A pair within its error of an end may or may not have been counted. */
finding compare_count(const locked *l, arc span, size_t count) {
    size_t sure = 0, possible = 0;
    for (size_t j = 0; j < l->count; j++) {
        const pair *x = &l->pairs[j];
        const double depth = fmin(x->value - span.from, span.to - x->value);
        sure += depth > plain_error(x);
        possible += depth >= -plain_error(x);
    }
    return count == sure ? NONE_OUTSIDE : count > possible ? SOME_OUTSIDE : UNDECIDED;
}

static bool count_at(inverse *inv, double point, census known, size_t *below) {
    const inertia found =
        point == known.point ? (inertia){.negative = known.below} : count_below(inv, point);
    *below = found.negative;
    return found.status == HOUSE_OK;
}

finding count_missing(inverse *inv, const locked *l, arc span, census known) {
    size_t before, through;
    if (span.from > span.to || !count_at(inv, span.from, known, &before) ||
        !count_at(inv, span.to, known, &through) || through < before)
        return UNDECIDED;
    return compare_count(l, span, through - before);
}
