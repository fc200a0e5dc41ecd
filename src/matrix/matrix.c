#include "matrix/matrix.h"

static double scale_for(int exponent) {
    if (exponent >= -4 && exponent <= 6)
        return 1;
    const int limit = (IS_SINGLE ? FLT_MAX_EXP : DBL_MAX_EXP) - 4;
    const int bounded = exponent > limit ? limit : exponent < -limit ? -limit : exponent;
    return ldexp(1.0, -(bounded - bounded % 2));
}

bool matrix_open(house_run *run, const house_operator *source, const char *name, matrix *a) {
    *a = (matrix){.source = *source, .name = name, .scale = 1};
    const double n = (double)run->total_rows;
    if (is_sparse(a)) {
        a->scale = scale_for(csr_open(run, source, name, &a->rows));
        if (!run->status && sliced_build(run, &a->rows, a->scale, &a->slices))
            a->cost = 2 + (0.4 * (double)a->slices.entries + 0.02 * (double)a->slices.bytes) / n;
    } else if (is_stored(a)) {
        a->scale = scale_for(dense_check(run, a));
        a->cost = n / 4;
    } else {
        a->scale = scale_for(callback_check(run, a));
        a->cost = 16;
    }
    return !run->status;
}

void matrix_apply(house_run *run, matrix *a, size_t count, const scalar *x, scalar *y) {
    if (run->status || count == 0)
        return;
    a->products += count;
    if (is_sparse(a))
        sliced_chebyshev(run, &a->slices, 0, 1, 1, count, x, y);
    else if (is_stored(a))
        dense_apply(run, a, count, x, y);
    else
        callback_apply(run, a, count, x, y);
}

size_t matrix_lower_row(const matrix *a, size_t i, int32_t *columns, scalar *values) {
    size_t length = 0;
    if (is_sparse(a)) {
        const csr *rows = &a->rows;
        for (size_t e = rows->offsets[i]; e < rows->offsets[i + 1]; e++) {
            if ((size_t)rows->columns[e] > i)
                break;
            columns[length] = rows->columns[e];
            values[length++] = (real)a->scale * csr_value(rows, e);
        }
    } else {
        for (; length <= i; length++) {
            columns[length] = (int32_t)length;
            values[length] = (real)a->scale * dense_lower_entry(a, i, length);
        }
    }
    return length;
}

bool matrix_discs(house_run *run, const matrix *a, double *low, double *high, real *diagonal) {
    const size_t n = run->rows;
    int32_t *columns = house_allocate(run, n, 1, sizeof *columns);
    scalar *values = house_allocate(run, n, 1, sizeof *values);
    double *centers = house_allocate_zeros(run, n, 2, sizeof *centers);
    if (!centers)
        return false;
    double *radii = centers + n;
    for (size_t i = 0; i < n; i++) {
        for (size_t e = matrix_lower_row(a, i, columns, values); e-- > 0;) {
            if ((size_t)columns[e] == i) {
                centers[i] = real_part(values[e]);
            } else {
                radii[i] += fabs(values[e]);
                radii[columns[e]] += fabs(values[e]);
            }
        }
    }
    *low = INFINITY;
    *high = -INFINITY;
    for (size_t i = 0; i < n; i++) {
        *low = fmin(*low, centers[i] - radii[i]);
        *high = fmax(*high, centers[i] + radii[i]);
        if (diagonal)
            diagonal[i] = (real)centers[i];
    }
    house_release(run, columns);
    house_release(run, values);
    house_release(run, centers);
    return true;
}

static void expand_sparse(const matrix *a, scalar *array) {
    const csr *rows = &a->rows;
    memset(array, 0, rows->n * rows->n * sizeof *array);
    for (size_t j = 0; j < rows->n; j++)
        for (size_t e = rows->offsets[j]; e < rows->offsets[j + 1]; e++)
            array[rows->columns[e] + j * rows->n] = (real)a->scale * conjugate(csr_value(rows, e));
}

static void expand_callback(house_run *run, matrix *a, scalar *array) {
    enum { WIDTH = 16 };
    const size_t n = run->rows;
    scalar *axes = house_allocate(run, n, WIDTH, sizeof *axes);
    for (size_t first = 0; axes && first < n; first += WIDTH) {
        const size_t count = smaller(WIDTH, n - first);
        memset(axes, 0, n * count * sizeof *axes);
        for (size_t j = 0; j < count; j++)
            axes[j * n + first + j] = 1;
        matrix_apply(run, a, count, axes, array + first * n);
        double squares[WIDTH]; /* only for the test that they are finite */
        if (run->status ||
            !block_column_dots(run, count, array + first * n, array + first * n, squares))
            break;
    }
    house_release(run, axes);
}

bool matrix_expand(house_run *run, matrix *a, scalar *array) {
    if (is_sparse(a))
        expand_sparse(a, array);
    else if (is_stored(a))
        dense_expand(a, array);
    else
        expand_callback(run, a, array);
    return !run->status;
}
