/* An interval, as the k best values of a goal. Inertia at its ends gives k. */
#include "eigen/solver.h"

/* The shift must not be much farther from a value than that is from zero, or the value loses
 * digits. So it goes to zero if that is inside, to the middle of a narrow range, and otherwise to
 * the end that is nearer to zero. So it does too in a very lopsided range around zero, since the
 * keys of the far values would all round to one number. */
goal goal_of_range(arc asked, arc counted) {
    const double lopsided = 1e9;
    const double nearer = fmin(fabs(asked.from), fabs(asked.to));
    const bool around_zero =
        asked.from < 0 && asked.to > 0 && counted.to - counted.from < lopsided * nearer;
    const double best = around_zero                       ? 0
                        : asked.to - asked.from <= nearer ? (counted.from + counted.to) / 2
                        : fabs(asked.from) == nearer      ? counted.from
                                                          : counted.to;
    return interval_goal(counted.from, counted.to, best);
}

/* Moves a point outward until it is within no pair's error. */
static double clear_of_pairs(const locked *l, double point, int direction) {
    enum { ERRORS = 4 };
    for (double before = NAN; point != before;) {
        before = point;
        for (size_t j = 0; j < l->count; j++) {
            const pair *x = &l->pairs[j];
            if (x->measured && isfinite(plain_error(x)) && fabs(x->value - point) < plain_error(x))
                point = x->value + direction * ERRORS * plain_error(x);
        }
    }
    return point;
}

/* A value on an end belongs to the interval, so the count is taken a little outside: far enough to
 * be clear of any value, and to be sound in the complement of known vectors. */
static house_status count_outside(solver *s, double end, int direction, census *taken) {
    enum { MOST_TRIES = 12, GROWTH = 4 };
    const double edge = horizon(s->problem);
    double margin = sqrt(EPSILON) / 64 * fabs(end = fmin(fmax(end, -edge), edge));
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        const double point = clear_of_pairs(&s->locked, end + direction * margin, direction);
        const inertia found = settle_shift(s, point, direction, EPSILON);
        *taken = (census){s->inverse.shift, found.negative};
        if (found.status || s->inverse.border.sound)
            return found.status;
        margin = GROWTH * fmax(margin, cbrt(EPSILON * EPSILON) * s->transform.sensitivity);
    }
    house_fail(s->problem->run, HOUSE_SINGULAR,
               "A - shift B is nearly singular all around an end of the interval");
    return s->problem->run->status;
}

/* The end that is nearer to zero comes last, since the search may use its factors. */
house_status invert_in_interval(solver *s) {
    const int last = fabs(s->range.from) < fabs(s->range.to) || s->range.from >= 0 ? 0 : 1;
    census ends[2];
    house_status status = analyse_pencil(&s->inverse);
    for (int i = 1 - last, done = 0; done < 2 && !status; i = last, done++)
        status = count_outside(s, i ? s->range.to : s->range.from, i ? 1 : -1, &ends[i]);
    if (status)
        return status;
    s->k = ends[1].below > ends[0].below ? ends[1].below - ends[0].below : 0;
    s->counted = (quota){{ends[0].point, ends[1].point}, s->k};
    s->problem->effort->shown.wanted = s->k;
    s->course.origin = ends[last];
    s->locked.goal = goal_of_range(s->range, s->counted.span);
    rank_pairs(&s->locked);
    return s->k > 0 ? invert_at_goal(s) : HOUSE_OK;
}

/* A pair within its error of an end may or may not have been counted, and so may take the place of
 * a value that was. Counting again, clear of it, settles that. */
bool needs_recount(const solver *s) {
    const arc span = s->counted.span;
    return s->counted.count > 0 && (clear_of_pairs(&s->locked, span.from, -1) != span.from ||
                                    clear_of_pairs(&s->locked, span.to, 1) != span.to);
}
