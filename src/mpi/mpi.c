/* Checks that all ranks ask for the same thing, and hands house_eigs a partition. */
#include <houseig/mpi.h>

#include <omp.h>

#include <limits.h>

/* A value that every rank must share, and what to say if they do not. */
typedef struct setting {
    uint64_t bits;
    const char *mismatch;
} setting;

/* MPI promises every rank the same bits. */
static int sum_over_ranks(void *context, size_t count, double *values) {
    const MPI_Comm *comm = context;
    for (size_t first = 0; first < count; first += INT_MAX) {
        const int part = count - first < INT_MAX ? (int)(count - first) : INT_MAX;
        if (MPI_Allreduce(MPI_IN_PLACE, values + first, part, MPI_DOUBLE, MPI_SUM, *comm))
            return 1;
    }
    return 0;
}

static bool is_usable(MPI_Comm comm) {
    int started = 0, finished = 1, joins_two_groups = 1;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    if (started && !finished && comm != MPI_COMM_NULL)
        MPI_Comm_test_inter(comm, &joins_two_groups);
    return !joins_two_groups;
}

static uint64_t bits_of(double value) {
    uint64_t bits;
    value += 0.0; /* -0 becomes 0 */
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static bool is_readable(const house_operator *a) { return a && a->struct_size >= sizeof *a; }

/* Options from another release serve if the fields that this one lacks are at their defaults. */
static bool copy_options(const house_options *given, house_options *copy) {
    enum { LARGEST_PLAUSIBLE = 4096 };
    const size_t size = given->struct_size;
    if (size < offsetof(house_options, tolerance) || size > LARGEST_PLAUSIBLE)
        return false;
    for (size_t i = sizeof *copy; i < size; i++)
        if (((const char *)given)[i] != 0)
            return false;
    memcpy(copy, given, size < sizeof *copy ? size : sizeof *copy);
    copy->struct_size = sizeof *copy;
    return true;
}

/* What an operator contributes to the solver's decisions; 0 if there is none. */
static uint64_t kind_of(const house_operator *a) {
    return is_readable(a) ? a->flags << 16 | (uint64_t)a->scalar << 8 | (a->storage + 1U) : 0;
}

static house_status agree(MPI_Comm comm, bool well_formed, const house_operator *local, size_t k,
                          house_which which, const house_options *options, const char **message) {
    const setting settings[] = {
        {well_formed, "one rank's operator, options or result pointer cannot be used"},
        {kind_of(local), "the operator's storage, scalar type or flags differ among the ranks"},
        {kind_of(options->mass), "options.mass differs among the ranks"},
        {kind_of(options->inverse), "options.inverse differs among the ranks"},
        {kind_of(options->preconditioner), "options.preconditioner differs among the ranks"},
        {which == HOUSE_INTERVAL ? 0 : k, "k differs among the ranks"},
        {which, "which differs among the ranks"},
        {options->flags, "options.flags differs among the ranks"},
        {options->method, "options.method differs among the ranks"},
        {bits_of(options->tolerance), "options.tolerance differs among the ranks"},
        {options->known_count, "options.known_count differs among the ranks"},
        {options->start_count, "options.start_count differs among the ranks"},
        {bits_of(options->shift), "options.shift differs among the ranks"},
        {bits_of(options->lower), "options.lower differs among the ranks"},
        {bits_of(options->upper), "options.upper differs among the ranks"},
        {options->factorizer != NULL, "options.factorizer differs among the ranks"},
        {bits_of(options->miss_probability), "options.miss_probability differs among the ranks"},
        {options->seed, "options.seed differs among the ranks"},
        {options->max_products, "options.max_products differs among the ranks"},
        {options->basis_size, "options.basis_size differs among the ranks"},
        {bits_of(options->value_tolerance), "options.value_tolerance differs among the ranks"},
        {options->distance, "options.distance differs among the ranks"}};
    enum { COUNT = sizeof settings / sizeof *settings };

    /* A value differs if one of its bits is set on some rank and clear on another. */
    uint64_t seen[2][COUNT];
    for (int i = 0; i < COUNT; i++) {
        seen[0][i] = settings[i].bits;
        seen[1][i] = ~settings[i].bits;
    }
    if (MPI_Allreduce(MPI_IN_PLACE, seen, 2 * COUNT, MPI_UINT64_T, MPI_BOR, comm))
        return HOUSE_COMMUNICATION_FAILED;
    for (int i = 0; i < COUNT; i++)
        if (!well_formed || (seen[0][i] & seen[1][i])) {
            *message = settings[i].mismatch;
            return HOUSE_BAD_ARGUMENT;
        }
    return HOUSE_OK;
}

static house_status divide_rows(MPI_Comm comm, uint64_t rows, house_partition *partition) {
    uint64_t end, total;
    if (MPI_Scan(&rows, &end, 1, MPI_UINT64_T, MPI_SUM, comm) ||
        MPI_Allreduce(&rows, &total, 1, MPI_UINT64_T, MPI_SUM, comm))
        return HOUSE_COMMUNICATION_FAILED;
    partition->first_row = end - rows;
    partition->total_rows = total;
    return HOUSE_OK;
}

/* A rank without rows may have NULL for its part of the diagonal, as for that of any vector. */
static house_status agree_on_diagonal(MPI_Comm comm, size_t rows, house_options *options,
                                      const char **message) {
    enum { GIVEN = 1, MISSING = 2 };
    static const double no_entries[1];
    unsigned seen = options->diagonal ? GIVEN : rows > 0 ? MISSING : 0;
    if (MPI_Allreduce(MPI_IN_PLACE, &seen, 1, MPI_UNSIGNED, MPI_BOR, comm))
        return HOUSE_COMMUNICATION_FAILED;
    if (seen == (GIVEN | MISSING)) {
        *message = "options.diagonal is given on only some of the ranks";
        return HOUSE_BAD_ARGUMENT;
    }
    if (seen == GIVEN && !options->diagonal)
        options->diagonal = no_entries;
    return HOUSE_OK;
}

/* BLAS rounds differently on different numbers of threads. */
static house_status take_least_threads(MPI_Comm comm, int *threads) {
    if (*threads == 0)
        *threads = omp_get_max_threads();
    return MPI_Allreduce(MPI_IN_PLACE, threads, 1, MPI_INT, MPI_MIN, comm)
               ? HOUSE_COMMUNICATION_FAILED
               : HOUSE_OK;
}

/* Only house_eigs makes results, so let it refuse a call, and then give the real reason. */
static house_status refuse(house_status status, const char *message, house_result **result) {
    house_eigs(NULL, 0, HOUSE_SMALLEST, NULL, result);
    if (result && *result) {
        (*result)->status = status;
        (*result)->message = message ? message : house_status_message(status);
    }
    return status;
}

house_status house_mpi_eigs(MPI_Comm comm, const house_operator *local, size_t k, house_which which,
                            const house_options *options, house_result **result) {
    if (!is_usable(comm))
        return refuse(HOUSE_BAD_ARGUMENT, "comm is not a live intracommunicator", result);

    house_options shared = house_default_options();
    const bool well_formed = result && is_readable(local) &&
                             (!options || copy_options(options, &shared)) && !shared.partition;
    house_partition partition = {
        .struct_size = sizeof partition, .context = &comm, .sum = sum_over_ranks};
    shared.partition = &partition;

    const char *message = NULL;
    house_status status = agree(comm, well_formed, local, k, which, &shared, &message);
    if (status == HOUSE_OK)
        status = agree_on_diagonal(comm, local->n, &shared, &message);
    if (status == HOUSE_OK)
        status = divide_rows(comm, local->n, &partition);
    if (status == HOUSE_OK)
        status = take_least_threads(comm, &shared.threads);
    if (status != HOUSE_OK)
        return refuse(status, message, result);
    return house_eigs(local, k, which, &shared, result);
}
