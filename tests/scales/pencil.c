#include "pencil.h"

#include <check.h>
#include <stdlib.h>

/* A grid in three dimensions with a hub has nine entries a row. */
enum { ENTRIES_PER_ROW = 10 };

/* In epsilons of long double, times a mode's weight. */
enum { REFERENCE_ROUNDING = 32 };

pencil open_pencil(house_scalar scalar, size_t rows, bool has_mass) {
    pencil p = {.has_mass = has_mass, .room = 2 * rows + 200};
    p.a = p.b = (matrix){.scalar = scalar};
    p.a.entries = scratch(p.room * ENTRIES_PER_ROW, sizeof(entry));
    p.b.entries = scratch(p.room * (has_mass ? ENTRIES_PER_ROW : 1), sizeof(entry));
    p.modes = scratch(p.room, sizeof(mode));
    return p;
}

size_t add_rows(pencil *p, size_t count) {
    if (p->a.n + count > p->room)
        ck_abort_msg("the parts outgrow their pencil");
    p->b.n = p->a.n += count;
    return p->a.n - count;
}

wide put(matrix *m, size_t row, size_t column, fine_complex value) {
    const wide stored = rounded(m->scalar, (wide)(row == column ? creall(value) : value));
    if (stored != 0)
        m->entries[m->count++] = (entry){row, column, stored};
    if (stored != 0 && row != column)
        m->entries[m->count++] = (entry){column, row, conj(stored)};
    return stored;
}

void add_mode(pencil *p, mode m) {
    m.doubt += REFERENCE_ROUNDING * (double)LDBL_EPSILON * m.weight;
    p->modes[p->count++] = m;
}

static double least_row_of(const pencil *p) {
    double *sums = scratch(p->a.n, sizeof *sums), least = INFINITY;
    for (const entry *e = p->a.entries; e < p->a.entries + p->a.count; e++)
        sums[e->row] += cabs(e->value);
    for (const entry *e = p->b.entries; e < p->b.entries + p->b.count; e++)
        if (e->row == e->column && sums[e->row] > 0)
            least = fmin(least, sums[e->row] / creal(e->value));
    return isfinite(least) ? least : 0;
}

/* Each row has a unit of its own, or one of a few, or the units grow along the rows. */
static wide *random_units(house_scalar scalar, size_t n, double orders) {
    wide *units = scratch(n, sizeof *units);
    const size_t style = random_below(3), kinds = 2 + random_below(3);
    const bool twisted = !one_in(3);
    for (size_t i = 0; i < n; i++) {
        const double level = style == 0   ? random_between(0, 1)
                             : style == 1 ? (double)(i % kinds) / (double)(kinds - 1)
                                          : (double)i / (double)n;
        units[i] = power_of_two(orders * (level - 0.5));
        if (twisted)
            units[i] *= (const wide[]){1, -1, I, -I}[random_below(is_complex(scalar) ? 4 : 2)];
    }
    return units;
}

static void disguise(const pencil *p, matrix *m) {
    for (entry *e = m->entries; e < m->entries + m->count; e++)
        *e = (entry){p->place[e->row], p->place[e->column],
                     conj(p->unit[e->row]) * e->value * p->unit[e->column]};
}

/* Ties are broken, so that a problem is the same under every qsort. */
static int ascending(const void *left, const void *right) {
    const mode *x = left, *y = right;
    if (x->value != y->value)
        return x->value < y->value ? -1 : 1;
    return x->first_row + x->index < y->first_row + y->index ? -1 : 1;
}

/* Any mixture of a repeated value's vectors is a true vector, so each copy gets the most weight. */
static void share_weights(mode *modes, size_t count) {
    for (size_t first = 0, end = 0; first < count; first = end) {
        double weight = 0, reach = 0;
        for (; end < count && modes[end].value == modes[first].value; end++) {
            weight = fmax(weight, modes[end].weight);
            reach = fmax(reach, modes[end].reach);
        }
        for (size_t i = first; i < end; i++) {
            modes[i].weight = weight;
            modes[i].reach = reach;
        }
    }
}

void close_pencil(pencil *p, double orders) {
    const size_t n = p->a.n;
    p->least_row = least_row_of(p);
    p->unit = random_units(p->a.scalar, n, orders);
    p->place = random_permutation(n);
    if (one_in(2))
        for (size_t i = 0; i < n; i++)
            p->place[i] = i;
    disguise(p, &p->a);
    disguise(p, &p->b);
    qsort(p->modes, p->count, sizeof *p->modes, ascending);
    share_weights(p->modes, p->count);
}

block true_vectors(const pencil *p, const mode *modes, size_t count) {
    const block plain = zeros(p->a.n, count), x = zeros(p->a.n, count);
    for (size_t j = 0; j < count; j++) {
        modes[j].vector(modes[j].part, modes[j].index, cell(plain, modes[j].first_row, j));
        for (size_t i = 0; i < x.rows; i++)
            *cell(x, p->place[i], j) = *cell(plain, i, j) / p->unit[i];
    }
    return x;
}
