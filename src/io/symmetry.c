/* Implied triangles, and the line between rounding and a matrix that is not symmetric. */
#include "listing.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Visits each entry (i, j) with j <= i, along with its mirror image. */
typedef struct {
    const io_listing *a;
    int32_t *next; /* CSR: each row's first slot right of the diagonal that is not yet visited */
    size_t i, j, position;
    size_t lower, upper; /* the positions of (i, j) and (j, i) */
} pair_walk;

static bool start_walk(const io_listing *a, pair_walk *walk) {
    *walk = (pair_walk){.a = a, .next = calloc(a->rows + 1, sizeof *walk->next)};
    return walk->next != NULL;
}

/* After the last pair, returns false and is ready to start again. */
static inline bool next_pair(pair_walk *w) {
    const io_listing *a = w->a;
    if (w->position && w->j == w->i)
        w->position = row_start(a, ++w->i);
    if (w->i == a->rows) {
        w->i = w->position = 0;
        return false;
    }
    w->j = index_at(a, w->i, w->position);
    if (a->offsets) {
        if (w->j == w->i)
            w->next[w->i] = (int32_t)w->position;
        w->lower = w->position;
        w->upper = w->next[w->j]++;
    } else {
        w->lower = w->j * a->rows + w->i;
        w->upper = w->position;
    }
    w->position++;
    return true;
}

static double complex image(io_symmetry symmetry, double complex value) {
    return symmetry == HERMITIAN ? conj(value) : symmetry == SKEW_SYMMETRIC ? -value : value;
}

house_status house_io_mirror(io_report *report, io_listing *a) {
    if (a->symmetry == GENERAL)
        return HOUSE_OK;
    pair_walk w;
    if (!start_walk(a, &w))
        return io_no_memory(report);
    /* A file that gives some entry on both sides implies nothing: it must give them all. A pattern
     * has no values to disagree. */
    bool both_sides = false;
    while (!a->pattern && next_pair(&w))
        both_sides |= w.i != w.j && value_at(a, w.lower) != 0 && value_at(a, w.upper) != 0;
    while (!both_sides && next_pair(&w)) {
        if (w.i != w.j && value_at(a, w.upper) == 0)
            set_value(a, w.upper, image(a->symmetry, value_at(a, w.lower)));
        else if (w.i != w.j && value_at(a, w.lower) == 0)
            set_value(a, w.lower, image(a->symmetry, value_at(a, w.upper)));
    }
    if (!both_sides)
        a->symmetry = GENERAL;
    free(w.next);
    return HOUSE_OK;
}

static double size_of(double complex z) {
    return fabs(creal(z)) > fabs(cimag(z)) ? fabs(creal(z)) : fabs(cimag(z));
}

static bool fits_digits(double x, int digits) {
    char text[32];
    snprintf(text, sizeof text, "%.*e", digits - 1, x);
    return strtod(text, NULL) == x;
}

/* Whether x shows the marks of single precision or a short format, and is not a round number. */
static bool is_coarse(double complex z) {
    const double x = size_of(z);
    return x == 0 || (!fits_digits(x, 3) && (x != floor(x) || x > 1 / FLT_EPSILON) &&
                      (fits_digits(x, 10) || (x <= FLT_MAX && (float)x == x)));
}

typedef struct {
    size_t i, j;
    double complex lower, upper;
    double gap;
} mismatch;

static size_t line_of(const io_listing *a, size_t i, size_t j) {
    for (size_t e = 0; e < a->place_count; e++)
        if ((size_t)a->places[e].row == i && (size_t)a->places[e].column == j)
            return a->places[e].line;
    return 0;
}

static const char *spell(double complex z, char text[64]) {
    snprintf(text, 64, cimag(z) != 0 ? "%.15g%+.15gi" : "%.15g", creal(z), cimag(z));
    return text;
}

