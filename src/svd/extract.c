/* Triplets from right vectors. Only B itself is used here, never its square, so that small values
 * keep all the digits that their vectors allow. */
#include "base/lapack.h"
#include "svd/svd.h"

void strip_span(house_run *run, const space *known, size_t rows, size_t count, scalar *x) {
    if (known->rank == 0)
        return;
    scalar *work = house_allocate(run, 3 * known->rank, SPACE_PANEL, sizeof *work);
    for (size_t j = 0; work && j < count; j += SPACE_PANEL) {
        const size_t width = smaller(SPACE_PANEL, count - j);
        if (space_coordinates(with_rows(run, rows), known, width, x + j * rows, work))
            space_subtract(run, known, width, work, x + j * rows);
    }
    house_release(run, work);
}

/* The first columns of the known space's Q: a basis of its span, and then of the complement. */
static void write_axes(svd *s, size_t count) {
    const size_t n = s->b.n;
    memset(s->basis, 0, n * count * sizeof *s->basis);
    for (size_t j = 0; j < count; j++)
        s->basis[j * n + j] = 1;
    space_rotate_out(with_rows(s->run, n), &s->known_right, count, s->basis);
}

bool reserve_triplets(svd *s, size_t count) {
    house_run *run = s->run;
    const size_t n = s->b.n, rank = s->known_right.rank;
    void *old[] = {s->triplets, s->u, s->basis, s->dual};
    for (size_t i = 0; i < sizeof old / sizeof *old; i++)
        house_release(run, old[i]);
    s->count = s->locked = 0;
    s->capacity = count;
    s->triplets = house_allocate(run, count, 1, sizeof *s->triplets);
    s->u = house_allocate(run, s->b.m, count, sizeof *s->u);
    s->basis = house_allocate(run, n, rank + count, sizeof *s->basis);
    s->dual = house_allocate(run, n, rank + s->asked->k, sizeof *s->dual);
    if (run->status)
        return false;
    s->v = s->basis + rank * n;
    s->w = s->dual + rank * n;
    write_axes(s, rank);
    memcpy(s->dual, s->basis, rank * n * sizeof *s->dual);
    return !run->status;
}

typedef struct {
    size_t order;
    real *values;     /* descending */
    scalar *rotation; /* Y^H */
} small_svd;

/* Overwrites T = X S Y^H with X. */
static bool decompose(house_run *run, size_t rows, scalar *t, size_t leading, small_svd *d) {
    enum { MAX_ORDER = 20000 }; /* LAPACK indexes a workspace of 5 order^2 with 32 bits */
    enum { PANEL = 256 };
    const size_t c = d->order;
    if (c > MAX_ORDER)
        return house_fail(run, HOUSE_TOO_LARGE, "%zu singular vectors are past the limit of %d", c,
                          MAX_ORDER);
    const size_t floats = 5 * c * c + c * PANEL + smaller(rows, 2 * c) * c * (c < MAX_ORDER / 2);
    scalar *work = house_allocate(run, floats, 1, sizeof *work);
    real *real_work = house_allocate(run, IS_COMPLEX * c, 7 * c + 7, sizeof *real_work);
    lapack_int *integers = house_allocate(run, c, 8, sizeof *integers);
    if (!integers)
        return false;
    const house_blas host = house_blas_begin();
    const lapack_int info = LAPACK(gesdd, gesdd)(LAPACK_COL_MAJOR, 'O', rows, c, t, leading,
                                                 d->values, NULL, 1, d->rotation, c, work, floats,
#if IS_COMPLEX
                                                 real_work,
#endif
                                                 integers);
    house_blas_end(host);
    house_release(run, work);
    house_release(run, real_work);
    house_release(run, integers);
    return lapack_ok(run, "gesdd", info);
}

/* Turns T^H T into T's triangular factor, if the columns, taken at unit length, are so nearly
 * orthogonal that this loses nothing. Products with converged vectors are. */
static bool factor_square(house_run *run, size_t c, scalar *square) {
    const double least = sqrt(IS_SINGLE ? (double)FLT_MIN : DBL_MIN);
    double skew = 0;
    for (size_t j = 0; j < c; j++) {
        const double own = real_part(square[j + j * c]);
        if (own < least)
            return false;
        for (size_t i = 0; i < j; i++) {
            skew += wide_square(square[i + j * c]) / own / real_part(square[i + i * c]);
            square[j + i * c] = 0;
        }
    }
    if (skew > 1.0 / 16)
        return false;
    const house_blas host = house_blas_begin();
    const lapack_int info = LAPACK(potrf, potrf)(LAPACK_COL_MAJOR, 'U', c, square, c);
    house_blas_end(host);
    return lapack_ok(run, "potrf", info);
}

/* The same as `decompose` in two passes over T, on all threads: with T = Q R and R = X S Y^H, the
 * left vectors are T R^-1 X. Returns false, with T intact, where that does not apply. */
