#include "eigen/recurrence.h"

static bool normalise_next(solver *s, recurrence *r) {
    if (r->deflated)
        deflate(s, r->width, r->next, NULL);
    const scalar *weighted = r->weighted ? weigh(s, r->width, r->next) : r->next;
    if (!block_column_dots(s->run, r->width, r->next, weighted, r->beta))
        return false;
    for (size_t j = 0; j < r->width; j++) {
        r->beta[j] = sqrt(fmax(r->beta[j], 0.0));
        block_scale(s->run, 1, r->beta[j] > 0 ? 1 / r->beta[j] : 0, r->next + j * s->n);
    }
    scalar *spare = r->previous;
    r->previous = r->current;
    r->current = r->next;
    r->next = spare;
    return true;
}

bool recurrence_restart(solver *s, recurrence *r, block_operator *prepare) {
    if (prepare)
        prepare(s, r->width, r->current, r->next);
    else
        block_copy(s->run, r->width, r->current, r->next);
    memset(r->current, 0, r->width * s->n * sizeof *r->current);
    return normalise_next(s, r);
}

bool recurrence_start(solver *s, recurrence *r, block_operator *prepare) {
    if (!(r->previous = reserve_basis(s, 3 * r->width)))
        return false;
    r->current = r->previous + r->width * s->n;
    r->next = r->current + r->width * s->n;
    draw_random(s, r->width, r->current);
    return recurrence_restart(s, r, prepare);
}

bool recurrence_step(solver *s, recurrence *r) {
    house_run *run = s->run;
    r->apply(s, r->width, r->current, r->next);
    for (size_t j = 0; j < r->width; j++)
        block_combine(run, 1, -r->beta[j], r->previous + j * s->n, 1, r->next + j * s->n);
    const scalar *weighted = r->weighted ? weigh(s, r->width, r->current) : r->current;
    if (!block_column_dots(run, r->width, weighted, r->next, r->alpha))
        return false;
    for (size_t j = 0; j < r->width; j++)
        block_combine(run, 1, -r->alpha[j], r->current + j * s->n, 1, r->next + j * s->n);
    s->work += orthogonalising_cost(s, 0) * (double)(r->width * run->total_rows);
    return normalise_next(s, r);
}
