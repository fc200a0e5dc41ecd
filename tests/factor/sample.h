/* Sparse Hermitian matrices for the factorization's tests. */
#ifndef HOUSE_TESTS_FACTOR_SAMPLE_H
#define HOUSE_TESTS_FACTOR_SAMPLE_H

#include "factor/ldl.h"
#include "suite.h"

typedef double _Complex number;

/* A list of the lower triangle's entries, and after `finish` its rows. */
typedef struct {
    size_t n, count, room;
    bool is_complex;
    struct triplet {
        size_t row, column;
        number value;
    } * triplets;
    size_t *offsets;
    int32_t *columns;
    double *values;
    uint64_t seed;
} sample;

sample empty_sample(size_t n, bool is_complex, uint64_t seed);
void free_sample(sample *a);

/* Uniform in [-1, 1]; below `end`; and with each part uniform. */
double draw(sample *a);
size_t draw_index(sample *a, size_t end);
number draw_number(sample *a);

/* Adds to an entry and its mirror image. */
void add(sample *a, size_t row, size_t column, number value);
void add_to_diagonal(sample *a, double value);

/* The Laplacian of a grid with weights of 1, on the rows from `first` on. A complex one has phases
 * that leave its eigenvalues alone. */
void add_grid(sample *a, size_t first, size_t x, size_t y, size_t z);

/* The eigenvalues of that Laplacian below a shift, by their closed form. */
size_t grid_values_below(size_t x, size_t y, size_t z, double shift);

/* May be called again after further changes. */
void finish(sample *a);

ldl_pattern pattern_of(const sample *a);
ldl *analysed(const sample *a, int threads);

/* By LAPACK. Fails the test if an eigenvalue is too near 0 to tell. */
size_t negative_eigenvalues(const sample *a);

house_status solve_sample(ldl *f, const sample *a, size_t count, const double *b, double *x);
double *random_vectors(sample *a, size_t count);

/* The largest |b - A x| / (|A| |x|), in maximum norms, for random right-hand sides. The factors are
 * those of S A S, if there are scales. */
double backward_error(ldl *f, sample *a, const double *scales, size_t count);

void add_loop(Suite *suite, const TTest *test, int count);

#endif
