/* The dense method: LAPACK on the trailing block of Q^H A Q, which leaves the known span out. */
#include "base/lapack.h"
#include "eigen/solver.h"

#include <houseig/eig3.h>

typedef struct {
    lapack_int m, ld;
    scalar *a, *b; /* the trailing blocks; LAPACK leaves its reflectors in a, and B's factor in b */
    scalar *tau, *work;
    lapack_int work_size;
    real *diagonal, *off_diagonal;
    size_t count; /* of the tridiagonal matrix's pairs */
    real *values, *vectors;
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

static scalar *trailing_block(solver *s, matrix *source) {
    const space *q = &s->locked.span;
    scalar *a = house_allocate(s->run, s->n, s->n, sizeof *a);
    if (!a || !matrix_expand(s->run, source, a))
        return NULL;
    if (q->rank > 0) {
        mirror(s->n, a, false);
        space_rotate_in(s->run, q, s->n, a);
        mirror(s->n, a, true);
        space_rotate_in(s->run, q, s->n - q->rank, a + q->rank * s->n);
    }
    return s->run->status ? NULL : a + q->rank * (s->n + 1);
}

/* With B = L L^H, the pencil has the eigenvalues of L^-1 A L^-H. */
static bool remove_mass(solver *s, dense *d) {
    if (!(d->b = trailing_block(s, &s->b)))
        return false;
    const lapack_int info = LAPACK(potrf, potrf)(LAPACK_COL_MAJOR, 'L', d->m, d->b, d->ld);
    if (info > 0)
        return house_fail(s->run, HOUSE_NOT_DEFINITE,
                          "the mass matrix is not positive definite, as the dense method needs");
    return lapack_ok(s->run, "potrf", info) &&
           lapack_ok(
               s->run, "sygst",
               LAPACK(sygst, hegst)(LAPACK_COL_MAJOR, 1, 'L', d->m, d->a, d->ld, d->b, d->ld));
}

#if !IS_COMPLEX
/* A frame's rows are a column-major array's columns. */
static bool solve_tiny(solver *s, dense *d) {
    real tensor[6];
    for (lapack_int j = 0, at = 0; j < d->m; j++)
        for (lapack_int i = j; i < d->m; i++)
            tensor[at++] = d->a[i + j * d->ld];
    d->count = (size_t)d->m;
    if (!(d->vectors = house_allocate(s->run, 3, 3, sizeof *d->vectors)))
        return false;
    return (d->m == 2 ? TWIN(house_eig2) : TWIN(house_eig3))(tensor, d->values, d->vectors) ==
               HOUSE_OK ||
           house_fail(s->run, HOUSE_NOT_FINITE, "the eigenvalues overflow");
}
#endif

/* A few pairs at one end, by bisection and inverse iteration. Returns false if that falls short. */
static bool solve_end(solver *s, dense *d) {
    const size_t m = (size_t)d->m;
    const lapack_int k = (lapack_int)s->k, first = s->which == HOUSE_SMALLEST ? 1 : d->m - k + 1;
    real *copy = house_allocate(s->run, m, 7 + s->k, sizeof *copy);
    lapack_int *integers = house_allocate(s->run, m, 6, sizeof *integers), found = 0;
    if (!copy || !integers)
        return false;
    memcpy(copy, d->diagonal, 2 * m * sizeof *copy);
    d->vectors = copy + 7 * m;
    d->count = s->k;
    const lapack_int info = REAL_LAPACK(stevx)(
        LAPACK_COL_MAJOR, 'V', 'I', d->m, copy, copy + m, 0, 0, first, first + k - 1, 0, &found,
        d->values, d->vectors, d->m, copy + 2 * m, integers, integers + 5 * m);
    return info <= 0 && lapack_ok(s->run, "stevx", info) && found == k;
}

static bool solve_all(solver *s, dense *d) {
    const size_t m = (size_t)d->m, floats = 1 + 4 * m + m * m, integers = 3 + 5 * m;
    d->vectors = house_allocate(s->run, m, m, sizeof *d->vectors);
    real *work = house_allocate(s->run, floats, 1, sizeof *work);
    lapack_int *integer_work = house_allocate(s->run, integers, 1, sizeof *integer_work);
    if (s->run->status)
        return false;
    d->count = m;
    d->values = d->diagonal;
    const lapack_int info =
        REAL_LAPACK(stedc)(LAPACK_COL_MAJOR, 'I', d->m, d->diagonal, d->off_diagonal, d->vectors,
                           d->m, work, floats, integer_work, integers);
    house_release(s->run, work);
    return lapack_ok(s->run, "stedc", info);
}

static bool solve_standard(solver *s, dense *d) {
    enum { WORK_COLUMNS = 64, WORK_EXTRA = 8192 };
    const size_t m = (size_t)d->m;
    if (!(d->diagonal = house_allocate_zeros(s->run, m, 3, sizeof *d->diagonal)))
        return false;
    d->off_diagonal = d->diagonal + m;
    d->values = d->off_diagonal + m;
#if !IS_COMPLEX
    if (m == 2 || m == 3)
        return solve_tiny(s, d);
#endif
    d->work_size = d->m * WORK_COLUMNS + WORK_EXTRA;
    if (!(d->tau = house_allocate(s->run, m + d->work_size, 1, sizeof *d->tau)))
        return false;
    d->work = d->tau + m;
    if (!lapack_ok(s->run, "sytrd",
                   LAPACK(sytrd, hetrd)(LAPACK_COL_MAJOR, 'L', d->m, d->a, d->ld, d->diagonal,
                                        d->off_diagonal, d->tau, d->work, d->work_size)))
        return false;
    const bool few = (s->which == HOUSE_SMALLEST || s->which == HOUSE_LARGEST) && 16 * s->k < m;
    return (few && solve_end(s, d)) || solve_all(s, d);
}

/* Writes the wanted pairs, with their vectors below the known rows. */
static scalar *select_pairs(solver *s, const dense *d) {
    ranked *order = house_allocate(s->run, d->count, 1, sizeof *order);
    if (!order)
        return NULL;
    size_t count = 0;
    for (size_t i = 0; i < d->count; i++)
        if (s->which != HOUSE_INTERVAL || (d->values[i] >= s->lower && d->values[i] <= s->upper))
            order[count++] = (ranked){key_of(s, d->values[i]), d->values[i], i};
    sort_ranked(count, order);
    s->k = s->which == HOUSE_INTERVAL ? count : s->k;
    scalar *x = reserve_pairs(s, s->k);
    for (size_t j = 0, top = s->n - d->m; x && j < s->k; j++) {
        s->locked.pairs[j].value = order[j].value;
        for (size_t i = 0; i < s->n; i++)
            x[i + j * s->n] = i < top ? 0 : d->vectors[i - top + order[j].index * d->m];
    }
    return x;
}

static bool transform_back(solver *s, const dense *d, scalar *x) {
    scalar *below = x + (s->n - d->m);
    const lapack_int k = (lapack_int)s->k;
    if (d->tau &&
        !lapack_ok(s->run, "ormtr",
                   LAPACK(ormtr, unmtr)(LAPACK_COL_MAJOR, 'L', 'L', 'N', d->m, k, d->a, d->ld,
                                        d->tau, below, d->ld, d->work, d->work_size)))
        return false;
    if (d->b && !lapack_ok(s->run, "trtrs",
                           LAPACK(trtrs, trtrs)(LAPACK_COL_MAJOR, 'L', 'C', 'N', d->m, k, d->b,
                                                d->ld, below, d->ld)))
        return false;
    return space_rotate_out(s->run, &s->locked.span, s->k, x);
}

static void find_pairs(solver *s) {
    dense d = {.m = (lapack_int)free_dimension(s), .ld = (lapack_int)s->n};
    if (!(d.a = trailing_block(s, &s->a)) || (s->has_mass && !remove_mass(s, &d)) ||
        !solve_standard(s, &d))
        return;
    scalar *x = select_pairs(s, &d);
    if (!x || !transform_back(s, &d, x))
        return;
    s->locked.count = s->k;
    /* Unlike divide and conquer, inverse iteration does not promise orthogonal vectors. */
    if (d.count < (size_t)d.m)
        ensure_orthonormal(s);
    if (s->locked.count < s->k)
        house_fail(s->run, HOUSE_LAPACK_FAILED, "LAPACK's stevx gave dependent vectors");
}

void solve_dense(solver *s) {
    if (s->n > MAX_DENSE_ORDER) {
        house_fail(s->run, HOUSE_TOO_LARGE, "the dense method takes n up to %d, not %zu",
                   MAX_DENSE_ORDER, s->n);
        return;
    }
    if (s->norm == 0)
        estimate_norms(s);
    if (s->which == HOUSE_INTERVAL)
        widen_interval(s);
    const int threads = house_suit_blas_threads(s->run, s->n);
    if (free_dimension(s) > 0 && (s->k > 0 || s->which == HOUSE_INTERVAL))
        find_pairs(s);
    house_set_blas_threads(threads);
    s->work += 0.2 * pow((double)s->n, 3);
    s->complete = s->proved = true;
}
