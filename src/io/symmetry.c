/* Implied triangles, and the line between rounding and a matrix that is not symmetric. */
#include "listing.h"
#include "matrix/asymmetry_limit.h"
#include "spell.h"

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
    *walk = (pair_walk){.a = a, .next = house_io_zeros(a->rows, sizeof *walk->next)};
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

/* Sets *filled if it gave any entry its image. */
static house_status mirror(io_symmetry symmetry, io_report *report, io_listing *a, bool *filled) {
    pair_walk w;
    if (!start_walk(a, &w))
        return io_no_memory(report);
    /* A file that gives some entry on both sides implies nothing: it must give them all. A pattern
     * has no values to disagree, and a graph's edges each stand alone. */
    bool both_sides = false;
    while (!a->pattern && !a->edges && next_pair(&w))
        both_sides |= w.i != w.j && value_at(a, w.lower) != 0 && value_at(a, w.upper) != 0;
    while (!both_sides && next_pair(&w)) {
        const double complex lower = value_at(a, w.lower), upper = value_at(a, w.upper);
        if ((lower == 0) == (upper == 0))
            continue;
        set_value(a, upper == 0 ? w.upper : w.lower, image(symmetry, upper == 0 ? lower : upper));
        *filled = true;
    }
    if (!both_sides)
        a->symmetry = GENERAL;
    free(w.next);
    return HOUSE_OK;
}

house_status house_io_mirror(io_report *report, io_listing *a) {
    bool filled = false;
    return a->symmetry == GENERAL ? HOUSE_OK : mirror(a->symmetry, report, a, &filled);
}

static void warn_of_mirroring(io_report *report) {
    house_io_warn(report, 0,
                  "no symmetry is declared, but only one triangle is given, so it was mirrored");
}

void house_io_assume_symmetry(bool symmetrizing, io_report *report, io_listing *a) {
    if (a->symmetry != GENERAL || !house_io_is_triangle(a))
        return;
    if (symmetrizing) {
        house_io_warn(report, 0,
                      "only one triangle is given, and --symmetrize halves its entries; without "
                      "that option it is mirrored");
    } else {
        a->symmetry = HERMITIAN;
        warn_of_mirroring(report);
    }
}

house_status house_io_complete(bool symmetrizing, io_report *report, io_listing *a) {
    if (a->symmetry != GENERAL || !a->listed || a->exact || symmetrizing)
        return house_io_mirror(report, a);
    bool filled = false;
    const house_status status = mirror(HERMITIAN, report, a, &filled);
    if (filled)
        warn_of_mirroring(report);
    return status;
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

typedef enum { ROUNDING, COARSE_ROUNDING, UNSYMMETRIC } gap_kind;

/* The one place that decides whether the gap between two mirrored entries is small enough. It is
 * judged against the largest entries of the two rows that it lies in, so that one huge entry
 * elsewhere, such as a boundary penalty, excuses nothing. */
static gap_kind classify_gap(double complex lower, double complex upper, double largest_i,
                             double largest_j) {
    const double gap = size_of(lower - conj(upper)), scale = sqrt(largest_i) * sqrt(largest_j);
    if (gap <= 2 * asymmetry_limit(0) * scale ||
        gap <= 4 * DBL_EPSILON * fmax(largest_i, largest_j))
        return ROUNDING;
    return gap <= 1.1e-5 * size_of(lower) + 1e-6 * scale && is_coarse(lower) && is_coarse(upper)
               ? COARSE_ROUNDING
               : UNSYMMETRIC;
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

typedef struct {
    char text[256];
} phrase;

static phrase spell_value(double complex z) {
    char real[NUMBER_ROOM], imaginary[NUMBER_ROOM];
    house_io_spell_number(creal(z), DBL_DIG, real);
    house_io_spell_number(fabs(cimag(z)), DBL_DIG, imaginary);
    phrase p;
    snprintf(p.text, sizeof p.text, cimag(z) == 0 ? "%s" : "%s%c%si", real,
             cimag(z) < 0 ? '-' : '+', imaginary);
    return p;
}

/* As the file calls it. */
static phrase spell_place(const io_listing *a, size_t i, size_t j) {
    char room[2][32];
    io_span names[2];
    for (size_t k = 0; k < 2; k++) {
        const size_t row = k ? j : i;
        const io_label index = {.number = (int64_t)row + a->base};
        names[k] = house_io_spell_label(&a->labels, a->labels.count ? a->labels.items[row] : index,
                                        room[k]);
    }
    phrase p;
    snprintf(p.text, sizeof p.text, "(%.*s, %.*s)", quoted_length(names[0]), names[0].start,
             quoted_length(names[1]), names[1].start);
    return p;
}

static house_status refuse(const io_listing *a, mismatch m, bool triangular, io_report *report) {
    const size_t lower_line = line_of(a, m.i, m.j), upper_line = line_of(a, m.j, m.i);
    const size_t line = lower_line > upper_line ? lower_line : upper_line;
    if (m.i == m.j)
        return IO_FAIL(report, HOUSE_NOT_SYMMETRIC, line,
                       "not Hermitian (not symmetric under conjugation): the diagonal entry %s is "
                       "%s, and must be real; --symmetrize solves its Hermitian part",
                       spell_place(a, m.i, m.j).text, spell_value(m.lower).text);
    const bool declared = a->symmetry == HERMITIAN || (a->symmetry == SYMMETRIC && a->parts == 1);
    const char *hint =
        declared     ? "a symmetric file lists one triangle, or both in full, and this does neither"
        : triangular ? "if one triangle is meant, give it as a list of entries without the zeros"
                     : "--symmetrize solves its symmetric part";
    return IO_FAIL(report, HOUSE_NOT_SYMMETRIC, line,
                   "not %s: at worst, entry %s is %s but entry %s is %s; %s",
                   a->parts == 2 ? "Hermitian (not symmetric under conjugation)" : "symmetric",
                   spell_place(a, m.i, m.j).text, spell_value(m.lower).text,
                   spell_place(a, m.j, m.i).text, spell_value(m.upper).text, hint);
}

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
        const gap_kind kind = m.gap > worst.gap
                                  ? classify_gap(m.lower, m.upper, largest[m.i], largest[m.j])
                                  : ROUNDING;
        if (kind == UNSYMMETRIC)
            worst = m;
        else if (kind == COARSE_ROUNDING && m.gap > coarse.gap)
            coarse = m;
    }
    if (worst.gap > 0)
        return refuse(a, worst, has_lower != has_upper, report);
    if (coarse.gap > 0)
        house_io_warn(report, 0,
                      "symmetric only to the few digits it holds: mirrored entries differ by up to "
                      "%.2g, at %s, and were averaged",
                      coarse.gap, spell_place(a, coarse.i, coarse.j).text);
    return HOUSE_OK;
}

house_status house_io_symmetrize(bool forced, io_report *report, io_listing *a) {
    if (a->exact)
        return HOUSE_OK;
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
