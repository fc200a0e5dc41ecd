/* A PETSc matrix or preconditioner as an operator. PETSc divides the rows and exchanges the halos.
 *
 *     house_operator a = house_petsc(matrix);
 *     house_mpi_eigs(PETSC_COMM_WORLD, &a, 5, HOUSE_SMALLEST, NULL, &result);
 *
 * This is a library of its own, which must be built with the PETSc that you use: link
 * houseig::petsc, or -lhouseig_petsc -lhouseig_mpi. */
#ifndef HOUSEIG_PETSC_H
#define HOUSEIG_PETSC_H

#include <houseig/mpi.h>

#include <petscmat.h>
#include <petscpc.h>

#ifdef __cplusplus
extern "C" {
#endif

/* This rank's rows of an assembled symmetric or Hermitian matrix of any type that has MatMult,
 * shells included. It serves as A, as options.mass or as options.inverse. Its scalar type is
 * PetscScalar, and vectors are the local arrays of the matrix's Vecs.
 *
 * The matrix is not copied, and may change between solves. There is nothing to free: a few work
 * vectors stay with the matrix until it is destroyed.
 *
 * If the matrix is NULL, or its rows and columns are not divided alike, house_mpi_eigs refuses the
 * operator with HOUSE_BAD_ARGUMENT. An error in PETSc goes to PETSc's error handler, and then ends
 * the solve with HOUSE_CALLBACK_FAILED. */
HOUSE_API house_operator house_petsc(Mat matrix);

/* PCApply as an operator, for options.preconditioner, or for options.inverse if it is a direct
 * solver. Set its operators first; it is set up on first use unless you have done that. As a
 * preconditioner it must be symmetric and definite, as for conjugate gradients. The rest is as for
 * house_petsc, with the work vectors kept by the matrix that the PC is built from. */
HOUSE_API house_operator house_petsc_pc(PC pc);

#ifdef __cplusplus
}
#endif

#endif
