/* A sparse factorization S P A P^T S = L D L^H of a symmetric or Hermitian matrix, with inertia.
 *
 *     ldl *f;
 *     ldl_analyse(&pattern, &settings, &f);      once for a pattern
 *     ldl_factor(f, values, LDL_ANY, &inertia);  once for each shift
 *     ldl_solve(f, count, b, x);
 *     ldl_free(f);
 *
 * S scales by powers of two, and D has blocks of order 1 and 2. The same input and thread count
 * give the same bits. After a failed call the handle is still good for another. One thread at a
 * time may use a handle. docs/factor.md describes the method. */
#ifndef HOUSE_FACTOR_LDL_H
#define HOUSE_FACTOR_LDL_H

#include "base/scalar.h"

typedef struct ldl ldl;

/* Rows of a 0-based pattern, each with distinct columns. */
typedef struct {
    size_t n;
    const size_t *offsets;
    const int32_t *columns;
} ldl_pattern;

/* Called from the caller's thread only, with the share of the present call that is done. Anything
 * but 0 ends the call with HOUSE_CANCELLED. */
typedef int ldl_progress_fn(void *context, double done);

typedef struct {
    bool is_complex;
    int threads;               /* 0: OpenMP's default */
    ldl_progress_fn *progress; /* may be NULL */
    void *context;
} ldl_settings;

/* Delayed pivots add to these figures, usually by a few percent. */
typedef struct {
    double entries; /* of L */
    double flops;   /* of one factorization, in real operations */
    double bytes;   /* at the peak of a factorization */

    /* Modelled for the settings' threads, on cores of about 3 GHz. The solve is for 4 vectors. */
    double analysis_seconds, factor_seconds, solve_seconds;
} ldl_forecast;

/* Of the equilibrated matrix, in which the largest entry of each row is near 1. The count of
 * negatives is sound if `smallest_pivot` is well above DBL_EPSILON times `growth`. */
typedef struct {
    size_t negative, zero; /* pivots; one that is zero to rounding is not counted as negative */
    size_t zero_row;       /* the row of a zero pivot, if there is one */
    double smallest_pivot; /* in modulus; of a 2x2 block, its smaller eigenvalue */
    double growth;         /* the largest pivot, or change that a pivot made to an entry */
    size_t delayed;        /* how often a pivot was put off to a later front */
} ldl_inertia;

typedef enum {
    LDL_ANY,
    LDL_DEFINITE /* stop with HOUSE_NOT_DEFINITE at the first sign of a negative eigenvalue */
} ldl_expectation;

/* False in a build without the orderings, where ldl_analyse gives HOUSE_NEEDS_SOLVER. */
bool ldl_available(void) SYMBOL(house_ldl_available);

/* A forecast within a factor of a few, for the price of a product or two. The pattern has BOTH
 * triangles, in any order, with or without the diagonal. */
house_status ldl_guess(const ldl_pattern *full, const ldl_settings *settings, ldl_forecast *guess)
    SYMBOL(house_ldl_guess);

/* The pattern is the lower triangle, with ascending columns and every diagonal entry, and n > 0.
 * It is not needed after the call; the settings are copied. *out is NULL after a failure. */
house_status ldl_analyse(const ldl_pattern *lower, const ldl_settings *settings, ldl **out)
    SYMBOL(house_ldl_analyse);

ldl_forecast ldl_forecast_of(const ldl *f) SYMBOL(house_ldl_forecast_of);

/* `values` lie parallel to the pattern's columns, as double or as double complex, and are not
 * needed after the call. The former factors are lost, and there are new ones only after HOUSE_OK.
 * HOUSE_SINGULAR means that inertia->zero > 0; the inertia is then complete all the same. */
house_status ldl_factor(ldl *f, const void *values, ldl_expectation expectation,
                        ldl_inertia *inertia) SYMBOL(house_ldl_factor);

/* The same elimination and statuses, without keeping L. The present factors stay as they are. */
house_status ldl_count(ldl *f, const void *values, ldl_expectation expectation,
                       ldl_inertia *inertia) SYMBOL(house_ldl_count);

/* X = A^-1 B, for `count` vectors one after another; X may be B. The scalar type is real or complex
 * as the settings were, of either precision. Blocks of 4 and 8 cost least per vector. */
house_status ldl_solve(ldl *f, size_t count, const scalar *b, scalar *x) PER_TYPE(ldl_solve);

/* For people: why the last call on this handle failed. */
const char *ldl_message(const ldl *f) SYMBOL(house_ldl_message);

/* Accepts NULL. */
void ldl_free(ldl *f) SYMBOL(house_ldl_free);

#endif
