/* Running a method until the pairs are in, and answering each way in which a run can end. */
#include "eigen/solver.h"

static outcome run_method(solver *s, const task *job) {
    locked *l = &s->locked;
    switch (s->course.method) {
    case HOUSE_METHOD_DENSE:
        return dense_search(s->k, s->has_range ? &s->range : NULL, l);
    case HOUSE_METHOD_POWER:
        return power_search(&s->transform, job, &s->starts, l);
    case HOUSE_METHOD_DAVIDSON:
        return davidson_search(&s->transform, &s->preconditioner, job, &s->starts, l);
    default:
        s->transform.filter = job->exhaustive ? NO_FILTER : s->transform.filter;
        return lanczos_search(&s->transform, job, &s->starts, l);
    }
}

void rescale_to_rest(solver *s) {
    enum { DWARFS = 16 };
    const locked *l = &s->locked;
    s->transform.filter = NO_FILTER;
    s->evidence.spread = calibrate(s);
    for (size_t j = 0; j < l->count; j++)
        s->course.hides_outliers |= fabs(l->pairs[j].value) > DWARFS * s->evidence.spread;
    if (!s->course.hides_outliers)
        return;
    polish_pairs(s);
    s->evidence.spread = calibrate(s);
}

/* Their number is only a guess, so they are taken a few at a time. */
static bool lock_outliers(solver *s, outlying found) {
    enum { MOST_OUTLIERS = 48, ROUGHLY = 2 };
    locked *l = &s->locked;
    const goal wanted = l->goal;
    const size_t before = l->count, count = (size_t)fmax(found.count / ROUGHLY, 1.0);
    if (l->outliers + count > MOST_OUTLIERS || free_dimension(l) < s->k + 2 * (size_t)MOST_OUTLIERS)
        return false;
    task job = task_of(s);
    job = (task){.k = count,
                 .width = job.width,
                 .strictness = job.strictness,
                 .basis_limit = job.basis_limit + 2 * count};
    l->goal = end_goal(found.side);
    reserve_locked(l, 1);
    job.k += found_count(l);
    s->transform.filter = NO_FILTER;
    const outcome last = lanczos_search(&s->transform, &job, &(starts){0}, l);
    l->goal = wanted;
    for (size_t j = before; j < l->count; j++)
        l->pairs[j].outlier = key_of(wanted, l->pairs[j].value) > key_of(wanted, last.first);
    reserve_locked(l, -1);
    s->course.hides_outliers |= l->count > before;
    if (l->count > before)
        rescale_to_rest(s);
    return l->count > before;
}

bool deflate_outliers(solver *s) {
    const size_t before = s->locked.count;
    const double unit = s->transform.unit;
    const bool hid = s->course.hides_outliers;
    rescale_to_rest(s);
    for (outlying found; (found = bound_spectrum(s)).side != 0 && lock_outliers(s, found);)
        continue;
    /* After a steep descent there may be another. */
    const bool descended = s->transform.unit < sqrt(EPSILON) * unit;
    s->tried.outliers = !descended;
    return descended || s->locked.count > before || s->course.hides_outliers > hid;
}

/* Lanczos deals with a far cluster that is too large to deflate in a step or two of each cycle,
 * where a filter would have to span it. */
double prepare_filter(solver *s, double most_work) {
    if (s->course.method == HOUSE_METHOD_POWER) {
        bound_spectrum(s);
        return 0;
    }
    prospect ahead = survey_spectrum(s, most_work);
    while (ahead.outliers.side != 0 && is_running(s->problem->effort)) {
        s->tried.outliers = true;
        if (!lock_outliers(s, ahead.outliers))
            return most_work < INFINITY && s->locked.goal.side != ahead.outliers.side ? INFINITY
                                                                                      : 0;
        ahead = survey_spectrum(s, most_work);
    }
    s->transform.filter = ahead.filter;
    s->course.gap = ahead.gap;
    return ahead.work;
}

/* The dominant pairs are finished here, while the shift still suits them. Deflating a value leaves
 * EPSILON^2 times its theta behind. */
static void pass_dominant_pairs(solver *s) {
    if (is_filtered(&s->transform))
        return;
    if (!is_inverted(&s->transform)) {
        rescale_to_rest(s);
        prepare_filter(s, INFINITY);
        return;
    }
    polish_pairs(s);
    while (is_alive(s) && leave_locked_pairs(s, calibrate(s), ON_TOP))
        continue;
}

