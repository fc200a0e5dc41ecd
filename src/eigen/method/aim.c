/* How many pairs a method is after, and how far it takes them. Only speed depends on this: check/
 * has the last word. */
#include "eigen/method/method.h"

/* A value errs by at most its residual, and by its square over the gap to the values left out. A
 * Ritz value overrates that gap, most of all while it is still far from an eigenvalue. */
static double residual_for_value(const transform *t, setting at) {
    const double gap_share = 1.0 / 64, unconverged = 0.03, rounding_multiple = 16;
    const double rounding = rounding_multiple * EPSILON * t->sensitivity;
    const double error = fmax(t->problem->options->value_tolerance * fabs(at.value), rounding) / 2;
    const double credible = fabs(at.value) > rounding ? unconverged * fabs(at.value) : INFINITY;
    return fmax(error, fmin(sqrt(error * at.gap * gap_share), credible));
}

double aimed_residual(const transform *t, const task *job, setting at) {
    const problem *p = t->problem;
    const double tolerance = p->options->tolerance;
    double aim = fmin(residual_tolerance(p, at.value), residual_for_value(t, at));
    double floor = epsilon_of(t) * t->sensitivity / 4;
    const double in_sight = fmax(at.spread, fabs(at.value));
    const double distance = fabs(at.value - shift_of(t));
    /* Dominant pairs do not loosen the tolerance for those that come after them, and nor does a
     * shift that they have kept far away. */
    if (!is_inverted(t) || distance > 2 * in_sight)
        aim = fmin(aim, 4 * tolerance * in_sight);
    if (is_inverted(t)) {
        /* An inverse can afford to make lambda - shift right in its own digits, whose error is of
         * second order but in clusters. */
        aim = fmin(aim, pow(tolerance, 0.75) * distance);
        /* Solves round alike every time, so a vague vector's sharp rows can do better. */
        floor = fmax(job->strictness * floor, EPSILON / 4 * distance);
    }
    return fmax(job->strictness * aim, floor);
}

static bool lies_in(arc span, double value) { return value > span.from && value < span.to; }

size_t count_lacking(const locked *l, quota q) {
    for (size_t j = 0; j < l->count && q.count > 0; j++)
        q.count -= lies_in(q.span, l->pairs[j].value);
    return q.count;
}

/* A Ritz value has to beat a locked one by more than that one's error. */
size_t count_needed(const locked *l, const task *job, size_t size, const ranked *order) {
    const size_t k = job->k, most = k > found_count(l) ? k - found_count(l) : 1;
    size_t lacking = count_lacking(l, job->quota);
    for (size_t i = 0; lacking > 0 && i < smaller(size, most); i++)
        if ((lacking -= lies_in(job->quota.span, order[i].value)) == 0)
            return i + 1;

    size_t needed = 0, before = 0;
    for (; needed < size; needed++) {
        for (; before < l->count; before++) {
            const pair *p = ranked_pair(l, before);
            const double error = p->measured ? fmin(p->error, p->allowed) : 0;
            if (p->outlier ||
                (!p->reserved && key_past(l->goal, p->value, -error) > order[needed].key))
                break;
        }
        if (before + needed >= k)
            break;
    }
    return larger(needed, most);
}
