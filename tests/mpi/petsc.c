/* The PETSc adaptor. */
#include "ranks.h"
#include "suite.h"

#include <houseig/petsc.h>
#ifdef WITH_MUMPS
#include <houseig/mumps.h>
#endif

#include <stdlib.h>

#define MUST(call) ck_assert_int_eq(call, 0)

static house_scalar petsc_scalar(void) { return house_petsc(NULL).scalar; }

static void destroy(void *object) {
    Mat mat = object;
    MatDestroy(&mat);
}

static Mat assemble(matrix a, const share *s, MatType type) {
    const size_t first = s->first[this_rank()], rows = s->op->n;
    Mat mat;
    MUST(MatCreate(PETSC_COMM_WORLD, &mat));
    MUST(MatSetSizes(mat, rows, rows, a.n, a.n));
    MUST(MatSetType(mat, type));
    MUST(MatSetUp(mat));
    for (const entry *e = a.entries; e < a.entries + a.count; e++)
        if (e->row >= first && e->row < first + rows)
            MUST(MatSetValue(mat, e->row, e->column, (PetscScalar)e->value, ADD_VALUES));
    MUST(MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY));
    MUST(MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY));
    return keep(mat, destroy);
}

static problem small_grid(void) {
    return pose(grid(petsc_scalar(), 2, 7, 4, -1), CALLBACK, 3, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
}

START_TEST(any_type_and_split_gives_the_pairs) {
    problem p = small_grid();
    choose_known(&p, EXACT, 1);
    const share s = share_of(&p, _i);
    *s.op = house_petsc(assemble(p.a, &s, (const MatType[]){MATAIJ, MATBAIJ, MATDENSE}[_i % 3]));
    expect_shared(&p, &s, HOUSE_OK);
}
END_TEST

static void destroy_pc(void *object) {
    PC pc = object;
    PCDestroy(&pc);
}

static PC preconditioner_for(Mat mat, PCType type) {
    PC pc;
    MUST(PCCreate(PETSC_COMM_WORLD, &pc));
    MUST(PCSetType(pc, type));
    if (mat)
        MUST(PCSetOperators(pc, mat, mat));
    return keep(pc, destroy_pc);
}

/* The second value is double. With a known vector, k falls between the two copies of another. */
START_TEST(a_pc_preconditions_the_solve) {
    problem p =
        pose(grid(petsc_scalar(), 2, 20, 4, -1), CALLBACK, 4, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    choose_known(&p, EXACT, _i % 2);
    share s = share_of(&p, _i);
    Mat mat = assemble(p.a, &s, MATAIJ);
    *s.op = house_petsc(mat);
    const size_t plain = expect_shared(&p, &s, HOUSE_OK)->products;

    const house_operator t = house_petsc_pc(preconditioner_for(mat, _i < 2 ? PCGAMG : PCBJACOBI));
    s.options.preconditioner = &t;
    const house_result *result = expect_shared(&p, &s, HOUSE_OK);
    ck_assert(result->method == HOUSE_METHOD_DAVIDSON && result->solves > 0);
    ck_assert_uint_lt(result->products, plain);
}
END_TEST

START_TEST(a_missing_pc_or_one_without_a_matrix_is_refused) {
    const problem p = small_grid();
    share s = share_of(&p, EQUAL);
    const house_operator t = house_petsc_pc(_i ? preconditioner_for(NULL, PCJACOBI) : NULL);
    s.options.preconditioner = &t;
    expect_shared(&p, &s, HOUSE_BAD_ARGUMENT);
}
END_TEST

static block own_rows(const share *s, block x) {
    const block mine = zeros(s->op->n, x.columns);
    for (size_t j = 0; j < x.columns; j++)
        memcpy(cell(mine, 0, j), cell(x, s->first[this_rank()], j), mine.rows * sizeof(wide));
    return mine;
}

static void check_products(matrix a, const share *s) {
    for (size_t count = 1; count <= 9; count += 4) {
        const block x = random_block(a.scalar, a.n, count), expected = apply(a, x);
        const block mine = own_rows(s, x);
        void *y = narrow(a.scalar, mine);
        const int failed =
            s->op->apply(s->op->context, mine.rows, count, narrow(a.scalar, mine), y);
        const double error = distance(widen(a.scalar, mine.rows, count, y), own_rows(s, expected));
        ck_assert(!on_any_rank(failed || !(error < 100 * epsilon_of(a.scalar))));
    }
}

START_TEST(products_follow_changes_of_values_and_pattern) {
    const problem p = small_grid();
    const share s = share_of(&p, _i);
    Mat mat = assemble(p.a, &s, MATAIJ);
    *s.op = house_petsc(mat);
    check_products(p.a, &s);

    MUST(MatShift(mat, 1));
    const block changed = plus(to_block(p.a), 1, identity(p.a.n));
    check_products(from_block(p.a.scalar, changed), &s);

    const size_t last = p.a.n - 1;
    *cell(changed, last, 0) = 3;
    MUST(MatSetOption(mat, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
    MUST(MatSetValue(mat, last, 0, 3, INSERT_VALUES));
    MUST(MatSetValue(mat, 0, last, 3, INSERT_VALUES));
    MUST(MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY));
    MUST(MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY));
    check_products(from_block(p.a.scalar, changed), &s);
}
END_TEST

static PetscErrorCode fail_on_first_rank(Mat shell, Vec x, Vec y) {
    (void)shell;
    PetscCall(VecCopy(x, y));
    return this_rank() == 0 ? PETSC_ERR_USER : 0;
}

START_TEST(a_failing_product_ends_the_solve) {
    const problem p = small_grid();
    const share s = share_of(&p, EQUAL);
    Mat shell;
    MUST(MatCreateShell(PETSC_COMM_WORLD, s.op->n, s.op->n, p.a.n, p.a.n, NULL, &shell));
    MUST(MatShellSetOperation(shell, MATOP_MULT, (void (*)(void))fail_on_first_rank));
    *s.op = house_petsc(keep(shell, destroy));
    MUST(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    expect_shared(&p, &s, HOUSE_CALLBACK_FAILED);
    MUST(PetscPopErrorHandler());
}
END_TEST

START_TEST(a_missing_or_oblong_matrix_is_refused) {
    const problem p = small_grid();
    const share s = share_of(&p, EQUAL);
    Mat oblong;
    MUST(MatCreateDense(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, 12, 13, NULL, &oblong));
    keep(oblong, destroy);
    *s.op = house_petsc(_i ? oblong : NULL);
    expect_shared(&p, &s, HOUSE_BAD_ARGUMENT);
}
END_TEST

#ifdef WITH_MUMPS
/* This process has MPI and, through PETSc, parallel MUMPS. */
START_TEST(sequential_mumps_works_beside_mpi) {
    problem p =
        pose(grid(HOUSE_DOUBLE, 2, 20, 4, -1), SPARSE, 4, HOUSE_NEAREST, HOUSE_METHOD_LANCZOS);
    p.options.shift = 1 + 0.1 * this_rank();
    p.options.factorizer = house_mumps();
    ck_assert(expect(&p, HOUSE_OK)->inverted);
}
END_TEST
#endif

static void finalize(void) { PetscFinalize(); }

Suite *test_suite(void) {
    Suite *suite = suite_on_all_ranks("petsc");
    if (PetscInitializeNoArguments() || atexit(finalize))
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    add_cases(suite, any_type_and_split_gives_the_pairs, SPLITS);
    add_cases(suite, a_pc_preconditions_the_solve, SPLITS);
    add_cases(suite, a_missing_pc_or_one_without_a_matrix_is_refused, 2);
    add_cases(suite, products_follow_changes_of_values_and_pattern, SPLITS);
    add_cases(suite, a_failing_product_ends_the_solve, 1);
    add_cases(suite, a_missing_or_oblong_matrix_is_refused, 2);
#ifdef WITH_MUMPS
    add_cases(suite, sequential_mumps_works_beside_mpi, 1);
#endif
    return suite;
}
