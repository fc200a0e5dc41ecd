/* The solver from above: search, verify against A, check that nothing was missed, and repeat. */
#include "eigen/solver.h"

/* Returns false once there is nothing more to try. */
static bool take_turn(solver *s) {
    if (!gather_pairs(s))
        return change_course(s);
    if (s->k == 0)
        return !(s->evidence.complete = s->evidence.proved = true);

    const quality found = verify_pairs(s);
    if (found != SOUND && refine_course(s, found))
        return true;
    if (found == COARSE)
        return seek_accuracy(s);
    if (recount_interval(s))
        return true;
    if (!check_completeness(s))
        return change_course(s);
    return s->evidence.missing || s->evidence.doubtful;
}

void pursue_goal(solver *s, goal g, size_t k) {
    s->locked.goal = g;
    s->k = k;
    s->problem->effort->shown.wanted = s->k;
    rank_pairs(&s->locked);
    choose_course(s);
    do {
        sweep_slices(s);
    } while (is_alive(s) && take_turn(s));

    measure_pairs(&s->transform, &s->locked);
    if (!s->evidence.complete && !s->problem->run->status)
        set_errors(s, expected_proof(s));
    s->evidence.complete &= !s->earlier_unchecked;
    s->evidence.proved &= !s->earlier_unproved;
}
