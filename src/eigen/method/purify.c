/* A singular B does not see its null space, so rounding errors there grow unchecked in the Lanczos
 * vectors. The range of S is free of them, and S V = [V W] Hbar is at hand without a solve: with
 * Hbar = Q R, the columns of [V W] Q are the basis that the start S v would have given, one step
 * shorter, and its projected matrix is R Q (K. Meerbergen and A. Spence's implicit restart). */
#include "base/lapack.h"
#include "eigen/method/krylov.h"

static scalar entry_of(const krylov *k, size_t i, size_t j) {
    const size_t ld = k->limit + k->width, last = k->size - k->width;
    if (i >= k->size)
        return j >= last ? k->r[j - last][i - k->size] : 0;
    return i <= j ? k->h[i + j * ld] : conjugate(k->h[j + i * ld]);
}

void purify_basis(krylov *k) {
    house_run *run = k->problem->run;
    const size_t m = k->size, rows = m + k->width, ld = k->limit + k->width, size = m - k->width;
    scalar *q = k->y, *r = k->work, *tau = house_allocate(run, m, 2, sizeof *tau);
    if (!tau)
        return;
    for (size_t j = 0; j < m; j++)
        for (size_t i = 0; i < rows; i++)
            q[i + j * rows] = entry_of(k, i, j);
    const house_blas host = house_blas_begin();
    lapack_ok(run, "geqrf",
              LAPACK(geqrf, geqrf)(LAPACK_COL_MAJOR, rows, m, q, rows, tau, tau + m, m));
    for (size_t j = 0; j < m; j++)
        for (size_t i = 0; i < m; i++)
            r[i + j * m] = i <= j ? q[i + j * rows] : 0;
    lapack_ok(run, "orgqr",
              LAPACK(orgqr, ungqr)(LAPACK_COL_MAJOR, rows, m, m, q, rows, tau, tau + m, m));
    house_blas_end(host);
    house_release(run, tau);

    memset(k->h, 0, ld * ld * sizeof *k->h);
    block_kernels_of(run)->update(size, m, r, m, size, 1, q, rows, k->h, ld);
    block_rotate(run, rows, k->v, m, q, rows, k->v);
    k->size = k->kept = size;
}
