/* SLEPc's Krylov-Schur, in one process. tol is absolute, or with a factorization relative to the
 * eigenvalues of the inverse. Starting MPI and PETSc and wrapping the arrays are not timed. */
#include "driver.h"

#include <slepceps.h>
#include <stdlib.h>

static PetscErrorCode multiply(Mat shell, Vec x, Vec y) {
    const bench_matrix *a;
    const PetscScalar *in;
    PetscScalar *out;
    PetscCall(MatShellGetContext(shell, &a));
    PetscCall(VecGetArrayRead(x, &in));
    PetscCall(VecGetArrayWrite(y, &out));
    bench_multiply(a, in, out);
    bench_products++;
    PetscCall(VecRestoreArrayRead(x, &in));
    return VecRestoreArrayWrite(y, &out);
}

/* PETSc's own product has one thread, so its own format is used only for factoring. */
static PetscErrorCode wrap(const bench_matrix *a, bool factor, Mat *mat) {
    int n = a->rows;
    if (factor) {
        PetscCall(MatCreateSeqAIJWithArrays(PETSC_COMM_SELF, n, n, a->offsets, a->columns,
                                            a->values, mat));
    } else {
        PetscCall(MatCreateShell(PETSC_COMM_SELF, n, n, n, n, (void *)a, mat));
        PetscCall(MatShellSetOperation(*mat, MATOP_MULT, (void (*)(void))multiply));
    }
    return MatSetOption(*mat, MAT_HERMITIAN, PETSC_TRUE);
}

static PetscErrorCode wrap_columns(int n, int count, const PetscScalar *block, Vec **columns) {
    PetscCall(PetscMalloc1(count, columns));
    for (int j = 0; j < count; j++)
        PetscCall(
            VecCreateSeqWithArray(PETSC_COMM_SELF, 1, n, block + (size_t)j * n, *columns + j));
    return 0;
}

/* MUMPS's symmetric indefinite factorization, with the settings of house_mumps(). */
static PetscErrorCode shift_and_invert(const bench_problem *problem, EPS eps, KSP *ksp) {
    ST st;
    PC pc;
    PetscCall(EPSSetTarget(eps, problem->shift));
    PetscCall(EPSSetWhichEigenpairs(eps, EPS_TARGET_MAGNITUDE));
    PetscCall(EPSGetST(eps, &st));
    PetscCall(STSetType(st, STSINVERT));
    PetscCall(STGetKSP(st, ksp));
    PetscCall(KSPSetType(*ksp, KSPPREONLY));
    PetscCall(KSPGetPC(*ksp, &pc));
    PetscCall(PCSetType(pc, PCCHOLESKY));
    PetscCall(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
    const char *scotch = "3", *minimum_degree = "6";
    PetscCall(PetscOptionsSetValue(NULL, "-st_mat_mumps_icntl_7",
                                   problem->dissect ? scotch : minimum_degree));
    return PetscOptionsInsertString(NULL, "-st_mat_mumps_icntl_6 0 -st_mat_mumps_icntl_8 7 "
                                          "-st_mat_mumps_icntl_12 1 -st_mat_mumps_icntl_14 50 "
                                          "-st_mat_mumps_cntl_1 0.4");
}

static PetscErrorCode find_pairs(const bench_problem *problem, EPS eps) {
    enum { MOST_RESTARTS = 1000000 };
    KSP ksp = NULL;
    PetscCall(EPSSetProblemType(eps, problem->mass.rows ? EPS_GHEP : EPS_HEP));
    PetscCall(EPSSetDimensions(eps, problem->k, problem->basis, PETSC_DEFAULT));
    PetscCall(EPSSetTolerances(eps, problem->tol, MOST_RESTARTS));
    if (problem->factor) {
        PetscCall(shift_and_invert(problem, eps, &ksp));
    } else {
        bool largest = problem->which == BENCH_LARGEST;
        PetscCall(EPSSetWhichEigenpairs(eps, largest ? EPS_LARGEST_REAL : EPS_SMALLEST_REAL));
        PetscCall(EPSSetConvergenceTest(eps, EPS_CONV_ABS));
    }
    PetscCall(EPSSolve(eps));
    if (ksp) {
        PetscInt solves;
        PetscCall(KSPGetTotalIterations(ksp, &solves));
        bench_products = solves;
    }
    return 0;
}

static PetscErrorCode hand_in(const bench_problem *problem, EPS eps) {
    PetscInt count;
    PetscReal *values;
    PetscScalar *vectors;
    Vec *columns;
    PetscCall(EPSGetConverged(eps, &count));
    count = PetscMin(count, problem->k);
    PetscCall(PetscMalloc2(count, &values, (size_t)problem->a.rows * count, &vectors));
    PetscCall(wrap_columns(problem->a.rows, count, vectors, &columns));
    for (int j = 0; j < count; j++) {
        PetscScalar value;
        PetscCall(EPSGetEigenpair(eps, j, &value, NULL, columns[j], NULL));
        values[j] = PetscRealPart(value);
    }
    bench_stop(count, values, vectors);
    PetscCall(VecDestroyVecs(count, &columns));
    return PetscFree2(values, vectors);
}

static PetscErrorCode solve(const bench_problem *problem) {
    Mat a, mass = NULL;
    Vec *known;
    EPS eps;
    PetscCall(wrap(&problem->a, problem->factor, &a));
    if (problem->mass.rows)
        PetscCall(wrap(&problem->mass, problem->factor, &mass));
    PetscCall(wrap_columns(problem->a.rows, problem->known.cols, problem->known.values, &known));

    bench_start();
    PetscCall(EPSCreate(PETSC_COMM_SELF, &eps));
    PetscCall(EPSSetOperators(eps, a, mass));
    PetscCall(EPSSetDeflationSpace(eps, problem->known.cols, known));
    PetscCall(find_pairs(problem, eps));
    PetscCall(hand_in(problem, eps));

    PetscCall(EPSDestroy(&eps));
    PetscCall(VecDestroyVecs(problem->known.cols, &known));
    PetscCall(MatDestroy(&mass));
    return MatDestroy(&a);
}

static void finalize(void) { SlepcFinalize(); }

void bench_solve(const bench_problem *problem) {
    if (!SlepcInitializeCalled) {
        bench_require(SlepcInitializeNoArguments() == 0, "cannot start SLEPc");
        atexit(finalize);
    }
    bench_require(solve(problem) == 0, "SLEPc failed");
}
