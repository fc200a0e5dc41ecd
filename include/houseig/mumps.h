/* A sparse factorization for shifts, intervals and mass matrices, on sequential MUMPS.
 *
 *     house_options options = house_default_options();
 *     options.factorizer = house_mumps();
 *
 * This is a library of its own: link houseig::mumps, or -lhouseig_mumps.
 *
 * Licence. MUMPS is under CeCILL-C, a weak copyleft. Your own code may have any licence. If you
 * pass this library on, MUMPS's notices and access to its source must go with it.
 *
 * Threads. MUMPS shares variables between its instances, so one lock makes calls into it take
 * turns. Concurrent solves are safe, and everything else in them still runs at once.
 *
 * Memory. Unlike the rest of houseig, MUMPS can exit or crash when an allocation fails.
 *
 * MPI. Sequential MUMPS defines stand-ins for MPI_Init and others, and has the same symbols as
 * parallel MUMPS. Where its static archives are installed, as on Debian, this library holds a
 * hidden copy, and can share a process with MPI, PETSc or any other MUMPS. A build on a shared
 * MUMPS (CMake says so) cannot. */
#ifndef HOUSEIG_MUMPS_H
#define HOUSEIG_MUMPS_H

#include <houseig/hooks.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Static, and never NULL. It prints nothing, and the same input and thread count give the same
 * bits. (Scotch, which orders large matrices, does write to stderr if memory runs out.) The order
 * is limited to 2^31 - 2, and to half of that for complex problems. */
HOUSE_API const house_factorizer *house_mumps(void);

#ifdef __cplusplus
}
#endif

#endif
