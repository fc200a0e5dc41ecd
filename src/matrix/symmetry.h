/* How far the two triangles of a matrix may differ.
 *
 * A difference is rounding if it is tiny beside its entry, or beside the diagonal in its row and
 * column; no scaling of rows and columns alike changes that. Halved, the other differences make up
 * a matrix E. A matrix is refused at once if E is large beside it. Otherwise its Hermitian part is
 * solved, and the solver refuses later if E could move a value by more than is promised. */
#ifndef HOUSE_MATRIX_SYMMETRY_H
#define HOUSE_MATRIX_SYMMETRY_H

#include "base/run.h"
#include "matrix/asymmetry_limit.h"

#define ROUNDING_ASYMMETRY (256 * EPSILON)

typedef struct {
    double norm;       /* a bound on |E| */
    double difference; /* the largest one, at: */
    size_t row, column;
    size_t cut_off; /* 1 + whichever of those is cleared in one direction only; otherwise 0 */
} asymmetry;

/* A pass over the triangles. A second one, which knows the diagonal, sums the rows of E. */
typedef struct {
    const double *diagonal;
    double *sums;
    asymmetry worst;
    bool not_finite;
} comparison;

/* Within a factor of sqrt(2) of the modulus and never below it, and cheaper. */
static inline double size_of(scalar x) {
    return IS_COMPLEX ? (double)fabs(real_part(x)) + fabs(imaginary_part(x)) : fabs(real_part(x));
}

void note_difference(comparison *found, size_t row, size_t column, scalar entry, scalar mirrored)
    PER_TYPE(note_difference);

/* A NaN or an infinity fails this test too. */
static inline void compare_mirrored(comparison *found, size_t row, size_t column, scalar entry,
                                    scalar mirrored) {
    if (!(size_of(entry - conjugate(mirrored)) - ROUNDING_ASYMMETRY * size_of(entry) <= 0))
        note_difference(found, row, column, entry, mirrored);
}

/* Fails the run with a message that names the entry. Indices are printed from `base`. */
bool refuse_asymmetry(house_run *run, const char *name, size_t base, const asymmetry *found)
    PER_TYPE(refuse_asymmetry);

#endif
