/* What can be done with an open matrix, whatever its storage. */
#include "matrix/matrix.h"

void matrix_apply(house_run *run, const matrix *a, size_t count, const scalar *x, scalar *y) {
    if (run->status || count == 0)
        return;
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

double matrix_absolute_form(const matrix *a, const scalar *x) {
    if (!is_sparse(a))
        return dense_absolute_form(a, x);
    const csr *rows = &a->rows;
    double total = 0;
    for (size_t i = 0; i < rows->n; i++) {
        double sum = 0;
        for (size_t e = rows->offsets[i]; e < rows->offsets[i + 1]; e++)
            sum += a->scale * size_of(csr_value(rows, e)) * size_of(x[rows->columns[e]]);
        total += sum * size_of(x[i]);
    }
    return total;
}

/* Knuth's two-sum: the rounding error of each addition is itself a number, and is kept. */
typedef struct {
    double sum, lost;
} careful_sum;

static inline void add_carefully(careful_sum *s, double term) {
    const double sum = s->sum + term, taken = sum - s->sum;
    s->lost += (s->sum - (sum - taken)) + (term - taken);
    s->sum = sum;
}

double matrix_careful_form(const matrix *a, const scalar *x) {
    const csr *rows = &a->rows;
    careful_sum total = {0, 0};
    for (size_t i = 0; i < rows->n; i++) {
        const double re = a->scale * real_part(x[i]), im = a->scale * imaginary_part(x[i]);
        for (size_t e = rows->offsets[i]; e < rows->offsets[i + 1]; e++) {
            const scalar entry = csr_value(rows, e), y = x[rows->columns[e]];
            const double along = re * real_part(y) + (IS_COMPLEX ? im * imaginary_part(y) : 0);
            const double across = im * real_part(y) - re * imaginary_part(y);
            add_carefully(&total, real_part(entry) * along + imaginary_part(entry) * across);
        }
    }
    return total.sum + total.lost;
}

static void expand_sparse(const matrix *a, scalar *array) {
    const csr *rows = &a->rows;
    memset(array, 0, rows->n * rows->n * sizeof *array);
    for (size_t j = 0; j < rows->n; j++)
        for (size_t e = rows->offsets[j]; e < rows->offsets[j + 1]; e++)
            array[rows->columns[e] + j * rows->n] = (real)a->scale * conjugate(csr_value(rows, e));
}

static void expand_callback(house_run *run, const matrix *a, scalar *array) {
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

bool matrix_expand(house_run *run, const matrix *a, scalar *array) {
    if (is_sparse(a))
        expand_sparse(a, array);
    else if (is_stored(a))
        dense_expand(a, array);
    else
        expand_callback(run, a, array);
    return !run->status;
}

bool matrix_tabulate(house_run *run, const matrix *a, matrix *table) {
    scalar *array = house_allocate(run, run->rows, run->rows, sizeof *array);
    *table = *a;
    table->source = house_dense(SCALAR_TYPE, run->rows, array, 0, HOUSE_COLUMN_MAJOR | HOUSE_LOWER);
    table->scale = 1;
    return array && matrix_expand(run, a, array);
}
