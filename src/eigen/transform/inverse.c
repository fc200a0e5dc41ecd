#include "eigen/transform/inverse.h"

void solve(const inverse *inv, size_t count, const scalar *b, scalar *x) {
    solve_unbordered(inv, count, b, x);
    if (!inv->of_mass)
        apply_border(inv, count, x);
}

/* Lengths from one solve of a random right-hand side. */
typedef struct {
    double right_side, residual;
    double terms;       /* of the products that make up K x, whose rounding the residual holds */
    double offset;      /* the change of shift that best explains the residual */
    double unexplained; /* what is left of it then */
} trial;

static trial try_inverse(const inverse *inv) {
    const problem *p = inv->problem;
    scalar *b = temporary(p, FOR_TERM), *r = b + p->n, *terms = r + p->n, *x = terms + p->n;
    double lengths[3], xr = 0, xbx = 0;
    draw_random(p, 1, b);
    solve_once(inv, 1, b, x);
    solve_residual(inv, 1, b, x, r);
    for (size_t i = 0; i < p->n; i++) {
        const double mass = p->has_mass ? p->b.row_size[i] : 1;
        terms[i] = x[i] * (real)(inv->of_mass ? mass : p->a.row_size[i] + fabs(inv->shift) * mass);
    }
    measure_lengths(p, 3, b, lengths);
    trial t = {lengths[0], lengths[1], lengths[2], 0, lengths[1]};
    if (inv->of_mass)
        return t;
    const int exponent = block_rescale(p->run, "a solution", x);
    const scalar *bx = weigh(p, 1, x);
    if (!block_column_dots(p->run, 1, x, r, &xr) || !block_column_dots(p->run, 1, x, bx, &xbx) ||
        !(xbx > 0))
        return t;
    t.offset = ldexp(-xr / xbx, -exponent);
    block_combine(p->run, 1, -xr / xbx, bx, 1, r);
    measure_lengths(p, 1, r, &t.unexplained);
    return t;
}

/* The inverse for another shift has true eigenvectors too, but the wrong ones may dominate it. */
static bool judge_inverse(inverse *inv) {
    const double slightly = 0.01, roughly = 0.4; /* of the right-hand side */
    const problem *p = inv->problem;
    const trial t = try_inverse(inv);
    const double rounding = 32 * EPSILON * t.terms;
    const bool shifted = t.residual > rounding && t.unexplained < t.residual / 8;
    if (t.residual > (shifted ? slightly : roughly) * t.right_side + 8 * rounding)
        return house_fail(p->run, HOUSE_BAD_ARGUMENT, "the inverse is not that of %s",
                          inv->of_mass ? p->b.name : "A - shift B");
    inv->shift += shifted ? t.offset : 0;
    const double harmless = fmin(p->options->tolerance / 16 * t.terms,
                                 p->options->value_tolerance / 1000 * t.right_side);
    inv->refine = (shifted ? t.unexplained : t.residual) > fmax(rounding, harmless);
    return !p->run->status;
}

/* The user's inverse may be only roughly symmetric, which refinement mends. For buckling it is that
 * of B - A / shift, which is -(A - shift B) / shift. */
bool take_inverse(inverse *inv, bool of_mass, double shift) {
    const double any_asymmetry = 0.5;
    const problem *p = inv->problem;
    const house_operator *given = p->options->inverse;
    const double sign = p->reciprocal && !of_mass ? -p->options->shift : 1;
    const double scale = 1 / (of_mass ? p->b.scale : p->a.scale);
    if (given->storage == HOUSE_STORAGE_CALLBACK)
        inv->given = (matrix){.source = *given, .name = "the inverse", .scale = scale};
    else if (!matrix_open(p->run, given, "the inverse", any_asymmetry, &inv->given))
        return false;
    inv->given_scale = sign * scale / inv->given.scale;
    inv->of_mass = of_mass;
    inv->shift = shift;
    if (judge_inverse(inv) && !of_mass)
        prepare_border(inv);
    return !p->run->status;
}

static house_status open_pencil(inverse *inv, const matrix *a, const matrix *b) {
    const problem *p = inv->problem;
    const ldl_settings settings = factoring_settings(p);
    const house_factorizer *factorizer;
    find_factorizer(p, &factorizer);
    pencil_close(p->run, &inv->factors);
    p->effort->products += a == &p->a && !is_stored(a) ? p->n : 0;
    return pencil_open(p->run, factorizer, &settings, a, b, &inv->factors);
}

