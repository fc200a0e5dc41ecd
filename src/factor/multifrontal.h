/* The numerical factorization: each front in turn is summed, eliminated and passed on. */
#ifndef HOUSE_FACTOR_MULTIFRONTAL_H
#define HOUSE_FACTOR_MULTIFRONTAL_H

#include "factor/factors.h"

/* The memory of one part if no pivot is delayed. Part 0 also serves the top. */
typedef struct {
    size_t front_rows;
    size_t stack;  /* scalars */
    size_t panels; /* doubles */
} ldl_needs;

typedef struct {
    ldl_tree tree;
    ldl_schedule schedule;
    ldl_needs *needs;
} ldl_plan;

/* The scalars that a front passes on; see assemble.h. */
static inline size_t remainder_size(size_t rows) { return rows * (rows + 3) / 2 + (rows + 1) / 2; }

typedef struct {
    const ldl_plan *plan;
    const ldl_settings *settings;
    const void *values;
    ldl_expectation expectation;
    ldl_factors *factors; /* NULL to count only */
} ldl_job;

/* Leaves the factors, and nothing else, in the memory of `run`, unless that fails. */
typedef void ldl_multifrontal(house_run *run, const ldl_job *job, ldl_inertia *inertia);
ldl_multifrontal house_ldl_multifrontal_d, house_ldl_multifrontal_z;

#endif