static bool decompose_by_square(house_run *run, scalar *t, small_svd *d) {
    const size_t c = d->order;
    scalar *r = house_allocate(run, c, 2 * c, sizeof *r);
    const bool applies = r && block_dots(run, c, t, c, t, r) && factor_square(run, c, r);
    if (applies && decompose(run, c, memcpy(r + c * c, r, c * c * sizeof *r), c, d)) {
        const scalar one = 1;
        const house_blas host = house_blas_begin();
        (void)BLAS(trsm, trsm)(CblasColMajor, CblasLeft, CblasUpper, CblasNoTrans, CblasNonUnit, c,
                               c, BLAS_SCALAR(one), r, c, r + c * c, c);
        house_blas_end(host);
        block_rotate(run, c, t, c, r + c * c, c, t);
    }
    house_release(run, r);
    return applies;
}

/* In the coordinates of the known span's complement, so that even the left vectors of zero values
 * stay out of that span. */
static bool decompose_products(svd *s, small_svd *d) {
    house_run *run = with_rows(s->run, s->b.m);
    const size_t m = s->b.m, rank = s->known_left.rank;
    if (rank == 0 && d->order < free_order(s) && decompose_by_square(run, s->u, d))
        return !run->status;
    if (!space_rotate_in(run, &s->known_left, d->order, s->u) ||
        !decompose(run, m - rank, s->u + rank, m, d))
        return false;
    for (size_t j = 0; j < d->order; j++)
        memset(s->u + j * m, 0, rank * sizeof *s->u);
    return space_rotate_out(run, &s->known_left, d->order, s->u);
}

static void reverse_columns(size_t rows, size_t count, scalar *x) {
    for (size_t j = 0; j < count / 2; j++) {
        for (scalar *a = x + j * rows, *b = x + (count - 1 - j) * rows; a < x + (j + 1) * rows;) {
            const scalar kept = *a;
            *a++ = *b;
            *b++ = kept;
        }
    }
}

static void keep_wanted(svd *s, const small_svd *d, scalar *rotation) {
    const bool smallest = s->asked->which == HOUSE_SMALLEST;
    const size_t c = d->order;
    s->count = smaller(c, s->asked->k);
    for (size_t j = 0; j < s->count; j++) {
        const size_t from = smallest ? c - 1 - j : j;
        s->triplets[j].value = fabs(d->values[from]); /* LAPACK may give -0 */
        for (size_t i = 0; i < c; i++)
            rotation[i + j * c] = conjugate(d->rotation[from + i * c]);
    }
    block_rotate(with_rows(s->run, s->b.n), c, s->v, s->count, rotation, c, s->v);
    if (smallest)
        reverse_columns(s->b.m, c, s->u);
    s->norm = fmax(s->norm, d->values[0] * (1 - sqrt(EPSILON)));
}

/* Turns a product into the residual against value x, and returns its length. */
static double residual_of(house_run *run, const space *known, size_t rows, double value,
                          const scalar *x, scalar *product) {
    double square = 0;
    block_combine(with_rows(run, rows), 1, -value, x, 1, product);
    strip_span(run, known, rows, 1, product);
    block_column_dots(run, 1, product, product, &square);
    return sqrt(square);
}

void measure_triplets(svd *s) {
    house_run *run = s->run;
    const size_t m = s->b.m, n = s->b.n, width = sweep_width(&s->b);
    scalar *bv = house_allocate(run, m, smaller(s->count, width), sizeof *bv);
    for (size_t j = 0; j < s->count && !run->status; j++) {
        const scalar *u = s->u + j * m, *v = s->v + j * n;
        scalar *w = s->w + j * n;
        if (j % width == 0 &&
            !tall_sweep(run, &s->b, (sweep){smaller(width, s->count - j), v, bv, u, w}))
            break;
        triplet *t = &s->triplets[j];
        t->left_residual = residual_of(run, &s->known_left, m, t->value, u, bv + j % width * m);
        t->right_residual = residual_of(run, &s->known_right, n, t->value, v, w);
        /* w = v + residual / value, damped where the value is no more than its error. */
        const double size = hypot(t->value, t->right_residual + noise_of(s));
        block_combine(run, 1, 1, v, t->value / size / size, w);
    }
    house_release(run, bv);
}

bool extract_triplets(svd *s, size_t count) {
    house_run *run = s->run;
    small_svd d = {count, house_allocate(run, count, 1, sizeof *d.values),
                   house_allocate(run, count, 2 * count, sizeof *d.rotation)};
    if (d.rotation && tall_sweep(run, &s->b, (sweep){count, s->v, s->u, NULL, NULL}) &&
        decompose_products(s, &d)) {
        keep_wanted(s, &d, d.rotation + count * count);
        measure_triplets(s);
    }
    house_release(run, d.values);
    house_release(run, d.rotation);
    return !run->status;
}

bool extract_from_all(svd *s) {
    if (!reserve_triplets(s, free_order(s)))
        return false;
    write_axes(s, s->b.n);
    return extract_triplets(s, free_order(s));
}
