/* The solver from above: search, verify against A, check that nothing was missed, and repeat. */
#include "eigen/solver.h"

/* A search that finds nothing has had its cut-off placed too near the wanted end. */
static void search(solver *s) {
    const size_t before = s->locked.count;
    if (s->method == HOUSE_METHOD_POWER)
        power_search(s);
    else
        lanczos_search(s);
    if (s->locked.count == before && s->start_count == 0 && is_filtered(s) && running(s)) {
        s->widenings++;
        choose_filter(s);
    }
}

static void iterate(solver *s) {
    if (s->method == HOUSE_METHOD_POWER)
        bound_spectrum(s);
    else
        choose_filter(s);
    while (!s->complete && running(s)) {
        search(s);
        if (s->locked.count < s->k || !running(s) || !verify_pairs(s))
            continue;
        if (s->options->flags & HOUSE_SKIP_CHECK && s->asked->which != HOUSE_INTERVAL && !s->proved)
            return;
        check_completeness(s);
    }
}

void TYPED(solve)(house_run *run, const request *asked, house_result *result) {
    solver s = {.run = run, .asked = asked, .options = &asked->options};
    if (open_problem(&s))
        choose_method(&s);
    while (!run->status && keep_going(&s)) {
        if (s.method == HOUSE_METHOD_DENSE)
            solve_dense(&s);
        else if (s.k > 0)
            iterate(&s);
        else
            s.complete = s.proved = true;
        if (s.stop && !run->status)
            ensure_orthonormal(&s);
        measure_pairs(&s);
        if (!change_method(&s))
            break;
    }
    pencil_close(run, &s.inverse.factors);
    write_result(&s, result);
}
