#include "factor/update.h"

#include "base/lapack.h"
#include "base/pack.h"
#include "factor/cost.h"

/* The sums of one step fill the registers. */
enum { GROUP = 4, PACKS = IS_COMPLEX ? 2 : 3, COLUMN_PACKS = 6 };

/* to = from - L W^H, for `depth` columns of L and W. All but W have the front's ld. */
typedef struct {
    size_t depth, ld, ldw;
    const scalar *l, *w, *from;
    scalar *to;
} product;

SPECIALISED void multiply_step(const product *p, size_t row, int packs, int columns) {
    pack sums[GROUP][COLUMN_PACKS];
    const size_t ld = p->ld;
#pragma GCC unroll 4
    for (int j = 0; j < columns; j++)
#pragma GCC unroll 6
        for (int i = 0; i < packs; i++)
            sums[j][i] = load(p->from + row + j * ld + (size_t)i * PACK_SCALARS);
    const scalar *l = p->l + row, *w = p->w;
    for (size_t k = p->depth; k > 0; k--, l += ld, w += p->ldw)
#pragma GCC unroll 4
        for (int j = 0; j < columns; j++)
#pragma GCC unroll 6
            for (int i = 0; i < packs; i++) {
                const pack x = load(l + (size_t)i * PACK_SCALARS);
                sums[j][i] -= real_part(w[j]) * x;
                if (IS_COMPLEX)
                    sums[j][i] += imaginary_part(w[j]) * times_i(x);
            }
    scalar *to = p->to + row;
#pragma GCC unroll 4
    for (int j = 0; j < columns; j++)
#pragma GCC unroll 6
        for (int i = 0; i < packs; i++)
            store(to + j * ld + (size_t)i * PACK_SCALARS, sums[j][i]);
}

/* Runs on to the end of the register that holds the last row. */
SPECIALISED void multiply(product p, size_t rows, int columns) {
    const int most = columns == 1 ? COLUMN_PACKS : PACKS;
    size_t packs = (rows + PACK_SCALARS - 1) / PACK_SCALARS, row = 0;
    for (; packs >= (size_t)most; packs -= most, row += (size_t)most * PACK_SCALARS)
        multiply_step(&p, row, most, columns);
    for (; most > 2 && packs >= 2; packs -= 2, row += 2 * (size_t)PACK_SCALARS)
        multiply_step(&p, row, 2, columns);
    if (packs > 0)
        multiply_step(&p, row, 1, columns);
}

/* W = L D, in a range of rows. */
static void weigh(const ldl_front *front, ldl_range pivots, ldl_range rows, scalar *w, size_t ldw) {
    const size_t count = rows.end - rows.first;
    for (size_t k = pivots.first; k < pivots.end; k++, w += ldw) {
        const scalar *l = front->a + k * front->ld + rows.first;
        const real diagonal = front->diagonal[k];
        const bool opens = front->coupling[k] != 0, closes = k > 0 && front->coupling[k - 1] != 0;
        if (!opens && !closes) {
            for (size_t i = 0; i < count; i += PACK_SCALARS)
                store(w + i, diagonal * load(l + i));
            continue;
        }
        const scalar coupling = opens ? front->coupling[k] : conjugate(front->coupling[k - 1]);
        const scalar *partner = opens ? l + front->ld : l - front->ld;
        for (size_t i = 0; i < count; i += PACK_SCALARS)
            store(w + i, add_scaled(diagonal * load(l + i), coupling, load(partner + i)));
    }
}

void updated_column(const ldl_front *front, size_t first_pivot, size_t column, scalar *copy) {
    const size_t ld = front->ld, first = front->pivots;
    const scalar *a = front->a, *from = a + column * ld;
    scalar w[TILE_PIVOTS];
    for (size_t k = first_pivot; k < first; k++) {
        const scalar *l = a + column + k * ld;
        scalar weight = *l * front->diagonal[k];
        if (front->coupling[k] != 0)
            weight += l[ld] * front->coupling[k];
        else if (k > 0 && front->coupling[k - 1] != 0)
            weight += *(l - ld) * conjugate(front->coupling[k - 1]);
        w[k - first_pivot] = weight;
    }
    if (column != first) {
        for (size_t row = first; row < column; row++)
            copy[row] = conjugate(a[column + row * ld]);
        memcpy(copy + column, from + column, (front->rows + PADDING - column) * sizeof(scalar));
        from = copy;
    }
    const scalar *l = a + first_pivot * ld + first;
    multiply((product){first - first_pivot, ld, 1, l, w, from + first, copy + first},
             front->rows - first, 1);
}

