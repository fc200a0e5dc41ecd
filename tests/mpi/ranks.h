/* Every rank builds the same whole problem, and hands only its own rows to house_mpi_eigs. A test
 * must fail on all ranks or none, so it asserts only on what was gathered. */
#ifndef HOUSE_TESTS_RANKS_H
#define HOUSE_TESTS_RANKS_H

#include "support/problem.h"

#include <houseig/mpi.h>

enum { MOST_RANKS = 4 };

typedef enum { EQUAL, UNEVEN, ONE_ROW_EACH_FIRST, FIRST_EMPTY, LAST_EMPTY, SPLITS } split;

/* Rank r has the rows first[r] to first[r + 1] - 1. */
typedef struct {
    size_t first[MOST_RANKS + 1];
    house_operator *op;
    size_t k;
    house_which which;
    house_options options;
} share;

/* Starts MPI, until the program ends. */
Suite *suite_on_all_ranks(const char *name);
int this_rank(void);
int rank_count(void);
bool on_any_rank(bool condition);

/* The problem's operators must be callbacks. The shared ones communicate in every call. */
share share_of(const problem *p, split how);

/* Fails unless all ranks report the same, and joins their vectors. Takes over `local`. */
house_result *gather(const share *s, house_result *local);
house_result *solve_shared(const share *s);

/* Solves, and fails unless the status is as given and the judge has no complaint. */
house_result *expect_shared(const problem *p, const share *s, house_status status);

#endif
