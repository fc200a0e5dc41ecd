/* What is done to each column before the SVD: entry -> (entry - mean) weight. */
#ifndef HOUSE_SVD_COLUMNS_H
#define HOUSE_SVD_COLUMNS_H

#include "svd/lines.h"

typedef struct {
    /* The mean is held as a sum, since one number's rounding can be as large as the spread. Both
     * terms are 0 unless the columns are centred. */
    wide mean, correction;
    double scale;  /* the standard deviation if the columns are scaled, and otherwise 1 */
    double weight; /* gain / scale */
    bool offset;   /* the mean is so far beyond the spread that it must go before any product */
} column;

typedef struct {
    column *each;   /* NULL if they are neither centred nor scaled */
    double gain;    /* a power of two that brings the norm near 1, so that its square is in range */
    double squares; /* the sum of all squared entries, after the gain */
} columns;

static inline wide weighted(const columns *c, size_t j, scalar entry) {
    return (wide)entry * (c->each ? c->each[j].weight : c->gain);
}

static inline wide standardised(const column *c, scalar entry) {
    return ((wide)entry - c->mean - c->correction) * c->weight;
}

/* A power of two near 1 / size. */
static inline double gain_for(double size) {
    enum { MOST = DBL_MAX_EXP - 2 };
    return size > 0 ? ldexp(1.0, -(int)fmax(fmin(logb(size), MOST), -MOST)) : 1;
}

/* Refuses entries that are not finite. Of the flags, HOUSE_CENTER and HOUSE_SCALE count. */
bool columns_measure(house_run *run, lines *source, uint64_t flags, columns *c)
    PER_TYPE(columns_measure);

#endif
