/* A singular B does not see its null space, so rounding errors there grow unchecked in the Lanczos
 * vectors. The range of S is free of them, and S V = [V W] Hbar is at hand without a solve: with
 * Hbar = Q R, the columns of [V W] Q are the basis that the start S v would have given, one step
 * shorter, and its projected matrix is R Q (K. Meerbergen and A. Spence's implicit restart). */
#include "base/lapack.h"
#include "eigen/krylov.h"

double bulk_of(solver *s, size_t count, const scalar *x) {
    double squares[BLOCK], bulk = 0;
    if (!s->has_mass || s->transform != SHIFT_INVERT ||
        !block_column_dots(s->run, count, x, x, squares))
        return 0;
    for (size_t j = 0; j < count; j++)
        bulk = fmax(bulk, sqrt(squares[j]));
    return bulk;
}

static scalar entry_of(const krylov *k, size_t i, size_t j) {
    const size_t ld = k->limit + k->width, last = k->size - k->width;
    if (i >= k->size)
        return j >= last ? k->r[j - last][i - k->size] : 0;
    return i <= j ? k->h[i + j * ld] : conjugate(k->h[j + i * ld]);
}

void purify_basis(solver *s, krylov *k) {
    const size_t m = k->size, rows = m + k->width, ld = k->limit + k->width, size = m - k->width;
    scalar *q = k->y, *r = k->work, *tau = house_allocate(s->run, m, 2, sizeof *tau);
    if (!tau)
        return;
    for (size_t j = 0; j < m; j++)
        for (size_t i = 0; i < rows; i++)
            q[i + j * rows] = entry_of(k, i, j);
    const int threads = house_set_blas_threads(1);
    lapack_ok(s->run, "geqrf",
              LAPACK(geqrf, geqrf)(LAPACK_COL_MAJOR, rows, m, q, rows, tau, tau + m, m));
    for (size_t j = 0; j < m; j++)
        for (size_t i = 0; i < m; i++)
            r[i + j * m] = i <= j ? q[i + j * rows] : 0;
    lapack_ok(s->run, "orgqr",
              LAPACK(orgqr, ungqr)(LAPACK_COL_MAJOR, rows, m, m, q, rows, tau, tau + m, m));
    house_set_blas_threads(threads);
    house_release(s->run, tau);

    memset(k->h, 0, ld * ld * sizeof *k->h);
    block_kernels_of(s->run)->update(size, m, r, m, size, 1, q, rows, k->h, ld);
    block_rotate(s->run, rows, k->v, m, q, rows, k->v);
    k->size = k->kept = size;
}
