#include "recipes.h"

#include "parts.h"

/* What the parts of one pencil have in common. */
typedef struct {
    pencil *p;
    double scale, mass; /* powers of two */
    bool singular;
} setting;

static house_scalar scalar_in(setting s) { return s.p->a.scalar; }

/* Orders of magnitude between the largest and the smallest scale. */
static double random_span(house_scalar scalar) {
    return random_between(3, one_in(3) ? 12 : is_single(scalar) ? 30 : 60);
}

static void place_grid(setting s, lattice g) {
    g.scale = s.scale;
    g.mass = s.mass;
    add_grid(s.p, g);
}

/* Definite, semidefinite, indefinite, or with an empty diagonal as a graph's adjacency matrix. */
static lattice plain_grid(setting s, size_t rows) {
    const size_t points = s.singular ? (2 * rows + 2) / 3 : rows;
    lattice g = random_grid(scalar_in(s), random_below(RING + 1), points, 0);
    double centre = 0;
    for (size_t d = 0; d < g.dimensions; d++)
        centre += 2 * cabs(g.axes[d].spring[0]);
    if (one_in(3))
        g.offset = one_in(2) ? -centre : round(random_between(-8, 8) * centre) / 4;
    /* The norm of L is at most twice the centre, so B's values stay between 1/2 and 1. */
    if (s.p->has_mass && one_in(2))
        g.blend = exp2(-ceil(log2(4 * centre)));
    if (s.singular) {
        g.attached = one_in(2) ? FOLLOWERS : MULTIPLIERS;
        g.stride = (g.attached == FOLLOWERS ? 1 : 3) + random_below(8);
    }
    return g;
}

static void one_grid(setting s, size_t rows) { place_grid(s, plain_grid(s, rows)); }

/* Runs of values that are equal, or apart by a few digits or by rounding only. */
static void cluster(double *values, size_t count) {
    const double gap = one_in(2) ? 0 : pow(10, -random_between(3, 15));
    for (size_t i = 1; i < count; i++)
        if (!one_in(3))
            values[i] = values[i - 1] * (1 + gap * random_between(-1, 1));
}

static void place_values(setting s, double *values, size_t count, bool gentle) {
    const size_t *order = random_permutation(count);
    double *shuffled = scratch(count, sizeof *shuffled);
    if (one_in(3))
        cluster(values, count);
    for (size_t i = 0; i < count; i++)
        shuffled[i] = values[order[i]] * s.scale / s.mass;
    add_blocks(s.p, shuffled, count, s.mass, gentle);
}

static void small_blocks(setting s, size_t rows) {
    double *values = spectrum_of(one_in(2) ? EVEN : INDEFINITE, rows, 1);
    for (size_t zeros = one_in(5) ? 1 + random_below(4) : 0; zeros > 0; zeros--)
        values[random_below(rows)] = 0;
    place_values(s, values, rows, one_in(2));
}

static void grid_copies(setting s, size_t rows) {
    const size_t copies = 2 + random_below(6);
    lattice g = plain_grid(s, (rows + copies - 1) / copies);
    /* The diagonal is below 128, and has to hold the step exactly. */
    const size_t digits = is_single(scalar_in(s)) ? FLT_MANT_DIG : DBL_MANT_DIG;
    const double step = one_in(2) ? 0 : exp2(-(double)(7 + random_below(digits - 14)));
    for (size_t copy = 0; copy < copies; copy++) {
        place_grid(s, g);
        g.offset += step;
    }
}

static void grid_with_hub(setting s, size_t rows) {
    lattice g = random_grid(HOUSE_FLOAT, FREE, rows, 0);
    g.hub = true;
    place_grid(s, g);
}

static void penalty_rim(setting s, size_t rows) {
    place_grid(s, random_grid(scalar_in(s), PENALISED, rows, random_between(8, 30)));
}

static void well_scaled(setting s, size_t rows) {
    (s.singular || !one_in(3) ? one_grid : small_blocks)(s, rows);
}

/* At one end or both, each with an ordinary value that it may be mixed with. */
static void few_outliers(setting s, size_t rows) {
    const size_t count = 2 * (1 + random_below(4));
    const double orders = fmin(random_span(scalar_in(s)), 30), side = random_sign();
    const bool both_ends = one_in(3), alike = one_in(2);
    double *values = spectrum_of(EVEN, count, 1);
    for (size_t i = 0; i < count; i += 2) {
        values[i] *= pow(10, alike ? orders : random_between(2, orders));
        values[i] *= both_ends ? random_sign() : side;
    }
    place_values(s, values, count, !one_in(4));
    well_scaled(s, rows);
}

static void many_scales(setting s, size_t rows) {
    const size_t parts = 2 + random_below(one_in(4) ? 20 : 4);
    const double orders = random_span(scalar_in(s));
    const bool both_signs = one_in(4);
    for (size_t part = 0; part < parts; part++) {
        setting own = s;
        const double factor = power_of_two(orders * random_between(-0.5, 0.5));
        *(s.p->has_mass && one_in(3) ? &own.mass : &own.scale) *= factor;
        own.scale *= both_signs ? random_sign() : 1;
        well_scaled(own, (rows + parts - 1) / parts);
    }
}

static void tapered_grid(setting s, size_t rows) {
    place_grid(s, random_grid(scalar_in(s), TAPERED, rows, random_span(scalar_in(s))));
}

static void graded_blocks(setting s, size_t rows) {
    const double orders = random_span(scalar_in(s));
    const bool both_signs = one_in(4);
    double *values = scratch(rows, sizeof *values);
    for (size_t i = 0; i < rows; i++) {
        values[i] = pow(10, orders * random_between(-0.5, 0.5));
        values[i] *= both_signs ? random_sign() : 1;
    }
    place_values(s, values, rows, true);
}

static const struct {
    const char *name;
    void (*build)(setting, size_t);
} recipes[RECIPES] = {
    [ONE_GRID] = {"grid", one_grid},
    [SMALL_BLOCKS] = {"blocks", small_blocks},
    [GRID_COPIES] = {"copies", grid_copies},
    [GRID_WITH_HUB] = {"hub", grid_with_hub},
    [PENALTY_RIM] = {"penalty", penalty_rim},
    [FEW_OUTLIERS] = {"outliers", few_outliers},
    [MANY_SCALES] = {"scales", many_scales},
    [TAPERED_GRID] = {"tapered", tapered_grid},
    [GRADED_BLOCKS] = {"graded", graded_blocks},
    [MIXED_UNITS] = {"units", well_scaled},
};

const char *recipe_name(recipe kind) { return recipes[kind].name; }

pencil random_pencil(recipe kind, house_scalar scalar, size_t rows, mass_kind mass) {
    pencil p = open_pencil(scalar, rows, mass != NO_MASS || kind == MIXED_UNITS);
    setting s = {&p, one_in(6) ? -1 : 1, 1, mass == ANY_MASS};
    /* Float has little range left beside an entry of 1e30. */
    const double room = is_single(scalar) ? 2 : 20;
    if (one_in(3))
        s.scale *= power_of_two(random_between(-room, room));
    if (p.has_mass && one_in(2))
        s.mass = power_of_two(random_between(-room, room));
    recipes[kind].build(s, rows);
    /* The entries span twice the orders that the units do. */
    close_pencil(&p, kind == MIXED_UNITS ? random_span(scalar) / (is_single(scalar) ? 2 : 1) : 0);
    return p;
}
