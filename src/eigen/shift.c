/* Shift and invert: where the shift goes, and what inertia says about it. */
#include "eigen/solver.h"

enum { MOST_FACTORIZATIONS = 24 };

const house_factorizer *factorizer_for(const solver *s) {
    if (!is_stored(&s->a) || (s->has_mass && !is_stored(&s->b)))
        return NULL;
    if (s->options->factorizer)
        return s->options->factorizer;
    return !is_sparse(&s->a) || s->n <= MAX_LAPACK_SPARSE ? &house_lapack_factorizer : NULL;
}

bool open_factors(solver *s) {
    pencil *p = &s->inverse.factors;
    return p->open || pencil_open(s->run, factorizer_for(s), &s->a, s->has_mass ? &s->b : NULL, p);
}

/* About the least change of a shift that rounding does not undo. */
static double resolution(const solver *s, double shift) {
    const double size = s->norm / s->mass_norm + fabs(shift);
    return 16 * EPSILON * (size > 0 ? size : 1);
}

/* A pivot need not be zero to make the squares of solutions overflow. */
static bool solves_in_range(solver *s) {
    scalar *x = temporary(s, FOR_TERM);
    draw_random(s, 1, x);
    solve_unbordered(s, 1, x, x + s->n);
    for (size_t i = 0; i < s->n; i++)
        if (!(fabs(x[s->n + i]) < 1 / (EPSILON * EPSILON)))
            return false;
    return !s->run->status;
}

/* Factors, and counts the eigenvalues below the shift. Returns false if it is singular. */
static bool factor_at(solver *s, double shift, size_t *below) {
    if (!open_factors(s) || !pencil_factor(s->run, &s->inverse.factors, shift) ||
        !solves_in_range(s))
        return false;
    s->shift = shift;
    const size_t negative = s->inverse.factors.negative_count;
    *below = negative - smaller(prepare_border(s), negative);
    return !s->run->status;
}

static size_t factor_near(solver *s, double shift, double direction) {
    double step = resolution(s, shift);
    size_t below = 0;
    for (int tries = 0; !factor_at(s, shift, &below) && !s->run->status; tries++, step *= 8) {
        if (tries == 6)
            house_fail(
                s->run, HOUSE_SINGULAR,
                "A - shift B is singular at every shift tried; A and B may share a null vector");
        shift += direction * step;
    }
    return below;
}

/* On an eigenvalue of the whole problem, a solve in the complement of the known vectors is a small
 * difference of huge terms, and no large theta gives that away. */
static void avoid_cancellation(solver *s) {
    scalar *x = temporary(s, FOR_TERM), *y = x + s->n;
    double before, after;
    if (s->locked.known_rank == 0 || s->run->status)
        return;
    draw_random(s, 1, x);
    solve_unbordered(s, 1, weigh(s, 1, x), y);
    block_column_dots(s->run, 1, y, y, &before);
    apply_border(s, 1, y);
    if (block_column_dots(s->run, 1, y, y, &after) && after > 0 &&
        sqrt(after / before) < 1 / singular_ratio())
        leave_eigenvalue(s, 1 / sqrt(after));
}

static void aim_at(solver *s, double target) {
    s->transform = SHIFT_INVERT;
    s->which = HOUSE_NEAREST;
    s->target = target;
    s->refinements = s->checks = s->false_alarms = 0;
    s->last_excess = INFINITY;
}

/* A shift far outside the spectrum would lose the matrix in rounding. */
static void spectrum_hull(solver *s, double *low, double *high) {
    *high = s->has_mass ? (s->norm / s->mass_norm + 1) / EPSILON : 0;
    *low = -*high;
    if (!s->has_mass)
        matrix_discs(s->run, &s->a, low, high, NULL);
}

/* The inverse for another shift has true eigenvectors too, but the wrong ones dominate it. */
static void check_inverse(solver *s) {
    scalar *x = temporary(s, FOR_TERM), *y = x + s->n, *r = y + s->n;
    double squares[3];
    draw_random(s, 1, x);
    solve_unbordered(s, 1, x, y);
    matrix_apply(s->run, &s->a, 1, y, r);
    block_combine_three(s->run, 1, -s->shift, weigh(s, 1, y), -1, x, 1, r);
    const double rounding = 16 * resolution(s, s->shift) * s->mass_norm;
    if (block_column_dots(s->run, 3, x, x, squares) &&
        sqrt(squares[2]) > 0.01 * sqrt(squares[0]) + rounding * sqrt(squares[1]))
        house_fail(s->run, HOUSE_BAD_ARGUMENT, "the inverse is not that of A - shift B");
}

