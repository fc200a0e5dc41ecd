/* houseig beside SLEPc on one PETSc matrix: the smallest pairs of the Laplacian on a cubic grid.
 * Prints the table of docs/mpi.md. Options: -side 50 -k 20 -tol 1e-10 -runs 3, and
 * -bases with a list of basis sizes to run SLEPc with, where 0 is its default. */
#include "reductions.h"

#include <houseig/petsc.h>

#include <slepceps.h>

#include <math.h>

enum { MOST_PAIRS = 200, MOST_BASES = 8, MOST_RUNS = 15 };

typedef struct {
    Mat a;
    PetscInt side, k;
    double tolerance, norm;
    double exact[MOST_PAIRS];
} problem;

typedef struct {
    double values[MOST_PAIRS];
    long products, reductions;
    Vec *vectors;
} outcome;

typedef PetscErrorCode solver(const problem *p, PetscInt basis, outcome *out);

static PetscErrorCode assemble(problem *p) {
    const PetscInt side = p->side, n = side * side * side;
    PetscInt first, end;
    PetscCall(
        MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n, n, 7, NULL, 6, NULL, &p->a));
    PetscCall(MatGetOwnershipRange(p->a, &first, &end));
    for (PetscInt row = first; row < end; row++) {
        PetscCall(MatSetValue(p->a, row, row, 6, INSERT_VALUES));
        for (PetscInt stride = 1; stride < n; stride *= side) {
            if (row / stride % side > 0)
                PetscCall(MatSetValue(p->a, row, row - stride, -1, INSERT_VALUES));
            if (row / stride % side < side - 1)
                PetscCall(MatSetValue(p->a, row, row + stride, -1, INSERT_VALUES));
        }
    }
    PetscCall(MatAssemblyBegin(p->a, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(p->a, MAT_FINAL_ASSEMBLY));
    return MatSetOption(p->a, MAT_HERMITIAN, PETSC_TRUE);
}

static PetscErrorCode find_exact_values(problem *p) {
    const PetscInt side = p->side, n = side * side * side;
    PetscReal *all;
    PetscCall(PetscCalloc1(n, &all));
    for (PetscInt i = 0; i < n; i++)
        for (PetscInt stride = 1; stride < n; stride *= side) {
            const PetscInt waves = i / stride % side + 1;
            all[i] += 2 - 2 * cos(PETSC_PI * waves / (side + 1));
        }
    PetscCall(PetscSortReal(n, all));
    PetscCall(PetscArraycpy(p->exact, all, p->k));
    p->norm = all[n - 1];
    return PetscFree(all);
}

static PetscErrorCode with_houseig(const problem *p, PetscInt basis, outcome *out) {
    const house_operator a = house_petsc(p->a);
    house_options options = house_default_options();
    options.tolerance = p->tolerance;
    options.basis_size = basis;
    house_result *result;
    const house_status status =
        house_mpi_eigs(PETSC_COMM_WORLD, &a, p->k, HOUSE_SMALLEST, &options, &result);
    PetscCheck(status == HOUSE_OK, PETSC_COMM_WORLD, PETSC_ERR_LIB, "%s",
               house_status_name(status));
    for (PetscInt j = 0; j < p->k; j++) {
        PetscScalar *vector;
        PetscCall(VecGetArrayWrite(out->vectors[j], &vector));
        PetscCall(PetscArraycpy(vector, (PetscScalar *)result->vectors + j * a.n, a.n));
        PetscCall(VecRestoreArrayWrite(out->vectors[j], &vector));
        out->values[j] = result->values[j];
    }
    out->products = (long)result->products;
    house_result_free(result);
    return 0;
}

static PetscErrorCode count_products(long *products) {
    PetscLogEvent event;
    PetscEventPerfInfo info;
    PetscCall(PetscLogEventGetId("MatMult", &event));
    PetscCall(PetscLogEventGetPerfInfo(PETSC_DETERMINE, event, &info));
    *products = info.count;
    return 0;
}

