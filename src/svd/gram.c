/* The squared matrix, as an operator for house_eigs. */
#include "base/lapack.h"
#include "svd/svd.h"

/* Forming G takes as many operations as n / 4 products with it, at twice their speed, and then
 * leaves them almost free. Its rounding is that of the whole matrix, so it serves only the first
 * search. */
static bool is_worth_forming(const svd *s) {
    const size_t products = s->asked->which == HOUSE_LARGEST ? 4 * s->asked->k + 60 : s->b.n;
    return s->b.dense.values && s->searches == 0 && s->asked->options.known_count == 0 &&
           s->b.n <= 8 * products;
}

bool gram_open(svd *s, bool deflated, gram *g) {
    house_run *run = s->run;
    *g = (gram){s, deflated, .unit = s->norm > 0 ? s->norm * s->norm : 1};
    const size_t width = sweep_width(&s->b);
    g->short_block = house_allocate(run, deflated_count(s) ? s->b.n : 0, width, sizeof(scalar));
    g->long_block = house_allocate(run, s->known_left.rank ? s->b.m : 0, width, sizeof(scalar));
    g->weights = house_allocate(run, deflated_count(s), width, sizeof(scalar));
    if (is_worth_forming(s))
        g->formed = dense_rows_square(run, &s->b);
    return !run->status;
}

void gram_close(gram *g) {
    house_release(g->s->run, g->short_block);
    house_release(g->s->run, g->long_block);
    house_release(g->s->run, g->weights);
    house_release(g->s->run, g->formed);
}

/* x -= along (against^H x) */
static void project(const gram *g, const scalar *along, const scalar *against, size_t count,
                    scalar *x) {
    house_run *run = with_rows(g->s->run, g->s->b.n);
    const size_t rank = deflated_count(g->s);
    if (block_dots(run, rank, against, count, x, g->weights))
        block_update(run, rank, along, count, -1, g->weights, rank, x);
}

/* y = G x, for at most sweep_width vectors. */
static void multiply(const gram *g, size_t count, const scalar *x, scalar *y) {
    svd *s = g->s;
    house_run *run = with_rows(s->run, s->b.n);
    const bool projected = g->deflated && deflated_count(s) > 0;
    if (projected) {
        block_copy(run, count, x, g->short_block);
        project(g, s->basis, s->dual, count, g->short_block);
        x = g->short_block;
    }
    if (g->formed) {
        const scalar one = 1, zero = 0;
        const house_blas host = house_blas_begin();
        (void)BLAS(symm, hemm)(CblasColMajor, CblasLeft, CblasLower, s->b.n, count,
                               BLAS_SCALAR(one), g->formed, s->b.n, x, s->b.n, BLAS_SCALAR(zero), y,
                               s->b.n);
        house_blas_end(host);
    } else if (g->deflated && s->known_left.rank > 0) {
        tall_sweep(run, &s->b, (sweep){count, .x = x, .bx = g->long_block});
        /* What one round leaves of a dominant known vector, B^H would magnify. */
        for (int round = 0; round < 2; round++)
            strip_span(run, &s->known_left, s->b.m, count, g->long_block);
        tall_sweep(run, &s->b, (sweep){count, .u = g->long_block, .y = y});
    } else {
        tall_sweep(run, &s->b, (sweep){count, .x = x, .y = y});
    }
    if (projected && !run->status)
        project(g, s->dual, s->basis, count, y);
}

static int apply(void *context, size_t n, size_t count, const void *x, void *y) {
    const gram *g = context;
    house_run *run = g->s->run;
    const size_t most = sweep_width(&g->s->b);
    for (size_t j = 0; j < count && !run->status; j += most) {
        const size_t width = smaller(most, count - j);
        const scalar *from = (const scalar *)x + j * n;
        scalar *to = (scalar *)y + j * n;
        multiply(g, width, from, to);
        if (!run->status)
            block_combine(with_rows(run, n), width, g->shift / g->unit, from, 1 / g->unit, to);
    }
    return run->status;
}

/* A few steps of the power method. Its residuals fall by about (next / top)^2 a step. */
outlook gram_survey(gram *g) {
    enum { STEPS = 3 };
    house_run *run = g->s->run;
    const size_t n = g->s->b.n;
    scalar *pair = house_allocate(run, n, 2, sizeof *pair);
    if (!pair)
        return (outlook){0};
    block_random(with_rows(run, n), random_key(g->s), pair);
    double square = 0, quotient = 0, residuals[STEPS] = {0};
    block_column_dots(run, 1, pair, pair, &square);
    for (size_t step = 0; step < STEPS && square > 0; step++) {
        scalar *x = pair + step % 2 * n, *y = pair + (1 - step % 2) * n;
        block_scale(run, 1, 1 / sqrt(square), x);
        if (apply(g, n, 1, x, y) != 0 || !block_column_dots(run, 1, y, y, &square))
            break;
        block_column_dots(run, 1, x, y, &quotient);
        block_combine(run, 1, 1, y, -quotient, x);
        block_column_dots(run, 1, x, x, &residuals[step]);
    }
    house_release(run, pair);
    const double top = sqrt(sqrt(square) * g->unit) * (1 - sqrt(EPSILON));
    const bool at_rounding = residuals[STEPS - 1] <= pow(64 * EPSILON, 2) * square;
    return (outlook){
        top, at_rounding ? 0 : top * pow(residuals[STEPS - 1] / residuals[STEPS - 2], 0.25)};
}

/* A filter saves orthogonalising at the price of more products, which pays only if they are cheap.
 * A stored matrix gives four products for little more than the price of one. */
static uint64_t cost_flags(const tall *b) {
    enum { VERY_TALL = 24 };
    const house_rectangle *a = &b->source.a;
    if (a->storage == HOUSE_STORAGE_CALLBACK)
        return b->m > VERY_TALL * b->n ? HOUSE_COSTLY : a->flags & HOUSE_COSTLY;
    return b->sparse.paired ? 0 : HOUSE_COSTLY | HOUSE_BLOCKED;
}

static house_operator operator_of(gram *g) {
    const size_t n = g->s->b.n;
    if (!g->formed)
        return house_callback(SCALAR_TYPE, n, apply, g, cost_flags(&g->s->b));
    for (size_t j = 0; j < n; j++) {
        g->formed[j + j * n] += (real)g->shift;
        for (size_t i = j; i < n; i++)
            g->formed[i + j * n] *= (real)(1 / g->unit);
    }
    return house_dense(SCALAR_TYPE, n, g->formed, 0, HOUSE_LOWER | HOUSE_COLUMN_MAJOR);
}

finding gram_search(gram *g, goal aim) {
    svd *s = g->s;
    g->shift = g->unit = aim.shift;
    const house_operator a = operator_of(g);
    const house_options options = search_options(s, aim);
    house_result *r = run_search(s, &a, aim.count, &options);
    finding found = {0};
    if (r && r->count > 0) {
        const double margin = s->asked->which == HOUSE_LARGEST ? aim.tolerance : -aim.tolerance;
        const double square = (r->values[r->count - 1] * (1 + margin) - 1) * aim.shift;
        found = (finding){r->count, sqrt(fmax(square, 0.0)), r->complete, r->miss_probability == 0};
        memcpy(s->v + s->locked * a.n, r->vectors, r->count * a.n * sizeof *s->v);
    }
    house_result_free(r);
    return found;
}
