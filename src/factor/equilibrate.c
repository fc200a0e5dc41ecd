/* Many scalings give every row a largest entry of 1, and Ruiz's iteration finds one near its start.
 * Some are useless: they can shrink the stiffness of a saddle point to nothing beside its
 * constraints. So the start is one that does not depend on the units of the rows. It is a unit
 * diagonal, which settles a definite matrix at once. Rows whose diagonal says too little take their
 * scale from their neighbours. */
#include "factor/equilibrate.h"

/* An entry this far above the mean of its two diagonal ones discredits both. */
static const double DOMINANT = 16;

static double size_of(scalar x) {
    const double re = fabs(real_part(x)), im = fabs(imaginary_part(x));
    return re < im || isnan(im) ? im : re;
}

/* The power of two s that puts s^2 x in [1/2, 2), for x > 0. */
static double inverse_root(double x) {
    int exponent;
    frexp(x, &exponent);
    return ldexp(1, (exponent % 2 != 0 ? 1 - exponent : -exponent) / 2);
}

static double bounded(double scale) { return fmin(fmax(scale, 0x1p-1000), 0x1p1000); }

/* The largest entry in each row of S A S. Returns that of all rows, or NaN if a value is not
 * finite. Without `own`, a row's own scale is left out. */
static double row_maxima(const ldl_tree *tree, const scalar *values, const double *scales, bool own,
                         double *maxima) {
    memset(maxima, 0, (size_t)tree->n * sizeof *maxima);
    double overall = 0;
    bool finite = true;
    for (int32_t j = 0; j < tree->n; j++) {
        double most = maxima[j];
        for (int32_t at = tree->column_starts[j]; at < tree->column_starts[j + 1]; at++) {
            const int32_t i = tree->entries[at].row;
            const double size = size_of(values[tree->entries[at].source]);
            prefetch_value(tree, at, values, sizeof(scalar));
            const double in_column = size * scales[i] * (own ? scales[j] : 1);
            const double in_row = own ? in_column : size * scales[j];
            finite &= size <= DBL_MAX;
            most = in_column > most ? in_column : most;
            maxima[i] = in_row > maxima[i] ? in_row : maxima[i];
        }
        maxima[j] = most;
        overall = most > overall ? most : overall;
    }
    return finite ? overall : NAN;
}

static double diagonal_size(const ldl_tree *tree, const scalar *values, int32_t label) {
    return size_of(values[tree->entries[tree->column_starts[label]].source]);
}

/* The least size that each row without a scale is taken to have. Two such rows with a tie far above
 * both their diagonals keep the caller's units, lest a weak tie to a third row blow them up. */
static void find_floors(const ldl_tree *tree, const scalar *values, const double *scales,
                        double *floors) {
    for (int32_t i = 0; i < tree->n; i++)
        floors[i] = diagonal_size(tree, values, i);
    for (int32_t j = 0; j < tree->n; j++)
        for (int32_t at = tree->column_starts[j]; scales[j] == 0 && at < tree->column_starts[j + 1];
             at++) {
            const int32_t i = tree->entries[at].row;
            const double size = size_of(values[tree->entries[at].source]);
            const double diagonal =
                fmax(diagonal_size(tree, values, i), diagonal_size(tree, values, j));
            if (scales[i] == 0 && size > DOMINANT * diagonal) {
                floors[i] = fmax(floors[i], size);
                floors[j] = fmax(floors[j], size);
            }
        }
}

/* Gives a scale to the rows that have none: from neighbours that have one, if those are near, since
 * a long chain of ratios would drift; or else from the row's own largest entry. */
static void fill_gaps(const ldl_tree *tree, const scalar *values, double *scales, double *maxima) {
    enum { WAVES = 2 };
    int32_t gaps = 0;
    for (int32_t i = 0; i < tree->n; i++)
        gaps += scales[i] == 0;
    double *floors = maxima + tree->n;
    find_floors(tree, values, scales, floors);
    for (int wave = 0; wave < WAVES && gaps > 0; wave++) {
        row_maxima(tree, values, scales, false, maxima);
        for (int32_t i = 0; i < tree->n; i++)
            if (scales[i] == 0 && maxima[i] > 0) {
                const double size = fmax(maxima[i], sqrt(floors[i]));
                scales[i] = bounded(ldexp(1, -ilogb(fmin(size, DBL_MAX))));
                gaps--;
            }
    }
    if (gaps == 0)
        return;
    double *ones = maxima + tree->n;
    for (int32_t i = 0; i < tree->n; i++)
        ones[i] = 1;
    row_maxima(tree, values, ones, true, maxima);
    for (int32_t i = 0; i < tree->n; i++)
        if (scales[i] == 0)
            scales[i] = maxima[i] > 0 ? inverse_root(maxima[i]) : 1;
}

bool ldl_equilibrate(house_run *run, const ldl_tree *tree, const scalar *values, double *scales) {
    enum { MAX_SWEEPS = 40 };  /* each about halves the exponents that are left */
    const double near_one = 4; /* within this factor */
    double *maxima = house_allocate(run, (size_t)tree->n, 2, sizeof *maxima);
    if (!maxima)
        return false;
    bool whole = true;
    for (int32_t i = 0; i < tree->n; i++) /* a loop of its own, so that the loads overlap */
        scales[i] = diagonal_size(tree, values, i);
    for (int32_t i = 0; i < tree->n; i++) {
        const double size = scales[i];
        scales[i] = size > 0 && size <= DBL_MAX ? inverse_root(size) : 0;
        whole &= scales[i] > 0;
    }
    const double largest = row_maxima(tree, values, scales, true, maxima);
    if (isnan(largest))
        return house_fail(run, HOUSE_NOT_FINITE, "the matrix to factor has a NaN or an infinity");
    bool settled = whole && largest <= near_one;
    if (!settled) {
        for (int32_t i = 0; i < tree->n; i++)
            scales[i] = maxima[i] > DOMINANT ? 0 : scales[i];
        fill_gaps(tree, values, scales, maxima);
    }
    for (int sweep = 0; sweep < MAX_SWEEPS && !settled; sweep++) {
        row_maxima(tree, values, scales, true, maxima);
        settled = true;
        for (int32_t i = 0; i < tree->n; i++)
            if (maxima[i] > near_one || (maxima[i] < 1 / near_one && maxima[i] > 0)) {
                scales[i] = bounded(scales[i] * inverse_root(fmin(maxima[i], DBL_MAX)));
                settled = false;
            }
    }
    house_release(run, maxima);
    return true;
}