/* Krylov-Schur, held to the same residual. */
static PetscErrorCode with_slepc(const problem *p, PetscInt basis, outcome *out) {
    EPS eps;
    long before = 0;
    PetscCall(count_products(&before));
    PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
    PetscCall(EPSSetOperators(eps, p->a, NULL));
    PetscCall(EPSSetProblemType(eps, EPS_HEP));
    PetscCall(EPSSetWhichEigenpairs(eps, EPS_SMALLEST_REAL));
    PetscCall(EPSSetDimensions(eps, p->k, basis ? basis : PETSC_DEFAULT, PETSC_DEFAULT));
    PetscCall(EPSSetConvergenceTest(eps, EPS_CONV_ABS));
    PetscCall(EPSSetTolerances(eps, p->tolerance * p->norm, PETSC_DEFAULT));
    PetscCall(EPSSetFromOptions(eps));
    PetscCall(EPSSolve(eps));
    for (PetscInt j = 0; j < p->k; j++)
        PetscCall(EPSGetEigenpair(eps, j, &out->values[j], NULL, out->vectors[j], NULL));
    PetscCall(count_products(&out->products));
    out->products -= before;
    return EPSDestroy(&eps);
}

static PetscErrorCode measure(const problem *p, solver *solve, PetscInt basis, outcome *out,
                              PetscReal *seconds) {
    PetscCall(PetscBarrier(NULL));
    reduction_count = 0;
    const double start = MPI_Wtime();
    PetscCall(solve(p, basis, out));
    out->reductions = reduction_count;
    PetscCall(PetscBarrier(NULL));
    *seconds = MPI_Wtime() - start;
    return 0;
}

static PetscErrorCode print_row(const problem *p, const char *name, const outcome *out,
                                PetscInt runs, PetscReal *seconds) {
    Vec residual;
    PetscReal worst = 0, norm;
    int right = 0;
    PetscCall(VecDuplicate(out->vectors[0], &residual));
    for (PetscInt j = 0; j < p->k; j++) {
        PetscCall(MatMult(p->a, out->vectors[j], residual));
        PetscCall(VecAXPY(residual, -out->values[j], out->vectors[j]));
        PetscCall(VecNorm(residual, NORM_2, &norm));
        worst = fmax(worst, norm / p->norm);
        right += fabs(out->values[j] - p->exact[j]) <= 10 * p->tolerance * p->norm;
    }
    PetscCall(PetscSortReal(runs, seconds));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD,
                          "| %s | %.1f (%.1f-%.1f) | %ld | %ld | %.0e | %d of %d |\n", name,
                          seconds[runs / 2], seconds[0], seconds[runs - 1], out->reductions,
                          out->products, worst, right, (int)p->k));
    return VecDestroy(&residual);
}

/* The solvers take turns, so that a slow spell of the machine falls on all. */
static PetscErrorCode compare(const problem *p, PetscInt runs, PetscInt base_count,
                              const PetscInt *bases) {
    PetscReal seconds[1 + MOST_BASES][MOST_RUNS];
    outcome out;
    Vec model;
    PetscCall(MatCreateVecs(p->a, &model, NULL));
    PetscCall(VecDuplicateVecs(model, p->k, &out.vectors));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD,
                          "| solver | seconds (range) | reductions | products | worst residual | "
                          "right values |\n|---|--:|--:|--:|--:|--:|\n"));
    for (PetscInt run = 0; run < runs; run++)
        for (PetscInt i = 0; i <= base_count; i++) {
            const PetscInt basis = i ? bases[i - 1] : 0;
            char name[64];
            PetscCall(PetscSNPrintf(name, sizeof name, basis ? "%s, basis of %d" : "%s, defaults",
                                    i ? "SLEPc" : "houseig", (int)basis));
            PetscCall(measure(p, i ? with_slepc : with_houseig, basis, &out, &seconds[i][run]));
            if (run == runs - 1)
                PetscCall(print_row(p, name, &out, runs, seconds[i]));
        }
    PetscCall(VecDestroyVecs(p->k, &out.vectors));
    return VecDestroy(&model);
}

int main(int argc, char **argv) {
    problem p = {.side = 50, .k = 20, .tolerance = 1e-10};
    PetscInt runs = 3, bases[MOST_BASES], base_count = MOST_BASES;
    PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscLogDefaultBegin());
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-side", &p.side, NULL));
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-k", &p.k, NULL));
    PetscCall(PetscOptionsGetReal(NULL, NULL, "-tol", &p.tolerance, NULL));
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-runs", &runs, NULL));
    PetscCall(PetscOptionsGetIntArray(NULL, NULL, "-bases", bases, &base_count, NULL));
    PetscCheck(p.side >= 6 && p.side <= 1000 && p.k >= 1 && p.k <= MOST_PAIRS && runs >= 1 &&
                   runs <= MOST_RUNS,
               PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-side, -k or -runs is out of range");

    PetscCall(assemble(&p));
    PetscCall(find_exact_values(&p));
    PetscCall(compare(&p, runs, base_count, bases));
    PetscCall(MatDestroy(&p.a));
    return SlepcFinalize();
}
