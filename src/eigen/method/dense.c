/* The dense method: LAPACK on the trailing block of Q^H A Q, which leaves the known span out. */
#include "base/lapack.h"
#include "base/shared.h"
#include "eigen/method/method.h"

#include <houseig/eig3.h>

typedef struct {
    const problem *problem;
    house_run *run;
    const space *known;
    lapack_int m, ld;
    scalar *a, *b; /* the trailing blocks; LAPACK leaves its reflectors in a, and B's factor in b */
    scalar *tau;
    real *diagonal, *off_diagonal;
    size_t count; /* of the tridiagonal matrix's pairs */
    real *values, *vectors;
    double norm; /* a bound on what LAPACK's rounding is relative to */
} dense;

/* Fills in the upper triangle from the lower, or swaps the two. */
static void mirror(size_t n, scalar *a, bool swap) {
    for (size_t j = 0; j < n; j++) {
        for (size_t i = j; i < n; i++) {
            const scalar upper = swap ? a[j + i * n] : 0;
            a[j + i * n] = conjugate(a[i + j * n]);
            if (swap && i > j)
                a[i + j * n] = conjugate(upper);
        }
    }
}

static scalar *trailing_block(const dense *d, const matrix *source) {
    const space *q = d->known;
    const size_t n = d->problem->n;
    if (source == &d->problem->a && !is_stored(source))
        d->problem->effort->products += n;
    scalar *a = house_allocate(d->run, n, n, sizeof *a);
    if (!a || !matrix_expand(d->run, source, a))
        return NULL;
    if (q->rank > 0) {
        mirror(n, a, false);
        space_rotate_in(d->run, q, n, a);
        mirror(n, a, true);
        space_rotate_in(d->run, q, n - q->rank, a + q->rank * n);
    }
    return d->run->status ? NULL : a + q->rank * (n + 1);
}

/* Reflectors mix the rows, and small masses may drown in that although B is definite. Another
 * method can then take over. */
static bool refuse_indefinite(const problem *p) {
    if (may_be_massless(p))
        return refuse_mass(p, "the dense method needs it to be");
    return p->options->method == HOUSE_METHOD_DENSE &&
           house_fail(p->run, HOUSE_NOT_DEFINITE,
                      "the rows of %s differ too much in size for the dense method; let the method "
                      "be chosen",
                      p->b.name);
}

/* With B = L L^H, the pencil has the eigenvalues of L^-1 A L^-H. Its rounding is relative to the
 * size of A's rows over their pivots, which cancellation can leave far above the spectrum. */
static bool remove_mass(dense *d) {
    if (!(d->b = trailing_block(d, &d->problem->b)))
        return false;
    const house_blas host = house_blas_begin();
    const lapack_int info = LAPACK(potrf, potrf)(LAPACK_COL_MAJOR, 'L', d->m, d->b, d->ld);
    house_blas_end(host);
    if (info > 0)
        return refuse_indefinite(d->problem);
    const double mixed_in = d->norm * d->problem->mass_norm; /* by the reflectors, if any */
    for (size_t i = 0, ld = (size_t)d->ld; info == 0 && i < (size_t)d->m; i++) {
        const double size = fmax(size_of(d->a[i + i * ld]), mixed_in);
        d->norm = fmax(d->norm, size / pow(size_of(d->b[i + i * ld]), 2));
    }
    return lapack_ok(d->run, "potrf", info) &&
           shared_reduce_pencil(d->run, d->m, d->a, d->b, d->ld);
}

#if !IS_COMPLEX
/* A frame's rows are a column-major array's columns. */
static bool solve_tiny(dense *d) {
    real tensor[6];
    for (lapack_int j = 0, at = 0; j < d->m; j++)
        for (lapack_int i = j; i < d->m; i++)
            tensor[at++] = d->a[i + j * d->ld];
    d->count = (size_t)d->m;
    if (!(d->vectors = house_allocate(d->run, 3, 3, sizeof *d->vectors)))
        return false;
    return (d->m == 2 ? TWIN(house_eig2) : TWIN(house_eig3))(tensor, d->values, d->vectors) ==
               HOUSE_OK ||
           house_fail(d->run, HOUSE_NOT_FINITE, "the eigenvalues overflow");
}
#endif

