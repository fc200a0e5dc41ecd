/* The Chebyshev filter. On sparse matrices a product costs far less than orthogonalising it, so
 * Lanczos runs on a polynomial that is within [-1, 1] on the unwanted part of the spectrum and
 * steep on the rest: about as many products, in far fewer steps. It serves exterior goals. */
#ifndef HOUSE_EIGEN_FILTER_H
#define HOUSE_EIGEN_FILTER_H

#include "eigen/problem/goal.h"

/* T_degree((lambda - center) / radius). The degree is odd, which keeps the order of everything
 * outside the damped interval. Degree 1 is no filter. */
typedef struct {
    size_t degree;
    double center, radius;
    double cut, bar;   /* the key where the damped interval begins, and the last one clear of it */
    bool deflate_each; /* the locked span is too far from invariant to skip any degree */
} filter;

#define NO_FILTER ((filter){.degree = 1})

double filter_at(const filter *f, double value) PER_TYPE(filter_at);
double filter_inverse(const filter *f, double theta) PER_TYPE(filter_inverse);

/* The polynomial grows as cosh(degree * rate) at a key beyond the cut-off. */
static inline double rate_at(const filter *f, double key) {
    return acosh(1 + fmax(f->cut - key, 0.0) / f->radius);
}

static inline size_t odd_degree(double most) { return (size_t)((most - 1) / 2) * 2 + 1; }

/* Amplifying further than 1 / EPSILON gains nothing, and the square has to stay in range. */
static inline double exponent_limit(void) { return -0.75 * log(EPSILON); }

/* What a design has to go by. */
typedef struct {
    goal goal;
    double low, high; /* estimated bounds on the spectrum */
    double overhead;  /* what the rest of a Lanczos step costs, in products */
    double degree_limit;
    double tolerance;    /* relative */
    double resolution;   /* the same for the values in question */
    double leak;         /* about how much of the known span's image lies outside it */
    bool hides_outliers; /* deflated values lie beyond those bounds */
} filter_terms;

/* Keys of the spectrum's wanted end, the last wanted value and the cut-off. */
typedef struct {
    double first, last, cut;
} landmarks;

filter design_filter(const filter_terms *terms, landmarks at, double most_degree)
    PER_TYPE(design_filter);

/* Given the keys of the first and last pairs still sought. Returns whether the filter changed. */
bool steepen_filter(const filter_terms *terms, landmarks at, double first_sought, filter *f)
    PER_TYPE(steepen_filter);

#endif
