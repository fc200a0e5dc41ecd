/* The Ritz pairs of a Krylov decomposition: forming and judging them. */
#include "base/lapack.h"
#include "eigen/krylov.h"

/* S x - theta x = W R E^H y for the Ritz vector x = V y. Returns the norm of the coefficients. */
static double residual_of(const krylov *k, size_t index, scalar coefficients[BLOCK]) {
    const scalar *last = k->y + (index + 1) * k->size - k->width;
    double norm = 0;
    for (size_t i = 0; i < k->width; i++) {
        coefficients[i] = 0;
        for (size_t j = i; j < k->width; j++)
            coefficients[i] += k->r[j][i] * last[j];
        norm = hypot(norm, (double)fabs(coefficients[i]));
    }
    return norm;
}

double ritz_residual(const krylov *k, size_t number) {
    scalar coefficients[BLOCK];
    return residual_of(k, k->order[number].index, coefficients);
}

/* A Ritz value is needed if fewer than k locked pairs and better Ritz values come before it. A
 * search is only begun for something, so one always is. */
static size_t count_needed(const solver *s, const krylov *k) {
    const locked *l = &s->locked;
    size_t needed = 0, before = 0;
    for (; needed < k->size; needed++) {
        while (before < l->count &&
               l->order[before].key - margin_of(s, &l->pairs[l->order[before].index]) <=
                   k->order[needed].key)
            before++;
        if (before + needed >= s->k)
            break;
    }
    return larger(needed, s->k > l->count ? s->k - l->count : 1);
}

bool assess_ritz_pairs(solver *s, krylov *k, standing *out) {
    const size_t m = k->size;
    for (size_t j = 0; j < m; j++)
        memcpy(k->y + j * m, k->h + j * (k->limit + k->width), m * sizeof *k->y);
    if (!small_eigenpairs(s->run, m, k->y, k->theta))
        return false;
    s->work += projected_cost(m);
    for (size_t i = 0; i < m; i++) {
        const double value = value_of(s, k->theta[i]);
        k->order[i] = (ranked){key_of(s, value), value, i};
    }
    sort_ranked(m, k->order);
    k->largest = fmax(k->largest, (double)fmax(-k->theta[0], k->theta[m - 1]));
    s->best_key = fmin(s->best_key, k->order[0].key);
    const bool direct = s->transform != SHIFT_INVERT && !is_filtered(s);
    if (direct && s->transform == PLAIN)
        note_norm(&s->norm, k->largest);

    *out = (standing){.needed = count_needed(s, k)};
    for (; out->reachable < m; out->reachable++) {
        const ranked *next = &k->order[out->reachable];
        const double theta = k->theta[next->index], allowed = allowed_residual(s, theta);
        if (is_filtered(s) && next->key >= s->filter.bar)
            break;
        out->drowned = !direct && out->reachable > 0 && EPSILON * k->largest > allowed &&
                       16 * fabs(theta) < k->largest;
        out->singular = out->drowned && s->transform == SHIFT_INVERT &&
                        singular_ratio() * fabs(theta) < k->largest;
        if (out->drowned)
            break;
        const double residual = ritz_residual(k, out->reachable);
        if (out->converged == out->reachable && residual <= allowed)
            out->converged++;
        else if (out->reachable < out->needed && residual > allowed)
            out->shortfall = fmax(out->shortfall, log(residual / fmax(allowed, DBL_MIN)));
    }
    return true;
}

void form_ritz_vectors(solver *s, krylov *k, size_t first, size_t count, bool improve, scalar *x) {
    const size_t rows = k->size + (improve ? k->width : 0);
    for (size_t j = 0; j < count; j++) {
        const size_t index = k->order[first + j].index;
        scalar coefficients[BLOCK], *column = k->work + j * rows;
        memcpy(column, k->y + index * k->size, k->size * sizeof *column);
        const bool small = residual_of(k, index, coefficients) < fabs(k->theta[index]);
        for (size_t i = 0; improve && i < k->width; i++)
            column[k->size + i] = small ? coefficients[i] / k->theta[index] : 0;
    }
    block_rotate(s->run, rows, k->v, count, k->work, rows, x);
}

/* The bound in allowed_residual is for errors along damped eigenvectors. Those along close
 * neighbours weigh far less against A. The last pairs are tried first, as the likeliest to fail. */
bool pass_against_a(solver *s, krylov *k, size_t count) {
    scalar *x = temporary(s, FOR_TERM), *r = temporary(s, FOR_FILTER);
    while (count > 0) {
        const size_t width = smaller(BLOCK, count);
        const ranked *pairs = k->order + (count -= width);
        double squares[BLOCK];
        form_ritz_vectors(s, k, count, width, true, x);
        apply_transform(s, width, x, r);
        for (size_t j = 0; j < width; j++)
            block_combine(s->run, 1, -pairs[j].value, x + j * s->n, 1, r + j * s->n);
        deflate(s, width, r, NULL);
        block_column_dots(s->run, width, r, weigh(s, width, r), squares);
        for (size_t j = 0; j < width; j++)
            if (s->run->status || sqrt(fabs(squares[j])) > aimed_residual(s, pairs[j].value))
                return false;
    }
    return true;
}
