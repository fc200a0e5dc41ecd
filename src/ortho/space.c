#include "ortho/space.h"

#include "ortho/reflector.h"

/* How many of this process's rows lie above global row `end`. Pivot rows are found only so. */
static size_t rows_above(const house_run *run, size_t end) {
    return end > run->first_row ? smaller(end - run->first_row, run->rows) : 0;
}

/* This process's share of X's first `rank` rows, ready for a sum. */
static void read_pivot_rows(const house_run *run, size_t rank, size_t count, const scalar *x,
                            scalar *top) {
    memset(top, 0, rank * count * sizeof *top);
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < rows_above(run, rank); i++)
            top[j * rank + run->first_row + i] = x[j * run->rows + i];
}

/* out = M^H in, or M in, for a rank x rank factor of the space. */
static void multiply(const house_run *run, const space *q, const scalar *m, bool adjoint,
                     size_t count, const scalar *in, scalar *out) {
    const block_kernels *kernels = block_kernels_of(run);
    const size_t rank = q->rank;
    memset(out, 0, rank * count * sizeof *out);
    if (adjoint)
        kernels->dots(rank, rank, m, q->capacity, count, in, rank, out, rank);
    else
        kernels->update(rank, rank, m, q->capacity, count, 1, in, rank, out, rank);
}

bool space_reserve(house_run *run, space *q, size_t capacity) {
    capacity = smaller(capacity, run->total_rows);
    if (capacity <= q->capacity)
        return !run->status;
    capacity = smaller(larger(capacity, q->capacity + q->capacity / 2), run->total_rows);
    scalar *y = house_allocate(run, run->rows, capacity, sizeof *y);
    scalar *t = house_allocate_zeros(run, capacity, 2 * capacity, sizeof *t);
    if (!y || !t)
        return false;
    scalar *head = t + capacity * capacity;
    block_copy(run, q->rank, q->y, y);
    for (size_t j = 0; j < q->rank; j++) {
        memcpy(t + j * capacity, q->t + j * q->capacity, q->rank * sizeof *t);
        memcpy(head + j * capacity, q->head + j * q->capacity, q->rank * sizeof *t);
    }
    house_release(run, q->y);
    house_release(run, q->t);
    *q = (space){q->rank, capacity, y, t, head};
    return true;
}

/* X -= Y op(T) Y^H X, for a panel. */
static void reflect(house_run *run, const space *q, bool adjoint, size_t count, scalar *x,
                    scalar *work) {
    scalar *weights = work + q->rank * count;
    if (q->rank == 0 || !block_dots(run, q->rank, q->y, count, x, work))
        return;
    multiply(run, q, q->t, adjoint, count, work, weights);
    block_update(run, q->rank, q->y, count, -1, weights, q->rank, x);
}

static bool rotate(house_run *run, const space *q, bool adjoint, size_t count, scalar *x) {
    scalar *work = house_allocate(run, 2 * q->rank, SPACE_PANEL, sizeof *work);
    for (size_t j = 0; j < count && !run->status; j += SPACE_PANEL)
        reflect(run, q, adjoint, smaller(SPACE_PANEL, count - j), x + j * run->rows, work);
    house_release(run, work);
    return !run->status;
}

bool space_rotate_in(house_run *run, const space *q, size_t count, scalar *x) {
    return rotate(run, q, true, count, x);
}

bool space_rotate_out(house_run *run, const space *q, size_t count, scalar *x) {
    return rotate(run, q, false, count, x);
}

/* Q1^H X = top(X) - head T^H Y^H X */
bool space_coordinates(house_run *run, const space *q, size_t count, const scalar *x, scalar *c) {
    const size_t rank = q->rank;
    scalar *dots = c + rank * count, *weights = dots + rank * count;
    read_pivot_rows(run, rank, count, x, c);
    block_local_dots(run, rank, q->y, count, x, dots);
    if (!block_sum(run, 2 * rank * count, c))
        return false;
    multiply(run, q, q->t, true, count, dots, weights);
    block_kernels_of(run)->update(rank, rank, q->head, q->capacity, count, -1, weights, rank, c,
                                  rank);
    return true;
}

/* Q1 C = [C; 0] - Y T head^H C */
void space_subtract(house_run *run, const space *q, size_t count, scalar *c, scalar *x) {
    const size_t rank = q->rank;
    scalar *dots = c + rank * count, *weights = dots + rank * count;
    multiply(run, q, q->head, true, count, c, dots);
    multiply(run, q, q->t, false, count, dots, weights);
    block_update(run, rank, q->y, count, 1, weights, rank, x);
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < rows_above(run, rank); i++)
            x[j * run->rows + i] -= c[j * rank + run->first_row + i];
}

