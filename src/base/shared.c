/* The calls whose columns are independent of each other. */
#include "base/shared.h"
#include "base/lapack.h"

static const scalar one = 1, zero = 0;

/* X is n x count, and A is what acts on it. */
typedef struct {
    size_t n;
    const scalar *a;
    size_t ld;
    scalar *x;
    size_t ldx;
} operands;

static house_strips even_strips(const house_run *run, size_t n, size_t count) {
    const house_loop loop = blas_loop(run, 2 * (double)n * (double)n * (double)count);
    return (house_strips){loop, count, (count + loop.parts - 1) / loop.parts};
}

typedef struct {
    operands of;
    const scalar *tau;
    scalar *work;
    size_t work_size;
    lapack_int *info;
} reflection;

static void reflect_strip(const void *context, house_strip strip) {
    const reflection *r = context;
    r->info[strip.part] =
        LAPACK(ormtr, unmtr)(LAPACK_COL_MAJOR, 'L', 'L', 'N', r->of.n, strip.count, r->of.a,
                             r->of.ld, r->tau, r->of.x + strip.first * r->of.ldx, r->of.ldx,
                             r->work + strip.part * r->work_size, r->work_size);
}

bool shared_apply_reflectors(house_run *run, size_t n, const scalar *a, size_t ld,
                             const scalar *tau, size_t count, scalar *x, size_t ldx) {
    enum { WORK_ROWS = 64, WORK_EXTRA = 8192 };
    /* LAPACK writes ones on the reflectors' diagonal for a while, unless it works by blocks. */
    enum { SURELY_BLOCKED = 130 };
    house_strips strips = even_strips(run, n, count);
    if (n < SURELY_BLOCKED)
        strips = (house_strips){house_loop_of(run, 0), count, count};
    const size_t parts = (size_t)strips.loop.parts, size = strips.width * WORK_ROWS + WORK_EXTRA;
    scalar *work = house_scratch(run, parts * (size * sizeof *work + sizeof(lapack_int)));
    if (!work)
        return house_agree(run);
    lapack_int *info = memset(work + parts * size, 0, parts * sizeof *info);
    house_share_strips(run, strips, reflect_strip,
                       &(reflection){{n, a, ld, x, ldx}, tau, work, size, info});
    for (size_t part = 1; part < parts && info[0] == 0; part++)
        info[0] = info[part];
    return lapack_ok(run, "ormtr", info[0]);
}

static void solve_columns(const operands *of, enum CBLAS_TRANSPOSE form, house_strip strip) {
    (void)BLAS(trsm, trsm)(CblasColMajor, CblasLeft, CblasLower, form, CblasNonUnit, of->n,
                           strip.count, BLAS_SCALAR(one), of->a, of->ld,
                           of->x + strip.first * of->ldx, of->ldx);
}

static void solve_strip(const void *context, house_strip strip) {
    solve_columns(context, CblasNoTrans, strip);
}

static void solve_adjoint_strip(const void *context, house_strip strip) {
    solve_columns(context, CblasConjTrans, strip);
}

/* These rows of X L^-H, as far as the diagonal. */
static void solve_rows(const void *context, house_strip strip) {
    const operands *of = context;
    (void)BLAS(trsm, trsm)(CblasColMajor, CblasRight, CblasLower, CblasConjTrans, CblasNonUnit,
                           strip.count, strip.first + strip.count, BLAS_SCALAR(one), of->a, of->ld,
                           of->x + strip.first, of->ldx);
}

static void fill_upper_strip(const void *context, house_strip strip) {
    const operands *of = context;
    for (size_t i = 0; i < strip.first + strip.count; i++)
        for (size_t j = larger(strip.first, i + 1); j < strip.first + strip.count; j++)
            of->x[i + j * of->ldx] = conjugate(of->x[j + i * of->ldx]);
}

bool shared_reduce_pencil(house_run *run, size_t n, scalar *a, const scalar *l, size_t ld) {
    enum { COPIED_COLUMNS = 16, SOLVED_ROWS = 128 };
    const house_strips columns = even_strips(run, n, n);
    if (columns.loop.parts == 1) { /* LAPACK's way takes three quarters of the arithmetic */
        const house_blas host = house_blas_begin();
        const lapack_int info = LAPACK(sygst, hegst)(LAPACK_COL_MAJOR, 1, 'L', n, a, ld, l, ld);
        house_blas_end(host);
        return lapack_ok(run, "sygst", info);
    }
    const operands of = {n, l, ld, a, ld};
    house_share_strips(run, (house_strips){columns.loop, n, COPIED_COLUMNS}, fill_upper_strip, &of);
    house_share_strips(run, columns, solve_strip, &of);
    house_share_strips(run, (house_strips){columns.loop, n, SOLVED_ROWS}, solve_rows, &of);
    return house_agree(run);
}

void shared_solve_adjoint(house_run *run, size_t n, const scalar *l, size_t ld, size_t count,
                          scalar *x, size_t ldx) {
    house_share_strips(run, even_strips(run, n, count), solve_adjoint_strip,
                       &(operands){n, l, ld, x, ldx});
}

typedef struct {
    operands of;
    bool lower;
    const scalar *input;
} product;

static void multiply_strip(const void *context, house_strip strip) {
    const product *p = context;
    const size_t n = p->of.n;
    (void)BLAS(symm, hemm)(CblasColMajor, CblasLeft, p->lower ? CblasLower : CblasUpper, n,
                           strip.count, BLAS_SCALAR(one), p->of.a, p->of.ld,
                           p->input + strip.first * n, n, BLAS_SCALAR(zero),
                           p->of.x + strip.first * n, n);
}

void shared_product(house_run *run, size_t n, bool lower, const scalar *a, size_t ld, size_t count,
                    const scalar *x, scalar *y) {
    house_share_strips(run, even_strips(run, n, count), multiply_strip,
                       &(product){{n, a, ld, y, n}, lower, x});
}
