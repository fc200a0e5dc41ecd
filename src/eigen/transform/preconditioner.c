#include "eigen/transform/preconditioner.h"

#include "eigen/problem/least.h"

double preconditioner_cost(const preconditioner *t) {
    enum { DIVISION = 4, UNKNOWN_IN_PRODUCTS = 20 };
    if (t->kind == POLYNOMIAL)
        return narrow_cost(t->problem) * (double)t->polynomial.degree;
    if (t->kind != GIVEN)
        return DIVISION;
    return is_stored(&t->given) ? t->given.cost : UNKNOWN_IN_PRODUCTS * t->problem->a.cost;
}

typedef struct {
    const problem *problem;
    int parts;
    size_t count;
    const double *values;
    double gap;
    const scalar *r;
    scalar *w;
} division;

static void divide_part(const void *context, house_turn turn) {
    const division *d = context;
    const problem *p = d->problem;
    const size_t first = p->n * turn.part / d->parts, end = p->n * (turn.part + 1) / d->parts;
    const double *diagonal = p->diagonal, *masses = p->b.diagonal, *sizes = p->a.row_size;
    for (size_t j = 0; j < d->count; j++) {
        const scalar *r = d->r + j * p->n;
        scalar *w = d->w + j * p->n;
        const double value = d->values[j], gap = d->gap, usual = p->mass_norm;
#pragma omp simd
        for (size_t i = first; i < end; i++) {
            const double mass = masses ? masses[i] : usual;
            const double pivot = fabs(diagonal[i] - value * mass) + gap * mass;
            w[i] = r[i] * (real)(1 / (pivot > 0 ? pivot : sizes[i] + EPSILON));
        }
    }
}

/* T serves those vectors in part already, so a share of their term is enough. */
void add_guards(preconditioner *t, double last, size_t count, const double *values,
                const scalar *vectors) {
    const double share = 0.25, least_gap = t->edge_gap / 100;
    const problem *p = t->problem;
    house_release(p->run, t->guards);
    t->guards = house_allocate(p->run, p->n, count, sizeof *t->guards);
    t->guard_count = t->guards ? count : 0;
    for (size_t j = 0; j < t->guard_count; j++)
        block_combine(p->run, 1, sqrt(share / fmax(fabs(values[j] - last), least_gap)),
                      vectors + j * p->n, 0, t->guards + j * p->n);
}

bool precondition(const preconditioner *t, size_t count, const double *values, double gap,
                  const scalar *r, scalar *w) {
    const problem *p = t->problem;
    const double cycles = preconditioner_cost(t) * (double)count;
    const size_t guards = values ? 0 : t->guard_count;
    p->effort->work += cycles * total_rows(p);
    p->effort->solves += t->kind == GIVEN && !p->run->status ? count : 0;
    if (t->kind == DIAGONAL) {
        const double edges[BLOCK] = {t->edge, t->edge, t->edge, t->edge};
        gap = values ? gap : t->edge_gap;
        values = values ? values : edges;
        const house_loop loop = house_loop_of(p->run, cycles * (double)p->n);
        house_share(p->run, loop, divide_part,
                    &(division){p, loop.parts, count, values, gap, r, w});
    } else if (t->kind == POLYNOMIAL) {
        if (!apply_polynomial(p, &t->polynomial, count, r, w))
            return false;
    } else if (t->kind == GIVEN) {
        matrix_apply(p->run, &t->given, count, r, w);
        block_scale(p->run, count, t->gain, w);
    } else {
        scale_by_mass(p, -2, count, r, w);
        block_scale(p->run, count, ldexp(1.0, -ilogb(p->greatest_ratio)), w);
    }
    scalar along[BLOCK * BLOCK];
    if (guards > 0 && block_dots(p->run, guards, t->guards, count, r, along))
        block_update(p->run, guards, t->guards, count, 1, along, guards, w);
    return true;
}

preconditioner diagonal_preconditioner(const problem *p, int side, size_t k) {
    preconditioner t = {.problem = p, .kind = DIAGONAL};
    double edge = INFINITY, radius = 0;
    for (size_t i = 0; i < p->n; i++) {
        const double mass = mass_of_row(p, i);
        if (mass > 0 && side * p->diagonal[i] < edge * mass) {
            edge = side * p->diagonal[i] / mass;
            radius = fmax(p->a.row_size[i] - fabs(p->diagonal[i]), 0.0) / mass;
        }
    }
    const double least = house_least(p->run, edge);
    radius = -house_least(p->run, edge == least ? -radius : 0);
    t.edge = side * least;
    t.edge_gap = fmax(radius / (double)(k + 1), sqrt(EPSILON) * fmax(fabs(least), p->least_ratio));
    return t;
}

/* For w = T g, an inverse has |A w| = |g|, as long as the shift is small beside most of the
 * spectrum. Only the order of magnitude matters. A negative definite T is taken with its sign
 * changed, since that is the inverse of A - sigma B for a sigma above the largest values. */
bool take_preconditioner(const problem *p, preconditioner *t) {
    const double any_asymmetry = 0.5;
    const house_operator *given = p->options->preconditioner;
    const char *name = "the preconditioner";
    *t = (preconditioner){.problem = p, .kind = GIVEN, .gain = 1};
    if (given->storage == HOUSE_STORAGE_CALLBACK)
        t->given = (matrix){.source = *given, .name = name, .scale = 1};
    else if (!matrix_open(p->run, given, name, any_asymmetry, &t->given))
        return false;
    scalar *g = temporary(p, FOR_TERM), *w = g + p->n, *aw = w + p->n;
    double along = 0, lengths[3];
    draw_random(p, 1, g);
    precondition(t, 1, NULL, 0, g, w);
    const int exponent = block_rescale(p->run, "the preconditioner's product", w);
    multiply(p, 1, w, aw);
    if (!block_column_dots(p->run, 1, g, w, &along) || !measure_lengths(p, 3, g, lengths))
        return false;
    t->gain = copysign(ldexp(lengths[0] / lengths[2], -exponent), along);
    return along != 0 && isnormal((real)t->gain);
}