/* Makes reflector number `pivot` from the rows of x from there on, and applies it to the `later`
 * vectors that follow x. Returns its weight, or 0 if those rows are negligible. */
static real add_reflector(house_run *run, space *q, size_t pivot, double length, scalar *x,
                          size_t later) {
    const size_t n = run->rows, above = rows_above(run, pivot);
    const bool owner = rows_above(run, pivot + 1) > above;
    scalar sums[2 * SPACE_PANEL], *heads = sums + later + 1;
    memset(x, 0, above * sizeof *x);
    block_local_dots(run, later + 1, x, 1, x, sums);
    for (size_t j = 0; j <= later; j++)
        heads[j] = owner ? x[j * n + above] : 0;
    if (!block_sum(run, 2 * (later + 1), sums))
        return 0;
    const real norm = sqrt(real_part(sums[0]));
    if (norm <= DEPENDENT * length)
        return 0;

    const reflector h = reflector_of(heads[0] / norm);
    scalar *u = q->y + pivot * n;
    block_combine(run, 1, 1 / norm, x, 0, u);
    if (owner)
        u[above] = h.head;
    for (size_t j = 1; j <= later; j++)
        sums[j] = conjugate(sums[j]) / norm + conjugate(h.phase) * heads[j];
    block_update(run, 1, u, later, -h.weight, sums + 1, 1, x + n);
    return h.weight;
}

/* Takes in `added` new columns of Y. T gains the columns -weight T Y^H u. */
static void extend_factors(house_run *run, space *q, size_t added, const real *weights,
                           scalar *work) {
    const size_t first = q->rank, rank = first + added, ld = q->capacity;
    scalar *dots = work, *top = work + rank * added;
    block_local_dots(run, rank, q->y, added, q->y + first * run->rows, dots);
    /* The new pivot rows of every column; the new columns are zero above them. */
    memset(top, 0, rank * added * sizeof *top);
    for (size_t i = rows_above(run, first); i < rows_above(run, rank); i++)
        for (size_t j = 0; j < rank; j++)
            top[(run->first_row + i - first) * rank + j] = q->y[j * run->rows + i];
    if (!block_sum(run, 2 * rank * added, work))
        return;
    for (size_t i = 0; i < added; i++, q->rank++) {
        scalar *column = q->t + q->rank * ld;
        multiply(run, q, q->t, false, 1, dots + i * rank, column);
        for (size_t j = 0; j < q->rank; j++)
            column[j] *= -weights[i];
        column[q->rank] = weights[i];
        for (size_t j = 0; j <= q->rank; j++)
            q->head[j * ld + q->rank] = top[i * rank + j];
    }
}

static void append_panel(house_run *run, space *q, size_t count, scalar *x, scalar *work) {
    double squares[SPACE_PANEL];
    real weights[SPACE_PANEL] = {0};
    size_t added = 0;
    block_column_dots(run, count, x, x, squares);
    reflect(run, q, true, count, x, work);
    for (size_t j = 0; j < count && q->rank + added < run->total_rows && !run->status; j++) {
        weights[added] = add_reflector(run, q, q->rank + added, sqrt(squares[j]), x + j * run->rows,
                                       count - j - 1);
        added += weights[added] > 0;
    }
    if (added > 0)
        extend_factors(run, q, added, weights, work);
}

bool space_append(house_run *run, space *q, size_t count, const scalar *x, bool moderate) {
    const size_t n = run->rows;
    if (!space_reserve(run, q, q->rank + smaller(count, run->total_rows)))
        return false;
    /* Where there is room, a panel is worked on in the columns of Y that it will become. */
    const bool in_place = q->rank + count <= q->capacity;
    scalar *work =
        house_allocate(run, 2 * q->capacity + (in_place ? 0 : n), SPACE_PANEL, sizeof *work);
    for (size_t first = 0; first < count && !run->status; first += SPACE_PANEL) {
        const size_t width = smaller(SPACE_PANEL, count - first);
        scalar *panel = in_place ? q->y + q->rank * n : work + 2 * q->capacity * SPACE_PANEL;
        block_copy(run, width, x + first * n, panel);
        for (size_t j = 0; j < width && !moderate; j++)
            block_rescale(run, "a known vector", panel + j * n);
        append_panel(run, q, width, panel, work);
    }
    house_release(run, work);
    return !run->status;
}
