/* house_factorizer on MUMPS's symmetric indefinite L D L^T. */
#include "dissect.h"

#include <houseig/mumps.h>

#include <math.h>
#include <pthread.h>
#include <stdlib.h>

/* Positions in MUMPS's arrays. Its guide counts them from 1. */
enum {
    ICNTL_ERROR_STREAM = 1 - 1,
    ICNTL_WARNING_STREAM = 2 - 1,
    ICNTL_REPORT_STREAM = 3 - 1,
    ICNTL_PRINT_LEVEL = 4 - 1,
    ICNTL_MATCHING = 6 - 1,
    ICNTL_ORDERING = 7 - 1,
    ICNTL_SCALING = 8 - 1,
    ICNTL_ORDERING_STRATEGY = 12 - 1,
    ICNTL_SERIAL_ROOT = 13 - 1,
    ICNTL_SPARE_PERCENT = 14 - 1,
    CNTL_PIVOT_THRESHOLD = 1 - 1,
    KEEP_MERGE_TINY_FRONTS = 197 - 1,
    INFOG_STATUS = 1 - 1,
    INFOG_NEGATIVE_PIVOTS = 12 - 1,
    RINFOG_ESTIMATED_FLOPS = 1 - 1
};

enum { JOB_START = -1, JOB_END = -2, JOB_ANALYSE = 1, JOB_FACTOR = 2, JOB_SOLVE = 3 };
enum { SYMMETRIC_INDEFINITE = 2, DEFAULT_COMMUNICATOR = -987654 };
enum { ORDERING_GIVEN = 1, ORDERING_MINIMUM_DEGREE = 6, SCALING_ITERATIVE = 7 };
enum { LARGEST_ORDER = INT32_MAX - 1 };

/* Nested dissection takes about as long as this many operations per entry, and saves half or more
 * of the factorization where that is large. */
static const double dissection_cost = 5e4;

/* MUMPS keeps the state of a running call in Fortran module variables. */
static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

static house_status status_of(MUMPS_INT code) {
    switch (code) {
    case -5:
    case -7:
    case -13:
        return HOUSE_OUT_OF_MEMORY;
    case -6:
    case -10:
        return HOUSE_SINGULAR;
    case -51:
        return HOUSE_TOO_LARGE;
    default: /* positive codes are warnings */
        return code >= 0 ? HOUSE_OK : HOUSE_FACTORIZATION_FAILED;
    }
}

static house_status run(DMUMPS_STRUC_C *mumps, MUMPS_INT job) {
    mumps->job = job;
    pthread_mutex_lock(&turn);
    dmumps_c(mumps);
    pthread_mutex_unlock(&turn);
    return status_of(mumps->infog[INFOG_STATUS]);
}

static void configure(DMUMPS_STRUC_C *mumps) {
    mumps->icntl[ICNTL_ERROR_STREAM] = 0;
    mumps->icntl[ICNTL_WARNING_STREAM] = 0;
    mumps->icntl[ICNTL_REPORT_STREAM] = 0;
    mumps->icntl[ICNTL_PRINT_LEVEL] = 0;

    /* The values change with the shift, so the analysis must look at the pattern alone. */
    mumps->icntl[ICNTL_MATCHING] = 0;
    mumps->icntl[ICNTL_ORDERING_STRATEGY] = 1;
    mumps->icntl[ICNTL_SCALING] = SCALING_ITERATIVE;

    /* Quick, repeatable, and not slowed by dense rows. */
    mumps->icntl[ICNTL_ORDERING] = ORDERING_MINIMUM_DEGREE;

    /* Each front costs a solve a few microseconds, which is most of its time on very sparse
     * matrices. The switch is internal to MUMPS, so it is set only in a version known to have it.
     */
    if (strncmp(mumps->version_number, "5.5.", 4) == 0)
        mumps->keep[KEEP_MERGE_TINY_FRONTS] = 1;

    /* Otherwise the inertia may leave out the last front. */
    mumps->icntl[ICNTL_SERIAL_ROOT] = 1;

    /* The default of 0.01 leaves backward errors of 1e-13, too close to the solver's tolerance. */
    mumps->cntl[CNTL_PIVOT_THRESHOLD] = 0.4;
    mumps->icntl[ICNTL_SPARE_PERCENT] = 50;
}

/* As coordinates from 1. */
static house_status copy_pattern(const house_operator *matrix, DMUMPS_STRUC_C *mumps) {
    const int64_t *offsets = matrix->offsets;
    const int64_t *columns = matrix->columns;
    mumps->n = (MUMPS_INT)matrix->n;
    mumps->nnz = offsets[matrix->n];
    mumps->irn = calloc((size_t)mumps->nnz, sizeof *mumps->irn);
    mumps->jcn = calloc((size_t)mumps->nnz, sizeof *mumps->jcn);
    if (!mumps->irn || !mumps->jcn)
        return HOUSE_OUT_OF_MEMORY;
    for (MUMPS_INT row = 0; row < mumps->n; row++)
        for (int64_t entry = offsets[row]; entry < offsets[row + 1]; entry++) {
            mumps->irn[entry] = row + 1;
            mumps->jcn[entry] = (MUMPS_INT)columns[entry] + 1;
        }
    return HOUSE_OK;
}

