/* The slowest modes of diffusion in a cube, preconditioned by PETSc's algebraic multigrid.
 *
 *     mpiexec -n 4 example_petsc_multigrid [-da_refine 2] [-pc_type hypre]
 *
 * A finer grid takes about the same number of products. */
#include <houseig/petsc.h>

#include <petscdmda.h>

#include <math.h>

enum { SIDE = 17, MODES = 4 };

static PetscErrorCode assemble_laplacian(DM grid, Mat *a) {
    const PetscScalar weights[] = {6, -1, -1, -1, -1, -1, -1};
    DMDALocalInfo own;
    PetscCall(DMCreateMatrix(grid, a));
    PetscCall(DMDAGetLocalInfo(grid, &own));
    for (PetscInt k = own.zs; k < own.zs + own.zm; k++)
        for (PetscInt j = own.ys; j < own.ys + own.ym; j++)
            for (PetscInt i = own.xs; i < own.xs + own.xm; i++) {
                /* Ghost points beyond the boundary have no column, which holds them at zero. */
                const MatStencil star[] = {{k, j, i, 0},     {k - 1, j, i, 0}, {k + 1, j, i, 0},
                                           {k, j - 1, i, 0}, {k, j + 1, i, 0}, {k, j, i - 1, 0},
                                           {k, j, i + 1, 0}};
                PetscCall(MatSetValuesStencil(*a, 1, star, 7, star, weights, INSERT_VALUES));
            }
    PetscCall(MatAssemblyBegin(*a, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(*a, MAT_FINAL_ASSEMBLY);
}

/* Half a wave along each side, and then a whole one along any of the three. */
static PetscErrorCode report(DM grid, const house_result *result) {
    DMDALocalInfo own;
    PetscCall(DMDAGetLocalInfo(grid, &own));
    const double angle = PETSC_PI / (own.mx + 1);
    for (size_t j = 0; j < result->count; j++) {
        const double exact = 6 - 4 * cos(angle) - 2 * cos(j == 0 ? angle : 2 * angle);
        PetscCall(
            PetscPrintf(PETSC_COMM_WORLD, "%.12f (exactly %.12f)\n", result->values[j], exact));
        PetscCheck(fabs(result->values[j] - exact) < PETSC_SMALL, PETSC_COMM_WORLD, PETSC_ERR_PLIB,
                   "wrong value");
    }
    return PetscPrintf(PETSC_COMM_WORLD, "%zu products and %zu cycles\n", result->products,
                       result->solves);
}

int main(int argc, char **argv) {
    DM grid;
    Mat matrix;
    PC multigrid;
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(DMDACreate3d(PETSC_COMM_WORLD, DM_BOUNDARY_GHOSTED, DM_BOUNDARY_GHOSTED,
                           DM_BOUNDARY_GHOSTED, DMDA_STENCIL_STAR, SIDE, SIDE, SIDE, PETSC_DECIDE,
                           PETSC_DECIDE, PETSC_DECIDE, 1, 1, NULL, NULL, NULL, &grid));
    PetscCall(DMSetFromOptions(grid));
    PetscCall(DMSetUp(grid));
    PetscCall(assemble_laplacian(grid, &matrix));

    PetscCall(PCCreate(PETSC_COMM_WORLD, &multigrid));
    PetscCall(PCSetOperators(multigrid, matrix, matrix));
    PetscCall(PCSetType(multigrid, PCGAMG));
    PetscCall(PCSetFromOptions(multigrid));

    const house_operator a = house_petsc(matrix), t = house_petsc_pc(multigrid);
    house_options options = house_default_options();
    options.preconditioner = &t;
    house_result *result;
    const house_status status =
        house_mpi_eigs(PETSC_COMM_WORLD, &a, MODES, HOUSE_SMALLEST, &options, &result);
    PetscCheck(status == HOUSE_OK, PETSC_COMM_WORLD, PETSC_ERR_LIB, "%s",
               result ? result->message : house_status_message(status));
    PetscCall(report(grid, result));

    house_result_free(result);
    PetscCall(PCDestroy(&multigrid));
    PetscCall(MatDestroy(&matrix));
    PetscCall(DMDestroy(&grid));
    return PetscFinalize();
}
