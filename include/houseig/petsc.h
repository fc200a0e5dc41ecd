/* A PETSc matrix as an operator. PETSc divides the rows and exchanges the halos.
 *
 *     house_operator a = house_petsc(matrix);
 *     house_mpi_eigs(PETSC_COMM_WORLD, &a, 5, HOUSE_SMALLEST, NULL, &result);
 *
 * The adaptor is all in this header, so it is compiled against your PETSc, whatever its scalar
 * and index types. Link houseig::petsc, or -lhouseig_mpi and PETSc. Only house_petsc is API. */
#ifndef HOUSEIG_PETSC_H
#define HOUSEIG_PETSC_H

#include <houseig/mpi.h>

#include <petscmat.h>

#if defined(PETSC_USE_REAL_DOUBLE) && defined(PETSC_USE_COMPLEX)
#define HOUSE_PETSC_SCALAR HOUSE_COMPLEX_DOUBLE
#elif defined(PETSC_USE_REAL_DOUBLE)
#define HOUSE_PETSC_SCALAR HOUSE_DOUBLE
#elif defined(PETSC_USE_REAL_SINGLE) && defined(PETSC_USE_COMPLEX)
#define HOUSE_PETSC_SCALAR HOUSE_COMPLEX_FLOAT
#elif defined(PETSC_USE_REAL_SINGLE)
#define HOUSE_PETSC_SCALAR HOUSE_FLOAT
#else
#error "houseig needs a PETSc in single or double precision"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Making a Vec takes collective calls, so each is made once, and kept with the matrix. */
static inline PetscErrorCode house_petsc_kept_vec_(Mat matrix, const char *name, Vec *vec) {
    PetscFunctionBeginUser;
    PetscCall(PetscObjectQuery((PetscObject)matrix, name, (PetscObject *)vec));
    if (!*vec) {
        PetscCall(MatCreateVecs(matrix, vec, NULL));
        PetscCall(PetscObjectCompose((PetscObject)matrix, name, (PetscObject)*vec));
        PetscCall(PetscObjectDereference((PetscObject)*vec));
    }
    PetscFunctionReturn(0);
}

static inline int house_petsc_apply_(void *context, size_t n, size_t count, const void *x,
                                     void *y) {
    Mat matrix = (Mat)context;
    Vec in, out;
    if (house_petsc_kept_vec_(matrix, "houseig_in", &in) ||
        house_petsc_kept_vec_(matrix, "houseig_out", &out))
        return 1;

    /* The other ranks go on after a failure here, so this one must too. */
    int failed = 0;
    for (size_t j = 0; j < count; j++) {
        failed |= VecPlaceArray(in, (const PetscScalar *)x + j * n);
        failed |= VecPlaceArray(out, (PetscScalar *)y + j * n);
        failed |= MatMult(matrix, in, out);
        failed |= VecResetArray(in);
        failed |= VecResetArray(out);
    }
    return failed;
}

/* This rank's rows of an assembled symmetric or Hermitian matrix of any type that has MatMult,
 * shells included. It serves as A, as options.mass or as options.inverse; vectors are the local
 * arrays of the matrix's Vecs. Nothing is copied, and there is nothing to free: two work vectors
 * stay with the matrix until it is destroyed.
 *
 * If the matrix is NULL, or its rows and columns are not divided alike, house_mpi_eigs refuses the
 * operator with HOUSE_BAD_ARGUMENT. */
static inline house_operator house_petsc(Mat matrix) {
    PetscInt rows = 0, columns = 0;
    if (!matrix || MatGetLocalSize(matrix, &rows, &columns) || rows < 0 || rows != columns)
        return house_callback(HOUSE_PETSC_SCALAR, 0, NULL, NULL, 0);
    return house_callback(HOUSE_PETSC_SCALAR, (size_t)rows, house_petsc_apply_, matrix, 0);
}

#ifdef __cplusplus
}
#endif

#endif
