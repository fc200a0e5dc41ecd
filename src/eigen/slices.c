/* Many pairs, slice by slice.
 *
 * One Lanczos run for k pairs spends n k^2 on keeping its basis orthogonal. So the shift marches
 * through the spectrum instead. The inertia of each factorization tells how many values lie between
 * it and the start, and the run at that shift goes on until they are all in. What it finds ahead of
 * the shift comes free. Nearby pairs stay deflated from one slice to the next, so no cut can split
 * a cluster. */
#include "eigen/solver.h"

/* One direction of the march: all values from home to `point` are locked. */
typedef struct {
    int direction;
    double point, stride;
    bool spent;
} front;

/* Larger slices share a factorization and a start among more pairs, and take longer bases. */
static size_t slice_size(const solver *s) {
    enum { LEAST = 40, STARTING_BLOCKS = 10, COLUMN_CYCLES = 5 };
    const ldl_forecast f = s->inverse.factors.forecast;
    const double fixed = (f.factor_seconds + STARTING_BLOCKS * f.solve_seconds) * CYCLES_PER_SECOND;
    return larger((size_t)sqrt(fixed / (COLUMN_CYCLES * total_rows(s->problem))), LEAST);
}

/* The pairs are ranked from the nearest to the shift, with those of earlier slices set aside. */
static bool take_slice(solver *s, goal g, size_t count, quota due, double radius) {
    locked *l = &s->locked;
    const goal wanted = l->goal;
    const size_t k = s->k;
    l->goal = g;
    reserve_locked(l, 1);
    s->k = l->count + smaller(count, free_dimension(l));
    s->quota = due;
    while (l->dormant < l->count && fabs(l->pairs[l->dormant].value - s->inverse.shift) > radius)
        l->dormant++;
    const bool gathered = gather_pairs(s);
    l->dormant = 0;
    s->k = l->count;
    s->evidence.proved_limit = -INFINITY;
    if (gathered)
        verify_pairs(s);
    s->k = k;
    s->quota = (quota){0};
    l->goal = wanted;
    reserve_locked(l, -1);
    return gathered && is_alive(s);
}

/* From the farthest locked value, by the spacing of the last few. */
static double next_shift(const solver *s, front *f, size_t size, size_t count) {
    const locked *l = &s->locked;
    double edge = f->point, behind = f->point;
    size_t passed = 0;
    for (size_t place = l->count; place-- > 0 && passed <= size / 2;) {
        const double value = l->order[place].value;
        if (f->direction * (value - s->course.home.point) <= 0)
            continue;
        edge = passed++ == 0 && f->direction * (value - edge) > 0 ? value : edge;
        behind = value;
    }
    const double spacing = passed > 1 ? fabs(edge - behind) / (double)(passed - 1) : 0;
    if (f->stride == 0)
        f->stride = fmax(spacing * (double)count, 4 * s->transform.unit);
    return edge;
}

static quota due_at(const solver *s, inertia found) {
    const census home = s->course.home;
    const double shift = s->inverse.shift;
    return (quota){{fmin(home.point, shift), fmax(home.point, shift)},
                   larger(home.below, found.negative) - smaller(home.below, found.negative)};
}

static bool advance(solver *s, front *f, size_t size, size_t count) {
    enum { MOST_RETREATS = 6, GROWTH = 4, SPARE = 8 };
    const double edge = next_shift(s, f, size, count), window = 1.25;
    quota due;
    inertia found;
    size_t lacking;
    for (int tries = 0;; tries++) {
        found = settle_shift(s, edge + f->direction * f->stride, f->direction, DBL_EPSILON);
        if (found.status)
            return refuse_factoring(s->problem, found.status);
        due = due_at(s, found);
        lacking = count_lacking(&s->locked, due);
        if (lacking <= 2 * size || tries == MOST_RETREATS)
            break;
        f->stride *= fmax((double)count / (double)lacking, 1.0 / 16);
    }
    const double shift = s->inverse.shift;
    f->stride = lacking > 0 ? 0 : GROWTH * f->stride;
    s->transform.bound = -INFINITY;
    if (lacking > 0 && !take_slice(s, nearest_goal(shift), 5 * lacking / 2 + SPARE, due,
                                   window * fabs(shift - f->point)))
        return false;
    f->spent = found.negative == (f->direction > 0 ? s->problem->run->total_rows : 0) ||
               fabs(shift) > horizon(s->problem);
    /* A value too near the shift to be sure of is settled by the next count. */
    if (compare_count(&s->locked, due.span, due.count) == NONE_OUTSIDE || f->spent)
        f->point = shift;
    return true;
}

static double key_at(goal g, const front *f) { return f->spent ? INFINITY : key_of(g, f->point); }

static size_t count_within(const locked *l, double limit) {
    size_t count = 0;
    while (count < l->count && l->order[count].key < limit)
        count++;
    return count;
}

static bool march(solver *s, size_t size) {
    const goal g = s->locked.goal;
    const double home = s->course.home.point;
    front fronts[2] = {{.direction = g.side != 0 ? g.side : 1, .point = home},
                       {.direction = -1, .point = home, .spent = g.side != 0}};
    if (!take_slice(s, g, g.side != 0 ? size / 2 : size, (quota){0}, INFINITY))
        return false;
    for (size_t turn = 0; turn < s->k; turn++) {
        front *f = &fronts[key_at(g, &fronts[1]) < key_at(g, &fronts[0])];
        const size_t within = count_within(&s->locked, key_at(g, f));
        if (within >= s->k && !f->spent) {
            s->evidence.proved_limit = s->evidence.frontier = key_at(g, f);
            return true;
        }
        const size_t left = s->k - smaller(s->k, s->locked.count);
        if (f->spent || !advance(s, f, size, smaller(size / 2, left + left / 8 + 2)))
            break;
    }
    return false;
}

void sweep_slices(solver *s) {
    const locked *l = &s->locked;
    if (!is_alive(s) || s->tried.slicing || !is_inverted(&s->transform) || is_given(&s->inverse) ||
        s->course.method != HOUSE_METHOD_LANCZOS || l->known.rank > 0 || l->count > 0)
        return;
    const size_t size = slice_size(s);
    if (s->k < 5 * size / 2 || task_of(s).exhaustive)
        return;
    s->tried.slicing = true;
    if (!march(s, size) && is_alive(s))
        return_home(s);
}
