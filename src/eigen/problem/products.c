/* Vectors of a problem: room for them, random ones, and their products with A and B. */
#include "eigen/problem/problem.h"

void release_basis(const problem *p) {
    house_release(p->run, p->work->basis);
    p->work->basis = NULL;
}

scalar *reserve_basis(const problem *p, size_t columns) {
    workspace *w = p->work;
    if (!w->basis || columns > w->basis_columns) {
        release_basis(p);
        w->basis = house_allocate(p->run, p->n, columns, sizeof *w->basis);
        w->basis_columns = columns;
    }
    return p->run->status ? NULL : w->basis;
}

void multiply(const problem *p, size_t count, const scalar *x, scalar *y) {
    p->effort->products += p->run->status ? 0 : count;
    p->effort->work += p->a.cost * (double)count * total_rows(p);
    matrix_apply(p->run, &p->a, count, x, y);
}

const scalar *weigh(const problem *p, size_t count, const scalar *x) {
    if (!p->has_mass)
        return x;
    p->effort->work += p->b.cost * (double)count * total_rows(p);
    matrix_apply(p->run, &p->b, count, x, temporary(p, FOR_MASS));
    return temporary(p, FOR_MASS);
}

enum { SCALED_ROWS = 2048 };

typedef struct {
    const problem *problem;
    int halves;
    size_t count;
    const scalar *x;
    scalar *y;
} scaling;

static void scale_rows(const void *context, house_strip rows) {
    const scaling *s = context;
    const problem *p = s->problem;
    real factors[SCALED_ROWS];
    for (size_t i = 0; i < rows.count; i++) {
        const double mass = mass_of_row(p, rows.first + i);
        const double power = s->halves < 0 && mass == 0 ? 1 : s->halves % 2 ? sqrt(mass) : mass;
        factors[i] = (real)(s->halves > 0 ? power : 1 / power);
    }
    for (size_t j = 0, at = rows.first; j < s->count; j++, at += p->n) {
#pragma omp simd
        for (size_t i = 0; i < rows.count; i++)
            s->y[at + i] = factors[i] * s->x[at + i];
    }
}

void scale_by_mass(const problem *p, int halves, size_t count, const scalar *x, scalar *y) {
    enum { ROW_CYCLES = 16 };
    const house_strips strips = {house_loop_of(p->run, ROW_CYCLES * (double)p->n), p->n,
                                 SCALED_ROWS};
    if (!p->has_mass)
        block_copy(p->run, x == y ? 0 : count, x, y);
    else if (count > 0)
        house_share_strips(p->run, strips, scale_rows, &(scaling){p, halves, count, x, y});
}

/* The squares of floats are in range as doubles, and the scaling of matrix.h sees to the rest. */
bool measure_lengths(const problem *p, size_t count, const scalar *x, double *lengths) {
    for (size_t j = 0; IS_SINGLE && j < count; j++) {
        const real *reals = (const real *)(x + j * p->n);
        double square = 0;
#pragma omp simd reduction(+ : square)
        for (size_t i = 0; i < p->n * PARTS; i++)
            square += (double)reals[i] * reals[i];
        lengths[j] = square;
    }
    const bool sound = IS_SINGLE ? block_sum_finite(p->run, count, lengths)
                                 : block_column_dots(p->run, count, x, x, lengths);
    for (size_t j = 0; j < count; j++)
        lengths[j] = sound ? sqrt(lengths[j]) : 0;
    return sound;
}

double bulk_of(const problem *p, size_t count, const scalar *x) {
    double lengths[BLOCK], bulk = 0;
    if (may_be_massless(p) && measure_lengths(p, count, x, lengths))
        for (size_t j = 0; j < count; j++)
            bulk = fmax(bulk, lengths[j]);
    return bulk;
}

bool is_in_range(const problem *p, const scalar *x) {
    const double most = IS_SINGLE ? 1e34 : 1e200;
    for (size_t i = 0; i < p->n; i++)
        if (!(size_of(x[i]) < most))
            return false;
    return !p->run->status;
}

uint64_t draw_key(const problem *p) {
    return scramble(scramble(p->options->seed) + ++p->effort->draws);
}

void draw_random(const problem *p, size_t count, scalar *x) {
    for (size_t j = 0; j < count; j++)
        block_random(p->run, draw_key(p), x + j * p->n);
}
