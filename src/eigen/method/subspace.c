#include "eigen/method/subspace.h"

#include "base/lapack.h"
#include "eigen/locked/gram.h"
#include "eigen/method/method.h"

bool open_subspace(const locked *l, size_t limit, subspace *s) {
    const problem *p = l->problem;
    *s = (subspace){.locked = l, .limit = limit};
    s->order = house_allocate(p->run, limit, 1, sizeof *s->order + sizeof *s->theta);
    s->h = house_allocate_zeros(p->run, 5 * limit, limit, sizeof *s->h);
    s->v = reserve_basis(p, 2 * limit);
    if (!s->order || !s->h || !s->v)
        return false;
    s->av = s->v + limit * p->n;
    s->theta = (real *)(s->order + limit);
    s->y = s->h + limit * limit;
    s->previous = s->y + limit * limit;
    s->work = s->previous + limit * limit;
    return true;
}

void close_subspace(subspace *s) {
    house_release(s->locked->problem->run, s->order);
    house_release(s->locked->problem->run, s->h);
}

size_t extend_subspace(subspace *s, size_t count) {
    const problem *p = s->locked->problem;
    const size_t first = s->size;
    count = orthonormalise_columns(p, s->locked, s->v, first, count, 16 * EPSILON, NULL);
    s->size += count;
    multiply(p, count, s->v + first * p->n, s->av + first * p->n);
    if (count == 0 || !block_dots(p->run, s->size, s->v, count, s->av + first * p->n, s->work))
        return 0;
    for (size_t j = first; j < s->size; j++) {
        for (size_t i = 0; i <= j; i++) {
            const scalar entry = s->work[i + (j - first) * s->size];
            s->h[i + j * s->limit] = i < j ? entry : real_part(entry);
            s->h[j + i * s->limit] = conjugate(s->h[i + j * s->limit]);
        }
    }
    return count;
}

bool find_ritz_pairs(subspace *s) {
    const problem *p = s->locked->problem;
    for (size_t j = 0; j < s->size; j++)
        memcpy(s->y + j * s->size, s->h + j * s->limit, s->size * sizeof *s->y);
    if (!small_eigenpairs(p->run, s->size, s->y, s->theta))
        return false;
    p->effort->work += projected_cost(s->size);
    for (size_t i = 0; i < s->size; i++)
        s->order[i] = (ranked){key_of(s->locked->goal, s->theta[i]), s->theta[i], i};
    sort_ranked(s->size, s->order);
    return true;
}

static void gather_ritz(const subspace *s, size_t first, size_t count, scalar *y) {
    for (size_t j = 0; j < count; j++)
        memcpy(y + j * s->size, s->y + s->order[first + j].index * s->size, s->size * sizeof *y);
}

void combine_ritz(const subspace *s, const scalar *m, size_t first, size_t count, scalar *x) {
    gather_ritz(s, first, count, s->work);
    block_rotate(s->locked->problem->run, s->size, m, count, s->work, s->size, x);
}

void remember_ritz(subspace *s, size_t number) {
    scalar *y = s->previous + s->previous_count++ * s->limit;
    memset(y, 0, s->limit * sizeof *y);
    gather_ritz(s, number, 1, y);
}

/* Orthonormalises column `count` of Q against those before it, if any of it is left. */
static bool append_coefficients(const block_kernels *kernels, size_t rows, size_t count, scalar *q,
                                scalar *dots) {
    scalar *y = q + count * rows;
    for (int pass = 0; pass < 2; pass++) {
        memset(dots, 0, (count + 1) * sizeof *dots);
        kernels->dots(rows, count, q, rows, 1, y, rows, dots, count + 1);
        kernels->update(rows, count, q, rows, 1, -1, dots, count + 1, y, rows);
        kernels->dots(rows, 1, y, rows, 1, y, rows, dots + count, 1);
        const real length = sqrt(real_part(dots[count]));
        if (!(length > (pass == 0 ? EPSILON : 0.5)))
            return false;
        for (size_t i = 0; i < rows; i++)
            y[i] /= length;
    }
    return true;
}

void restart_subspace(subspace *s, size_t keep, size_t memory) {
    house_run *run = s->locked->problem->run;
    const block_kernels *kernels = block_kernels_of(run);
    const size_t m = s->size;
    scalar *q = s->work, *hq = q + s->limit * s->limit;
    gather_ritz(s, 0, keep, q);
    for (size_t j = 0; j < smaller(memory, s->previous_count) && keep < m; j++) {
        memcpy(q + keep * m, s->previous + j * s->limit, m * sizeof *q);
        keep += append_coefficients(kernels, m, keep, q, hq);
    }
    block_rotate(run, m, s->v, keep, q, m, s->v);
    block_rotate(run, m, s->av, keep, q, m, s->av);
    memset(hq, 0, m * keep * sizeof *hq);
    kernels->update(m, m, s->h, s->limit, keep, 1, q, m, hq, m);
    memset(s->h, 0, s->limit * s->limit * sizeof *s->h);
    kernels->dots(m, keep, q, m, keep, hq, m, s->h, s->limit);
    s->size = keep;
}
