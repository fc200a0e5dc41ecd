/* The test that the two triangles of a stored matrix agree up to rounding. */
#ifndef HOUSE_MATRIX_SYMMETRY_H
#define HOUSE_MATRIX_SYMMETRY_H

#include "base/run.h"
#include "base/scalar.h"

typedef struct {
    real largest; /* of the entries */
    real worst;   /* of the differences, found at: */
    size_t row, column;
    bool not_finite;
} asymmetry;

/* Within a factor of sqrt(2) of the modulus, and cheaper. */
static inline real size_of(scalar x) {
    return IS_COMPLEX ? fmax(fabs(real_part(x)), fabs(imaginary_part(x))) : fabs(real_part(x));
}

/* A NaN or an infinity counts as the worst difference there can be. */
static inline void compare_mirrored(asymmetry *found, size_t row, size_t column, scalar entry,
                                    scalar mirrored) {
    const real size = size_of(entry), difference = size_of(entry - conjugate(mirrored));
    found->largest = size > found->largest ? size : found->largest;
    if (difference <= found->worst && (!IS_COMPLEX || is_finite(entry - mirrored)))
        return;
    if (found->not_finite)
        return;
    const bool finite = is_finite(entry) && is_finite(mirrored);
    *found = (asymmetry){found->largest, finite ? difference : INFINITY, row, column, !finite};
}

/* Takes the findings of each thread. Returns the binary exponent of the largest entry. */
static inline int judge_symmetry(house_run *run, int parts, const asymmetry *found,
                                 const char *name, size_t base) {
    const asymmetry *worst = found;
    real largest = 0;
    for (int part = 0; part < parts; part++) {
        largest = fmax(largest, found[part].largest);
        if (found[part].not_finite || found[part].worst > worst->worst)
            worst = &found[part];
    }
    const size_t row = worst->row + base, column = worst->column + base;
    if (worst->not_finite)
        house_fail(run, HOUSE_NOT_FINITE,
                   "%s holds NaN or infinity at entry (%zu, %zu) or its mirror image", name, row,
                   column);
    else if (worst->worst > 256 * EPSILON * largest)
        house_fail(run, HOUSE_NOT_SYMMETRIC,
                   "%s is not %s: entry (%zu, %zu) is %.3g away from its mirror image", name,
                   IS_COMPLEX ? "Hermitian" : "symmetric", row, column, (double)worst->worst);
    return largest > 0 && !run->status ? ilogb(largest) : 0;
}

#endif
