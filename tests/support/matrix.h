/* Hermitian test matrices. */
#ifndef HOUSE_TESTS_MATRIX_H
#define HOUSE_TESTS_MATRIX_H

#include "block.h"

typedef struct {
    size_t row, column;
    wide value;
} entry;

/* Both triangles, with values that the scalar type holds exactly. Duplicates are summed. */
typedef struct {
    house_scalar scalar;
    size_t n, count;
    entry *entries;
    double *closed_form; /* the eigenvalues in any order, or NULL to ask LAPACK */
} matrix;

typedef enum {
    EVEN,           /* equally spaced in (0, 1] */
    INDEFINITE,     /* random in (-1, 1) */
    REPEATED,       /* each value three times, so that most k cut a tie */
    PLUS_MINUS,     /* each modulus twice with each sign */
    RANK_DEFICIENT, /* five values that are not zero */
    THREE_VALUES,   /* -1, 1/2 and 1, each n/3 times */
    IDENTITY,
    ZERO,
    OUTLIERS,  /* one value at each end, a thousand times the rest */
    OFFSET,    /* in [100, 101] */
    CLUSTERED, /* groups of four, 1e-8 apart */
    GRADED,    /* from 1 down to 1e-12 */
    FAMILIES
} family;

/* Enough layers of rotations to fill a small matrix. */
enum { FULL = 6 };

double *spectrum_of(family kind, size_t n, double scale);

/* A diagonal matrix after layers of random plane rotations: at most 4^layers entries a row. */
matrix with_spectrum(house_scalar scalar, size_t n, const double *values, int layers);

matrix diagonal(house_scalar scalar, size_t n, double *values);

/* A full matrix from a family, at scale 1. */
matrix sample(house_scalar scalar, family kind, size_t n);

/* A positive definite matrix with eigenvalues between scale / 10 and scale. */
matrix definite(house_scalar scalar, size_t n, double scale, int layers);

/* A diagonal mass matrix in which every third point has no mass. */
matrix lumped(house_scalar scalar, size_t n);

/* side^dimensions points with `centre` on the diagonal and `neighbour` between neighbours. */
matrix grid(house_scalar scalar, int dimensions, size_t side, double centre, double neighbour);

/* The adjacency matrix of stars with 1 to `count` rays, each followed by an isolated point. */
matrix stars(house_scalar scalar, size_t count);

/* Two matrices that have closed forms, one after the other on the diagonal. */
matrix direct_sum(matrix a, matrix b);

/* A copy with room for more entries, and no closed form; `add_pair` adds one and its mirror. */
matrix extended(matrix a, size_t n, size_t more_pairs);
void add_pair(matrix *a, size_t row, size_t column, wide value);

/* The same spectrum, with the points in random order and each given a random phase. */
matrix disguised(matrix a);

/* Reads the lower triangle. */
matrix from_block(house_scalar scalar, block x);
block to_block(matrix a);
block apply(matrix a, block x);

#endif
