/* Power iteration in the complement, one pair at a time. */
#include "eigen/solver.h"

#include <houseig/eig3.h>

/* A unit vector x with S x = alpha x + beta q. */
typedef struct {
    scalar *x, *q;
    double alpha, beta;
} iterate;

static double inner(solver *s, const scalar *x, const scalar *y) {
    double dot;
    return block_column_dots(s->run, 1, x, weigh(s, 1, y), &dot) ? dot : 0;
}

static double normalise(solver *s, scalar *x) {
    deflate(s, 1, x, NULL);
    const double length = sqrt(fmax(inner(s, x, x), 0.0));
    block_scale(s->run, 1, length > 0 ? 1 / length : 0, x);
    return length;
}

static void multiply(solver *s, iterate *it) {
    apply_transform(s, 1, it->x, it->q);
    it->alpha = inner(s, it->x, it->q);
    block_combine(s->run, 1, -it->alpha, it->x, 1, it->q);
    it->beta = normalise(s, it->q);
}

/* Part of the way from the far end to alpha, which leaves the wanted end the dominant one. */
static double shift_for(const solver *s, double alpha) {
    const double far = s->which == HOUSE_SMALLEST ? s->high : s->low;
    const bool one_sided = s->which == HOUSE_SMALLEST || s->which == HOUSE_LARGEST;
    return one_sided ? far + 0.4 * (alpha - far) : 0;
}

/* Without a shift, x ends up between the eigenvectors of theta and -theta when both are dominant.
 * Then x and q span the two, and the 2x2 problem parts them. Returns whether that gave x. */
static bool part_opposites(solver *s, iterate *it, scalar *w) {
    apply_transform(s, 1, it->q, w);
    const double tensor[3] = {it->alpha, it->beta, inner(s, it->q, w)};
    block_combine(s->run, 1, -tensor[1], it->x, 1, w);
    block_combine(s->run, 1, -tensor[2], it->q, 1, w);
    const double remainder = normalise(s, w);
    double theta[2], frame[2][2];
    if (house_eig2(tensor, theta, frame[0]) != HOUSE_OK || theta[0] * theta[1] >= 0)
        return false;
    const int best = theta[1] >= -theta[0];
    if (remainder * fabs(frame[best][1]) >
        fmax(allowed_residual(s, theta[best]), 8 * EPSILON * fabs(theta[best])))
        return false;
    block_combine(s->run, 1, frame[best][1], it->q, frame[best][0], it->x);
    it->alpha = theta[best];
    return true;
}

/* A guess that is another eigenvector would never leave it, which the completeness check shows. */
static bool start(solver *s, iterate *it) {
    for (int tries = 0; tries < 2 && !s->run->status; tries++) {
        draw_start(s, tries == 0, 1, it->x);
        const double before = sqrt(fmax(inner(s, it->x, it->x), 0.0));
        if (normalise(s, it->x) > DEPENDENT * before)
            return normalise(s, it->x) > 0;
    }
    return refuse_count(s);
}

/* Returns once x is good, or rounding has kept it from getting better. */
static void converge(solver *s, iterate *it, scalar *spare) {
    enum { PARTING_PERIOD = 8, STALLED_STEPS = 100 };
    const bool inverted = s->transform == SHIFT_INVERT;
    double least = INFINITY;
    for (size_t step = 1, improved = 0;; step++) {
        multiply(s, it);
        if (!keep_going(s) || it->beta <= allowed_residual(s, it->alpha))
            return;
        if (it->beta < least) {
            least = it->beta;
            improved = step;
        }
        const double rounding =
            inverted ? 1e-3 * fabs(it->alpha) : 1e3 * EPSILON * fmax(s->high, -s->low);
        if (it->beta < rounding && step > improved + STALLED_STEPS)
            return;
        const double shift = shift_for(s, it->alpha);
        if (shift == 0 && step % PARTING_PERIOD == 0 && part_opposites(s, it, spare))
            return;
        block_combine(s->run, 1, it->beta, it->q, it->alpha - shift, it->x);
        normalise(s, it->x);
    }
}

void power_search(solver *s) {
    scalar *x = free_dimension(s) > 0 ? reserve_pairs(s, 1) : NULL, *work = reserve_basis(s, 2);
    iterate it = {.x = x, .q = work};
    if (!x || !work || !start(s, &it))
        return;
    converge(s, &it, work + s->n);
    /* As in Lanczos, one more solve makes the residual against A small too. */
    if (s->transform == SHIFT_INVERT && it.beta <= allowed_residual(s, it.alpha) && it.alpha != 0)
        block_combine(s->run, 1, it.beta / it.alpha, it.q, 1, x);
    s->locked.pairs[s->locked.count].value = value_of(s, it.alpha);
    lock_pairs(s, 1, true);
}
