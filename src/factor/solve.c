#include "base/pack.h"
#include "base/team.h"
#include "factor/handle.h"

enum { LOAD, FORWARD, THROUGH_TOP, BACKWARD, UNLOAD, PHASES };
enum { MOST = WIDE_ROW / sizeof(double) / PARTS }; /* vectors in one pass */

typedef struct {
    const ldl_tree *tree;
    const ldl_factors *factors;
    const ldl_sweeps *sweeps;
    size_t count, width; /* the vectors, and the doubles in a row of the table */
    const scalar *b;
    scalar *x;
    double *table;
} pass;

static size_t row_bytes_for(size_t count) {
    return count * PARTS * sizeof(double) <= NARROW_ROW ? NARROW_ROW : WIDE_ROW;
}

/* Rows of the caller's vectors, for a row of the table to arrive from memory. */
enum { AHEAD = 48 };

SPECIALISED void load_rows(const pass *p, size_t first, size_t end, size_t count, size_t width) {
    const size_t n = (size_t)p->tree->n;
    const int32_t *label_of = p->tree->label_of;
    for (size_t i = first; i < end; i++) {
        __builtin_prefetch(p->table + (size_t)label_of[smaller(i + AHEAD, n - 1)] * width, 1);
        double *row = p->table + (size_t)label_of[i] * width;
        const double scale = p->factors->scales[i];
        for (size_t j = 0; j < width / PARTS; j++) {
            const scalar value = j < count ? p->b[i + j * n] : 0;
            if (IS_COMPLEX)
                row[j * PARTS + 1] = scale * imaginary_part(value);
            row[j * PARTS] = scale * real_part(value);
        }
    }
}

SPECIALISED void unload_rows(const pass *p, size_t first, size_t end, size_t count, size_t width) {
    const size_t n = (size_t)p->tree->n;
    const int32_t *label_of = p->tree->label_of;
    for (size_t i = first; i < end; i++) {
        __builtin_prefetch(p->table + (size_t)label_of[smaller(i + AHEAD, n - 1)] * width);
        const double *row = p->table + (size_t)label_of[i] * width;
        const double scale = p->factors->scales[i];
        for (size_t j = 0; j < count; j++)
            p->x[i + j * n] = make_scalar((real)(scale * row[j * PARTS]),
                                          (real)(scale * row[j * PARTS + PARTS - 1]));
    }
}

SPECIALISED void move_rows(const pass *p, house_turn turn, size_t count) {
    const size_t n = (size_t)p->tree->n, parts = (size_t)p->factors->schedule.parts;
    const size_t first = n * (size_t)turn.part / parts, end = n * ((size_t)turn.part + 1) / parts;
    if (turn.phase == LOAD)
        load_rows(p, first, end, count, row_bytes_for(count) / sizeof(double));
    else
        unload_rows(p, first, end, count, row_bytes_for(count) / sizeof(double));
}

/* The common counts get loops of their own. */
static void move_share(const pass *p, house_turn turn) {
    if (p->count == 1)
        move_rows(p, turn, 1);
    else if (p->count == MOST / 2)
        move_rows(p, turn, MOST / 2);
    else if (p->count == MOST)
        move_rows(p, turn, MOST);
    else
        move_rows(p, turn, p->count);
}

static double *stand_ins(const pass *p, int part) {
    return p->table + stand_ins_of(p->tree, p->factors, part) * p->width;
}

static void sweep(const pass *p, ldl_sweep *direction, int owner) {
    direction(p->factors, p->tree->count, owner, p->width * sizeof(double), p->table);
}

static void through_top(const pass *p) {
    for (int part = 0; part < p->factors->schedule.parts; part++) {
        const double *from = stand_ins(p, part);
        for (int32_t i = 0; i < p->factors->top_count; i++)
            for (size_t j = 0; j < p->width; j++)
                p->table[(size_t)p->factors->top_labels[i] * p->width + j] += *from++;
    }
    sweep(p, p->sweeps->forward, TOP);
    sweep(p, p->sweeps->backward, TOP);
}

static void solve_part(const void *context, house_turn turn) {
    const pass *p = context;
    const size_t top_count = (size_t)p->factors->top_count, row_bytes = p->width * sizeof(double);
    switch (turn.phase) {
    case FORWARD:
        memset(stand_ins(p, turn.part), 0, top_count * row_bytes);
        sweep(p, p->sweeps->forward, turn.part);
        break;
    case THROUGH_TOP:
        if (turn.part == 0)
            through_top(p);
        break;
    case BACKWARD:
        for (size_t i = 0; i < top_count; i++)
            memcpy(stand_ins(p, turn.part) + i * p->width,
                   p->table + (size_t)p->factors->top_labels[i] * p->width, row_bytes);
        sweep(p, p->sweeps->backward, turn.part);
        break;
    default:
        move_share(p, turn);
    }
}

house_status ldl_solve(ldl *f, size_t count, const scalar *b, scalar *x) {
    house_run *run = begin_call(f);
    const ldl_tree *tree = &f->plan.tree;
    const ldl_schedule *schedule = &f->factors.schedule;
    if (!f->factors.panels || f->settings.is_complex != IS_COMPLEX) {
        house_fail(run, HOUSE_BAD_ARGUMENT, "there are no factors of this type to solve with");
        return run->status;
    }
    if (f->table_row_bytes < row_bytes_for(count)) {
        house_release(run, f->table);
        f->table = house_allocate(run, stand_ins_of(tree, &f->factors, schedule->parts),
                                  row_bytes_for(count), 1);
        f->table_row_bytes = f->table ? row_bytes_for(count) : 0;
    }
    for (size_t done = 0; done < count && !run->status; done += MOST) {
        const size_t now = smaller(count - done, MOST), skipped = done * (size_t)tree->n;
        const pass p = {
            tree,        &f->factors, f->factors.sweeps, now, row_bytes_for(now) / sizeof(double),
            b + skipped, x + skipped, f->table};
        house_share(run, (house_loop){schedule->parts, PHASES, schedule->cycles}, solve_part, &p);
    }
    return run->status;
}
