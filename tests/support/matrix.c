#include "matrix.h"

#include <math.h>

static double eigenvalue_of(family kind, size_t i, size_t n) {
    const double even = (i + 1.0) / n;
    switch (kind) {
    case EVEN:
        return even;
    case INDEFINITE:
        return random_between(-1, 1);
    case REPEATED:
        return (double)(i - i % 3) / n - 0.4;
    case PLUS_MINUS:
        return (i % 2 ? -1 : 1) * (1 - (double)(i - i % 4) / n);
    case RANK_DEFICIENT:
        return i < 5 ? 1 - 0.2 * i : 0;
    case THREE_VALUES:
        return (const double[]){-1, 0.5, 1}[i % 3];
    case IDENTITY:
        return 1;
    case OUTLIERS:
        return i < 2 ? 1000 - 1900.0 * i : even;
    case OFFSET:
        return 100 + even;
    case CLUSTERED:
        return (double)(i - i % 4) / n - 0.3 + 1e-8 * (i % 4);
    case GRADED:
        return pow(1e-12, (double)i / n);
    default:
        return 0;
    }
}

double *spectrum_of(family kind, size_t n, double scale) {
    double *values = scratch(n, sizeof *values);
    for (size_t i = 0; i < n; i++)
        values[i] = scale * eigenvalue_of(kind, i, n);
    return values;
}

static matrix with_room(house_scalar scalar, size_t n, size_t entries) {
    return (matrix){scalar, n, 0, scratch(entries, sizeof(entry)), NULL};
}

/* Sets an entry and its mirror image. */
void add_pair(matrix *a, size_t row, size_t column, wide value) {
    value = rounded(a->scalar, row == column ? creal(value) : value);
    if (value == 0)
        return;
    a->entries[a->count++] = (entry){row, column, value};
    if (row != column)
        a->entries[a->count++] = (entry){column, row, conj(value)};
}

static void rotate(wide *x, wide *y, size_t n, size_t stride, double cosine, wide sine) {
    for (size_t i = 0; i < n * stride; i += stride) {
        const wide old = x[i];
        x[i] = cosine * old + sine * y[i];
        y[i] = cosine * y[i] - conj(sine) * old;
    }
}

matrix with_spectrum(house_scalar scalar, size_t n, const double *values, int layers) {
    const block x = zeros(n, n);
    const size_t *place = random_permutation(n);
    for (size_t i = 0; i < n; i++)
        *cell(x, place[i], place[i]) = values[i];
    for (int layer = 0; layer < layers; layer++) {
        const size_t *pair = random_permutation(n);
        for (size_t i = 0; i + 1 < n; i += 2) {
            const double angle = random_between(0.3, 1.3);
            const wide sine = sin(angle) * random_phase(scalar);
            rotate(cell(x, 0, pair[i]), cell(x, 0, pair[i + 1]), n, 1, cos(angle), sine);
            rotate(cell(x, pair[i], 0), cell(x, pair[i + 1], 0), n, n, cos(angle), conj(sine));
        }
    }
    return from_block(scalar, x);
}

matrix sample(house_scalar scalar, family kind, size_t n) {
    return with_spectrum(scalar, n, spectrum_of(kind, n, 1), FULL);
}

matrix definite(house_scalar scalar, size_t n, double scale, int layers) {
    double *values = scratch(n, sizeof *values);
    for (size_t i = 0; i < n; i++)
        values[i] = scale * random_between(0.1, 1);
    return with_spectrum(scalar, n, values, layers);
}

matrix lumped(house_scalar scalar, size_t n) {
    matrix b = with_room(scalar, n, n);
    for (size_t i = 0; i < n; i++)
        add_pair(&b, i, i, i % 3 ? random_between(0.5, 1) : 0);
    return b;
}

/* A Kronecker sum of paths, whose eigenvalues are 2 cos(pi j / (side + 1)). Written as a sine, the
 * middle one is exactly zero. */
