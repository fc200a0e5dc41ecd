#include "block.h"

#include <cblas.h>
#include <check.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

typedef struct kept {
    struct kept *next;
    void *object;
    void (*destroy)(void *);
} kept;

static kept *kept_objects;
static uint64_t random_state;

void *keep(void *object, void (*destroy)(void *)) {
    kept *node = malloc(sizeof *node);
    if (!node || !object)
        abort();
    *node = (kept){kept_objects, object, destroy};
    kept_objects = node;
    return object;
}

void *scratch(size_t count, size_t size) { return keep(calloc(count ? count : 1, size), free); }

void release_scratch(void) {
    while (kept_objects) {
        kept *node = kept_objects;
        kept_objects = node->next;
        node->destroy(node->object);
        free(node);
    }
}

/* SplitMix64. */
static uint64_t random_bits(void) {
    uint64_t z = random_state += 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return z ^ z >> 31;
}

void seed_random(uint64_t seed) { random_state = seed; }

size_t random_below(size_t limit) { return limit ? random_bits() % limit : 0; }

double random_between(double low, double high) {
    return low + (high - low) * (double)(random_bits() >> 11) * 0x1p-53;
}

wide random_phase(house_scalar scalar) {
    if (is_complex(scalar))
        return cexp(I * random_between(-acos(-1), acos(-1)));
    return random_below(2) ? 1 : -1;
}

size_t *random_permutation(size_t n) {
    size_t *order = scratch(n, sizeof *order);
    for (size_t i = 0; i < n; i++) {
        const size_t j = random_below(i + 1);
        order[i] = order[j];
        order[j] = i;
    }
    return order;
}

bool is_single(house_scalar scalar) {
    return scalar == HOUSE_FLOAT || scalar == HOUSE_COMPLEX_FLOAT;
}

bool is_complex(house_scalar scalar) {
    return scalar == HOUSE_COMPLEX_DOUBLE || scalar == HOUSE_COMPLEX_FLOAT;
}

double epsilon_of(house_scalar scalar) { return is_single(scalar) ? FLT_EPSILON : DBL_EPSILON; }

double huge_of(house_scalar scalar) { return is_single(scalar) ? 1e25 : 1e200; }

size_t size_of(house_scalar scalar) {
    return (is_single(scalar) ? sizeof(float) : sizeof(double)) * (is_complex(scalar) ? 2 : 1);
}

wide load(house_scalar scalar, const void *array, size_t index) {
    switch (scalar) {
    case HOUSE_DOUBLE:
        return ((const double *)array)[index];
    case HOUSE_FLOAT:
        return ((const float *)array)[index];
    case HOUSE_COMPLEX_FLOAT:
        return ((const float complex *)array)[index];
    default:
        return ((const wide *)array)[index];
    }
}

void store(house_scalar scalar, void *array, size_t index, wide value) {
    switch (scalar) {
    case HOUSE_DOUBLE:
        ((double *)array)[index] = creal(value);
        break;
    case HOUSE_FLOAT:
        ((float *)array)[index] = (float)creal(value);
        break;
    case HOUSE_COMPLEX_FLOAT:
        ((float complex *)array)[index] = (float complex)value;
        break;
    default:
        ((wide *)array)[index] = value;
    }
}

wide rounded(house_scalar scalar, wide value) {
    /* Volatile, because GCC 12's vectoriser drops a narrowing that is widened at once. */
    const volatile float re = (float)creal(value), im = (float)cimag(value);
    return is_single(scalar) ? re + im * I : value;
}

void *narrow(house_scalar scalar, block x) {
    void *array = scratch(x.rows * x.columns, size_of(scalar));
    for (size_t i = 0; i < x.rows * x.columns; i++)
        store(scalar, array, i, x.at[i]);
    return array;
}

block widen(house_scalar scalar, size_t rows, size_t columns, const void *array) {
    const block x = zeros(rows, columns);
    for (size_t i = 0; i < rows * columns; i++)
        x.at[i] = load(scalar, array, i);
    return x;
}

block zeros(size_t rows, size_t columns) {
    return (block){rows, columns, scratch(rows * columns, sizeof(wide))};
}

block identity(size_t n) {
    const block x = zeros(n, n);
    for (size_t i = 0; i < n; i++)
        *cell(x, i, i) = 1;
    return x;
}

