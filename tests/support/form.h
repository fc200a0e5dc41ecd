/* The ways in which a user can hand a matrix over. */
#ifndef HOUSE_TESTS_FORM_H
#define HOUSE_TESTS_FORM_H

#include "matrix.h"

#include <houseig/hooks.h>

typedef struct {
    house_storage storage;
    uint64_t flags;
    /* Dense: padded rows. Sparse: shuffled and split into duplicates, with NaN in the triangle
     * that is not to be read (a dense array always has that). */
    bool untidy;
} form;

#define DENSE ((form){HOUSE_STORAGE_DENSE, 0, false})
#define SPARSE ((form){HOUSE_STORAGE_CSR32, 0, false})
#define CALLBACK ((form){HOUSE_STORAGE_CALLBACK, 0, false})
#define COSTLY ((form){HOUSE_STORAGE_CALLBACK, HOUSE_COSTLY, false})

/* nth_form lists the four above, and then every combination of storage and flags. */
enum { BASIC_FORMS = 4, FORMS = BASIC_FORMS + 12 + 48 };
form nth_form(size_t index);

/* Counts the calls of a callback, and spoils the one numbered `at`, from 1. */
typedef struct {
    size_t calls, vectors, at;
    enum { RETURN_FAILURE, WRITE_NAN, WRITE_INFINITY } how;
    bool wrote; /* false if the call had no numbers to spoil, and failed instead */
} fault;

/* Sparse forms of a matrix of ones have no values. */
house_operator *operator_of(matrix a, form shape);

/* Of an operator in callback form. */
fault *fault_of(const house_operator *callback);

/* A factorizer that holds the solver to the contract in hooks.h. It works by LAPACK's
 * eigendecomposition, which the library's own factorization does not. */
typedef struct {
    house_factorizer hooks;
    fault fault;
    house_status failure; /* what the spoiled call returns */
    size_t live_states;
    bool contract_broken;
} test_factorizer;

test_factorizer *make_factorizer(void);

#endif
