#include "trial.h"

#include <lapacke.h>
#include <math.h>
#include <stdio.h>

static double value_of(decay kind, size_t i) {
    const double slow = 1 / sqrt(1 + (double)i / 4);
    switch (kind) {
    case STEEP:
        return pow(10, -10.0 * (double)i / 11);
    case COPIES:
        return ldexp(1, -(int)(i / 6));
    case LOW_RANK:
        return i < 3 ? slow : 0;
    case DOMINATED:
        return i == 0 ? 1e6 : slow;
    case TWO_SCALES:
        return i < 4 ? slow : 2e-10 * slow;
    case NEAR_TIES:
        return 1 / (1 + floor((double)i / 3)) - 1e-9 * (double)(i % 3);
    case ALL_EQUAL:
        return 1;
    case ALL_ZERO:
        return 0;
    default:
        return slow;
    }
}

static block adjoint_of(block x) {
    const block y = zeros(x.columns, x.rows);
    for (size_t j = 0; j < x.columns; j++)
        for (size_t i = 0; i < x.rows; i++)
            *cell(y, j, i) = conj(*cell(x, i, j));
    return y;
}

/* Replaces x by H x for a few random reflectors H, and returns its adjoint. */
static block reflected(house_scalar scalar, block x) {
    for (int i = 0; i < 3; i++) {
        const block u = random_block(scalar, x.rows, 1);
        x = plus(x, -2 / pow(frobenius_norm(u), 2), times(u, adjoint_times(u, x)));
    }
    return adjoint_of(x);
}

block with_decay(house_scalar scalar, size_t rows, size_t columns, decay kind) {
    const block a = zeros(rows, columns);
    const size_t *row = random_permutation(rows), *column = random_permutation(columns);
    for (size_t i = 0; i < rows && i < columns; i++)
        *cell(a, row[i], column[i]) = value_of(kind, i);
    return reflected(scalar, reflected(scalar, a));
}

block scattered(house_scalar scalar, size_t rows, size_t columns, double density) {
    const block a = zeros(rows, columns);
    for (size_t i = 0; i < rows * columns; i++)
        if (random_between(0, 1) < density)
            a.at[i] = random_between(0.5, 2) + (is_complex(scalar) ? I * random_between(0, 1) : 0);
    return a;
}

static int multiply(void *context, bool adjoint, size_t count, const void *x, void *y) {
    product_log *log = context;
    const block a = log->a;
    const size_t in = adjoint ? a.rows : a.columns, out = adjoint ? a.columns : a.rows;
    for (size_t j = 0; j < count; j++) {
        for (size_t i = 0; i < out; i++) {
            wide sum = 0;
            for (size_t e = 0; e < in; e++)
                sum += (adjoint ? conj(a.at[i * in + e]) : a.at[e * out + i]) *
                       load(log->scalar, x, j * in + e);
            store(log->scalar, y, j * out + i, adjoint && log->wrong_adjoint ? 1.1 * sum : sum);
        }
    }
    log->vectors += count;
    if (++log->calls == log->fail_at && log->with_nan)
        store(log->scalar, y, count * out - 1, NAN);
    return log->calls == log->fail_at && !log->with_nan;
}

static house_rectangle as_array(house_scalar scalar, block a, bool by_columns, size_t padding) {
    const size_t leading = (by_columns ? a.rows : a.columns) + padding;
    const size_t size = leading * (by_columns ? a.columns : a.rows);
    void *values = scratch(size, size_of(scalar));
    for (size_t i = 0; i < size; i++)
        store(scalar, values, i, NAN);
    for (size_t j = 0; j < a.columns; j++)
        for (size_t i = 0; i < a.rows; i++)
            store(scalar, values, by_columns ? j * leading + i : i * leading + j, *cell(a, i, j));
    return house_rectangle_dense(scalar, a.rows, a.columns, values, padding ? leading : 0,
                                 by_columns ? HOUSE_COLUMN_MAJOR : 0);
}

