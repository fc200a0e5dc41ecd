/* Products with a PETSc matrix or preconditioner. Making a Vec or a scatter takes collective calls,
 * so each is made on first use and then kept with the matrix. */
#include <houseig/petsc.h>

#if !defined(PETSC_USE_REAL_DOUBLE) && !defined(PETSC_USE_REAL_SINGLE)
#error "houseig needs a PETSc in single or double precision"
#endif

enum { GROUP = 4 };

static PetscErrorCode attach(Mat owner, const char *name, PetscObject object) {
    PetscCall(PetscObjectCompose((PetscObject)owner, name, object));
    return PetscObjectDereference(object);
}

/* Vecs that fit y = A x. */
static PetscErrorCode work_vecs(Mat a, Vec *x, Vec *y) {
    PetscCall(PetscObjectQuery((PetscObject)a, "houseig_x", (PetscObject *)x));
    PetscCall(PetscObjectQuery((PetscObject)a, "houseig_y", (PetscObject *)y));
    if (*x && *y)
        return 0;
    PetscCall(MatCreateVecs(a, x, y));
    PetscCall(attach(a, "houseig_x", (PetscObject)*x));
    return attach(a, "houseig_y", (PetscObject)*y);
}

/* Applies pc if there is one, and otherwise a. The other ranks go on after a failure here, so this
 * one must too. */
static int apply_to_each(Mat a, PC pc, size_t n, size_t count, const PetscScalar *x,
                         PetscScalar *y) {
    Vec in, out;
    PetscCall(work_vecs(a, &in, &out));
    int failed = 0;
    for (size_t j = 0; j < count; j++) {
        failed |= VecPlaceArray(in, x + j * n);
        failed |= VecPlaceArray(out, y + j * n);
        failed |= pc ? PCApply(pc, in, out) : MatMult(a, in, out);
        failed |= VecResetArray(in);
        failed |= VecResetArray(out);
    }
    return failed;
}

/* Reading the matrix is most of a product's time, so read it once for a group of vectors. */
static PetscErrorCode multiply_local_group(Mat local, size_t n, const PetscScalar *x,
                                           PetscScalar *y) {
    const PetscInt *offsets, *columns;
    const PetscScalar *values;
    PetscInt rows;
    PetscBool done;
    PetscCall(MatGetRowIJ(local, 0, PETSC_FALSE, PETSC_FALSE, &rows, &offsets, &columns, &done));
    PetscCall(MatSeqAIJGetArrayRead(local, &values));
    for (PetscInt row = 0; row < rows; row++) {
        PetscScalar sums[GROUP] = {0};
        for (PetscInt entry = offsets[row]; entry < offsets[row + 1]; entry++) {
#pragma GCC unroll GROUP
            for (size_t j = 0; j < GROUP; j++)
                sums[j] += values[entry] * x[j * n + columns[entry]];
        }
#pragma GCC unroll GROUP
        for (size_t j = 0; j < GROUP; j++)
            y[j * n + row] = sums[j];
    }
    PetscCall(MatSeqAIJRestoreArrayRead(local, &values));
    return MatRestoreRowIJ(local, 0, PETSC_FALSE, PETSC_FALSE, &rows, &offsets, &columns, &done);
}

/* The columns of `remote` stand for the entries of x that other ranks hold, listed in `ghosts`.
 * PETSc replaces it when they change, and what is attached to it goes too. */
static PetscErrorCode halo_scatter(Mat a, Mat remote, const PetscInt *ghosts, Vec x,
                                   VecScatter *scatter) {
    PetscObjectState pattern;
    char name[64];
    PetscCall(MatGetNonzeroState(a, &pattern));
    PetscCall(PetscSNPrintf(name, sizeof name, "houseig_halo_%lld", (long long)pattern));
    PetscCall(PetscObjectQuery((PetscObject)remote, name, (PetscObject *)scatter));
    if (*scatter)
        return 0;

    Vec halo, rows;
    IS from;
    PetscInt count;
    PetscCall(PetscObjectCompose((PetscObject)remote, "houseig_x", NULL));
    PetscCall(work_vecs(remote, &halo, &rows));
    PetscCall(VecGetSize(halo, &count));
    PetscCall(ISCreateGeneral(PETSC_COMM_SELF, count, ghosts, PETSC_COPY_VALUES, &from));
    PetscCall(VecScatterCreate(x, from, halo, NULL, scatter));
    PetscCall(ISDestroy(&from));
    return attach(remote, name, (PetscObject)*scatter);
}

