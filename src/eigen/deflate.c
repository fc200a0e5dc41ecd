/* Deflation of known vectors and locked pairs, both through one Householder space.
 *
 * The B-orthogonal complement of V is the ordinary complement of B V, so that is what the space
 * holds. With B V = Q1 R, the B-orthogonal projection of x is x - V R^H Q1^H x. */
#include "eigen/solver.h"

static size_t known_columns(const solver *s) { return s->has_mass ? s->locked.known_rank : 0; }

/* The order of R, and a bound on the rank. */
static size_t rank_limit(const solver *s) {
    return smaller(s->options->known_count, s->run->total_rows) + s->locked.capacity;
}

static bool grow(solver *s, size_t capacity) {
    house_run *run = s->run;
    locked *l = &s->locked;
    const locked old = *l;
    const size_t old_order = rank_limit(s);
    l->capacity = capacity;
    const size_t order = rank_limit(s), columns = s->has_mass ? order : capacity;
    l->known = house_allocate(run, s->n, columns, sizeof *l->known);
    l->pairs = house_allocate(run, capacity, 1, sizeof *l->pairs + sizeof *l->order);
    l->work = house_allocate_zeros(run, order, 3 * (size_t)BLOCK + (s->has_mass ? order : 0),
                                   sizeof *l->work);
    if (run->status) {
        *l = old;
        return false;
    }
    l->vectors = l->known + known_columns(s) * s->n;
    l->order = (ranked *)(l->pairs + capacity);
    l->r = l->work + 3 * order * BLOCK;
    if (old.known) {
        block_copy(run, known_columns(s) + l->count, old.known, l->known);
        memcpy(l->pairs, old.pairs, l->count * sizeof *l->pairs);
        memcpy(l->order, old.order, l->count * sizeof *l->order);
        for (size_t j = 0; s->has_mass && j < l->span.rank; j++)
            memcpy(l->r + j * order, old.r + j * old_order, l->span.rank * sizeof *l->r);
    }
    house_release(run, old.known);
    house_release(run, old.pairs);
    house_release(run, old.work);
    return true;
}

scalar *reserve_pairs(solver *s, size_t more) {
    locked *l = &s->locked;
    const size_t needed = l->count + more;
    if (s->run->status || (needed > l->capacity && !grow(s, needed + needed / 2)))
        return NULL;
    return l->vectors + l->count * s->n;
}

void deflate(solver *s, size_t count, scalar *x, double *removed) {
    const locked *l = &s->locked;
    const size_t rank = l->span.rank;
    scalar *c = l->work;
    if (rank == 0 || !space_coordinates(s->run, &l->span, count, x, c))
        return;
    if (s->has_mass) {
        c = memset(l->work + rank * count, 0, rank * count * sizeof *c);
        block_kernels_of(s->run)->dots(rank, rank, l->r, rank_limit(s), count, l->work, rank, c,
                                       rank);
        block_update(s->run, rank, l->known, count, -1, c, rank, x);
    } else {
        space_subtract(s->run, &l->span, count, c, x);
    }
    for (size_t i = 0; removed && i < rank * count; i++)
        removed[i / rank] += squared_modulus(c[i]);
}

void strip_known(solver *s, size_t count, scalar *r) {
    const space known = known_span(s);
    if (known.rank > 0 && space_coordinates(s->run, &known, count, r, s->locked.work))
        space_subtract(s->run, &known, count, s->locked.work, r);
}

