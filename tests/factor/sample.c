#include "sample.h"

#include "base/block.h"
#include "base/lapack.h"

#include <stdlib.h>

house_status house_ldl_solve_z(ldl *f, size_t count, const number *b, number *x);

static void *zeros(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory)
        abort();
    return memory;
}

sample empty_sample(size_t n, bool is_complex, uint64_t seed) {
    sample a = {.n = n, .is_complex = is_complex, .seed = seed << 32};
    add_to_diagonal(&a, 0);
    return a;
}

void free_sample(sample *a) {
    free(a->triplets);
    free(a->offsets);
    free(a->columns);
    free(a->values);
}

double draw(sample *a) { return uniform(0, a->seed++); }
size_t draw_index(sample *a, size_t end) { return scramble(++a->seed) % end; }

number draw_number(sample *a) {
    const double re = draw(a);
    return a->is_complex ? re + I * draw(a) : re;
}

void add(sample *a, size_t row, size_t column, number value) {
    if (a->count == a->room) {
        struct triplet *more = zeros(a->room = 2 * a->room + 16, sizeof *more);
        for (size_t i = 0; i < a->count; i++)
            more[i] = a->triplets[i];
        free(a->triplets);
        a->triplets = more;
    }
    a->triplets[a->count++] = row == column  ? (struct triplet){row, row, creal(value)}
                              : row > column ? (struct triplet){row, column, value}
                                             : (struct triplet){column, row, conj(value)};
}

void add_to_diagonal(sample *a, double value) {
    for (size_t row = 0; row < a->n; row++)
        add(a, row, row, value);
}

void add_grid(sample *a, size_t first, size_t x, size_t y, size_t z) {
    const size_t sides[3] = {x, y, z}, steps[3] = {1, x, x * y};
    for (size_t i = 0; i < x * y * z; i++)
        for (int axis = 0; axis < 3; axis++) {
            if (i / steps[axis] % sides[axis] == 0)
                continue;
            const size_t j = i - steps[axis];
            const number phase = a->is_complex ? cexp(I * (uniform(1, i) - uniform(1, j))) : 1;
            add(a, first + i, first + j, -phase);
            add(a, first + i, first + i, 1);
            add(a, first + j, first + j, 1);
        }
}

size_t grid_values_below(size_t x, size_t y, size_t z, double shift) {
    const size_t sides[3] = {x, y, z}, steps[3] = {1, x, x * y};
    size_t below = 0;
    for (size_t i = 0; i < x * y * z; i++) {
        double value = 0;
        for (int axis = 0; axis < 3; axis++) {
            const size_t waves = i / steps[axis] % sides[axis];
            value += 2 - 2 * cos(acos(-1.0) * (double)waves / (double)sides[axis]);
        }
        below += value < shift;
    }
    return below;
}

static int by_rows(const void *left, const void *right) {
    const struct triplet *a = left, *b = right;
    return a->row != b->row ? (a->row > b->row) - (a->row < b->row)
                            : (a->column > b->column) - (a->column < b->column);
}

void finish(sample *a) {
    qsort(a->triplets, a->count, sizeof *a->triplets, by_rows);
    size_t kept = 1;
    for (size_t i = 1; i < a->count; i++)
        if (by_rows(&a->triplets[kept - 1], &a->triplets[i]) == 0)
            a->triplets[kept - 1].value += a->triplets[i].value;
        else
            a->triplets[kept++] = a->triplets[i];
    a->count = kept;
    free_sample(&(sample){.offsets = a->offsets, .columns = a->columns, .values = a->values});
    a->offsets = zeros(a->n + 1, sizeof(size_t));
    a->columns = zeros(kept, sizeof(int32_t));
    a->values = zeros(kept, sizeof(number));
    for (size_t i = 0; i < kept; i++) {
        a->offsets[a->triplets[i].row + 1] = i + 1;
        a->columns[i] = (int32_t)a->triplets[i].column;
        memcpy(a->values + (a->is_complex ? 2 * i : i), &a->triplets[i].value, sizeof(number));
    }
}

