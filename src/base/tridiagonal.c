/* Householder reduction to tridiagonal form, by panels (Dongarra, Hammarling and Sorensen, 1989).
 *
 * Reflector v changes the rest of A by -v w^H - w v^H. A panel gathers its v and w as V and W, and
 * applies them to the rest at once. Half of the arithmetic is in that update, and the other half in
 * the products A v. Both are shared among the threads. */
#include "base/block.h"
#include "base/lapack.h"
#include "base/shared.h"

enum {
    PANEL = 32,
    LAPACK_ORDER = 192, /* what is left at this order goes to LAPACK */
    PRODUCT_COLUMNS = 4 * BLOCK,
    UPDATE_COLUMNS = 64
};

/* The n x n matrix that is still to be reduced. V overwrites its first columns. */
typedef struct {
    const block_kernels *kernels;
    size_t n;
    scalar *a;
    size_t ld;
    scalar *w;    /* n x PANEL */
    scalar *sums; /* n for each part */
} panel;

typedef struct {
    const panel *of;
    size_t top; /* v is column top - 1, from this row down */
} product;

static void multiply_strip(const void *context, house_strip strip) {
    const panel *p = ((const product *)context)->of;
    const size_t top = ((const product *)context)->top, end = top + strip.first + strip.count;
    const scalar *v = p->a + (top - 1) * p->ld;
    scalar *y = p->sums + strip.part * p->n;
    for (size_t first = top + strip.first; first < end; first += BLOCK) {
        const size_t below = smaller(first + BLOCK, end);
        for (size_t j = first; j < below; j++) {
            const scalar *column = p->a + j * p->ld;
            y[j] += real_part(column[j]) * v[j];
            for (size_t i = j + 1; i < below; i++) {
                y[i] += column[i] * v[j];
                y[j] += conjugate(column[i]) * v[i];
            }
        }
        p->kernels->mirror(p->n - below, below - first, p->a + below + first * p->ld, p->ld, 1,
                           below, first, v, y, p->n);
    }
}

/* Column j of W = A v, for A as it was before the panel. */
static void multiply(house_run *run, const panel *p, size_t j) {
    const size_t top = j + 1, rows = p->n - top;
    const house_loop loop = house_loop_of(run, PARTS * (double)rows * (double)rows / 4);
    memset(p->sums, 0, loop.parts * p->n * sizeof *p->sums);
    house_share_strips(run, (house_strips){loop, rows, PRODUCT_COLUMNS}, multiply_strip,
                       &(product){p, top});
    real *w = (real *)(p->w + top + j * p->n);
    for (int part = 0; part < loop.parts; part++) {
        const real *sum = (real *)(p->sums + top + part * p->n);
        p->kernels->combine(PARTS * rows, 1, sum, 0, sum, part > 0, w);
    }
}

/* y -= V a + W b, from row `top` down, over the panel's first j columns. */
static void subtract(const panel *p, size_t j, size_t top, const scalar *a, const scalar *b,
                     scalar *y) {
    p->kernels->update(p->n - top, j, p->a + top, p->ld, 1, -1, a, PANEL, y, p->n);
    p->kernels->update(p->n - top, j, p->w + top, p->n, 1, -1, b, PANEL, y, p->n);
}

static void bring_up_to_date(const panel *p, size_t j) {
    scalar v_row[PANEL], w_row[PANEL];
    for (size_t i = 0; i < j; i++) {
        v_row[i] = conjugate(p->a[j + i * p->ld]);
        w_row[i] = conjugate(p->w[j + i * p->n]);
    }
    subtract(p, j, j, w_row, v_row, p->a + j + j * p->ld);
}

