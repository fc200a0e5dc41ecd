#include "parts.h"

/* Bisection is affordable on an axis of this size. */
enum { LONGEST_SOLVED = 72 };

/* Cubes are few and small, because their factors fill in. */
static size_t random_dimensions(axis_kind kind, size_t points) {
    if (!has_closed_form(kind))
        return points <= LONGEST_SOLVED ? 1 : 2;
    if (points < 9 || one_in(8))
        return 1;
    return points >= 27 && points < 1000 && one_in(6) ? 3 : 2;
}

lattice random_grid(house_scalar scalar, axis_kind kind, size_t points, double orders) {
    lattice g = {.dimensions = random_dimensions(kind, points), .points = 1, .scale = 1, .mass = 1};
    const bool alike = one_in(2); /* which repeats most values */
    for (size_t d = 0; d < g.dimensions; d++) {
        const size_t left = g.dimensions - d;
        const double side = pow((double)points / g.points, 1.0 / left);
        const double stretch = alike || left == 1 ? 1 : random_between(0.6, 1);
        const axis_kind own = (kind == HELD || kind == RING) && d ? random_below(RING + 1) : kind;
        g.axes[d] = alike && d ? g.axes[0]
                               : random_axis(scalar, own, fmax(1, round(side * stretch)), orders);
        g.points *= g.axes[d].size;
    }
    return g;
}

/* Points and modes alike are numbered with the first axis running fastest. */
static size_t along(const lattice *g, size_t number, size_t d) {
    for (size_t before = 0; before < d; before++)
        number /= g->axes[before].size;
    return number % g->axes[d].size;
}

static size_t attachments(const lattice *g) {
    return g->attached ? (g->points + g->stride - 1) / g->stride : 0;
}

static size_t rows_per_attachment(const lattice *g) { return g->attached == MULTIPLIERS ? 2 : 1; }

/* Of L. A hub leaves the constant mode at zero, adds 1 to the others, and brings one of its own. */
static axis_mode summed_mode(const lattice *g, size_t index) {
    if (index == g->points)
        return (axis_mode){.value = g->points + 1};
    axis_mode sum = {.value = g->hub && index};
    for (size_t d = 0; d < g->dimensions; d++) {
        const axis_mode m = g->axes[d].modes[along(g, index, d)];
        sum = (axis_mode){sum.value + m.value, sum.weight + m.weight, sum.reach + m.reach,
                          sum.rough + m.rough};
    }
    return sum;
}

static bool moves_hub(const lattice *g, size_t index) {
    return g->hub && (index == 0 || index == g->points);
}

static fine modal_mass(const lattice *g, fine value) { return g->mass * (1 - g->blend * value); }

static void grid_vector(const void *part, size_t index, wide *x) {
    const lattice *g = part;
    const size_t n = g->points;
    const fine length = 1 / sqrtl(modal_mass(g, summed_mode(g, index).value));
    if (moves_hub(g, index)) {
        const fine hub = index ? -(fine)n : 1;
        for (size_t i = 0; i <= n; i++)
            x[i] = (double)(length * (i < n ? 1 : hub) / sqrtl(n + hub * hub));
        return;
    }
    const fine_complex *factors[MOST_AXES];
    for (size_t d = 0; d < g->dimensions; d++)
        factors[d] = axis_vector(&g->axes[d], along(g, index, d));
    for (size_t i = 0; i < n; i++) {
        fine_complex product = length;
        for (size_t d = 0; d < g->dimensions; d++)
            product *= factors[d][along(g, i, d)];
        x[i] = (wide)product;
    }
    /* A follower moves with its point, and a multiplier is the force of a unit spring. */
    for (size_t j = 0; j < attachments(g); j++)
        x[n + (j + 1) * rows_per_attachment(g) - 1] = x[j * g->stride];
}

/* Returns the modulus of A's diagonal entry, before scaling. */
static double put_point(pencil *p, const lattice *g, size_t first, size_t point) {
    const size_t row = first + point;
    fine sum = 0;
    for (size_t d = 0, step = 1; d < g->dimensions; step *= g->axes[d++].size) {
        const axis *t = &g->axes[d];
        const size_t i = along(g, point, d), next = i + 1 < t->size ? row + step : row - i * step;
        sum += t->diagonal[i];
        if (i + 1 < t->size || t->kind == RING) {
            put(&p->a, next, row, -g->scale * t->spring[i]);
            put(&p->b, next, row, g->mass * g->blend * t->spring[i]);
        }
    }
    put(&p->b, row, row, modal_mass(g, sum));
    if (g->hub)
        put(&p->a, first + g->points, row, -g->scale);
    sum += g->offset + (g->hub || (g->attached == FOLLOWERS && point % g->stride == 0));
    put(&p->a, row, row, g->scale * sum);
    return fabs((double)sum);
}

static void put_extra_rows(pencil *p, const lattice *g, size_t first) {
    if (g->hub) {
        const size_t row = add_rows(p, 1);
        put(&p->a, row, row, g->scale * (g->points + g->offset));
        put(&p->b, row, row, g->mass);
    }
    for (size_t j = 0; j < attachments(g); j++) {
        const size_t row = add_rows(p, rows_per_attachment(g));
        put(&p->a, row, first + j * g->stride, -g->scale);
        put(&p->a, row, row, g->scale);
        if (g->attached == MULTIPLIERS) {
            put(&p->a, row + 1, row, g->scale);
            put(&p->b, row, row, g->mass);
        }
        p->singular = true;
    }
}

/* A closed form's rows are all alike, so the largest row sum bounds every weight. */
static axis_mode weighed_evenly(const lattice *g, size_t index, double diagonal) {
    axis_mode m = summed_mode(g, index);
    m.weight = diagonal + (g->hub || g->attached ? 3 : 0);
    for (size_t d = 0; d < g->dimensions; d++)
        m.weight += 2 * cabs(g->axes[d].spring[0]);
    m.reach = m.weight;
    if (moves_hub(g, index)) {
        m.weight += index ? g->points : 0;
        m.reach += 2 * (index ? g->points : sqrt(g->points));
    }
    return m;
}

void add_grid(pencil *p, lattice g) {
    lattice *kept = scratch(1, sizeof *kept);
    *kept = g;
    const size_t first = add_rows(p, g.points);
    double diagonal = 0;
    for (size_t point = 0; point < g.points; point++)
        diagonal = fmax(diagonal, put_point(p, &g, first, point));
    put_extra_rows(p, &g, first);

    /* Half an epsilon of a diagonal entry, of which at least a fifth is left in any x^H A x. */
    const double slip = g.dimensions > 1 ? 2.5 * epsilon_of(p->a.scalar) : 0;
    for (size_t index = 0; index < g.points + g.hub; index++) {
        const axis_mode m = has_closed_form(g.axes[0].kind) ? weighed_evenly(&g, index, diagonal)
                                                            : summed_mode(&g, index);
        const fine mass = modal_mass(&g, m.value), value = g.scale * (m.value + g.offset) / mass;
        const double size = fabs(g.scale) / mass, of_mass = fabsl(value) * g.mass / mass;
        add_mode(p, (mode){value, size * m.weight + of_mass, size * m.reach + of_mass,
                           size * slip * m.rough, diagonal == 0, grid_vector, kept, first, index});
    }
}