static void release(void *state) {
    DMUMPS_STRUC_C *mumps = state;
    MUMPS_INT *rows = mumps->irn;
    MUMPS_INT *columns = mumps->jcn;
    run(mumps, JOB_END);
    free(rows);
    free(columns);
    free(mumps);
}

static house_status analyse(void *context, const house_operator *matrix, void **state,
                            double *flops) {
    (void)context;
    *state = NULL;
    if (matrix->storage != HOUSE_STORAGE_CSR64 || matrix->scalar != HOUSE_DOUBLE || matrix->n == 0)
        return HOUSE_BAD_ARGUMENT;
    if (matrix->n > LARGEST_ORDER)
        return HOUSE_TOO_LARGE;

    DMUMPS_STRUC_C *mumps = calloc(1, sizeof *mumps);
    if (!mumps)
        return HOUSE_OUT_OF_MEMORY;
    mumps->sym = SYMMETRIC_INDEFINITE;
    mumps->par = 1;
    mumps->comm_fortran = DEFAULT_COMMUNICATOR;
    house_status status = run(mumps, JOB_START);
    if (status != HOUSE_OK) {
        free(mumps);
        return status;
    }

    configure(mumps);
    status = copy_pattern(matrix, mumps);
    if (status == HOUSE_OK)
        status = run(mumps, JOB_ANALYSE);
    if (status != HOUSE_OK) {
        release(mumps);
        return status;
    }
    *flops = mumps->rinfog[RINFOG_ESTIMATED_FLOPS];
    *state = mumps;
    return HOUSE_OK;
}

/* Analyses again with a nested dissection, and keeps the better ordering. */
static house_status try_dissection(DMUMPS_STRUC_C *mumps, const house_operator *matrix) {
    const double flops = mumps->rinfog[RINFOG_ESTIMATED_FLOPS];
    MUMPS_INT *order = flops > dissection_cost * mumps->nnz ? house_dissect(matrix) : NULL;
    if (!order)
        return HOUSE_OK;
    mumps->icntl[ICNTL_ORDERING] = ORDERING_GIVEN;
    mumps->perm_in = order;
    const house_status status = run(mumps, JOB_ANALYSE);
    mumps->perm_in = NULL;
    free(order);
    if (status == HOUSE_OK && mumps->rinfog[RINFOG_ESTIMATED_FLOPS] < flops)
        return HOUSE_OK;
    mumps->icntl[ICNTL_ORDERING] = ORDERING_MINIMUM_DEGREE;
    return run(mumps, JOB_ANALYSE);
}

/* Pivots that are put off for stability make the fronts larger than the analysis foresaw. */
static bool workspace_was_short(const DMUMPS_STRUC_C *mumps) {
    const MUMPS_INT code = mumps->infog[INFOG_STATUS];
    return code == -8 || code == -9 || code == -17 || code == -20;
}

static house_status factor(void *state, const house_operator *matrix, size_t *negative_count) {
    DMUMPS_STRUC_C *mumps = state;

    /* Not done in `analyse`, which is also called just to learn whether factoring would pay. */
    const bool is_first = !mumps->a;
    house_status status = is_first ? try_dissection(mumps, matrix) : HOUSE_OK;
    if (status != HOUSE_OK)
        return status;

    mumps->a = (double *)matrix->values; /* only read */
    for (int64_t entry = 0; entry < mumps->nnz; entry++)
        if (!isfinite(mumps->a[entry]))
            return HOUSE_NOT_FINITE;

    MUMPS_INT *spare = &mumps->icntl[ICNTL_SPARE_PERCENT];
    status = run(mumps, JOB_FACTOR);
    while (workspace_was_short(mumps) && *spare < INT32_MAX / 4) {
        *spare = 2 * *spare + 100; /* twice the workspace */
        status = run(mumps, JOB_FACTOR);
    }
    if (status == HOUSE_OK)
        *negative_count = (size_t)mumps->infog[INFOG_NEGATIVE_PIVOTS];
    return status;
}

static house_status solve(void *state, size_t count, double *x) {
    DMUMPS_STRUC_C *mumps = state;
    const size_t n = (size_t)mumps->n;
    const size_t most = INT32_MAX / n; /* a block's size must fit MUMPS's integers */
    house_status status = HOUSE_OK;
    for (size_t first = 0; first < count && status == HOUSE_OK; first += most) {
        mumps->rhs = x + first * n;
        mumps->lrhs = mumps->n;
        mumps->nrhs = (MUMPS_INT)(count - first < most ? count - first : most);
        status = run(mumps, JOB_SOLVE);
    }
    return status;
}

const house_factorizer *house_mumps(void) {
    static const house_factorizer factorizer = {.struct_size = sizeof factorizer,
                                                .analyse = analyse,
                                                .factor = factor,
                                                .solve = solve,
                                                .release = release};
    return &factorizer;
}
