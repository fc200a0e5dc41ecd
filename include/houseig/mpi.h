/* house_eigs on rows that are divided among MPI ranks.
 *
 *     house_operator a = house_callback(HOUSE_DOUBLE, local_rows, apply, &context, 0);
 *     house_mpi_eigs(MPI_COMM_WORLD, &a, 5, HOUSE_SMALLEST, NULL, &result);
 *
 * This is a library of its own: link houseig::mpi, or -lhouseig_mpi. */
#ifndef HOUSEIG_MPI_H
#define HOUSEIG_MPI_H

#include <houseig/eigen.h>

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Collective. Rank 0 has the first rows, rank 1 the next, and so on; a rank may have none.
 *
 * `local`, options.mass and options.inverse are callbacks whose n is this rank's row count. All
 * ranks' callbacks are called together, so they may communicate; one that fails must still
 * finish its messages. Known vectors, starting vectors and result->vectors hold the local rows,
 * and the rest of the result describes the whole problem. options.partition must be NULL.
 *
 * Every rank returns the same status. Arguments and options must agree among the ranks, or it is
 * HOUSE_BAD_ARGUMENT; only the arrays, the contexts, `progress` and `threads` may differ. All ranks
 * use the least thread count that any of them has, and need the same BLAS on the same kind of CPU,
 * since they repeat the small dense steps and must round them alike.
 *
 * MPI is called from this thread only, in collective calls on `comm`. So it needs
 * MPI_THREAD_FUNNELED if this is the main thread, MPI_THREAD_SERIALIZED if it is another, and
 * MPI_THREAD_MULTIPLE for solves that overlap, each on its own communicator. With `threads` = 1,
 * MPI_THREAD_SINGLE will do. If MPI's error handler returns an error, so does this function, with
 * HOUSE_COMMUNICATION_FAILED. */
HOUSE_API house_status house_mpi_eigs(MPI_Comm comm, const house_operator *local, size_t k,
                                      house_which which, const house_options *options,
                                      house_result **result);

#ifdef __cplusplus
}
#endif

#endif
