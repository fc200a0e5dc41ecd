/* What the tolerance means: for residuals against A, for those against S, and for order. */
#include "eigen/solver.h"

#include <stdlib.h>

void note_norm(double *norm, double ritz_value) {
    /* Rounding can carry a Ritz value just past the spectrum. */
    *norm = fmax(*norm, fabs(ritz_value) * (1 - sqrt(EPSILON)));
}

double spectral_scale(const solver *s, double value) {
    return s->has_mass ? s->norm / s->mass_norm + fabs(value) : s->norm;
}

static bool is_relative(const solver *s) { return s->options->flags & HOUSE_RELATIVE; }

double value_tolerance(const solver *s, double value) {
    return s->options->tolerance * (is_relative(s) ? fabs(value) : spectral_scale(s, value));
}

double excess_of(const solver *s, const pair *p) {
    const double size = is_relative(s) ? p->mass_length : s->mass_norm * p->length;
    return p->residual == 0 ? 0 : p->residual / (value_tolerance(s, p->value) * size);
}

double aimed_residual(const solver *s, double value) {
    return fmax(s->strictness * value_tolerance(s, value), EPSILON / 4 * spectral_scale(s, value));
}

double allowed_residual(const solver *s, double theta) {
    const double value = value_of(s, theta), size = fabs(theta), goal = aimed_residual(s, value);
    /* The residual against A is that against S over theta^2. An inverse can also afford to make
     * lambda - shift right in its own digits, whose error is of second order but in clusters. */
    if (s->transform == SHIFT_INVERT) {
        const double relative = s->strictness * pow(s->options->tolerance, 0.75);
        return size * fmax(fmin(relative, goal * size), EPSILON / 4);
    }
    /* An error along a damped eigenvector weighs at least |theta| - 1 against S, and against A at
     * most its distance from lambda. */
    if (is_filtered(s))
        return goal * (size - 1) / (s->filter.radius + fabs(value - s->filter.center));
    return goal;
}

/* A margin within rounding would make ties look like misses. How far rounding reaches is seldom
 * as bad as its bound under an inverse, so there the bound waits for a first false alarm. */
double margin_of(const solver *s, const pair *p) {
    const bool inverted = s->transform == SHIFT_INVERT;
    const double distance = fabs(p->value - s->shift);
    const double asked = fmax(s->options->tolerance, 16 * EPSILON) * distance;
    const double alarms = (double)smaller(s->false_alarms, 4);
    const double rounding = (inverted ? alarms : 4 + 4 * alarms) * 4 * EPSILON *
                            spectral_scale(s, p->value) * s->mass_norm * p->length * p->length;
    const double tolerance = value_tolerance(s, p->value);
    return fmax(inverted ? fmin(asked, fmax(tolerance, 16 * EPSILON * distance)) : tolerance,
                fmax(rounding, EPSILON * EPSILON));
}

static int compare_ranked(const void *left, const void *right) {
    const ranked *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    if (a->value != b->value)
        return a->value > b->value ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

void sort_ranked(size_t count, ranked *list) {
    if (count > 1)
        qsort(list, count, sizeof *list, compare_ranked);
}
