/* houseig beside SLEPc on one PETSc matrix: the smallest pairs of the Laplacian on a cubic grid.
 * Prints the tables of docs/performance.md. Options: -side 50 -k 20 -tol 1e-10 -runs 3; -peers with
 * a list of SLEPc's solvers; -bases with their basis sizes, where 0 is the default; and -multigrid,
 * which gives every solver the same preconditioner. */
#include "multigrid.h"
#include "reductions.h"

#include <houseig/petsc.h>

#include <slepceps.h>

#include <math.h>

enum { MOST_PAIRS = 200, MOST_PEERS = 8, MOST_RUNS = 15 };

typedef struct {
    Mat a;
    multigrid *multigrid; /* or NULL */
    PetscInt side, k;
    double tolerance, norm;
    double exact[MOST_PAIRS];
} problem;

typedef struct {
    double values[MOST_PAIRS];
    long products, cycles, reductions;
    Vec *vectors;
} outcome;

typedef struct {
    char *type; /* of SLEPc's solver, or NULL for houseig */
    PetscInt basis;
} solver;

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

static PetscErrorCode with_houseig(const problem *p, outcome *out) {
    const house_operator a = house_petsc(p->a);
    const house_operator t = house_petsc_pc(p->multigrid ? p->multigrid->counted : NULL);
    house_options options = house_default_options();
    options.tolerance = p->tolerance;
    options.preconditioner = p->multigrid ? &t : NULL;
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

static PetscErrorCode precondition(EPS eps, Mat a, PC pc) {
    ST transform;
    KSP ksp;
    PetscCall(EPSGetST(eps, &transform));
    PetscCall(STSetType(transform, STPRECOND));
    PetscCall(STSetPreconditionerMat(transform, a));
    PetscCall(STGetKSP(transform, &ksp));
    PetscCall(KSPSetType(ksp, KSPPREONLY));
    return KSPSetPC(ksp, pc);
}

/* Held to the same residual. */
static PetscErrorCode with_slepc(const problem *p, solver peer, outcome *out) {
    EPS eps;
    BV basis;
    long before = 0;
    PetscCall(count_products(&before));
    PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
    PetscCall(EPSSetOperators(eps, p->a, NULL));
    PetscCall(EPSSetProblemType(eps, EPS_HEP));
    PetscCall(EPSSetType(eps, peer.type));
    if (p->multigrid)
        PetscCall(precondition(eps, p->a, p->multigrid->counted));
    PetscCall(EPSSetWhichEigenpairs(eps, EPS_SMALLEST_REAL));
    PetscCall(EPSSetDimensions(eps, p->k, peer.basis ? peer.basis : PETSC_DEFAULT, PETSC_DEFAULT));
    PetscCall(EPSSetConvergenceTest(eps, EPS_CONV_ABS));
    PetscCall(EPSSetTolerances(eps, p->tolerance * p->norm, PETSC_DEFAULT));
    PetscCall(EPSGetBV(eps, &basis));
    PetscCall(BVSetMatMultMethod(basis, BV_MATMULT_VECS)); /* so that products are counted */
    PetscCall(EPSSetFromOptions(eps));
    PetscCall(EPSSolve(eps));
    for (PetscInt j = 0; j < p->k; j++)
        PetscCall(EPSGetEigenpair(eps, j, &out->values[j], NULL, out->vectors[j], NULL));
    PetscCall(count_products(&out->products));
    out->products -= before;
    return EPSDestroy(&eps);
}

static PetscErrorCode measure(const problem *p, solver s, outcome *out, PetscReal *seconds) {
    const long cycles_before = p->multigrid ? p->multigrid->cycles : 0;
    PetscCall(PetscBarrier(NULL));
    reduction_count = 0;
    const double start = MPI_Wtime();
    PetscCall(s.type ? with_slepc(p, s, out) : with_houseig(p, out));
    out->cycles = p->multigrid ? p->multigrid->cycles - cycles_before : 0;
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
                          "| %s | %.1f (%.1f-%.1f) | %ld | %ld | %ld | %.0e | %d of %d |\n", name,
                          seconds[runs / 2], seconds[0], seconds[runs - 1], out->reductions,
                          out->products, out->cycles, worst, right, (int)p->k));
    return VecDestroy(&residual);
}

/* The solvers take turns, so that a slow spell of the machine falls on all. */
static PetscErrorCode compare(const problem *p, PetscInt runs, PetscInt count,
                              const solver *solvers) {
    PetscReal seconds[1 + MOST_PEERS][MOST_RUNS];
    outcome out;
    Vec model;
    PetscCall(MatCreateVecs(p->a, &model, NULL));
    PetscCall(VecDuplicateVecs(model, p->k, &out.vectors));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD,
                          "| solver | seconds (range) | reductions | products | cycles | "
                          "worst residual | right values |\n|---|--:|--:|--:|--:|--:|--:|\n"));
    for (PetscInt run = 0; run < runs; run++)
        for (PetscInt i = 0; i < count; i++) {
            const solver s = solvers[i];
            char name[64];
            PetscCall(PetscSNPrintf(name, sizeof name, s.basis ? "%s, basis of %d" : "%s, defaults",
                                    s.type ? s.type : "houseig", (int)s.basis));
            PetscCall(measure(p, s, &out, &seconds[i][run]));
            if (run == runs - 1)
                PetscCall(print_row(p, name, &out, runs, seconds[i]));
        }
    PetscCall(VecDestroyVecs(p->k, &out.vectors));
    return VecDestroy(&model);
}

int main(int argc, char **argv) {
    problem p = {.side = 50, .k = 20, .tolerance = 1e-10};
    PetscInt runs = 3, bases[MOST_PEERS] = {0}, base_count = MOST_PEERS, peer_count = MOST_PEERS;
    char *peers[MOST_PEERS];
    PetscBool preconditioned = PETSC_FALSE;
    multigrid shared;
    PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscLogDefaultBegin());
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-side", &p.side, NULL));
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-k", &p.k, NULL));
    PetscCall(PetscOptionsGetReal(NULL, NULL, "-tol", &p.tolerance, NULL));
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-runs", &runs, NULL));
    PetscCall(PetscOptionsGetIntArray(NULL, NULL, "-bases", bases, &base_count, NULL));
    PetscCall(PetscOptionsGetStringArray(NULL, NULL, "-peers", peers, &peer_count, NULL));
    PetscCall(PetscOptionsGetBool(NULL, NULL, "-multigrid", &preconditioned, NULL));
    PetscCheck(p.side >= 6 && p.side <= 1000 && p.k >= 1 && p.k <= MOST_PAIRS && runs >= 1 &&
                   runs <= MOST_RUNS,
               PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-side, -k or -runs is out of range");

    PetscCall(assemble(&p));
    PetscCall(find_exact_values(&p));
    p.multigrid = preconditioned ? &shared : NULL;
    if (p.multigrid)
        PetscCall(open_multigrid(p.a, p.multigrid));
    solver solvers[1 + MOST_PEERS] = {0};
    for (PetscInt i = 0; i < peer_count; i++)
        solvers[1 + i] = (solver){peers[i], bases[i]};
    PetscCall(compare(&p, runs, 1 + peer_count, solvers));
    for (PetscInt i = 0; i < peer_count; i++)
        PetscCall(PetscFree(peers[i]));
    if (p.multigrid)
        PetscCall(close_multigrid(p.multigrid));
    PetscCall(MatDestroy(&p.a));
    return SlepcFinalize();
}
