/* Rectangular problems, and the judge that holds a result against LAPACK's SVD. */
#ifndef HOUSE_TESTS_SVD_TRIAL_H
#define HOUSE_TESTS_SVD_TRIAL_H

#include "suite.h"
#include "support/block.h"
#include "support/cases.h"

#include <houseig/svd.h>

typedef enum {
    SLOW_DECAY,
    STEEP,      /* from 1 down to 1e-10 within twelve values, and on from there */
    COPIES,     /* 1, 1/2, 1/4, ..., six times each */
    LOW_RANK,   /* three values that are not zero */
    DOMINATED,  /* one value a million times the rest */
    TWO_SCALES, /* four values near 1, and the rest near 1e-10 */
    NEAR_TIES,  /* groups of three, 1e-9 apart */
    ALL_EQUAL,
    ALL_ZERO,
    DECAYS
} decay;

block with_decay(house_scalar scalar, size_t rows, size_t columns, decay kind);

/* Positive entries, of which about this share is not zero. */
block scattered(house_scalar scalar, size_t rows, size_t columns, double density);

/* The ways to hand a matrix over. The first four are row-major, column-major, CSR and callback;
 * later ones add padding, CSC, 64-bit or 1-based indices, and shuffled duplicates. */
enum { BY_ROWS, BY_COLUMNS, COMPRESSED, CALLED, PLAIN_LAYOUTS, LAYOUTS = 23 };

typedef struct {
    house_scalar scalar;
    house_which which;
    block a, known;
    house_rectangle given;
    size_t k;
    house_svd_options options;
} trial;

/* The context of a callback, which spoils the call numbered `fail_at`, from 1. */
typedef struct {
    house_scalar scalar;
    block a;
    size_t calls, vectors, fail_at;
    bool with_nan, wrong_adjoint;
} product_log;

trial trial_of(house_scalar scalar, block a, size_t layout, size_t k);
void set_known(trial *t, block known);

const house_svd_result *attempt(const trial *t);

/* What is wrong with a result, whatever its status; NULL if nothing is. */
const char *complaint_about(const trial *t, const house_svd_result *r);

/* Solves, and fails the test unless the result is sound and has this status. */
const house_svd_result *demand(const trial *t, house_status status);

#endif
