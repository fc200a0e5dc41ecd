/* The lowest nonzero modes of a Laplacian with Neumann boundaries, held in a PETSc matrix.
 *
 *     mpiexec -n 4 example_petsc_null_vector
 *
 * The constant vector is its null vector. Passed as known, it is left out of the search. */
#include <houseig/petsc.h>

#include <math.h>

enum { SIDE = 20, N = SIDE * SIDE, MODES = 3 };

static PetscErrorCode assemble_laplacian(Mat *a) {
    PetscInt first, end;
    PetscCall(
        MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, N, N, 5, NULL, 4, NULL, a));
    PetscCall(MatGetOwnershipRange(*a, &first, &end));
    for (PetscInt row = first; row < end; row++) {
        const PetscInt neighbours[] = {row - SIDE, row + SIDE, row % SIDE > 0 ? row - 1 : -1,
                                       row % SIDE < SIDE - 1 ? row + 1 : -1};
        for (int i = 0; i < 4; i++)
            if (neighbours[i] >= 0 && neighbours[i] < N) {
                PetscCall(MatSetValue(*a, row, neighbours[i], -1, ADD_VALUES));
                PetscCall(MatSetValue(*a, row, row, 1, ADD_VALUES));
            }
    }
    PetscCall(MatAssemblyBegin(*a, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(*a, MAT_FINAL_ASSEMBLY);
}

/* A result's vector becomes a Vec without a copy. Its sum shows that it has no constant part. */
static PetscErrorCode report(const house_result *result, size_t j, Vec mode) {
    PetscScalar sum;
    PetscCall(VecPlaceArray(mode, (PetscScalar *)result->vectors + j * result->n));
    PetscCall(VecSum(mode, &sum));
    PetscCall(VecResetArray(mode));

    /* Half a wave along either side, and then along both. */
    const double exact = (j < 2 ? 1 : 2) * (2 - 2 * cos(PETSC_PI / SIDE));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%.12f (exactly %.12f), sum of entries %.0e\n",
                          result->values[j], exact, (double)PetscAbsScalar(sum)));
    PetscCheck(fabs(result->values[j] - exact) < PETSC_SMALL && PetscAbsScalar(sum) < PETSC_SMALL,
               PETSC_COMM_WORLD, PETSC_ERR_PLIB, "wrong pair");
    return 0;
}

int main(int argc, char **argv) {
    Mat matrix;
    Vec constant, mode;
    const PetscScalar *local_constant;
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(assemble_laplacian(&matrix));
    PetscCall(MatCreateVecs(matrix, &constant, &mode));
    PetscCall(VecSet(constant, 1));
    PetscCall(VecGetArrayRead(constant, &local_constant));

    const house_operator a = house_petsc(matrix);
    house_options options = house_default_options();
    options.known = local_constant;
    options.known_count = 1;
    house_result *result;
    const house_status status =
        house_mpi_eigs(PETSC_COMM_WORLD, &a, MODES, HOUSE_SMALLEST, &options, &result);
    PetscCheck(status == HOUSE_OK, PETSC_COMM_WORLD, PETSC_ERR_LIB, "%s",
               result ? result->message : house_status_message(status));
    for (size_t j = 0; j < result->count; j++)
        PetscCall(report(result, j, mode));

    house_result_free(result);
    PetscCall(VecRestoreArrayRead(constant, &local_constant));
    PetscCall(VecDestroy(&constant));
    PetscCall(VecDestroy(&mode));
    PetscCall(MatDestroy(&matrix));
    return PetscFinalize();
}