static house_status refuse(const io_listing *a, mismatch m, bool triangular, io_report *report) {
    const size_t lower_line = line_of(a, m.i, m.j), upper_line = line_of(a, m.j, m.i);
    const size_t line = lower_line > upper_line ? lower_line : upper_line;
    char lower[64], upper[64];
    if (m.i == m.j)
        return IO_FAIL(report, HOUSE_NOT_SYMMETRIC, line,
                       "not Hermitian (not symmetric under conjugation): the diagonal entry (%zu, "
                       "%zu) is %s, and must be real",
                       m.i + 1, m.j + 1, spell(m.lower, lower));
    const bool declared = a->symmetry == HERMITIAN || (a->symmetry == SYMMETRIC && a->parts == 1);
    const char *hint =
        declared ? "; a symmetric file lists one triangle, or both in full, and this does neither"
        : triangular
            ? "; if one triangle is meant, declare it \"symmetric\" in a Matrix Market banner"
            : "";
    return IO_FAIL(report, HOUSE_NOT_SYMMETRIC, line,
                   "not %s: at worst, entry (%zu, %zu) is %s but entry (%zu, %zu) is %s%s",
                   a->parts == 2 ? "Hermitian (not symmetric under conjugation)" : "symmetric",
                   m.i + 1, m.j + 1, spell(m.lower, lower), m.j + 1, m.i + 1, spell(m.upper, upper),
                   hint);
}

/* A gap is judged against the two rows that it lies in, so that one huge entry elsewhere, such as
 * a boundary penalty, excuses nothing. */
static house_status judge(pair_walk *w, double *largest, io_report *report) {
    const io_listing *a = w->a;
    bool has_lower = false, has_upper = false;
    while (next_pair(w)) {
        const double lower = size_of(value_at(a, w->lower)), upper = size_of(value_at(a, w->upper));
        largest[w->i] = fmax(largest[w->i], fmax(lower, upper));
        largest[w->j] = fmax(largest[w->j], fmax(lower, upper));
        has_lower |= w->i != w->j && lower != 0;
        has_upper |= w->i != w->j && upper != 0;
    }
    mismatch worst = {0}, coarse = {0};
    while (next_pair(w)) {
        mismatch m = {w->i, w->j, value_at(a, w->lower), value_at(a, w->upper), 0};
        m.gap = size_of(m.lower - conj(m.upper));
        const double scale = sqrt(largest[m.i]) * sqrt(largest[m.j]);
        if (m.gap <= worst.gap || m.gap <= 1e-10 * scale ||
            m.gap <= 4 * DBL_EPSILON * fmax(largest[m.i], largest[m.j]))
            continue;
        if (m.gap > 1.1e-5 * size_of(m.lower) + 1e-6 * scale || !is_coarse(m.lower) ||
            !is_coarse(m.upper))
            worst = m;
        else if (m.gap > coarse.gap)
            coarse = m;
    }
    if (worst.gap > 0)
        return refuse(a, worst, has_lower != has_upper, report);
    if (coarse.gap > 0)
        house_io_warn(report, 0,
                      "symmetric only to the few digits it holds: mirrored entries differ by up to "
                      "%.2g, at (%zu, %zu), and were averaged",
                      coarse.gap, coarse.i + 1, coarse.j + 1);
    return HOUSE_OK;
}

house_status house_io_symmetrize(bool forced, io_report *report, io_listing *a) {
    pair_walk w;
    if (!start_walk(a, &w))
        return io_no_memory(report);
    bool exact = true;
    while (next_pair(&w))
        exact &= value_at(a, w.lower) == conj(value_at(a, w.upper));
    house_status status = HOUSE_OK;
    if (!exact && !forced) {
        double *largest = calloc(a->rows + 1, sizeof *largest);
        status = largest ? judge(&w, largest, report) : io_no_memory(report);
        free(largest);
    }
    while (!exact && !status && next_pair(&w)) {
        const double complex mean = value_at(a, w.lower) / 2 + conj(value_at(a, w.upper)) / 2;
        set_value(a, w.upper, conj(mean));
        set_value(a, w.lower, mean);
    }
    free(w.next);
    return status;
}
