/* Left vectors for values that are zero. B v says nothing about them, and unless the larger
 * triplets are all in hand, neither does orthogonality: they are sought as null vectors of B^H. */
#include "svd/svd.h"

typedef struct {
    svd *s;
    scalar *between;
} left_gram;

/* y = x + B B^H x / norm^2, for the BLOCK vectors at most that a callback gets. */
static int apply(void *context, size_t m, size_t count, const void *x, void *y) {
    const left_gram *g = context;
    svd *s = g->s;
    tall_sweep(s->run, &s->b, (sweep){count, .u = x, .y = g->between});
    strip_span(s->run, &s->known_right, s->b.n, count, g->between);
    if (tall_sweep(s->run, &s->b, (sweep){count, .x = g->between, .bx = y}))
        block_combine(with_rows(s->run, m), count, 1, x, 1 / (s->norm * s->norm), y);
    return s->run->status;
}

void find_left_null_vectors(svd *s, size_t zeros) {
    house_run *run = s->run;
    const size_t m = s->b.m, given = s->b.turned ? s->asked->options.known_count : 0;
    const size_t others = s->count - zeros;
    scalar *known = house_allocate(run, m, others + given, sizeof *known);
    left_gram g = {s, house_allocate(run, s->b.n, BLOCK, sizeof *g.between)};
    if (!g.between)
        return;
    block_copy(with_rows(run, m), others, s->u + zeros * m, known);
    if (given > 0)
        block_copy(run, given, s->asked->options.known, known + others * m);

    /* Any null vectors will do, and their residuals show whether they are. */
    house_options options = search_options(s, (goal){zeros, 1, s->rounding, products_left(s)});
    options.flags |= HOUSE_SKIP_CHECK;
    options.known = known;
    options.known_count = others + given;
    options.start_count = 0;
    const house_operator a = house_callback(SCALAR_TYPE, m, apply, &g, 0);
    house_result *r = run_search(s, &a, zeros, &options);
    if (r && r->count == zeros) {
        memcpy(s->u, r->vectors, zeros * m * sizeof *s->u);
        measure_triplets(s);
    }
    house_result_free(r);
    house_release(run, known);
    house_release(run, g.between);
}