ldl_pattern pattern_of(const sample *a) { return (ldl_pattern){a->n, a->offsets, a->columns}; }

ldl *analysed(const sample *a, int threads) {
    const ldl_pattern pattern = pattern_of(a);
    const ldl_settings settings = {.is_complex = a->is_complex, .threads = threads};
    ldl *f;
    ck_assert_int_eq(ldl_analyse(&pattern, &settings, &f), HOUSE_OK);
    return f;
}

size_t negative_eigenvalues(const sample *a) {
    const int n = (int)a->n;
    number *dense = zeros(a->n * (a->n + 2), sizeof *dense);
    double *values = zeros(a->n, sizeof *values);
    for (const struct triplet *t = a->triplets; t < a->triplets + a->count; t++)
        dense[t->row + t->column * a->n] = t->value;
    const house_blas host = house_blas_begin();
    ck_assert_int_eq(LAPACKE_zheev(LAPACK_COL_MAJOR, 'N', 'L', n, dense, n, values), 0);
    house_blas_end(host);
    size_t negative = 0;
    double least = INFINITY;
    for (int i = 0; i < n; i++) {
        negative += values[i] < 0;
        least = fmin(least, fabs(values[i]));
    }
    ck_assert_double_gt(least, 1e-11 * fmax(-values[0], values[n - 1]));
    free(values);
    free(dense);
    return negative;
}

house_status solve_sample(ldl *f, const sample *a, size_t count, const double *b, double *x) {
    return a->is_complex ? house_ldl_solve_z(f, count, (const number *)b, (number *)x)
                         : ldl_solve(f, count, b, x);
}

double *random_vectors(sample *a, size_t count) {
    double *vectors = zeros(2 * count * a->n, sizeof *vectors);
    for (size_t i = 0; i < 2 * count * a->n; i++)
        vectors[i] = draw(a);
    return vectors;
}

static number element(const sample *a, const double *vectors, size_t i) {
    return a->is_complex ? vectors[2 * i] + I * vectors[2 * i + 1] : vectors[i];
}

/* Unlike fmax, keeps a NaN. */
static double worse(double a, double b) { return a > b || isnan(a) ? a : b; }

double backward_error(ldl *f, sample *a, const double *scales, size_t count) {
    const size_t n = a->n, parts = a->is_complex ? 2 : 1;
    double *b = random_vectors(a, count), *x = zeros(parts * count * n, sizeof *x), worst = 0;
    for (size_t i = 0; i < parts * count * n; i++)
        x[i] = b[i] * (scales ? scales[i / parts % n] : 1);
    ck_assert_int_eq(solve_sample(f, a, count, x, x), HOUSE_OK);
    for (size_t i = 0; scales && i < parts * count * n; i++)
        x[i] *= scales[i / parts % n];
    for (size_t first = 0; first < count * n; first += n) {
        number *product = zeros(n, sizeof *product);
        double *sums = zeros(n, sizeof *sums), residual = 0, norm = 0, length = 0;
        for (const struct triplet *t = a->triplets; t < a->triplets + a->count; t++) {
            product[t->row] += t->value * element(a, x, first + t->column);
            sums[t->row] += cabs(t->value);
            if (t->row == t->column)
                continue;
            product[t->column] += conj(t->value) * element(a, x, first + t->row);
            sums[t->column] += cabs(t->value);
        }
        for (size_t i = 0; i < n; i++) {
            residual = worse(residual, cabs(product[i] - element(a, b, first + i)));
            norm = worse(norm, sums[i]);
            length = worse(length, cabs(element(a, x, first + i)));
        }
        worst = worse(worst, residual / (norm * length));
        free(sums);
        free(product);
    }
    free(x);
    free(b);
    return worst;
}

void add_loop(Suite *suite, const TTest *test, int count) {
    TCase *cases = tcase_create(test->name);
    tcase_add_loop_test(cases, test, 0, count);
    suite_add_tcase(suite, cases);
}
