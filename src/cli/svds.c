/* houseig svds: read, solve, save, report. */
#include "svds.h"
#include "eigs.h"

#include "io/read.h"
#include "io/scalars.h"

#include <omp.h>
#include <stdlib.h>

enum { DEFAULT_K = 6, NAME_SIZE = 32 };

static int check_paths(const svds_request *q) {
    const char *scores = q->saved[SCORES].path, *components = q->saved[COMPONENTS].path;
    if (scores && components &&
        (!strcmp(scores, components) || house_io_same_file(scores, components)))
        return REFUSE("--scores and --components need different files");
    size_t piped = 0;
    for (const char **input = q->paths; input < q->paths + q->path_count; input++) {
        piped += strcmp(*input, "-") == 0;
        for (const destination *to = q->saved; to < q->saved + SAVED_TABLES; to++)
            if (to->path && house_io_same_file(to->path, *input))
                return REFUSE("saving would overwrite the input %s; choose a new name", *input);
    }
    if (piped > 1)
        return REFUSE("standard input can serve only one file");
    return check_vector_destination(&q->saved[SCORES]) ||
           check_vector_destination(&q->saved[COMPONENTS]);
}

/* Leaves all files in one type, which is complex if any of them is. */
static int read_files(const svds_request *q, house_file **files) {
    const uint64_t marks = q->read_flags & (HOUSE_READ_DECIMAL_POINT | HOUSE_READ_DECIMAL_COMMA);
    house_scalar scalar = q->single ? HOUSE_FLOAT : HOUSE_DOUBLE;
    for (size_t i = 0; i < q->path_count; i++) {
        const io_request request =
            i == 0 ? (io_request){WANT_ANY_MATRIX, .flags = q->read_flags}
                   : (io_request){WANT_VECTORS, marks, .n = listing_of(files[0])->columns};
        const house_status status = house_io_read(q->paths[i], request, &files[i]);
        if (files[i])
            print_warning(files[i]->warning);
        if (status || !files[i])
            return REFUSE("%s", files[i] ? files[i]->message : "out of memory");
        if (files[i]->scalar != HOUSE_DOUBLE)
            scalar = q->single ? HOUSE_COMPLEX_FLOAT : HOUSE_COMPLEX_DOUBLE;
    }
    for (size_t i = 0; i < q->path_count; i++)
        if (house_file_convert(files[i], scalar))
            return REFUSE("%s", files[i]->message);
    return EXIT_SUCCESS;
}

/* The vectors of all files in one block, which is yours to free. */
static char *join_known(svds_request *q, house_file *const *files, size_t size) {
    size_t *count = &q->options.known_count;
    for (size_t i = 1; i < q->path_count; i++)
        *count += files[i]->count;
    char *known = malloc(*count * size + 1);
    for (size_t i = 1, at = 0; known && i < q->path_count; at += files[i++]->count)
        memcpy(known + at * size, files[i]->vectors, files[i]->count * size);
    q->options.known = known;
    return known;
}

static void turn_into_scores(bool single, house_svd_result *r) {
    const size_t reals =
        r->rows * scalar_size(r->scalar) / (single ? sizeof(float) : sizeof(double));
    for (size_t i = 0; i < r->count * reals; i++) {
        if (single)
            ((float *)r->left)[i] = (float)(((float *)r->left)[i] * r->values[i / reals]);
        else
            ((double *)r->left)[i] *= r->values[i / reals];
    }
}

/* Columns are numbered on from the known ones, so that the tables of several runs fit together. */
static int save_tables(const svds_request *q, const io_labels *labels, house_svd_result *r) {
    const char **names = malloc(r->count * (sizeof *names + NAME_SIZE) + 1);
    if (!names)
        return REFUSE("out of memory");
    for (size_t j = 0; j < r->count; j++) {
        char *name = (char *)(names + r->count) + j * NAME_SIZE;
        snprintf(name, NAME_SIZE, "component%zu", r->known_rank + j + 1);
        names[j] = name;
    }
    turn_into_scores(q->single, r);
    const io_block tables[SAVED_TABLES] = {
        [SCORES] = {r->scalar, r->rows, r->count, r->left, .names = names, .labels = labels},
        [COMPONENTS] = {r->scalar, r->columns, r->count, r->right, .names = names,
                        .labels = r->rows == r->columns ? labels : NULL}};
    int status = EXIT_SUCCESS;
    for (size_t i = 0; i < SAVED_TABLES; i++)
        status |= save_block(&q->saved[i], &tables[i]);
    free(names);
    return status;
}

static int deliver(const svds_request *q, const io_labels *labels, house_svd_result *r,
                   double seconds) {
    const bool unfinished = r->status == HOUSE_BUDGET_SPENT || r->status == HOUSE_CANCELLED ||
                            r->status == HOUSE_TOLERANCE_UNREACHABLE;
    if (r->status && !unfinished)
        return REFUSE("%s: %s", q->paths[0], r->message);
    const int lost = r->count > 0 ? save_tables(q, labels, r) : EXIT_SUCCESS;
    FILE *out = report_stream(&q->saved[SCORES]);
    print_svds(out == stdout ? report_stream(&q->saved[COMPONENTS]) : out, q, r, seconds);
    fflush(stdout);
    if (unfinished)
        complain("not converged: %s%s", r->message,
                 r->status == HOUSE_BUDGET_SPENT ? "; try a larger --max-products or --tol" : "");
    return lost ? lost : unfinished ? EXIT_NOT_CONVERGED : EXIT_SUCCESS;
}

static int solve(svds_request *q, house_file *const *files) {
    const io_listing *read = listing_of(files[0]);
    const house_scalar scalar = files[0]->scalar;
    const house_rectangle a =
        read->offsets ? house_rectangle_csr(scalar, read->rows, read->columns, read->offsets,
                                            read->indices, read->values, 0)
                      : house_rectangle_dense(scalar, read->rows, read->columns, read->values, 0,
                                              HOUSE_COLUMN_MAJOR);
    char *known = join_known(q, files, a.columns * scalar_size(scalar));
    if (!known)
        return REFUSE("out of memory");
    const size_t left = a.columns > q->options.known_count ? a.columns - q->options.known_count : 1;
    const size_t most = a.rows < left ? a.rows : left;
    const size_t k = q->k ? q->k : most < DEFAULT_K ? most : DEFAULT_K;

    house_options watched = house_default_options();
    watch_solve(&watched);
    q->options.progress = watched.progress;
    house_svd_result *result;
    const double start = now();
    house_svds(&a, k, q->which, &q->options, &result);
    const double seconds = now() - start;
    finish_watch();
    free(known);
    const int status =
        result ? deliver(q, &read->labels, result, seconds) : REFUSE("out of memory");
    house_svd_result_free(result);
    return status;
}

int run_svds(int argc, char **argv) {
    svds_request request = {.paths = calloc(argc, sizeof(const char *)),
                            .which = HOUSE_LARGEST,
                            .options = house_default_svd_options()};
    house_file **files = calloc(argc, sizeof(house_file *));
    int status =
        request.paths && files ? parse_svds(argc, argv, &request) : REFUSE("out of memory");
    if (!status && !request.help) {
        if (request.options.threads)
            omp_set_num_threads(request.options.threads);
        const bool refused = check_paths(&request) ||
                             reserve_blas_buffers(request.options.threads) ||
                             read_files(&request, files);
        status = refused || !files[0] ? EXIT_REFUSED : solve(&request, files);
    }
    for (size_t i = 0; files && i < request.path_count; i++)
        house_file_free(files[i]);
    free(files);
    free(request.paths);
    return status;
}
