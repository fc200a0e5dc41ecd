/* Factorizations of A - shift B: by the library's own sparse method, or through a house_factorizer.
 *
 * These calls return what became of the factorization, and leave it to the caller whether that ends
 * the solve. Only a lack of memory for the pencil itself fails the run. */
#ifndef HOUSE_MATRIX_PENCIL_H
#define HOUSE_MATRIX_PENCIL_H

#include "matrix/hooked.h"
#include "matrix/matrix.h"

/* All zeros is a closed pencil. */
typedef struct {
    matrix a, b; /* stored; b.source.n is 0 for the identity */
    bool tabulated_a, tabulated_b;
    lower_triangle shifted;
    ldl *own;
    hooked hooks;
    ldl_forecast forecast;
} pencil;

typedef struct {
    house_status status; /* HOUSE_SINGULAR and HOUSE_NOT_DEFINITE are news about the matrix */
    size_t negative;
    size_t zero_row; /* 1 + a row that is singular, or 0 if none is known */
} inertia;

static inline bool pencil_is_open(const pencil *p) { return p->shifted.offsets != NULL; }

/* A NULL factorizer is the library's own, and a NULL b the identity. Callbacks are tabulated. */
house_status pencil_open(house_run *run, const house_factorizer *factorizer,
                         const ldl_settings *settings, const matrix *a, const matrix *b, pencil *p)
    PER_TYPE(pencil_open);

inertia pencil_factor(house_run *run, pencil *p, double shift, ldl_expectation expectation)
    PER_TYPE(pencil_factor);

/* For the library's own method: the inertia alone, with the present factors left as they are. */
inertia pencil_count(house_run *run, pencil *p, double shift) PER_TYPE(pencil_count);

/* X = (A - shift B)^-1 B. A failure ends the run. */
void pencil_solve(house_run *run, const pencil *p, size_t count, const scalar *b, scalar *x)
    PER_TYPE(pencil_solve);

void pencil_close(house_run *run, pencil *p) PER_TYPE(pencil_close);

#endif