void invert_near_target(solver *s) {
    double low, high;
    if (s->options->inverse) {
        aim_at(s, s->target);
        check_inverse(s);
        prepare_border(s);
        return;
    }
    spectrum_hull(s, &low, &high);
    aim_at(s, fmin(fmax(s->target, low), high));
    factor_near(s, s->target, -1);
    avoid_cancellation(s);
}

/* Nearer than this to an eigenvalue of the whole problem, the border's inertia is lost in rounding.
 */
static double clearance(const solver *s, double shift) {
    return resolution(s, shift) / (16 * cbrt(EPSILON));
}

static bool count_is_sound(solver *s) {
    double square = 0, column = 0;
    for (size_t j = 0; j < s->locked.known_rank && !s->run->status; j++, square += column) {
        const scalar *z = s->inverse.border + j * s->n;
        block_column_dots(s->run, 1, z, z, &column);
    }
    return sqrt(square) * clearance(s, s->shift) * s->mass_norm < 1;
}

/* An eigenvalue on an end belongs to the interval. */
void widen_interval(solver *s) {
    const double lower = to_scaled(s, s->options->lower), upper = to_scaled(s, s->options->upper);
    s->lower = isinf(lower) ? lower : lower - resolution(s, lower);
    s->upper = isinf(upper) ? upper : upper + resolution(s, upper);
}

/* By Sylvester's law, from two factorizations. If an end gives no sound count, the interval is
 * counted wider on both sides, and the check later leaves out what lies outside. */
static size_t count_interval(solver *s) {
    const double step = fmax(clearance(s, s->lower), clearance(s, s->upper));
    for (int tries = 0; tries < MOST_FACTORIZATIONS / 2 && !s->run->status; tries++) {
        const double extra = tries == 0 ? 0 : ldexp(step, 2 * tries);
        const size_t below = factor_near(s, s->lower - extra, -1);
        if (!count_is_sound(s))
            continue;
        const size_t through = factor_near(s, s->upper + extra, 1);
        if (count_is_sound(s))
            return through > below ? smaller(through - below, free_dimension(s)) : 0;
    }
    return house_fail(s->run, HOUSE_SINGULAR,
                      "A - shift B is nearly singular all around an end of the interval");
}

/* The interval's eigenvalues are the ones nearest to its middle. */
void invert_in_interval(solver *s) {
    double low, high;
    spectrum_hull(s, &low, &high);
    widen_interval(s);
    s->lower = fmax(s->lower, low - 64 * resolution(s, low));
    s->upper = fmin(s->upper, high + 64 * resolution(s, high));
    aim_at(s, s->lower > s->upper ? 0 : (s->lower + s->upper) / 2);
    s->k = s->lower > s->upper ? 0 : count_interval(s);
    if (s->k == 0)
        return;
    factor_near(s, s->target, -1);
    avoid_cancellation(s);
}

/* Steps outward from the best value seen until inertia shows nothing beyond. Stiff matrices have
 * their lowest values just above zero, so that is tried first if it is near. */
void invert_beyond_end(solver *s) {
    const double sign = s->which == HOUSE_SMALLEST ? 1 : -1, tiny = 16 * resolution(s, 0);
    const bool near_zero =
        isinf(s->best_key) || (s->best_key > -tiny && s->best_key < 1e-3 * s->norm);
    double key = near_zero ? 0 : s->best_key,
           step = near_zero ? tiny / 16 : fmax(tiny, 1e-6 * s->norm);
    const size_t none_beyond = sign > 0 ? 0 : free_dimension(s);
    aim_at(s, 0);
    for (int tries = 0; tries < MOST_FACTORIZATIONS && !s->run->status; tries++, step *= 16) {
        size_t below;
        s->target = near_zero && tries == 0 ? 0 : sign * (key - step);
        if (factor_at(s, s->target, &below) && below == none_beyond && count_is_sound(s)) {
            avoid_cancellation(s);
            return;
        }
    }
    house_fail(s->run, HOUSE_SINGULAR,
               "no shift makes A - shift B definite; A must be positive where B is singular");
}

void move_shift(solver *s, double distance) {
    const double direction = s->asked->which == HOUSE_LARGEST ? 1 : -1;
    factor_near(s, s->target + direction * distance, direction);
}

bool leave_eigenvalue(solver *s, double key) {
    enum { MOST_MOVES = 4 };
    if (s->transform != SHIFT_INVERT || s->options->inverse || s->shift_moves++ >= MOST_MOVES)
        return false;
    move_shift(s, fmax(key / 200, 4 * fabs(s->shift - s->target)));
    return true;
}
