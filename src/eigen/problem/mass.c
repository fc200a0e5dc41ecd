/* Whether the mass matrix is definite. All tests are on D^-1/2 B D^-1/2 for B's diagonal D, which
 * has B's inertia, is free of the rows' units, and is well conditioned on any mesh. */
#include "eigen/problem/recurrence.h"

bool refuse_mass(const problem *p, const char *why) {
    return house_fail(p->run, HOUSE_NOT_DEFINITE, "%s is not positive definite: %s", p->b.name,
                      why);
}

bool is_massless(const problem *p, const scalar *x, double weighted) {
    if (!may_be_massless(p))
        return false;
    double size = 0;
    for (size_t i = 0; i < p->n; i++)
        size += (is_stored(&p->b) ? mass_of_row(p, i) : p->b.row_size[i]) * pow(size_of(x[i]), 2);
    if (house_sum(p->run, 1, &size) && weighted < -sqrt(EPSILON) * size)
        refuse_mass(p, "a vector has negative mass");
    return weighted <= 4 * EPSILON * size;
}

static void apply_balanced(const void *context, size_t count, const scalar *x, scalar *y) {
    const problem *p = context;
    scale_by_mass(p, -1, count, x, temporary(p, FOR_PRODUCT));
    scale_by_mass(p, -1, count, weigh(p, count, temporary(p, FOR_PRODUCT)), y);
}

static bool start_balanced(const problem *p, size_t width, recurrence *r) {
    *r = (recurrence){.apply = apply_balanced, .context = p, .width = width};
    scalar *x = recurrence_open(p, r);
    if (x)
        draw_random(p, width, x);
    return x && recurrence_start(p, r);
}

static finding search_below(const problem *p, double floor, size_t most_steps) {
    recurrence r;
    if (!start_balanced(p, BLOCK, &r))
        return UNDECIDED;
    return search_outside(p, &r, floor, INFINITY, p->options->miss_probability, 1, most_steps);
}

/* Whether B + rounding D is definite. */
static finding factor_mass(const problem *p, const house_factorizer *factorizer) {
    const double rounding = 256 * EPSILON;
    const ldl_settings settings = factoring_settings(p);
    size_t *offsets = house_allocate(p->run, p->n + 1, 1, sizeof *offsets);
    scalar *values = house_allocate(p->run, p->n, 1, sizeof *values + sizeof(int32_t));
    if (!values)
        return UNDECIDED;
    int32_t *columns = (int32_t *)(values + p->n);
    for (size_t i = 0; i <= p->n; i++)
        offsets[i] = i;
    for (size_t i = 0; i < p->n; i++) {
        columns[i] = (int32_t)i;
        values[i] = (real)(mass_of_row(p, i) > 0 ? mass_of_row(p, i) : p->mass_norm);
    }
    const matrix d = {.source = house_csr(SCALAR_TYPE, p->n, NULL, columns, values, 0),
                      .scale = 1,
                      .rows = {p->n, offsets, columns, values}};
    pencil factors = {0};
    house_status status = pencil_open(p->run, factorizer, &settings, &p->b, &d, &factors);
    if (status == HOUSE_OK) {
        status = pencil_factor(p->run, &factors, -rounding, LDL_DEFINITE).status;
        p->effort->factorizations++;
    }
    pencil_close(p->run, &factors);
    house_release(p->run, offsets);
    house_release(p->run, values);
    if (status == HOUSE_NOT_DEFINITE || status == HOUSE_SINGULAR)
        return SOME_OUTSIDE;
    return status == HOUSE_OK ? NONE_OUTSIDE : UNDECIDED;
}

/* Returns the least share of a diagonal entry that the rest of its row leaves, which by
 * Gershgorin's discs bounds the spectrum. */
static double inspect_diagonal(problem *p) {
    const matrix *a = &p->a, *b = &p->b;
    double dominance = 1;
    for (size_t i = 0; i < p->n && !p->run->status; i++) {
        /* A negative mass is noise only if it is so beside the row's stiffness too. */
        const double stiffness = a->largest_row > 0 ? a->row_size[i] / a->largest_row : 1;
        if (b->diagonal[i] > 0)
            dominance = fmin(dominance, 2 - b->row_size[i] / b->diagonal[i]);
        else if (b->row_size[i] > EPSILON * b->largest_row * stiffness)
            refuse_mass(p, b->diagonal[i] < 0 ? "its diagonal has a negative entry"
                                              : "a row has entries, but 0 on the diagonal");
        else
            p->massless_rows++;
    }
    return dominance;
}

/* Refuses a B with a negative eigenvalue beyond rounding, by the cheapest test that can tell. */
bool check_mass(problem *p) {
    enum { CEILING_STEPS = 8, FLOOR_STEPS = 40, MOST_STEPS = 100 };
    const double usual_floor = 1.0 / 64; /* consistent masses have 1/8 or more */
    if (p->mass_norm == 0)
        return refuse_mass(p, "it is zero");
    const double dominance = is_stored(&p->b) ? inspect_diagonal(p) : -1;
    p->mass_ceiling = 2;
    if (dominance >= usual_floor || (p->massless_rows > 0 && dominance >= -16 * EPSILON)) {
        p->mass_floor = p->massless_rows > 0 ? 0 : dominance;
        return !p->run->status;
    }

    recurrence r;
    gauss_rule rule;
    if (is_stored(&p->b) && dominance < -16 * EPSILON && start_balanced(p, 1, &r) &&
        gauss_rule_of(p, &r, CEILING_STEPS, &rule))
        p->mass_ceiling = 2 * rule.theta[rule.count - 1];
    if (p->massless_rows == 0 && search_below(p, usual_floor, FLOOR_STEPS) == NONE_OUTSIDE)
        p->mass_floor = usual_floor;
    if (p->mass_floor > 0 || dominance >= -16 * EPSILON)
        return !p->run->status;

    const house_factorizer *factorizer;
    const bool factorable = is_stored(&p->b) && find_factorizer(p, &factorizer);
    finding found = search_below(p, -sqrt(EPSILON), factorable ? FLOOR_STEPS : MOST_STEPS);
    if (found == UNDECIDED && is_running(p->effort) && factorable)
        found = factor_mass(p, factorizer);
    return found != SOME_OUTSIDE ? !p->run->status : refuse_mass(p, "it has a negative eigenvalue");
}