static house_rectangle as_compressed(house_scalar scalar, block a, int variant) {
    const bool by_columns = pick(&variant, 2), is_long = pick(&variant, 2);
    const size_t base = pick(&variant, 2), copies = 1 + pick(&variant, 2);
    const size_t count = by_columns ? a.columns : a.rows, length = by_columns ? a.rows : a.columns;
    const size_t most = copies * count * length, *order = random_permutation(length);
    int64_t *integers = scratch(count + 1 + most, sizeof *integers),
            *indices = integers + count + 1;
    void *values = scratch(most, size_of(scalar));
    size_t entries = 0;
    bool all_ones = true;
    for (size_t i = 0; i <= count; i++) {
        integers[i] = (int64_t)(entries + base);
        for (size_t e = 0; i < count && e < copies * length; e++) {
            const size_t j = copies > 1 ? order[e % length] : e;
            const wide entry = (by_columns ? *cell(a, j, i) : *cell(a, i, j)) / (double)copies;
            all_ones &= entry == 0 || entry == 1;
            indices[entries] = (int64_t)(j + base);
            store(scalar, values, entries < most ? entries : 0, entry);
            entries += entry != 0;
        }
    }
    int32_t *narrowed = scratch(count + 1 + entries, sizeof *narrowed);
    for (size_t i = 0; i < count + 1 + entries; i++)
        narrowed[i] = (int32_t)integers[i];
    const uint64_t flags = (by_columns ? HOUSE_COLUMN_MAJOR : 0) | (base ? HOUSE_ONE_BASED : 0);
    values = all_ones ? NULL : values;
    return is_long
               ? house_rectangle_csr64(scalar, a.rows, a.columns, integers, indices, values, flags)
               : house_rectangle_csr(scalar, a.rows, a.columns, narrowed, narrowed + count + 1,
                                     values, flags);
}

static house_rectangle in_layout(house_scalar scalar, block a, size_t layout) {
    enum { PADDED = PLAIN_LAYOUTS, COSTLY = PADDED + 2, VARIANTS };
    if (layout == CALLED || layout == COSTLY) {
        product_log *log = scratch(1, sizeof *log);
        *log = (product_log){.scalar = scalar, .a = a};
        return house_rectangle_callback(scalar, a.rows, a.columns, multiply, log,
                                        layout == COSTLY ? HOUSE_COSTLY : 0);
    }
    if (layout == COMPRESSED || layout >= VARIANTS)
        return as_compressed(scalar, a, layout == COMPRESSED ? 0 : (int)(layout - VARIANTS));
    return as_array(scalar, a, layout % 2, layout >= PADDED ? 3 : 0);
}

trial trial_of(house_scalar scalar, block a, size_t layout, size_t k) {
    a = widen(scalar, a.rows, a.columns, narrow(scalar, a));
    return (trial){scalar,
                   HOUSE_LARGEST,
                   a,
                   zeros(a.columns, 0),
                   in_layout(scalar, a, layout),
                   k,
                   house_default_svd_options()};
}

void set_known(trial *t, block known) {
    t->options.known = narrow(t->scalar, known);
    t->options.known_count = known.columns;
    t->known = widen(t->scalar, known.rows, known.columns, t->options.known);
}

static void free_result(void *result) { house_svd_result_free(result); }

const house_svd_result *attempt(const trial *t) {
    house_svd_result *r;
    const house_status status = house_svds(&t->given, t->k, t->which, &t->options, &r);
    ck_assert(r && r->status == status);
    return keep(r, free_result);
}

/* Differences from a column's first entry are exact when the mean dwarfs the spread. */
static const char *standardise(const trial *t, const house_svd_result *r, block a) {
    const uint64_t flags = t->options.flags;
    if (!r->means != !(flags & HOUSE_CENTER) || !r->scales != !(flags & HOUSE_SCALE))
        return "means or scales are there when they should not be, or the reverse";
    for (size_t j = 0; j < a.columns; j++) {
        const wide first = *cell(a, 0, j);
        long double complex shift = 0;
        long double squares = 0;
        for (size_t i = 0; i < a.rows; i++)
            shift += (long double complex)(*cell(a, i, j) - first) / a.rows;
        for (size_t i = 0; i < a.rows; i++)
            squares += powl(cabsl(*cell(a, i, j) - first - shift), 2) / a.rows;
        const double spread = (double)sqrtl(squares), slack = 100 * epsilon_of(t->scalar);
        const double scale = r->scales && spread > 0 ? spread : 1;
        const wide mean = first + (wide)shift;
        if (r->means &&
            !(cabs(load(t->scalar, r->means, j) - mean) <= slack * (cabs(mean) + spread)))
            return "a mean is wrong";
        if (r->scales && !(fabs(r->scales[j] - scale) <= slack * scale))
            return "a scale is wrong";
        for (size_t i = 0; i < a.rows; i++)
            *cell(a, i, j) =
                (r->means ? *cell(a, i, j) - first - (wide)shift : *cell(a, i, j)) / scale;
    }
    return NULL;
}

static const double *singular_values(block a) {
    double *values = scratch(2 * (a.rows + a.columns), sizeof *values);
    ck_assert_int_eq(LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'N', 'N', a.rows, a.columns, scaled(a, 1).at,
                                    a.rows, values, NULL, 1, NULL, 1, values + a.rows + a.columns),
                     0);
    return values;
}

static bool has_the_sign(block v) {
    size_t i = 0;
    while (i + 1 < v.rows && cabs(v.at[i]) < 0.899 / sqrt((double)v.rows))
        i++;
    return cabs(v.at[i]) < 0.901 / sqrt((double)v.rows) || (creal(v.at[i]) > 0 && !cimag(v.at[i]));
}