static int multiply_parallel_group(Mat a, size_t n, const PetscScalar *x, PetscScalar *y) {
    Mat local, remote;
    const PetscInt *ghosts;
    Vec in, out, halo, rows;
    VecScatter scatter;
    PetscCall(MatMPIAIJGetSeqAIJ(a, &local, &remote, &ghosts));
    PetscCall(work_vecs(a, &in, &out));
    PetscCall(halo_scatter(a, remote, ghosts, in, &scatter));
    PetscCall(work_vecs(remote, &halo, &rows));
    int failed = multiply_local_group(local, n, x, y);
    for (size_t j = 0; j < GROUP; j++) {
        failed |= VecPlaceArray(in, x + j * n);
        failed |= VecPlaceArray(rows, y + j * n);
        failed |= VecScatterBegin(scatter, in, halo, INSERT_VALUES, SCATTER_FORWARD);
        failed |= VecScatterEnd(scatter, in, halo, INSERT_VALUES, SCATTER_FORWARD);
        failed |= MatMultAdd(remote, halo, rows, rows);
        failed |= VecResetArray(in);
        failed |= VecResetArray(rows);
    }
    return failed;
}

static int multiply(void *context, size_t n, size_t count, const void *in, void *out) {
    Mat a = context;
    const PetscScalar *x = in;
    PetscScalar *y = out;
    PetscBool assembled, sequential, parallel;
    PetscCall(MatAssembled(a, &assembled));
    PetscCall(PetscObjectTypeCompare((PetscObject)a, MATSEQAIJ, &sequential));
    PetscCall(PetscObjectTypeCompare((PetscObject)a, MATMPIAIJ, &parallel));

    const size_t grouped = assembled && (sequential || parallel) ? count - count % GROUP : 0;
    int failed = 0;
    for (size_t j = 0; j < grouped; j += GROUP)
        failed |= parallel ? multiply_parallel_group(a, n, x + j * n, y + j * n)
                           : (int)multiply_local_group(a, n, x + j * n, y + j * n);
    return failed | apply_to_each(a, NULL, n, count - grouped, x + grouped * n, y + grouped * n);
}

static int precondition(void *context, size_t n, size_t count, const void *x, void *y) {
    Mat source;
    PetscCall(PCGetOperators(context, NULL, &source));
    return apply_to_each(source, context, n, count, x, y);
}

/* An operator whose rows are divided like the matrix's, or one that will be refused. */
static house_operator shaped_like(Mat matrix, house_apply_fn *apply, void *context) {
    static const house_scalar types[2][2] = {{HOUSE_DOUBLE, HOUSE_FLOAT},
                                             {HOUSE_COMPLEX_DOUBLE, HOUSE_COMPLEX_FLOAT}};
    const house_scalar scalar = types[PetscDefined(USE_COMPLEX)][PetscDefined(USE_REAL_SINGLE)];
    PetscInt rows = 0, columns = 0;
    if (!matrix || MatGetLocalSize(matrix, &rows, &columns) || rows < 0 || rows != columns)
        return house_callback(scalar, 0, NULL, NULL, 0);
    return house_callback(scalar, (size_t)rows, apply, context, 0);
}

house_operator house_petsc(Mat matrix) { return shaped_like(matrix, multiply, matrix); }

house_operator house_petsc_pc(PC pc) {
    Mat source = NULL;
    PetscBool is_set = PETSC_FALSE;
    const bool usable =
        pc && !PCGetOperatorsSet(pc, NULL, &is_set) && is_set && !PCGetOperators(pc, NULL, &source);
    return shaped_like(usable ? source : NULL, precondition, pc);
}