/* A few pairs at one end, by bisection and inverse iteration. Returns false if that falls short. */
static bool solve_end(dense *d, int side, size_t count) {
    const size_t m = (size_t)d->m;
    const lapack_int k = (lapack_int)count, first = side > 0 ? 1 : d->m - k + 1;
    real *copy = house_allocate(d->run, m, 7 + count, sizeof *copy);
    lapack_int *integers = house_allocate(d->run, m, 6, sizeof *integers), found = 0;
    if (!copy || !integers)
        return false;
    memcpy(copy, d->diagonal, 2 * m * sizeof *copy);
    d->vectors = copy + 7 * m;
    d->count = count;
    for (size_t i = 0; i < m; i++)
        d->norm = fmax(d->norm, fabs(d->diagonal[i]) + 2.0 * fabs(d->off_diagonal[i]));
    const house_blas host = house_blas_begin();
    const lapack_int info = REAL_LAPACK(stevx)(
        LAPACK_COL_MAJOR, 'V', 'I', d->m, copy, copy + m, 0, 0, first, first + k - 1, 0, &found,
        d->values, d->vectors, d->m, copy + 2 * m, integers, integers + 5 * m);
    house_blas_end(host);
    return info <= 0 && lapack_ok(d->run, "stevx", info) && found == k;
}

static bool solve_all(dense *d) {
    const size_t m = (size_t)d->m, floats = 1 + 4 * m + m * m, integers = 3 + 5 * m;
    d->vectors = house_allocate(d->run, m, m, sizeof *d->vectors);
    real *work = house_allocate(d->run, floats, 1, sizeof *work);
    lapack_int *integer_work = house_allocate(d->run, integers, 1, sizeof *integer_work);
    if (d->run->status)
        return false;
    d->count = m;
    d->values = d->diagonal;
    const house_blas host = house_blas_begin();
    const lapack_int info =
        REAL_LAPACK(stedc)(LAPACK_COL_MAJOR, 'I', d->m, d->diagonal, d->off_diagonal, d->vectors,
                           d->m, work, floats, integer_work, integers);
    house_blas_end(host);
    house_release(d->run, work);
    return lapack_ok(d->run, "stedc", info);
}

static bool solve_standard(dense *d, goal g, size_t count) {
    const size_t m = (size_t)d->m;
    if (!(d->diagonal = house_allocate_zeros(d->run, m, 3, sizeof *d->diagonal)))
        return false;
    d->off_diagonal = d->diagonal + m;
    d->values = d->off_diagonal + m;
#if !IS_COMPLEX
    if (m == 2 || m == 3)
        return solve_tiny(d);
#endif
    if (!(d->tau = house_allocate(d->run, m, 1, sizeof *d->tau)) ||
        !shared_tridiagonalise(d->run, m, d->a, d->ld, d->diagonal, d->off_diagonal, d->tau))
        return false;
    const bool few = is_end_goal(g) && 16 * count < m;
    return (few && solve_end(d, g.side, count + 1)) || solve_all(d);
}

/* LAPACK's values are those of a matrix a few roundings away. */
static double radius_of(const dense *d) {
    const double norm = fmax(d->norm, (double)fmax(-d->values[0], d->values[d->count - 1]));
    return (4 + sqrt((double)d->m) / 2) * EPSILON * norm;
}

/* Ranks the values, and returns how many are wanted. */
static size_t select_values(const dense *d, size_t k, const arc *range, goal *g, ranked *order) {
    const double radius = radius_of(d);
    g->best -= g->side * radius;
    size_t inside = 0;
    for (size_t i = 0; i < d->count; i++) {
        const double value = d->values[i];
        const bool in_range = range && value >= range->from - radius && value <= range->to + radius;
        order[i] = (ranked){in_range ? -INFINITY : key_of(*g, value), value, i};
        inside += in_range;
    }
    sort_ranked(d->count, order);
    return range ? inside : k;
}

