#include "eigen/method/method.h"

scalar *reserve_starts(const problem *p, starts *guesses, size_t count) {
    house_release(p->run, guesses->vectors);
    guesses->vectors = house_allocate(p->run, p->n, count, sizeof *guesses->vectors);
    guesses->count = guesses->vectors ? count : 0;
    return guesses->vectors;
}

/* Beyond the block's width, starting vectors are added into all of it with random weights. */
static void mix_starts(const problem *p, const starts *guesses, size_t used, size_t width,
                       scalar *x) {
    block_copy(p->run, width, guesses->vectors, x);
    for (size_t i = width; i < used; i++) {
        const uint64_t key = draw_key(p);
        scalar weights[BLOCK];
        for (size_t j = 0; j < width; j++)
            weights[j] = uniform(key, j);
        block_update(p->run, 1, guesses->vectors + i * p->n, width, 1, weights, 1, x);
    }
}

void draw_start(const transform *t, starts *guesses, size_t most, size_t width, scalar *x) {
    const problem *p = t->problem;
    const size_t used = smaller(most, guesses->count), direct = smaller(used, width);
    /* A solve clears a vector of directions in which a singular B has no mass. */
    const bool purify = hides_massless(t);
    if (direct > 0)
        mix_starts(p, guesses, used, direct, purify ? temporary(p, FOR_TERM) : x);
    if (direct > 0 && purify)
        apply_unfiltered(t, direct, temporary(p, FOR_TERM), x);
    if (direct < width)
        draw_in_range(t, width - direct, x + direct * p->n);
    guesses->count -= used;
    if (guesses->count > 0 && used > 0)
        memmove(guesses->vectors, guesses->vectors + used * p->n,
                guesses->count * p->n * sizeof *x);
}