block random_block(house_scalar scalar, size_t rows, size_t columns) {
    const block x = zeros(rows, columns);
    for (size_t i = 0; i < rows * columns; i++) {
        x.at[i] = random_between(-1, 1);
        if (is_complex(scalar))
            x.at[i] += I * random_between(-1, 1);
    }
    return x;
}

block columns_of(block x, size_t first, size_t count) {
    return (block){x.rows, count, cell(x, 0, first)};
}

block side_by_side(block left, block right) {
    const block x = zeros(left.rows, left.columns + right.columns);
    const size_t split = left.rows * left.columns;
    for (size_t i = 0; i < x.rows * x.columns; i++)
        x.at[i] = i < split ? left.at[i] : right.at[i - split];
    return x;
}

block scaled(block x, wide factor) { return plus(zeros(x.rows, x.columns), factor, x); }

block plus(block x, wide factor, block y) {
    const block sum = zeros(x.rows, x.columns);
    for (size_t i = 0; i < x.rows * x.columns; i++)
        sum.at[i] = x.at[i] + factor * y.at[i];
    return sum;
}

static block multiply(enum CBLAS_TRANSPOSE operation, size_t rows, block x, block y) {
    const block z = zeros(rows, y.columns);
    const wide one = 1, zero = 0;
    if (rows && y.rows && y.columns)
        cblas_zgemm(CblasColMajor, operation, CblasNoTrans, rows, y.columns, y.rows, &one, x.at,
                    x.rows, y.at, y.rows, &zero, z.at, rows);
    return z;
}

block times(block x, block y) { return multiply(CblasNoTrans, x.rows, x, y); }

block adjoint_times(block x, block y) { return multiply(CblasConjTrans, x.columns, x, y); }

static block unit_columns(block x) {
    const block unit = scaled(x, 1);
    for (size_t j = 0; j < x.columns; j++) {
        const double length = frobenius_norm(columns_of(x, j, 1));
        for (size_t i = 0; length > 0 && i < x.rows; i++)
            *cell(unit, i, j) /= length;
    }
    return unit;
}

block singular_vectors(block x, size_t count) {
    if (x.columns == 0)
        return count ? columns_of(identity(x.rows), 0, count) : x;
    const bool all = count > x.columns;
    const block unit = unit_columns(x), u = zeros(x.rows, all ? x.rows : x.columns);
    double *values = scratch(2 * x.columns, sizeof *values);
    ck_assert_int_eq(LAPACKE_zgesvd(LAPACK_COL_MAJOR, all ? 'A' : 'S', 'N', x.rows, x.columns,
                                    unit.at, x.rows, values, u.at, x.rows, NULL, 1,
                                    values + x.columns),
                     0);
    return columns_of(u, 0, count);
}

block orthonormal_basis(block x, size_t count) {
    const size_t n = x.rows, reflectors = x.columns < count ? x.columns : count;
    if (count == 0)
        return zeros(n, 0);
    const block q = side_by_side(unit_columns(x), zeros(n, count - reflectors));
    lapack_int *pivots = scratch(x.columns, sizeof *pivots);
    wide *tau = scratch(x.columns, sizeof *tau);
    ck_assert_int_eq(LAPACKE_zgeqp3(LAPACK_COL_MAJOR, n, x.columns, q.at, n, pivots, tau), 0);
    ck_assert_int_eq(LAPACKE_zungqr(LAPACK_COL_MAJOR, n, count, reflectors, q.at, n, tau), 0);
    return columns_of(q, 0, count);
}

block skewed(house_scalar scalar, block x) {
    const size_t m = x.columns;
    const block mix = plus(identity(m), 0.4 / sqrt(m + 1.0), random_block(scalar, m, m));
    for (size_t j = 0; j < m; j++)
        cblas_zdscal(m, pow(10, random_between(-6, 6)), cell(mix, 0, j), 1);
    return times(x, mix);
}

block with_dependents(house_scalar scalar, block x) {
    if (x.columns == 0)
        return zeros(x.rows, 2);
    const block first = columns_of(x, 0, 1);
    const block head = side_by_side(zeros(x.rows, 1), scaled(first, -3));
    return side_by_side(side_by_side(head, x), times(x, random_block(scalar, x.columns, 2)));
}

double frobenius_norm(block x) { return cblas_dznrm2(x.rows * x.columns, x.at, 1); }

double distance(block x, block y) {
    double largest = 0;
    for (size_t i = 0; i < x.rows * x.columns; i++) {
        const double difference = cabs(x.at[i] - y.at[i]);
        if (isnan(difference) || difference > largest)
            largest = difference;
    }
    return largest;
}