matrix grid(house_scalar scalar, int dimensions, size_t side, double centre, double neighbour) {
    const size_t n = (size_t)lround(pow(side, dimensions));
    matrix a = with_room(scalar, n, n * (2 * dimensions + 1));
    a.closed_form = scratch(n, sizeof(double));
    for (size_t i = 0; i < n; i++) {
        a.closed_form[i] = centre;
        size_t stride = n;
        for (int axis = 0; axis < dimensions; axis++) {
            stride /= side;
            const size_t position = i / stride % side;
            a.closed_form[i] +=
                2 * neighbour * sin(asin(1) * (side - 2.0 * position - 1) / (side + 1));
            if (position > 0)
                add_pair(&a, i, i - stride, neighbour);
        }
        add_pair(&a, i, i, centre);
    }
    return a;
}

/* A star with r rays has the eigenvalues sqrt(r), -sqrt(r) and zeros. */
matrix stars(house_scalar scalar, size_t count) {
    const size_t n = count * (count + 1) / 2 + 2 * count;
    matrix a = with_room(scalar, n, 2 * n);
    a.closed_form = scratch(n, sizeof(double));
    for (size_t rays = 1, hub = 0; rays <= count; hub += rays + 2, rays++) {
        a.closed_form[hub] = sqrt(rays);
        a.closed_form[hub + 1] = -sqrt(rays);
        for (size_t ray = 1; ray <= rays; ray++)
            add_pair(&a, hub + ray, hub, 1);
    }
    return a;
}

matrix diagonal(house_scalar scalar, size_t n, double *values) {
    matrix a = with_room(scalar, n, n);
    a.closed_form = values;
    for (size_t i = 0; i < n; i++)
        add_pair(&a, i, i, values[i]);
    return a;
}

matrix extended(matrix a, size_t n, size_t more_pairs) {
    matrix b = with_room(a.scalar, n, a.count + 2 * more_pairs);
    for (; b.count < a.count; b.count++)
        b.entries[b.count] = a.entries[b.count];
    return b;
}

matrix direct_sum(matrix a, matrix b) {
    matrix sum = extended(a, a.n + b.n, b.count);
    for (const entry *e = b.entries; e < b.entries + b.count; e++)
        sum.entries[sum.count++] = (entry){a.n + e->row, a.n + e->column, e->value};
    sum.closed_form = scratch(sum.n, sizeof(double));
    for (size_t i = 0; i < sum.n; i++)
        sum.closed_form[i] = i < a.n ? a.closed_form[i] : b.closed_form[i - a.n];
    return sum;
}

matrix disguised(matrix a) {
    const size_t *place = random_permutation(a.n);
    wide *phase = scratch(a.n, sizeof *phase);
    for (size_t i = 0; i < a.n; i++)
        phase[i] = random_phase(a.scalar);
    matrix b = with_room(a.scalar, a.n, a.count);
    b.closed_form = a.closed_form;
    for (const entry *e = a.entries; e < a.entries + a.count; e++)
        if (e->row >= e->column)
            add_pair(&b, place[e->row], place[e->column],
                     e->row == e->column ? e->value
                                         : phase[e->row] * e->value * conj(phase[e->column]));
    return b;
}

matrix from_block(house_scalar scalar, block x) {
    matrix a = with_room(scalar, x.rows, x.rows * x.rows);
    for (size_t column = 0; column < a.n; column++)
        for (size_t row = column; row < a.n; row++)
            add_pair(&a, row, column, *cell(x, row, column));
    return a;
}

block to_block(matrix a) {
    const block x = zeros(a.n, a.n);
    for (size_t i = 0; i < a.count; i++)
        *cell(x, a.entries[i].row, a.entries[i].column) += a.entries[i].value;
    return x;
}

block apply(matrix a, block x) {
    const block y = zeros(x.rows, x.columns);
    for (size_t j = 0; j < x.columns; j++)
        for (const entry *e = a.entries; e < a.entries + a.count; e++)
            *cell(y, e->row, j) += e->value * *cell(x, e->column, j);
    return y;
}
