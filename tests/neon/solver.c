/* Checks the solvers' kernels against closed forms, on problems small enough for an emulator. */
#include "base/scalar.h"

#include <houseig/houseig.h>

#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 19, HEIGHT = 13, N = WIDTH * HEIGHT, K = 3 };
static const double pi = 3.141592653589793, bound = IS_SINGLE ? 2e-4 : 1e-10;

static scalar dense[N * N], entries[5 * N];
static int32_t offsets[N + 1], columns[5 * N];

/* A grid's Laplacian, whose point p has row p * step % N, with a phase on each complex row. */
static void make_grid(int step) {
    memset(dense, 0, sizeof dense);
    for (int p = 0; p < N; p++) {
        const int i = p * step % N, before[] = {p % WIDTH ? p - 1 : -1, p - WIDTH};
        dense[i + i * N] = 4;
        for (int side = 0; side < 2; side++) {
            const int j = before[side] * step % N;
            const double angle = IS_COMPLEX * (p - before[side]);
            if (before[side] < 0)
                continue;
            dense[i + j * N] = -make_scalar(cos(angle), sin(angle));
            dense[j + i * N] = conjugate(dense[i + j * N]);
        }
    }
    for (int i = 0, count = 0; i < N; offsets[++i] = count)
        for (int j = 0; j < N; j++)
            if (dense[i + j * N] != 0)
                columns[count] = j, entries[count++] = dense[i + j * N];
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Are these the K eigenvalues nearest to the target? */
static bool are_nearest(double target, const double *values) {
    double distances[N];
    for (int x = 0; x < WIDTH; x++)
        for (int y = 0; y < HEIGHT; y++)
            distances[x + y * WIDTH] = fabs(4 - 2 * cos((x + 1) * pi / (WIDTH + 1)) -
                                            2 * cos((y + 1) * pi / (HEIGHT + 1)) - target);
    qsort(distances, N, sizeof *distances, ascending);
    bool right = true;
    for (int j = 0; j < K; j++)
        right &= fabs(fabs(values[j] - target) - distances[j]) < bound;
    return right;
}

static bool is_unit_eigenvector(double value, const scalar *x) {
    double residual = 0, length = 0;
    for (int i = 0; i < N; i++) {
        scalar r = -(real)value * x[i];
        for (int e = offsets[i]; e < offsets[i + 1]; e++)
            r += entries[e] * x[columns[e]];
        residual += squared_modulus(r);
        length += squared_modulus(x[i]);
    }
    return sqrt(residual) < bound && fabs(length - 1) < bound;
}

static bool solves(house_operator a, house_which which, house_method method, double target) {
    house_options options = house_default_options();
    options.method = method;
    options.shift = which == HOUSE_NEAREST ? target : 0;
    house_result *result;
    bool right = house_eigs(&a, K, which, &options, &result) == HOUSE_OK &&
                 are_nearest(target, result->values);
    for (size_t j = 0; right && j < K; j++)
        right = is_unit_eigenvector(result->values[j], (scalar *)result->vectors + j * N);
    house_result_free(result);
    return right;
}

static bool finds_singular_values(void) {
    const house_rectangle a = house_rectangle_csr(SCALAR_TYPE, N, N, offsets, columns, entries, 0);
    house_svd_result *result;
    const bool right = house_svds(&a, K, HOUSE_LARGEST, NULL, &result) == HOUSE_OK &&
                       are_nearest(8, result->values);
    house_svd_result_free(result);
    return right;
}

/* A grid folded along its middle: away from the fold, each half has one normal. */
static bool finds_normals(void) {
    static double points[N][3], normals[N][3];
    for (int p = 0; p < N; p++) {
        const int x = p % WIDTH, y = p / WIDTH, fold = WIDTH / 2;
        points[p][0] = x, points[p][1] = y, points[p][2] = abs(x - fold) * 0.25;
    }
    bool right = house_cloud_normals(N, *points, 0, 9, 0, NULL, *normals, NULL, NULL) == HOUSE_OK;
    for (int p = 0; p < N; p++) {
        const int side = p % WIDTH - WIDTH / 2;
        if (abs(side) > 2)
            right &= fabs(normals[p][0] + copysign(1 / sqrt(17.0), side)) < 1e-12;
    }
    return right;
}

static int report(const char *what, bool passed) {
    printf("%s, %s %s: %s %s\n", house_kernel(), IS_COMPLEX ? "complex" : "real",
           IS_SINGLE ? "float" : "double", what, passed ? "passed" : "FAILED");
    return !passed;
}

int main(void) {
    const house_operator sparse = house_csr(SCALAR_TYPE, N, offsets, columns, entries, 0);
    const house_operator full = house_dense(SCALAR_TYPE, N, dense, 0, HOUSE_COLUMN_MAJOR);
    int failures = report("the choice of kernel", strcmp(house_kernel(), "neon") == 0);
    make_grid(1);
    failures += report("a stencil", solves(sparse, HOUSE_SMALLEST, HOUSE_METHOD_LANCZOS, 0));
    make_grid(101);
    failures += report("scattered rows", solves(sparse, HOUSE_LARGEST, HOUSE_METHOD_LANCZOS, 8));
    failures += report("a factorization", solves(sparse, HOUSE_NEAREST, HOUSE_METHOD_LANCZOS, 3.1));
    failures += report("the dense method", solves(full, HOUSE_LARGEST, HOUSE_METHOD_DENSE, 8));
    failures += report("singular values", finds_singular_values());
    if (SCALAR_TYPE == HOUSE_DOUBLE)
        failures += report("normals", finds_normals());
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