/* Iteration suits a well conditioned B unless the library's factors of it come cheap. */
static bool factoring_suits_mass(const problem *p) {
    enum { SOLVES_AHEAD = 4000 }; /* in products with B: a hundred solves of forty iterations */
    const house_factorizer *factorizer;
    if (!is_stored(&p->b) || !find_factorizer(p, &factorizer))
        return false;
    if (p->options->factorizer || !is_sparse(&p->b) || may_be_massless(p))
        return true;
    return !factorizer &&
           factoring_cycles(guess_factoring(p, &p->b)) < SOLVES_AHEAD * p->b.cost * total_rows(p);
}

bool invert_mass(inverse *inv) {
    const problem *p = inv->problem;
    const char *singular = "it is singular, which needs a shift";
    if (p->massless_rows > 0)
        return refuse_mass(p, singular);
    if (p->options->inverse)
        return take_inverse(inv, true, 0);
    inv->of_mass = true;
    house_status status =
        factoring_suits_mass(p) ? open_pencil(inv, &p->b, NULL) : HOUSE_NEEDS_SOLVER;
    if (status == HOUSE_OK) {
        status = pencil_factor(p->run, &inv->factors, 0, LDL_DEFINITE).status;
        p->effort->factorizations++;
    }
    if (status == HOUSE_SINGULAR || status == HOUSE_NOT_DEFINITE)
        return refuse_mass(p, singular);
    if (status && status != HOUSE_NEEDS_SOLVER && p->options->method != HOUSE_METHOD_AUTO)
        return refuse_factoring(p, status);
    if (status)
        pencil_close(p->run, &inv->factors);
    return !p->run->status;
}

house_status analyse_pencil(inverse *inv) {
    const problem *p = inv->problem;
    if (pencil_is_open(&inv->factors) && !inv->of_mass)
        return HOUSE_OK;
    *inv = (inverse){.problem = p, .locked = inv->locked, .factors = inv->factors};
    return open_pencil(inv, &p->a, p->has_mass ? &p->b : NULL);
}

static void note_factorization(const inverse *inv) {
    inv->problem->effort->factorizations++;
    inv->problem->effort->work += inv->factors.forecast.factor_seconds * CYCLES_PER_SECOND;
}

/* A pivot need not be zero to make the squares of solutions overflow. */
static bool border_is_in_range(const inverse *inv) {
    const problem *p = inv->problem;
    scalar *x = temporary(p, FOR_TERM);
    draw_random(p, 1, x);
    solve_once(inv, 1, x, x + p->n);
    return is_in_range(p, x + p->n);
}

inertia factor_pencil(inverse *inv, double shift, ldl_expectation expectation) {
    const problem *p = inv->problem;
    const bool bordered = inv->locked->known.rank > 0;
    inertia found = pencil_factor(p->run, &inv->factors, shift, bordered ? LDL_ANY : expectation);
    note_factorization(inv);
    inv->shift = shift;
    if (found.status == HOUSE_OK && bordered && !border_is_in_range(inv))
        found.status = HOUSE_SINGULAR;
    if (found.status)
        return found;
    prepare_border(inv);
    found.negative -= smaller(inv->border.negative, found.negative);
    found.status =
        expectation == LDL_DEFINITE && found.negative > 0 ? HOUSE_NOT_DEFINITE : p->run->status;
    return found;
}

/* A factorizer that runs on threads need not pivot alike every time, so it gets a second try. */
bool restore_factors(inverse *inv, double shift) {
    house_status status = factor_pencil(inv, shift, LDL_ANY).status;
    if (status == HOUSE_SINGULAR)
        status = factor_pencil(inv, shift, LDL_ANY).status;
    return !status || refuse_factoring(inv->problem, status);
}

inertia count_below(inverse *inv, double shift) {
    if (counts_in_place(inv)) {
        note_factorization(inv);
        return pencil_count(inv->problem->run, &inv->factors, shift);
    }
    const double before = inv->shift;
    inertia found = factor_pencil(inv, shift, LDL_ANY);
    if (found.status == HOUSE_OK && !inv->border.sound)
        found.status = HOUSE_SINGULAR;
    if (found.status == HOUSE_OK || found.status == HOUSE_SINGULAR)
        restore_factors(inv, before);
    else
        refuse_factoring(inv->problem, found.status);
    return found;
}
