/* Opens the matrices, and finds their scales. */
#include "eigen/problem/recurrence.h"

/* The matrix over the size of its largest row, which keeps squares in range. */
typedef struct {
    const problem *problem;
    const matrix *m;
} normalised;

static void apply_normalised(const void *context, size_t count, const scalar *x, scalar *y) {
    const normalised *op = context;
    if (op->m == &op->problem->a)
        multiply(op->problem, count, x, y);
    else
        matrix_apply(op->problem->run, op->m, count, x, y);
    block_scale(op->problem->run, count, ldexp(1.0, -ilogb(op->m->largest_row)), y);
}

static double largest_on_diagonal(const matrix *m) {
    double largest = 0;
    for (size_t i = 0; m->diagonal && i < m->source.n; i++)
        largest = fabs(m->diagonal[i]) > largest ? fabs(m->diagonal[i]) : largest;
    return largest;
}

/* Raises an estimate from below by a few Lanczos steps, unless the row sums show it to be good. */
static double improve_norm(const problem *p, const matrix *m, double known) {
    enum { STEPS = 12, COSTLY_STEPS = 4 };
    if (m->largest_row == 0 || (is_stored(m) && 2.001 * known >= m->largest_row))
        return known;
    recurrence r = {.apply = apply_normalised, .context = &(normalised){p, m}, .width = 1};
    scalar *x = recurrence_open(p, &r);
    gauss_rule rule;
    if (!x)
        return known;
    draw_random(p, 1, x);
    if (!recurrence_start(p, &r) ||
        !gauss_rule_of(p, &r, is_costly(p) ? COSTLY_STEPS : STEPS, &rule))
        return known;
    const double seen = fmax(-rule.theta[0], rule.theta[rule.count - 1]) * (1 - sqrt(EPSILON));
    return fmax(known, ldexp(seen, ilogb(m->largest_row)));
}

void estimate_norm(const problem *p) {
    if (!p->effort->norm_is_good)
        p->effort->norm = improve_norm(p, &p->a, p->effort->norm);
    p->effort->norm_is_good = true;
}

static void find_ratios(problem *p) {
    const matrix *a = &p->a;
    p->least_ratio = is_stored(a) ? INFINITY : a->least_row / p->mass_norm;
    p->greatest_ratio = is_stored(a) ? 0 : a->largest_row / p->mass_norm;
    for (size_t i = 0; is_stored(a) && i < p->n; i++) {
        if (a->row_size[i] == 0 || mass_of_row(p, i) == 0)
            continue;
        const double own = a->diagonal[i] != 0 ? fabs(a->diagonal[i]) : a->row_size[i];
        p->least_ratio = fmin(p->least_ratio, own / mass_of_row(p, i));
        p->greatest_ratio = fmax(p->greatest_ratio, a->row_size[i] / mass_of_row(p, i));
    }
    if (p->greatest_ratio == 0)
        p->least_ratio = p->greatest_ratio = 1;
}

/* Every number would be an eigenvalue. */
static bool refuse_empty_rows(const problem *p) {
    const size_t base = index_base(&p->a);
    for (size_t i = 0; p->massless_rows > 0 && is_stored(&p->a) && i < p->n; i++)
        if (p->a.row_size[i] == 0 && p->b.row_size[i] == 0)
            return house_fail(p->run, HOUSE_SINGULAR,
                              "row %zu (counting from %zu) is empty in both matrices; drop it, or "
                              "put 1 on the diagonal of %s",
                              i + base, base, p->a.name);
    return true;
}

/* A process without rows may have no array to point to. */
static void take_diagonal(problem *p) {
    const double *given = p->reciprocal ? NULL : p->options->diagonal;
    double present[2] = {given != NULL, !given && p->n > 0};
    p->diagonal = p->a.diagonal;
    if (is_stored(&p->a) || !house_sum(p->run, 2, present) || present[0] == 0 || present[1] > 0)
        return;
    double *scaled = house_allocate(p->run, p->n, 1, sizeof *scaled);
    for (size_t i = 0; scaled && given && i < p->n; i++)
        if (!isfinite(scaled[i] = given[i] * p->a.scale))
            house_fail_here(p->run, HOUSE_NOT_FINITE, "the diagonal holds NaN or infinity");
    p->diagonal = house_agree(p->run) ? scaled : NULL;
}

bool open_problem(const request *asked, effort *e, workspace *work, problem *p) {
    house_run *run = e->run;
    const house_options *o = &asked->options;
    *p = (problem){.run = run, .effort = e, .work = work, .options = o, .n = run->rows};
    p->has_mass = o->mass != NULL;
    p->reciprocal = o->flags & HOUSE_BUCKLING;
    p->b.scale = p->mass_norm = p->mass_floor = p->mass_ceiling = 1;
    matrix *first = p->reciprocal ? &p->b : &p->a, *second = p->reciprocal ? &p->a : &p->b;
    if (!matrix_open(run, &asked->a, "the matrix", o->tolerance, first) ||
        (p->has_mass && !matrix_open(run, o->mass, "the mass matrix", o->tolerance, second)))
        return false;
    e->products += is_stored(&p->a) ? 0 : CALLBACK_PROBES;
    e->norm = largest_on_diagonal(&p->a);
    take_diagonal(p);
    work->blocks = house_allocate(run, p->n, (size_t)FOR_MASS * BLOCK + (p->has_mass ? WIDE : 0),
                                  sizeof(scalar));
    if (!work->blocks)
        return false;
    if (p->has_mass) {
        p->mass_floor = 0;
        p->mass_norm = improve_norm(p, &p->b, largest_on_diagonal(&p->b));
        if (run->status || !check_mass(p) || !refuse_empty_rows(p))
            return false;
    }
    find_ratios(p);
    return true;
}
