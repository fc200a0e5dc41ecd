#include "multigrid.h"

/* The products inside a cycle are not the eigensolver's, and stay out of PETSc's count. */
static PetscErrorCode cycle(PC shell, Vec x, Vec y) {
    multigrid *m;
    PetscLogEvent product;
    PetscCall(PCShellGetContext(shell, &m));
    PetscCall(PetscLogEventGetId("MatMult", &product));
    PetscCall(PetscLogEventDeactivatePush(product));
    PetscCall(PCApply(m->inner, x, y));
    m->cycles++;
    return PetscLogEventDeactivatePop(product);
}

PetscErrorCode open_multigrid(Mat a, multigrid *m) {
    const double start = MPI_Wtime();
    m->cycles = 0;
    PetscCall(PCCreate(PETSC_COMM_WORLD, &m->inner));
    PetscCall(PCSetOperators(m->inner, a, a));
    PetscCall(PCSetType(m->inner, PCGAMG));
    PetscCall(PCSetFromOptions(m->inner));
    PetscCall(PCSetUp(m->inner));

    PetscCall(PCCreate(PETSC_COMM_WORLD, &m->counted));
    PetscCall(PCSetOperators(m->counted, a, a));
    PetscCall(PCSetType(m->counted, PCSHELL));
    PetscCall(PCShellSetContext(m->counted, m));
    PetscCall(PCShellSetApply(m->counted, cycle));
    return PetscPrintf(PETSC_COMM_WORLD, "Multigrid took %.1f s to set up.\n\n",
                       MPI_Wtime() - start);
}

PetscErrorCode close_multigrid(multigrid *m) {
    PetscCall(PCDestroy(&m->counted));
    return PCDestroy(&m->inner);
}