static bool transform_back(const dense *d, size_t count, scalar *x) {
    scalar *below = x + (d->ld - d->m);
    if (d->tau && !shared_apply_reflectors(d->run, d->m, d->a, d->ld, d->tau, count, below, d->ld))
        return false;
    if (d->b)
        shared_solve_adjoint(d->run, d->m, d->b, d->ld, count, below, d->ld);
    return space_rotate_out(d->run, d->known, count, x);
}

/* Writes the vectors below the known rows, and takes them back from there. */
static void lock_wanted(const dense *d, size_t count, const ranked *order, locked *l) {
    const size_t n = (size_t)d->ld, top = n - d->m, before = l->count;
    scalar *x = reserve_pairs(l, count);
    for (size_t j = 0; x && j < count; j++) {
        l->pairs[before + j] = new_pair(order[j].value, NAN);
        l->pairs[before + j].radius = radius_of(d);
        for (size_t i = 0; i < n; i++)
            x[i + j * n] = i < top ? 0 : d->vectors[i - top + order[j].index * d->m];
    }
    if (!x || !transform_back(d, count, x))
        return;
    /* Inverse iteration does not promise orthogonal vectors, nor do reflectors in B's inner
     * product. Divide and conquer seldom falls short, and is looked over where that is cheap. */
    if (4 * count < (size_t)d->m || (d->b && top > 0))
        lock_pairs(l, count);
    else
        take_pairs(l, count);
}

/* Pairs that an earlier goal has reserved are deflated like known vectors. */
static bool span_locked(const locked *l, space *span) {
    const problem *p = l->problem;
    scalar *w = temporary(p, FOR_TERM);
    for (size_t first = 0; first < l->known.rank && !p->run->status; first += BLOCK) {
        const size_t count = smaller(BLOCK, l->known.rank - first);
        known_duals(l, first, count, w);
        space_append(p->run, span, count, w, false);
    }
    for (size_t j = 0; j < l->count && !p->run->status; j++)
        space_append(p->run, span, 1, weigh(p, 1, l->vectors + j * p->n), false);
    return !p->run->status;
}

static outcome find_pairs(dense *d, size_t k, const arc *range, locked *l) {
    outcome result = NO_OUTCOME;
    ranked *order = house_allocate(d->run, (size_t)d->m, 1, sizeof *order);
    if (!order || !(d->a = trailing_block(d, &d->problem->a)) ||
        (d->problem->has_mass && !remove_mass(d)) ||
        !solve_standard(d, l->goal, range ? (size_t)d->m : k))
        return result;
    const size_t count = select_values(d, k, range, &l->goal, order), before = l->count;
    lock_wanted(d, count, order, l);
    result.reason = FOUND;
    result.proved = l->count == before + count; /* or another run finds what was dependent */
    result.first = count < d->count ? order[count].value : NAN;
    result.frontier = count < d->count ? key_past(l->goal, result.first, -radius_of(d)) : INFINITY;
    return result;
}

outcome dense_search(size_t k, const arc *range, locked *l) {
    const problem *p = l->problem;
    house_run *run = p->run;
    space span = {0};
    if (p->n > MAX_DENSE_ORDER)
        house_fail(run, HOUSE_TOO_LARGE, "the dense method takes n up to %d, not %zu",
                   MAX_DENSE_ORDER, p->n);
    if (run->status || (l->count > 0 && !span_locked(l, &span)))
        return NO_OUTCOME;
    dense d = {.problem = p, .run = run, .known = l->count > 0 ? &span : &l->known};
    d.norm = d.known->rank > 0 ? p->greatest_ratio : 0; /* the reflectors mix all the rows */
    d.ld = (lapack_int)p->n;
    d.m = d.ld - (lapack_int)d.known->rank;
    const outcome result = find_pairs(&d, k - smaller(k, l->count), range, l);
    house_release(run, d.a ? d.a - d.known->rank * (p->n + 1) : NULL);
    house_release(run, d.b ? d.b - d.known->rank * (p->n + 1) : NULL);
    p->effort->work += dense_cost(p);
    return result;
}