/* w = y - (tau / 2) (y^H v) v, where y = tau (A - V W^H - W V^H) v. */
static void form_w(house_run *run, const panel *p, size_t j, scalar tau) {
    const size_t top = j + 1, rows = p->n - top;
    const scalar *v = p->a + top + j * p->ld;
    scalar *w = p->w + top + j * p->n, along_v[PANEL] = {0}, along_w[PANEL] = {0}, overlap = 0;
    multiply(run, p, j);
    p->kernels->dots(rows, j, p->a + top, p->ld, 1, v, rows, along_v, PANEL);
    p->kernels->dots(rows, j, p->w + top, p->n, 1, v, rows, along_w, PANEL);
    subtract(p, j, top, along_w, along_v, w);
    p->kernels->dots(rows, 1, w, rows, 1, v, rows, &overlap, 1);
    const real share = squared_modulus(tau) * real_part(overlap) / 2;
    for (size_t i = 0; i < rows; i++)
        w[i] = tau * w[i] - share * v[i];
}

/* A -= V W^H + W V^H, on these columns past the panel. */
static void update_strip(const void *context, house_strip strip) {
    static const scalar one = 1, minus_one = -1;
    const panel *p = context;
    const size_t first = PANEL + strip.first, below = first + strip.count;
    const scalar *factors[] = {p->a, p->w};
    const size_t lds[] = {p->ld, p->n};
    scalar *columns = p->a + first * p->ld;
    (void)BLAS(syr2k, her2k)(CblasColMajor, CblasLower, CblasNoTrans, strip.count, PANEL,
                             BLAS_SCALAR(minus_one), p->a + first, p->ld, p->w + first, p->n, 1,
                             columns + first, p->ld);
    for (int left = 0; left < 2 && below < p->n; left++)
        (void)BLAS(gemm, gemm)(CblasColMajor, CblasNoTrans, CblasConjTrans, p->n - below,
                               strip.count, PANEL, BLAS_SCALAR(minus_one), factors[left] + below,
                               lds[left], factors[!left] + first, lds[!left], BLAS_SCALAR(one),
                               columns + below, p->ld);
}

static lapack_int reduce_panel(house_run *run, const panel *p, real *diagonal, real *off_diagonal,
                               scalar *tau) {
    for (size_t j = 0; j < PANEL; j++) {
        scalar *column = p->a + j + j * p->ld, work;
        bring_up_to_date(p, j);
        column[0] = diagonal[j] = real_part(column[0]);
        const lapack_int info = LAPACK(geqrf, geqrf)(LAPACK_COL_MAJOR, p->n - j - 1, 1, column + 1,
                                                     p->ld, tau + j, &work, 1);
        if (info != 0)
            return info;
        off_diagonal[j] = real_part(column[1]);
        column[1] = 1;
        form_w(run, p, j, tau[j]);
    }
    const size_t rest = p->n - PANEL;
    const house_loop loop = blas_loop(run, 2.0 * PANEL * (double)rest * (double)rest);
    house_share_strips(run, (house_strips){loop, rest, UPDATE_COLUMNS}, update_strip, p);
    for (size_t j = 0; j < PANEL; j++)
        p->a[j + 1 + j * p->ld] = off_diagonal[j];
    return 0;
}

bool shared_tridiagonalise(house_run *run, size_t n, scalar *a, size_t ld, real *diagonal,
                           real *off_diagonal, scalar *tau) {
    const size_t work_size = n * (PANEL + run->threads) + 1;
    scalar *work = house_scratch(run, work_size * sizeof *work);
    if (!work)
        return house_agree(run);
    const house_blas host = house_blas_begin();
    lapack_int info = 0;
    size_t j = 0;
    for (; n - j > LAPACK_ORDER && info == 0; j += PANEL) {
        const panel p = {block_kernels_of(run), n - j, a + j + j * ld, ld, work, work + n * PANEL};
        info = reduce_panel(run, &p, diagonal + j, off_diagonal + j, tau + j);
    }
    if (info == 0)
        info = LAPACK(sytrd, hetrd)(LAPACK_COL_MAJOR, 'L', n - j, a + j + j * ld, ld, diagonal + j,
                                    off_diagonal + j, tau + j, work, work_size);
    house_blas_end(host);
    return lapack_ok(run, "sytrd", info);
}
