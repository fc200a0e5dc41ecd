/* The mass matrix: whether it is definite, and solving with it. */
#include "eigen/recurrence.h"

static bool refuse_mass(solver *s, const char *why) {
    return house_fail(s->run, HOUSE_NOT_DEFINITE, "the mass matrix is not positive definite: %s",
                      why);
}

bool refuse_count(solver *s) {
    return house_fail(s->run, HOUSE_BAD_ARGUMENT,
                      "k is %zu, but the mass matrix leaves only %zu finite eigenvalues", s->k,
                      s->locked.count);
}

bool is_massless(solver *s, double weighted, double square) {
    const double size = s->mass_norm * square;
    if (weighted < -sqrt(EPSILON) * size)
        refuse_mass(s, "a vector has negative mass");
    return weighted <= 4 * EPSILON * size;
}

/* y = D^power x for B's diagonal D, with 1 in place of a zero or of what a callback hides. */
static void scale_by_diagonal(const solver *s, bool root, size_t count, const scalar *x,
                              scalar *y) {
    const real *d = s->inverse.mass_diagonal;
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < s->n; i++)
            y[i + j * s->n] = x[i + j * s->n] / (!d || d[i] <= 0 ? 1 : root ? sqrt(d[i]) : d[i]);
}

/* D^-1/2 B D^-1/2 has B's inertia, and is well conditioned on any finite element mesh. */
static void apply_balanced(solver *s, size_t count, const scalar *x, scalar *y) {
    scale_by_diagonal(s, true, count, x, temporary(s, FOR_PRODUCT));
    scale_by_diagonal(s, true, count, weigh(s, count, temporary(s, FOR_PRODUCT)), y);
}

/* Whether B + shift I factors with no negative eigenvalue. */
static bool factor_mass(solver *s, double shift) {
    pencil *p = &s->inverse.factors;
    return pencil_open(s->run, factorizer_for(s), &s->b, NULL, p) &&
           pencil_factor(s->run, p, -shift) && p->negative_count == 0;
}

/* Refuses a B with a negative eigenvalue beyond rounding, by the cheapest test that can tell. */
bool check_mass(solver *s) {
    enum { MOST_STEPS = 100 };
    const double rounding = 256 * EPSILON;
    if (s->mass_norm == 0)
        return refuse_mass(s, "it is zero");
    if (is_stored(&s->b)) {
        double low, high;
        real *diagonal = house_allocate(s->run, s->n, 1, sizeof *diagonal);
        if (!diagonal || !matrix_discs(s->run, &s->b, &low, &high, diagonal))
            return false;
        s->inverse.mass_diagonal = diagonal;
        for (size_t i = 0; i < s->n; i++)
            if (diagonal[i] < -EPSILON * s->mass_norm)
                return refuse_mass(s, "its diagonal has a negative entry");
        if (low >= 0)
            return true;
    }
    recurrence r = {.apply = apply_balanced, .width = BLOCK};
    verdict found = UNDECIDED;
    if (recurrence_start(s, &r, NULL))
        found = search_outside(s, &r, -sqrt(EPSILON), INFINITY, s->options->miss_probability, 1,
                               MOST_STEPS);
    if (found == UNDECIDED && running(s) && factorizer_for(s)) {
        found = factor_mass(s, rounding * s->mass_norm) ? NONE_OUTSIDE : SOME_OUTSIDE;
        pencil_close(s->run, &s->inverse.factors);
    }
    return found != SOME_OUTSIDE ? !s->run->status : refuse_mass(s, "it has a negative eigenvalue");
}

void invert_mass(solver *s) {
    s->transform = MASS_INVERSE;
    const bool factor = factorizer_for(s) && (s->options->factorizer || !is_sparse(&s->b));
    for (size_t i = 0; s->inverse.mass_diagonal && i < s->n; i++)
        if (s->inverse.mass_diagonal[i] <= 0)
            refuse_mass(s, "it is singular, which needs a shift");
    if (!s->options->inverse && factor && !s->run->status && !factor_mass(s, 0))
        refuse_mass(s, "it is singular, which needs a shift");
}

/* Conjugate gradients, preconditioned by the diagonal. */
static void solve_one(solver *s, const scalar *b, scalar *x) {
    house_run *run = s->run;
    scalar *r = temporary(s, FOR_SOLVE), *z = r + s->n, *p = z + s->n;
    double square = 0, previous = INFINITY, goal = 0, curvature = 0;
    memset(x, 0, s->n * sizeof *x);
    memset(p, 0, s->n * sizeof *p);
    block_copy(run, 1, b, r);
    const int exponent = block_rescale(run, "a product", r);
    for (size_t step = 0; step < 1000 + 20 * run->total_rows; step++, previous = square) {
        scale_by_diagonal(s, false, 1, r, z);
        if (!block_column_dots(run, 1, r, z, &square))
            return;
        goal = step == 0 ? EPSILON * EPSILON * square : goal;
        if (square <= goal) {
            block_scale(run, 1, ldexp(1.0, exponent), x);
            return;
        }
        block_combine(run, 1, 1, z, square / previous, p);
        matrix_apply(run, &s->b, 1, p, z);
        if (!block_column_dots(run, 1, p, z, &curvature) || !(curvature > 0))
            break;
        block_combine(run, 1, square / curvature, p, 1, x);
        block_combine(run, 1, -square / curvature, z, 1, r);
    }
    refuse_mass(s, "conjugate gradients could not solve with it; give a factorizer or an inverse");
}

void solve_mass_iteratively(solver *s, size_t count, const scalar *x, scalar *y) {
    for (size_t j = 0; j < count && !s->run->status; j++)
        solve_one(s, x + j * s->n, y + j * s->n);
}
