/* house_svds: checks the arguments and passes them to the solver of their scalar type. */
#include "svd/request.h"

#include <stdlib.h>

typedef struct {
    house_svd_result visible;
    char message[MESSAGE_SIZE];
} owned_svd;

/* A struct from a later release is understood if the fields that we lack are at their defaults. */
static bool is_understood(const void *given, size_t size, size_t known) {
    enum { MOST = 4096 };
    static const char defaults[MOST];
    return size >= known && size <= MOST &&
           memcmp((const char *)given + known, defaults, size - known) == 0;
}

/* These return what is wrong, or NULL. */
static const char *fault_of_matrix(const house_rectangle *a) {
    if (!a)
        return "the matrix is NULL";
    if (!is_understood(a, a->struct_size, sizeof *a))
        return "the matrix has a struct_size that this release does not know";
    if ((size_t)a->storage > HOUSE_STORAGE_CALLBACK || (size_t)a->scalar > HOUSE_COMPLEX_FLOAT)
        return "the matrix has an unknown storage or scalar type";
    if (a->flags & ~(uint64_t)(HOUSE_COLUMN_MAJOR | HOUSE_ONE_BASED | HOUSE_COSTLY))
        return "the matrix takes only HOUSE_COLUMN_MAJOR, HOUSE_ONE_BASED and HOUSE_COSTLY";
    if (a->rows == 0 || a->columns == 0)
        return "the matrix has no rows or no columns";
    if (a->storage == HOUSE_STORAGE_CALLBACK && !a->product)
        return "the matrix has no callback";
    if (a->storage != HOUSE_STORAGE_DENSE)
        return NULL;
    if (a->leading != 0 && a->leading < (a->flags & HOUSE_COLUMN_MAJOR ? a->rows : a->columns))
        return "the matrix has a leading dimension below the length of a stored row or column";
    return a->values ? NULL : "the matrix has no values";
}

static const char *fault_of_options(house_which which, const house_svd_options *o) {
    if (!is_understood(o, o->struct_size, sizeof *o))
        return "the options have an unknown struct_size; use house_default_svd_options()";
    if (which != HOUSE_LARGEST && which != HOUSE_SMALLEST)
        return "`which` must be HOUSE_LARGEST or HOUSE_SMALLEST";
    if (o->flags & ~(uint64_t)(HOUSE_CENTER | HOUSE_SCALE | HOUSE_SHARES | HOUSE_SKIP_CHECK))
        return "the options take only HOUSE_CENTER, HOUSE_SCALE, HOUSE_SHARES and HOUSE_SKIP_CHECK";
    if (!(o->tolerance >= 0 && o->tolerance < 1))
        return "the tolerance must be at least 0 and below 1";
    if (!(o->miss_probability >= 0 && o->miss_probability < 1))
        return "the miss probability must be at least 0 and below 1";
    if ((o->known_count > 0 && !o->known) || (o->start_count > 0 && !o->start))
        return "the known or the starting vectors are NULL";
    return o->threads < 0 ? "the thread count is negative" : NULL;
}

static bool is_within_limits(const house_rectangle *a, const house_svd_options *o) {
    const double lines = (double)(a->flags & HOUSE_COLUMN_MAJOR ? a->columns : a->rows);
    const double extent = lines * (double)a->leading + (double)a->rows * (double)a->columns;
    return larger(larger(a->rows, a->columns), larger(o->known_count, o->start_count)) <=
               MAX_ROWS &&
           (a->storage != HOUSE_STORAGE_DENSE || extent < (double)SIZE_MAX / 32);
}

static svd_request with_defaults(svd_request asked) {
    house_svd_options *o = &asked.options;
    const bool single = asked.a.scalar == HOUSE_FLOAT || asked.a.scalar == HOUSE_COMPLEX_FLOAT;
    /* Deflation rescues small values from the squared matrix only when the large ones are known. */
    if (o->tolerance == 0 && asked.which == HOUSE_SMALLEST)
        o->tolerance = single ? 1e-4 : 1e-10;
    if (o->tolerance == 0)
        o->tolerance = single ? 1e-5 : 1e-12;
    if (o->miss_probability == 0)
        o->miss_probability = 1e-6;
    if (o->max_products == 0)
        o->max_products = 400 * smaller(asked.a.rows, asked.a.columns) + 4000000;
    return asked;
}

house_status house_svds(const house_rectangle *a, size_t k, house_which which,
                        const house_svd_options *options, house_svd_result **result) {
    static typed_svd *const by_type[] = {house_svd_solve_d, house_svd_solve_s, house_svd_solve_z,
                                         house_svd_solve_c};
    if (!result)
        return HOUSE_BAD_ARGUMENT;
    owned_svd *owned = calloc(1, sizeof *owned);
    *result = owned ? &owned->visible : NULL;
    if (!owned)
        return HOUSE_OUT_OF_MEMORY;

    const house_svd_options defaults = house_default_svd_options();
    const house_svd_options *o = options ? options : &defaults;
    const char *fault = fault_of_matrix(a);
    fault = fault ? fault : fault_of_options(which, o);
    house_run run = house_run_begin(0, fault ? 1 : o->threads, NULL);
    house_svd_result *outcome = *result;
    if (fault) {
        house_fail(&run, HOUSE_BAD_ARGUMENT, "%s", fault);
    } else if (!is_within_limits(a, o)) {
        house_fail(&run, HOUSE_TOO_LARGE, "a size is past the limit of %d, or any memory",
                   MAX_ROWS);
    } else {
        const svd_request asked = with_defaults((svd_request){*a, k, which, *o});
        *outcome = (house_svd_result){.scalar = a->scalar, .rows = a->rows, .columns = a->columns};
        by_type[a->scalar](&run, &asked, outcome);
    }
    if (house_run_end(&run) != HOUSE_OK)
        outcome->status = run.status;
    outcome->kernel = house_kernel();
    outcome->message = memcpy(owned->message, run.message, MESSAGE_SIZE);
    return outcome->status;
}

void house_svd_result_free(house_svd_result *result) {
    if (!result)
        return;
    void *arrays[] = {result->values, result->left, result->right, result->means, result->scales};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        house_free_kept(arrays[i]);
    free(result);
}
