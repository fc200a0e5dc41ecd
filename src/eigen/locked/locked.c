/* Keeping the known vectors and the pairs found. */
#include "eigen/locked/gram.h"

/* `known` is at least the known rank. */
static bool grow(locked *l, size_t known, size_t capacity) {
    const problem *p = l->problem;
    house_run *run = p->run;
    const locked old = *l;
    l->capacity = capacity;
    l->columns = house_allocate(run, p->n, (p->has_mass ? known : 0) + capacity, sizeof(scalar));
    l->pairs = house_allocate(run, capacity, 1, sizeof *l->pairs + sizeof *l->order);
    l->work = house_allocate(run, known + capacity, WIDE, sizeof *l->work);
    if (run->status) {
        *l = old;
        return false;
    }
    l->vectors = l->columns + known_columns(l) * p->n;
    l->order = (ranked *)(l->pairs + capacity);
    if (old.columns) {
        block_copy(run, known_columns(l) + l->count, old.columns, l->columns);
        memcpy(l->pairs, old.pairs, l->count * sizeof *l->pairs);
        memcpy(l->order, old.order, l->count * sizeof *l->order);
    }
    house_release(run, old.columns);
    house_release(run, old.pairs);
    house_release(run, old.work);
    return true;
}

scalar *reserve_pairs(locked *l, size_t more) {
    const size_t needed = l->count + more;
    if (l->problem->run->status ||
        (needed > l->capacity && !grow(l, l->known.rank, needed + needed / 2)))
        return NULL;
    return l->vectors + l->count * l->problem->n;
}

/* The B-orthogonal complement of V is the ordinary complement of B V, so that is what the space
 * holds. Where the masses differ by many orders, it may be unable to tell those vectors apart. */
static void deflate_with_mass(locked *l, size_t count, const scalar *given) {
    const problem *p = l->problem;
    for (size_t j = 0; j < count && !p->run->status; j++) {
        scalar *x = l->columns + l->known.rank * p->n;
        block_copy(p->run, 1, p->n > 0 ? given + j * p->n : given, x);
        block_rescale(p->run, "a known vector", x);
        const size_t rank = l->known.rank;
        if (orthonormalise_columns(p, NULL, l->columns, rank, 1, DEPENDENT, NULL) == 1 &&
            space_append(p->run, &l->known, 1, weigh(p, 1, x), false) && l->known.rank == rank)
            house_fail(p->run, HOUSE_BAD_ARGUMENT,
                       "the rows of %s differ too much in size to deflate the known vectors; scale "
                       "the rows and columns of both matrices so that its diagonal is near 1",
                       p->b.name);
    }
}

bool open_locked(const problem *p, size_t k, locked *l) {
    const size_t count = p->options->known_count, most = smaller(count, p->run->total_rows);
    *l = (locked){.problem = p};
    if (!grow(l, most, smaller(k + k / 8, p->run->total_rows) + BLOCK + MOST_GUARDS) ||
        !space_reserve(p->run, &l->known, most))
        return false;
    if (p->has_mass)
        deflate_with_mass(l, count, p->options->known);
    else if (count > 0)
        space_append(p->run, &l->known, count, p->options->known, false);
    l->vectors = l->columns + known_columns(l) * p->n;
    return !p->run->status;
}

void rank_pairs(locked *l) {
    l->outliers = 0;
    for (size_t i = 0; i < l->count; i++) {
        const pair *p = &l->pairs[i];
        const double key = p->outlier    ? INFINITY
                           : p->reserved ? -INFINITY
                                         : fmax(key_of(l->goal, p->value), -DBL_MAX);
        l->order[i] = (ranked){key, p->value, i};
        l->outliers += p->outlier;
    }
    sort_ranked(l->count, l->order);
    house_progress *shown = &l->problem->effort->shown;
    shown->converged = smaller(found_count(l), shown->wanted);
}

void take_pairs(locked *l, size_t count) {
    for (; count > 0; count--) {
        l->pairs[l->count].measured = false;
        l->pairs[l->count++].serial = l->serials++;
    }
    l->guards.count = 0;
    rank_pairs(l);
}

void lock_pairs(locked *l, size_t count) {
    const problem *p = l->problem;
    size_t *origins = house_allocate(p->run, count, 1, sizeof *origins);
    if (!origins)
        return;
    /* The pairs come before the new vectors as columns, so only the space is left to project. */
    const locked only_known = without_pairs(l);
    const size_t kept =
        orthonormalise_columns(p, p->has_mass ? NULL : &only_known, l->columns,
                               known_columns(l) + l->count, count, DEPENDENT, origins);
    for (size_t j = 0; j < kept; j++)
        l->pairs[l->count + j] = l->pairs[l->count + origins[j]];
    house_release(p->run, origins);
    take_pairs(l, kept);
}

void drop_marked(locked *l) {
    const problem *p = l->problem;
    size_t kept = 0;
    for (size_t j = 0; j < l->count; j++) {
        if (isnan(l->pairs[j].value))
            continue;
        if (kept < j)
            block_copy(p->run, 1, l->vectors + j * p->n, l->vectors + kept * p->n);
        l->pairs[kept++] = l->pairs[j];
    }
    if (kept < l->count) {
        l->count = kept;
        l->guards.count = l->dormant = 0;
        forget_all_parts(l);
    }
    rank_pairs(l);
}

void reserve_locked(locked *l, int change) {
    for (size_t j = 0; j < l->count; j++)
        l->pairs[j].reserved += l->pairs[j].reserved + change >= 0 ? change : 0;
    rank_pairs(l);
}

void unlock_unreserved(locked *l) {
    for (size_t j = 0; j < l->count; j++)
        l->pairs[j].value = l->pairs[j].reserved ? l->pairs[j].value : NAN;
    drop_marked(l);
}
