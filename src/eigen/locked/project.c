/* Projections that take the known vectors and the locked pairs out. */
#include "eigen/locked/locked.h"

void strip_known(const locked *l, size_t count, scalar *r, double *removed) {
    house_run *run = l->problem->run;
    const size_t rank = l->known.rank;
    if (rank == 0 || !space_coordinates(run, &l->known, count, r, l->work))
        return;
    for (size_t i = 0; removed && i < rank * count; i++)
        removed[i / rank] += squared_modulus(l->work[i]);
    space_subtract(run, &l->known, count, l->work, r);
}

void deflate(const locked *l, size_t count, scalar *x) {
    const problem *p = l->problem;
    size_t m;
    const scalar *v = active_columns(l, &m);
    if (!p->has_mass)
        strip_known(l, count, x, NULL);
    if (m > 0 && block_dots(p->run, m, v, count, weigh(p, count, x), l->work))
        block_update(p->run, m, v, count, -1, l->work, m, x);
}

void deflate_dual(const locked *l, size_t count, scalar *r, scalar *along) {
    const problem *p = l->problem;
    size_t m;
    const scalar *v = active_columns(l, &m);
    if (!p->has_mass)
        strip_known(l, count, r, NULL);
    if (m == 0 || !block_dots(p->run, m, v, count, r, l->work))
        return;
    for (size_t j = 0; along && j < count; j++)
        memcpy(along + j * l->count, l->work + (j + 1) * m - l->count, l->count * sizeof *along);
    if (p->has_mass) {
        block_rotate(p->run, m, v, count, l->work, m, temporary(p, FOR_SOLVE));
        block_combine(p->run, count, -1, weigh(p, count, temporary(p, FOR_SOLVE)), 1, r);
    } else {
        block_update(p->run, m, v, count, -1, l->work, m, r);
    }
}

void known_duals(const locked *l, size_t first, size_t count, scalar *w) {
    const problem *p = l->problem;
    const size_t rank = l->known.rank;
    if (p->has_mass) {
        block_copy(p->run, count, weigh(p, count, l->columns + first * p->n), w);
        return;
    }
    memset(w, 0, count * p->n * sizeof *w);
    for (size_t i = 0; i < rank * count; i++)
        l->work[i] = i % rank == first + i / rank ? -1 : 0;
    space_subtract(p->run, &l->known, count, l->work, w);
}

scalar *known_coordinates(const locked *l, size_t count, const scalar *x) {
    const problem *p = l->problem;
    const bool sound = p->has_mass ? block_dots(p->run, l->known.rank, l->columns, count,
                                                weigh(p, count, x), l->work)
                                   : space_coordinates(p->run, &l->known, count, x, l->work);
    return sound ? l->work : NULL;
}