static void answer_stall(solver *s, const outcome *last) {
    const goal g = s->locked.goal;
    const filter_terms terms = filter_terms_of(s);
    const landmarks at = {fmin(key_of(g, last->first), s->course.first_key), key_of(g, last->last),
                          0};
    s->course.persistent =
        is_inverted(&s->transform)
            ? !approach_values(s, last->first, last->last)
            : !steepen_filter(&terms, at, key_of(g, last->first), &s->transform.filter);
}

/* Whether a search that finds no room has overlooked vectors that are there. */
static bool is_blind(const solver *s) {
    return !hides_massless(&s->transform) || (s->evidence.missing && s->evidence.proved);
}

/* Only a singular B leaves less room than the dimension promised. */
static void answer_lack_of_room(solver *s) {
    const problem *p = s->problem;
    if (s->course.width > 1)
        s->course.width = 1;
    else if (found_count(&s->locked) >= s->k)
        s->evidence.proved_limit = INFINITY;
    else
        house_fail(p->run, HOUSE_BAD_ARGUMENT,
                   "k is %zu, but %s leaves only %zu finite eigenvalues that can be told from "
                   "infinite ones; ask for fewer, or give a shift near the rest",
                   s->k, p->b.name, s->locked.count);
    s->evidence.missing &= s->evidence.proved_limit < INFINITY;
}

/* After an alarm, the search should have found a better value than the last, within the limit. */
static void review_alarm(solver *s) {
    enum { MOST_FALSE_ALARMS = 12 };
    locked *l = &s->locked;
    evidence *e = &s->evidence;
    size_t place = 0;
    measure_pairs(&s->transform, l);
    while (place < l->count && ranked_pair(l, place)->serial < e->serials_then)
        place++;
    e->missing = false;
    e->cautious |= place >= s->k;
    if (place < l->count && l->order[place].key < e->last_limit)
        return;
    /* A shift near a locked value magnifies what its vector lacks, until that passes for a miss. */
    if (!is_inverted(&s->transform) || !leave_locked_pairs(s, calibrate(s), ASIDE / 4))
        e->false_alarms = smaller(e->false_alarms + 1, MOST_FALSE_ALARMS);
}

static void note_outcome(solver *s, const outcome *last) {
    evidence *e = &s->evidence;
    e->frontier = last->frontier;
    e->spread = last->spread > 0 ? last->spread : e->spread;
    if (s->locked.count > 0)
        s->course.first_key =
            fmin(s->course.first_key, key_of(s->locked.goal, s->locked.order[0].value));
    if (!isnan(last->first))
        s->course.first_key = fmin(s->course.first_key, key_of(s->locked.goal, last->first));
    if (last->proved)
        e->proved_limit = last->frontier;
}

static bool has_enough(const solver *s) {
    if (s->course.method == HOUSE_METHOD_DENSE && s->has_range)
        return s->evidence.proved_limit > -INFINITY || free_dimension(&s->locked) == 0;
    if (s->quota.count > 0)
        return count_lacking(&s->locked, s->quota) == 0;
    return found_count(&s->locked) >= s->k &&
           (!s->evidence.missing || free_dimension(&s->locked) == 0);
}

bool gather_pairs(solver *s) {
    enum { MOST_FRUITLESS = 8 };
    locked *l = &s->locked;
    size_t fruitless = 0;
    while (!has_enough(s) && keep_going(s->problem->effort)) {
        const size_t before = l->count;
        const task job = task_of(s);
        const outcome last = run_method(s, &job);
        note_outcome(s, &last);
        if (s->course.method == HOUSE_METHOD_DENSE && s->has_range)
            s->k = l->count;
        if (l->count > before && s->evidence.missing)
            review_alarm(s);
        if (!is_alive(s) || last.reason == INTERRUPTED || last.reason == MISLED ||
            (last.reason == STALLED && s->course.method == HOUSE_METHOD_DAVIDSON) ||
            (last.reason == NO_ROOM && job.width == 1 && is_blind(s)))
            return false;

        if (last.reason == DROWNED) {
            pass_dominant_pairs(s);
        } else if (last.reason == STALLED) {
            answer_stall(s, &last);
        } else if (last.reason == NO_ROOM) {
            answer_lack_of_room(s);
        } else if (l->count == before && is_filtered(&s->transform)) {
            /* The cut-off was placed too near the wanted end. */
            s->course.widenings++;
            prepare_filter(s, INFINITY);
        } else if (l->count == before && !has_enough(s) && ++fruitless > MOST_FRUITLESS) {
            return false;
        }
    }
    return has_enough(s) && is_alive(s);
}
