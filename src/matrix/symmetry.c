#include "matrix/symmetry.h"

void note_difference(comparison *found, size_t row, size_t column, scalar entry, scalar mirrored) {
    if (found->not_finite)
        return;
    found->not_finite = !is_finite(entry) || !is_finite(mirrored);
    const double difference = found->not_finite ? INFINITY : size_of(entry - conjugate(mirrored));
    if (found->diagonal) {
        const double own = sqrt(fabs(found->diagonal[row])) * sqrt(fabs(found->diagonal[column]));
        if (difference <= ROUNDING_ASYMMETRY * own)
            return;
        found->sums[row] += difference;
        found->sums[column] += row != column ? difference : 0;
    }
    if (difference > found->worst.difference || found->not_finite)
        found->worst = (asymmetry){.difference = difference, .row = row, .column = column};
}

bool refuse_asymmetry(house_run *run, const char *name, size_t base, const asymmetry *found) {
    const char *kind = IS_COMPLEX ? "Hermitian" : "symmetric";
    if (found->cut_off)
        return house_fail(run, HOUSE_NOT_SYMMETRIC,
                          "%s is not %s: row %zu is cleared but not its column, or the reverse, as "
                          "by a Dirichlet condition on rows alone; clear both, or drop those rows "
                          "and columns",
                          name, kind, found->cut_off - 1 + base);
    return house_fail(run, HOUSE_NOT_SYMMETRIC,
                      "%s is not %s: entry (%zu, %zu) is %.3g away from its mirror image; if that "
                      "is noise, solve (A + A^H) / 2",
                      name, kind, found->row + base, found->column + base, found->difference);
}
