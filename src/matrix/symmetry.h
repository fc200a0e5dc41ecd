/* The test that the two triangles of a stored matrix agree up to rounding. */
#ifndef HOUSE_MATRIX_SYMMETRY_H
#define HOUSE_MATRIX_SYMMETRY_H

#include "base/run.h"
#include "base/scalar.h"

typedef struct {
    real largest; /* of the entries */
    real worst;   /* of the differences, found at: */
    size_t row, column;
} asymmetry;

/* Within a factor of sqrt(2) of the modulus, and cheaper. */
static inline real size_of(scalar x) {
    const real re = fabs(real_part(x)), im = fabs(imaginary_part(x));
    return IS_COMPLEX && im > re ? im : re;
}

static inline void compare_mirrored(asymmetry *found, size_t row, size_t column, scalar entry,
                                    scalar mirrored) {
    const real difference = size_of(entry - conjugate(mirrored));
    if (difference > found->worst)
        *found = (asymmetry){found->largest, difference, row, column};
}

/* Returns the binary exponent of the largest entry. */
static inline int judge_symmetry(house_run *run, const asymmetry *found, const char *name,
                                 uint64_t flags) {
    const size_t base = flags & HOUSE_ONE_BASED ? 1 : 0;
    if (found->worst > 256 * EPSILON * found->largest)
        house_fail(run, HOUSE_NOT_SYMMETRIC,
                   "%s is not %s: entry (%zu, %zu) is %.3g away from its mirror image", name,
                   IS_COMPLEX ? "Hermitian" : "symmetric", found->row + base, found->column + base,
                   (double)found->worst);
    return found->largest > 0 ? ilogb(found->largest) : 0;
}

static inline bool refuse_entry(house_run *run, const char *name, uint64_t flags, size_t outer,
                                size_t inner) {
    const size_t base = flags & HOUSE_ONE_BASED ? 1 : 0;
    const bool by_columns = flags & HOUSE_COLUMN_MAJOR;
    return house_fail(run, HOUSE_NOT_FINITE, "%s holds NaN or infinity at entry (%zu, %zu)", name,
                      (by_columns ? inner : outer) + base, (by_columns ? outer : inner) + base);
}

#endif
