/* A sparse pencil (A, B), built as a direct sum of parts whose eigenpairs are known. The truth is
 * that of the entries as they are stored, after their rounding to the scalar type. */
#ifndef HOUSE_TESTS_SCALES_PENCIL_H
#define HOUSE_TESTS_SCALES_PENCIL_H

#include "support/matrix.h"

#include <float.h>
#include <math.h>

typedef long double fine;
typedef long double complex fine_complex;

/* Writes a part's eigenvector number `index`, with x^H B x = 1, onto the part's own rows. */
typedef void vector_fn(const void *part, size_t index, wide *x);

typedef struct {
    fine value;
    double weight; /* |x|^H |A| |x| + |value| |x|^H |B| |x|, or a bound within a small factor */
    double reach;  /* the same from the sizes of the rows where x lives, for a callback */
    double doubt;  /* a bound on the error of `value` */
    bool hollow;   /* A's diagonal is zero where x lives, so a zero value may have no weight */

    vector_fn *vector;
    const void *part;
    size_t first_row, index;
} mode;

typedef struct {
    matrix a, b; /* b is the identity unless has_mass */
    bool has_mass, singular;
    size_t room; /* in rows */

    size_t count;
    mode *modes; /* the finite ones, ascending once the pencil is closed */

    double least_row; /* the least nonzero row sum of |A|, over that row's mass */
    size_t *place;    /* row i of the direct sum is row place[i] of the closed pencil ... */
    wide *unit;       /* ... times unit[i] */
} pencil;

/* With room for somewhat more than `rows`, since parts only come near the size asked of them. */
pencil open_pencil(house_scalar scalar, size_t rows, bool has_mass);
/* Returns the number of the first new row. */
size_t add_rows(pencil *p, size_t count);
/* Sets an entry, rounded, and its mirror image. Returns what was stored. */
wide put(matrix *m, size_t row, size_t column, fine_complex value);
/* Adds the rounding of long double to the mode's doubt. */
void add_mode(pencil *p, mode m);
/* Hides the parts by a permutation and by phases, and turns A and B into D A D and D B D with
 * powers of two that span `orders` of magnitude. All of that is exact. */
void close_pencil(pencil *p, double orders);

block true_vectors(const pencil *p, const mode *modes, size_t count);

static inline bool one_in(size_t odds) { return random_below(odds) == 0; }

static inline double random_sign(void) { return one_in(2) ? 1 : -1; }

/* From `least` to `most`, with a uniform logarithm. */
static inline size_t random_size(size_t least, size_t most) {
    return (size_t)exp(random_between(log(least + 0.001), log(most + 1.0)));
}

/* The power of two nearest to 10^orders. */
static inline double power_of_two(double orders) { return exp2(round(orders * log2(10))); }

static inline fine squared(fine_complex z) { return creall(z) * creall(z) + cimagl(z) * cimagl(z); }

#endif
