/* Hands the triplets over: in the user's units, sides and signs, with a status that they bear out.
 */
#include "ortho/reflector.h"
#include "svd/svd.h"

#include <stdio.h>

/* A value errs by no more than its residual, so the second bound keeps small values' digits. */
double allowed_svd_residual(const svd *s, double value) {
    const double tolerance = s->asked->options.tolerance, attainable = 8 * noise_of(s);
    return fmax(fmin(tolerance * s->norm, sqrt(tolerance) * value), attainable);
}

/* The first entry of v whose modulus reaches 0.9 of the root mean square becomes positive. */
static void fix_sign(size_t rows, size_t n, scalar *u, scalar *v) {
    size_t leader = 0;
    while (leader + 1 < n && squared_modulus(v[leader]) < 0.81 / (double)n)
        leader++;
    const scalar factor = conjugate(phase_of(v[leader]));
    for (size_t i = 0; factor != 1 && i < n; i++)
        v[i] *= factor;
    for (size_t i = 0; factor != 1 && i < rows; i++)
        u[i] *= factor;
    v[leader] = real_part(v[leader]);
}

/* The work arrays become the result's, unless they are much too large for that. */
static scalar *trimmed(house_run *run, size_t rows, size_t count, scalar *array, const scalar *x,
                       size_t capacity) {
    scalar *to = capacity > 2 * count ? house_allocate(run, rows, count, sizeof *to) : array;
    return to && to != x ? memmove(to, x, rows * count * sizeof *to) : to;
}

static void write_columns(const svd *s, house_svd_result *r) {
    const uint64_t flags = s->asked->options.flags;
    const column *each = s->b.columns.each;
    scalar *means =
        flags & HOUSE_CENTER ? house_allocate(s->run, r->columns, 1, sizeof *means) : NULL;
    r->scales = flags & HOUSE_SCALE ? house_allocate(s->run, r->columns, 1, sizeof(double)) : NULL;
    r->means = means;
    for (size_t j = 0; means && j < r->columns; j++)
        means[j] = (scalar)(each[j].mean + each[j].correction);
    for (size_t j = 0; r->scales && j < r->columns; j++)
        r->scales[j] = each[j].scale;
}

/* Returns the largest residual that fails, over the norm; 0 if none does. */
static double write_values(const svd *s, house_svd_result *r) {
    const double gain = s->b.columns.gain, squares = s->b.columns.squares;
    const double tolerated = s->asked->options.tolerance * s->norm;
    double *left = r->values + r->count, *right = left + r->count, worst = 0;
    r->left_residuals = s->b.turned ? right : left;
    r->right_residuals = s->b.turned ? left : right;
    r->shares = right + r->count;
    r->converged = (bool *)(r->shares + r->count);
    for (size_t j = 0; j < r->count; j++) {
        const triplet *t = &s->triplets[j];
        const double residual = fmax(t->left_residual, t->right_residual);
        r->values[j] = t->value / gain;
        left[j] = t->left_residual / gain;
        right[j] = t->right_residual / gain;
        r->shares[j] = squares == 0 ? 0 : t->value * t->value / squares;
        r->converged[j] = residual <= tolerated &&
                          (j < s->locked || residual <= allowed_svd_residual(s, t->value));
        if (!r->converged[j])
            worst = fmax(worst, residual / s->norm);
        if (!isfinite(r->values[j]))
            house_fail(s->run, HOUSE_NOT_FINITE, "a singular value overflows");
    }
    return worst;
}

static void write_status(const svd *s, double worst, house_svd_result *r) {
    const size_t k = s->asked->k;
    size_t converged = 0;
    for (size_t j = 0; j < r->count; j++)
        converged += r->converged[j];
    const bool short_of = converged < k || s->locked < k;
    r->status = s->stop ? s->stop : short_of ? HOUSE_TOLERANCE_UNREACHABLE : HOUSE_OK;
    r->complete = s->complete && s->locked == k;
    r->miss_probability = !r->complete ? 1 : s->proved ? 0 : s->asked->options.miss_probability;
    char advice[MESSAGE_SIZE / 2] = "";
    if (r->status == HOUSE_TOLERANCE_UNREACHABLE)
        snprintf(advice, sizeof advice, "; residuals reach %.1e of the norm: loosen the tolerance",
                 worst);
    snprintf(s->run->message, MESSAGE_SIZE, "%s: %zu of %zu triplets converged, %s%s",
             house_status_message(r->status), converged, k,
             r->complete ? "and none is missing" : "with completeness not established", advice);
}

void write_triplets(svd *s, house_svd_result *result) {
    house_run *run = s->run;
    house_svd_result r = *result;
    const size_t capacity = s->capacity, rank = s->known_right.rank;
    r.count = s->count;
    r.norm = s->norm / s->b.columns.gain;
    r.known_rank = s->known_left.rank + rank;
    scalar *u = trimmed(run, s->b.m, r.count, s->u, s->u, capacity);
    scalar *v = trimmed(run, s->b.n, r.count, s->basis, s->v, rank + capacity);
    scalar *left = r.left = s->b.turned ? v : u, *right = r.right = s->b.turned ? u : v;
    r.values = house_allocate(run, r.count, 1, 4 * sizeof *r.values + sizeof(bool));
    write_columns(s, &r);
    const double worst = run->status ? 0 : write_values(s, &r);
    if (run->status || !u || !v)
        return;
    for (size_t j = 0; j < r.count; j++)
        fix_sign(r.rows, r.columns, left + j * r.rows, right + j * r.columns);
    write_status(s, worst, &r);
    void *kept[] = {r.values, r.left, r.right, r.means, r.scales};
    for (size_t i = 0; i < sizeof kept / sizeof *kept; i++)
        house_keep(run, kept[i]);
    *result = r;
}
