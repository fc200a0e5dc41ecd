#include "eigen/transform/polynomial.h"

static double off_diagonal(const matrix *a, size_t i) {
    return fmax(a->row_size[i] - fabs(a->diagonal[i]), 0.0);
}

bool has_polynomial(const problem *p) {
    bool has = is_sparse(&p->a) && !p->has_mass;
    for (size_t i = 0; has && i < p->n; i++)
        has = p->a.diagonal[i] != 0 || p->a.row_size[i] == 0;
    return has;
}

mean_disc discs_of(const problem *p, int side) {
    double near = INFINITY, far = -INFINITY, centers = 0, radii = 0;
    for (size_t i = 0; i < p->n; i++) {
        const double center = side * p->a.diagonal[i], radius = off_diagonal(&p->a, i);
        near = fmin(near, center - radius);
        far = fmax(far, center + radius);
        centers += center;
        radii += radius;
    }
    const double diameter = 2 * radii / (double)p->n, width = far - near;
    const double reach = fmax((centers + radii) / (double)p->n - near, diameter);
    return reach > 0 && width > 0 ? (mean_disc){reach / width, diameter / width}
                                  : (mean_disc){1, 1};
}

static rough_inverse *invert_weighted(const problem *p, int side, double shift,
                                      const double *weights) {
    const csr *rows = &p->a.rows;
    narrow_scalar *values = house_allocate(p->run, rows->offsets[p->n], 1, sizeof *values);
    for (size_t i = 0; values && i < p->n; i++) {
        for (size_t e = rows->offsets[i]; e < rows->offsets[i + 1]; e++) {
            const size_t j = (size_t)rows->columns[e];
            const double weight = side * weights[i] * weights[j];
            values[e] =
                (narrow_scalar)(weight * (p->a.scale * csr_value(rows, e) - (i == j) * shift));
        }
    }
    rough_inverse *inverse =
        values ? rough_open(p->run, rows->offsets, rows->columns, values) : NULL;
    house_release(p->run, values);
    return inverse;
}

/* Dividing each row by the sum of its moduli keeps the spectrum below 1. The degree is chosen as
 * design_filter chooses its own. */
bool open_polynomial(const problem *p, int side, double first, double gap, double overhead,
                     polynomial *q) {
    enum { LEAST_DEGREE = 4, MOST_DEGREE = 256 };
    const double knee = 0.65, exponent = 2.2; /* fitted to diffusion in solids */
    q->weights = house_allocate(p->run, p->n, 1, sizeof *q->weights);
    q->block = house_allocate(p->run, p->n, BLOCK, sizeof *q->block);
    if (p->run->status)
        return false;
    double mean = 0;
    for (size_t i = 0; i < p->n; i++) {
        const double size = fabs(p->a.diagonal[i] - first) + off_diagonal(&p->a, i) + gap;
        q->weights[i] = 1 / sqrt(size);
        mean += size / (double)p->n;
    }
    const double best = cbrt(overhead / narrow_cost(p) * knee * knee * mean / gap);
    q->degree =
        (size_t)exp2(round(log2(fmin(fmax(best, (double)LEAST_DEGREE), (double)MOST_DEGREE))));
    q->lowest = pow(exponent / (2 * (double)q->degree), 2);
    q->inverse = invert_weighted(p, side, first, q->weights);
    return q->inverse != NULL;
}

/* Single precision holds any vector once its weighted length is 1. Returns that length. */
static double narrow(size_t n, const double *weights, const scalar *r, narrow_scalar *to) {
    double square = 0;
#pragma omp simd reduction(+ : square)
    for (size_t i = 0; i < n; i++)
        square += pow(weights[i] * real_part(r[i]), 2) + pow(weights[i] * imaginary_part(r[i]), 2);
    const double gain = square > 0 ? 1 / sqrt(square) : 0;
#pragma omp simd
    for (size_t i = 0; i < n; i++)
        to[i] = (narrow_scalar)(gain * weights[i] * r[i]);
    return sqrt(square);
}

/* Returns the length that the narrow vector had. */
static double widen(size_t n, const double *weights, double gain, const narrow_scalar *from,
                    scalar *w) {
    double square = 0;
#pragma omp simd reduction(+ : square)
    for (size_t i = 0; i < n; i++) {
        square += squared_modulus(from[i]);
        w[i] = (scalar)(gain * weights[i] * from[i]);
    }
    return sqrt(square);
}

/* On the spectrum that it was made for, q stays below the square of its degree. */
bool apply_polynomial(const problem *p, const polynomial *q, size_t count, const scalar *r,
                      scalar *w) {
    const double most_growth = 100 * pow((double)q->degree, 2);
    const size_t n = p->n;
    double lengths[BLOCK];
    for (size_t j = 0; j < count; j++)
        lengths[j] = narrow(n, q->weights, r + j * n, q->block + j * n);
    rough_solve(p->run, q->inverse, q->lowest, q->degree, count, q->block);
    p->effort->products += (q->degree - 1) * count;
    bool bounded = true;
    for (size_t j = 0; j < count; j++)
        bounded &= widen(n, q->weights, lengths[j], q->block + j * n, w + j * n) < most_growth;
    if (!bounded)
        memset(w, 0, count * n * sizeof *w);
    return bounded;
}