static double tolerance_of(const trial *t) {
    const double usual = is_single(t->scalar) ? 1e-5 : 1e-12;
    const double for_smallest = is_single(t->scalar) ? 1e-4 : 1e-10;
    return t->options.tolerance         ? t->options.tolerance
           : t->which == HOUSE_SMALLEST ? for_smallest
                                        : usual;
}

/* The matrix as the flags leave it, and a basis of what is not known. */
typedef struct {
    block a, complement;
    double norm, rounding;
    const double *values;
    size_t count;
} truth;

static const char *complaint_about_triplet(const trial *t, const house_svd_result *r,
                                           const truth *known, size_t j, block u, block v) {
    const double value = r->values[j], tolerance = tolerance_of(t), rounding = known->rounding;
    const double left = frobenius_norm(plus(times(known->a, v), -value, u));
    block residual = plus(adjoint_times(known->a, u), -value, v);
    if (r->known_rank > 0)
        residual = adjoint_times(known->complement, residual);
    const double right = frobenius_norm(residual);
    if (!(fabs(left - r->left_residuals[j]) <= rounding &&
          fabs(right - r->right_residuals[j]) <= rounding))
        return "a residual is not the one reported";
    if (r->converged[j] && fmax(left, right) > tolerance * known->norm + rounding / 8)
        return "a triplet is called converged, but is not";
    if (r->status == HOUSE_OK && !r->converged[j])
        return "success with a triplet that has not converged";
    if (j > 0 && (t->which == HOUSE_LARGEST ? value > r->values[j - 1] : value < r->values[j - 1]))
        return "the values are out of order";
    const double exact = known->values[t->which == HOUSE_LARGEST ? j : known->count - 1 - j];
    const double allowed = fmax(fmin(tolerance * known->norm, sqrt(tolerance) * exact), rounding);
    if (r->complete && !(fabs(value - exact) <= allowed))
        return "a value is not LAPACK's";
    const bool measured = t->given.storage != HOUSE_STORAGE_CALLBACK ||
                          t->options.flags & (HOUSE_SCALE | HOUSE_SHARES);
    const double share = known->norm > 0 ? pow(value / frobenius_norm(known->a), 2) : 0;
    if (measured ? !(fabs(r->shares[j] - share) <= 100 * epsilon_of(t->scalar))
                 : !isnan(r->shares[j]))
        return "a share is wrong";
    return has_the_sign(v) ? NULL : "a sign is wrong";
}

const char *complaint_about(const trial *t, const house_svd_result *r) {
    const bool has_triplets = r->status == HOUSE_OK || r->status == HOUSE_CANCELLED ||
                              r->status == HOUSE_BUDGET_SPENT ||
                              r->status == HOUSE_TOLERANCE_UNREACHABLE;
    if (!r->message[0] || r->count > (has_triplets ? t->k : 0))
        return "no message, or too many triplets";
    if (r->status == HOUSE_OK &&
        (r->count < t->k || !(r->complete || t->options.flags & HOUSE_SKIP_CHECK)))
        return "success without a complete set";
    if (r->count == 0)
        return NULL;

    truth known = {.a = scaled(t->a, 1)};
    const char *complaint = standardise(t, r, known.a);
    const size_t n = t->a.columns, rank = r->known_rank;
    known.values = singular_values(known.a);
    known.norm = known.values[0];
    known.count = t->a.rows < n - rank ? t->a.rows : n - rank;
    known.rounding = 32 * epsilon_of(t->scalar) * known.norm;
    const block u = widen(t->scalar, r->rows, r->count, r->left);
    const block v = widen(t->scalar, n, r->count, r->right);
    const double skew = 100 * epsilon_of(t->scalar);
    if (t->known.columns > 0) {
        const block axes = singular_vectors(t->known, n);
        known.complement = columns_of(axes, rank, n - rank);
        known.values = singular_values(times(known.a, known.complement));
        if (!(distance(adjoint_times(columns_of(axes, 0, rank), v), zeros(rank, r->count)) <= skew))
            return "a vector leans into the known span";
    }
    if (!(distance(adjoint_times(u, u), identity(r->count)) <= skew &&
          distance(adjoint_times(v, v), identity(r->count)) <= skew))
        return "the vectors are not orthonormal";
    if (r->norm > known.norm + known.rounding)
        return "the norm is overstated";
    for (size_t j = 0; j < r->count && !complaint; j++)
        complaint =
            complaint_about_triplet(t, r, &known, j, columns_of(u, j, 1), columns_of(v, j, 1));
    return complaint;
}

const house_svd_result *demand(const trial *t, house_status status) {
    const house_svd_result *r = attempt(t);
    ck_assert_msg(r->status == status, "%s", r->message);
    ck_assert_pstr_eq(complaint_about(t, r), NULL);
    return r;
}
