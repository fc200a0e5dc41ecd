/* The two places where other libraries plug into the solver. <houseig/mumps.h> and <houseig/mpi.h>
 * fill them in for you; read on only to bring your own. */
#ifndef HOUSEIG_HOOKS_H
#define HOUSEIG_HOOKS_H

#include <houseig/operator.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A symmetric indefinite factorization that reports inertia.
 *
 * Whatever the problem's scalar type, `matrix` is HOUSE_DOUBLE, HOUSE_STORAGE_CSR64, HOUSE_LOWER
 * and 0-based, with ascending columns, no duplicates and every diagonal entry present. A complex
 * problem arrives as a real one of twice the order. The arrays live until `release`; between calls
 * of `factor` only the values change. */
typedef struct house_factorizer {
    size_t struct_size; /* sizeof(house_factorizer) */
    void *context;

    /* Makes a state for this pattern, and estimates the operations of one factorization.
     * After a failure there is no state to release. */
    house_status (*analyse)(void *context, const house_operator *matrix, void **state,
                            double *flops);

    /* Factors, and counts the negative eigenvalues. After HOUSE_SINGULAR the solver moves its
     * shift and calls again. */
    house_status (*factor)(void *state, const house_operator *matrix, size_t *negative_count);

    /* Overwrites `count` right-hand sides, stored one after another, with the solutions. */
    house_status (*solve)(void *state, size_t count, double *x);

    void (*release)(void *state);
} house_factorizer;

/* Rows divided among processes, each of which calls house_eigs with the same k and options.
 * Operators are then callbacks whose n is the local row count, which may be 0; known vectors,
 * starting vectors and results hold the local rows.
 *
 * A failure on one process travels with the next sum. Until then its callbacks are still called,
 * so that their own messages stay matched. */
typedef struct house_partition {
    size_t struct_size; /* sizeof(house_partition) */
    void *context;
    size_t total_rows;
    size_t first_row; /* the local rows are first_row to first_row + n - 1 */

    /* Replaces each value by its sum over all processes, the same bits on each. Returns 0 on
     * success; anything else ends the solve with HOUSE_COMMUNICATION_FAILED. */
    int (*sum)(void *context, size_t count, double *values);
} house_partition;

#ifdef __cplusplus
}
#endif

#endif
