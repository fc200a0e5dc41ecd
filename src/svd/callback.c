/* A B that is known by its products: gain C A W, where C takes the mean out of a vector and the
 * diagonal W scales the columns. */
#include "svd/tall.h"

static void centre(size_t rows, size_t count, scalar *x) {
    /* The second round takes out what rounding left of the first mean. */
    for (size_t round = 0; round < 2 * count; round++) {
        scalar *own = x + round / 2 * rows;
        wide sum = 0;
        for (size_t i = 0; i < rows; i++)
            sum += own[i];
        const wide mean = sum / (double)rows;
        for (size_t i = 0; i < rows; i++)
            own[i] = (scalar)(own[i] - mean);
    }
}

/* The gain is left to the caller: it goes on the output of a product, to keep inputs near 1. */
static void weigh(const tall *b, size_t count, scalar *x) {
    const size_t n = b->source.a.columns;
    for (size_t j = 0; b->columns.each && j < count; j++)
        for (size_t i = 0; i < n; i++)
            x[j * n + i] = (scalar)(x[j * n + i] * (b->columns.each[i].weight / b->columns.gain));
}

/* With the matrix as the user has it, or with its adjoint. `copy` has room for x. */
static void multiply(house_run *run, tall *b, bool adjoint, size_t count, const scalar *x,
                     scalar *copy, scalar *y) {
    const size_t rows = b->source.a.rows, n = b->source.a.columns;
    if (b->columns.each) {
        x = memcpy(copy, x, count * (adjoint ? rows : n) * sizeof *x);
        weigh(b, adjoint ? 0 : count, copy);
        centre(rows, adjoint && b->centred ? count : 0, copy);
    }
    if (!call_product(run, &b->source, adjoint, count, x, y))
        return;
    weigh(b, adjoint ? count : 0, y);
    centre(rows, !adjoint && b->centred ? count : 0, y);
    for (size_t i = 0; i < count * (adjoint ? n : rows); i++)
        y[i] = (scalar)(y[i] * b->columns.gain);
}

void called_sweep(house_run *run, tall *b, sweep s) {
    scalar *copy = house_scratch(run, 2 * larger(b->m, b->n) * s.count * sizeof *copy);
    if (!copy)
        return;
    scalar *bx = s.bx ? s.bx : copy + larger(b->m, b->n) * s.count;
    if (s.x)
        multiply(run, b, b->turned, s.count, s.x, copy, bx);
    if (s.y && !run->status)
        multiply(run, b, !b->turned, s.count, s.u ? s.u : bx, copy, s.y);
}

static double length_of(house_run *run, const scalar *x) {
    double square = 0;
    block_column_dots(run, 1, x, x, &square);
    return sqrt(square);
}

/* For random x and u, u^H (A x) = (A^H u)^H x. Returns about the size of A. */
static double check_adjoint(house_run *run, lines *source) {
    const size_t lengths[2] = {source->a.columns, source->a.rows};
    scalar *room = house_allocate(run, lengths[0] + lengths[1], 2, sizeof *room), dots[2] = {0};
    if (!room)
        return 0;
    scalar *in[2] = {room, room + lengths[0]};
    scalar *out[2] = {in[1] + lengths[1], in[1] + lengths[1] + lengths[0]};
    double sizes[2] = {0};
    int exponents[2] = {0};
    for (size_t side = 0; side < 2; side++) {
        block_random(with_rows(run, lengths[side]), scramble(side + 1), in[side]);
        block_scale(run, 1, 1 / length_of(run, in[side]), in[side]);
    }
    for (size_t side = 0; side < 2; side++) {
        if (!call_product(run, source, side == 0, 1, in[1 - side], out[side]))
            return 0;
        exponents[side] = block_rescale(with_rows(run, lengths[side]), "a product", out[side]);
        block_dots(run, 1, in[side], 1, out[side], &dots[side]);
        sizes[side] = length_of(run, out[side]);
    }
    const double ratio = ldexp(1.0, exponents[1] - exponents[0]),
                 size = sizes[0] + ratio * sizes[1];
    const double allowed = sqrt(EPSILON / (double)smaller(lengths[0], lengths[1])) + 64 * EPSILON;
    if (!(fabs(conjugate(dots[0]) - ratio * dots[1]) <= allowed * size))
        house_fail(run, HOUSE_BAD_ARGUMENT,
                   "the callback's products with A and with its %s do not belong to one matrix",
                   IS_COMPLEX ? "conjugate transpose" : "transpose");
    house_release(run, room);
    return ldexp(size, exponents[0]);
}

/* The means are the conjugate of A^H 1 / rows. */
static void find_means(house_run *run, tall *b) {
    const size_t rows = b->source.a.rows, n = b->source.a.columns;
    b->columns.each = house_allocate(run, n, 1, sizeof *b->columns.each);
    scalar *shares = house_allocate(run, rows + n, 1, sizeof *shares);
    if (!shares)
        return;
    for (size_t i = 0; i < rows; i++)
        shares[i] = (real)(1 / (double)rows);
    if (!call_product(run, &b->source, true, 1, shares, shares + rows))
        return;
    for (size_t j = 0; j < n; j++)
        b->columns.each[j] =
            (column){.mean = conjugate(shares[rows + j]), .scale = 1, .weight = b->columns.gain};
    house_release(run, shares);
}

bool called_open(house_run *run, uint64_t flags, tall *b) {
    b->columns = (columns){.gain = gain_for(check_adjoint(run, &b->source)), .squares = NAN};
    if (!run->status && flags & (HOUSE_SCALE | HOUSE_SHARES))
        columns_measure(run, &b->source, flags, &b->columns);
    else if (b->centred)
        find_means(run, b);
    for (size_t j = 0; b->centred && !run->status && j < b->source.a.columns; j++) {
        const double mean = fabs(standardised(&b->columns.each[j], 0));
        b->hidden_norm = hypot(b->hidden_norm, mean * sqrt((double)b->source.a.rows));
    }
    return !run->status;
}