/* The columns from their diagonal down to `end_row`. */
static void update_trapezoid(const ldl_front *front, ldl_range pivots, ldl_range columns,
                             size_t end_row, const scalar *w, size_t ldw) {
    const size_t ld = front->ld;
    for (size_t j = columns.first; j < columns.end;) {
        scalar *c = front->a + j * ld + j;
        const scalar *l = front->a + pivots.first * ld + j;
        const product p = {pivots.end - pivots.first, ld, ldw, l, w + j - columns.first, c, c};
        const bool whole = j + GROUP <= columns.end;
        if (whole)
            multiply(p, end_row - j, GROUP);
        else
            multiply(p, end_row - j, 1);
        j += whole ? GROUP : 1;
    }
}

static void update_tile(const ldl_front *front, ldl_range pivots, ldl_range columns, scalar *w) {
    const size_t width = columns.end - columns.first, depth = pivots.end - pivots.first;
    const size_t ld = front->ld, ldw = (width + PADDING - 1) / PADDING * PADDING;
    weigh(front, pivots, columns, w, ldw);

    /* BLAS repays its copies once L has outgrown the first cache. */
    const size_t cached = 32768 / sizeof(scalar), thin = 8;
    if (depth * (front->rows - columns.first) <= cached || depth < thin || width < thin) {
        update_trapezoid(front, pivots, columns, front->rows, w, ldw);
        return;
    }
    /* It fills the square on the diagonal, so that is cut into narrow steps. */
    enum { STEP = SLACK + 1 };
    const scalar minus_one = -1, one = 1, *l = front->a + pivots.first * ld;
    for (size_t j = columns.first; j < columns.end; j += STEP)
        BLAS(gemm, gemm)
    (CblasColMajor, CblasNoTrans, CblasConjTrans, (int)(columns.end - j),
     (int)smaller(STEP, columns.end - j), (int)depth, BLAS_SCALAR(minus_one), l + j, (int)ld,
     w + j - columns.first, (int)ldw, BLAS_SCALAR(one), front->a + j * ld + j, (int)ld);
    if (columns.end < front->rows)
        BLAS(gemm, gemm)
    (CblasColMajor, CblasNoTrans, CblasConjTrans, (int)(front->rows - columns.end), (int)width,
     (int)depth, BLAS_SCALAR(minus_one), l + columns.end, (int)ld, w, (int)ldw, BLAS_SCALAR(one),
     front->a + columns.first * ld + columns.end, (int)ld);
}

typedef struct {
    const ldl_front *front;
    const ldl_crew *crew;
    ldl_range pivots, columns;
    size_t width;
    _Atomic size_t *taken;
} tiling;

/* A tile's bits do not depend on who takes it. */
static void take_tiles(const void *context, house_turn turn) {
    const tiling *t = context;
    scalar *w = t->crew->tiles + (size_t)turn.part * TILE_ROOM;
    for (size_t j; (j = t->columns.first + t->width * (*t->taken)++) < t->columns.end;) {
        if (!watch_advance(t->crew->watch, 0))
            return;
        const ldl_range columns = {j, smaller(j + t->width, t->columns.end)};
        for (size_t k = t->pivots.first; k < t->pivots.end; k += TILE_PIVOTS)
            update_tile(t->front, (ldl_range){k, smaller(k + TILE_PIVOTS, t->pivots.end)}, columns,
                        w);
    }
}

void update_columns(const ldl_front *front, const ldl_crew *crew, ldl_range pivots,
                    ldl_range columns) {
    const size_t width = columns.end - columns.first, depth = pivots.end - pivots.first;
    if (width == 0 || depth == 0)
        return;
    const double rows = (double)(front->rows - columns.first) - (double)width / 2;
    const double cycles = FLOP_CYCLES * 2 * PARTS * PARTS * (double)(depth * width) * rows;
    const int parts = crew_parts(crew, cycles);
    if (parts == 1 && width <= TILE_COLUMNS && depth <= TILE_PIVOTS) {
        update_tile(front, pivots, columns, crew->tiles);
        return;
    }
    _Atomic size_t taken = 0;
    enum { TILES_EACH = 4, WHOLE_STEPS = 24 }; /* enough to even out; a multiple of BLAS's steps */
    const size_t share = parts == 1 ? width : width / TILES_EACH / (size_t)parts;
    const size_t even = (share / WHOLE_STEPS + 1) * WHOLE_STEPS;
    const tiling t = {front, crew, pivots, columns, smaller(even, TILE_COLUMNS), &taken};
    crew_share(crew, parts, cycles, take_tiles, &t);
}