/* Makes x a unit vector in the complement and deflates it, unless nothing is left of it there. */
static bool admit(solver *s, scalar *x) {
    house_run *run = s->run;
    locked *l = &s->locked;
    const size_t rank = l->span.rank;
    double before, after, weighted;
    block_rescale(run, "a known vector", x);
    block_column_dots(run, 1, x, x, &before);
    deflate(s, 1, x, NULL);
    deflate(s, 1, x, NULL);
    block_column_dots(run, 1, x, x, &after);
    if (!block_column_dots(run, 1, x, weigh(s, 1, x), &weighted) ||
        after <= DEPENDENT * DEPENDENT * before || is_massless(s, weighted, after))
        return false;
    block_scale(run, 1, 1 / sqrt(weighted), x);
    const scalar *bx = weigh(s, 1, x);
    if (!space_append(run, &l->span, 1, bx, false) || l->span.rank == rank)
        return false;
    if (s->has_mass && space_coordinates(run, &l->span, 1, bx, l->work))
        memcpy(l->r + rank * rank_limit(s), l->work, (rank + 1) * sizeof *l->r);
    return !run->status;
}

bool deflate_known(solver *s) {
    house_run *run = s->run;
    locked *l = &s->locked;
    const scalar *given = s->options->known;
    const size_t count = s->options->known_count;
    if (!grow(s, s->k + BLOCK + MOST_GUARDS))
        return false;
    if (count > 0 && space_reserve(run, &l->span, rank_limit(s)) && !s->has_mass)
        space_append(run, &l->span, count, given, false);
    for (size_t j = 0; s->has_mass && j < count && !run->status; j++) {
        scalar *x = l->known + l->span.rank * s->n;
        block_copy(run, 1, s->n > 0 ? given + j * s->n : given, x);
        admit(s, x);
    }
    l->known_rank = l->span.rank;
    l->vectors = l->known + known_columns(s) * s->n;
    return !run->status;
}

/* From random vectors of the known span, which estimates the Frobenius norm. */
void measure_leak(solver *s) {
    enum { SAMPLES = 2, SAFETY = 5 };
    locked *l = &s->locked;
    scalar *x = l->known_rank > 0 ? reserve_basis(s, 2 * (size_t)SAMPLES) : NULL;
    if (!x)
        return;
    scalar *y = x + SAMPLES * s->n;
    for (size_t i = 0; i < SAMPLES * l->known_rank; i++)
        l->work[i] = uniform(s->options->seed, i);
    memset(x, 0, SAMPLES * s->n * sizeof *x);
    if (s->has_mass)
        block_update(s->run, l->known_rank, l->known, SAMPLES, 1, l->work, l->known_rank, x);
    else
        space_subtract(s->run, &l->span, SAMPLES, l->work, x);
    apply_transform(s, SAMPLES, x, y);
    deflate(s, SAMPLES, y, NULL);
    double squares[SAMPLES];
    if (block_column_dots(s->run, SAMPLES, y, weigh(s, SAMPLES, y), squares))
        l->leak = SAFETY * sqrt(fabs(squares[0] + squares[1]));
}

void rank_pairs(solver *s) {
    locked *l = &s->locked;
    for (size_t i = 0; i < l->count; i++)
        l->order[i] = (ranked){key_of(s, l->pairs[i].value), l->pairs[i].value, i};
    sort_ranked(l->count, l->order);
}

void lock_pairs(solver *s, size_t count, bool afresh) {
    locked *l = &s->locked;
    const size_t first = l->count;
    l->guards.count = 0;
    if (!space_reserve(s->run, &l->span, l->known_rank + l->capacity))
        return;
    if (!afresh && !s->has_mass) {
        space_append(s->run, &l->span, count, l->vectors + first * s->n, true);
        l->count += count;
    }
    for (size_t j = first; (afresh || s->has_mass) && j < first + count && !s->run->status; j++) {
        scalar *x = l->vectors + l->count * s->n;
        block_copy(s->run, 1, l->vectors + j * s->n, x);
        if (admit(s, x))
            l->pairs[l->count++] = l->pairs[j];
    }
    for (size_t j = first; j < l->count; j++) {
        l->pairs[j] = (pair){.value = l->pairs[j].value};
        s->newest_key = fmin(s->newest_key, key_of(s, l->pairs[j].value));
    }
    rank_pairs(s);
}

void unlock_all(solver *s) {
    s->locked.span.rank = s->locked.known_rank;
    s->locked.count = s->locked.measured = 0;
}
