/* houseig eigs: read, solve, save, report. */
#include "eigs.h"

#include "factor/ldl.h"
#include "io/read.h"
#include "io/scalars.h"

#include <houseig/io.h>
#ifdef HOUSEIG_WITH_MUMPS
#include <houseig/mumps.h>
#endif

#include <math.h>
#include <omp.h>
#include <stdlib.h>

enum { DEFAULT_K = 6 };

/* The files are in the order of list_inputs: matrices, then known vectors, then starting ones. */
typedef struct {
    const char **paths;
    house_file **files;
    size_t count, matrices;
    char *vectors; /* those of all files, one after another */
} inputs;

static void list_inputs(const eigs_request *q, inputs *in) {
    in->paths[in->count++] = q->matrix;
    if (q->mass)
        in->paths[in->count++] = q->mass;
    if (q->preconditioner)
        in->paths[in->count++] = q->preconditioner;
    in->matrices = in->count;
    for (size_t i = 0; i < q->deflate.count; i++)
        in->paths[in->count++] = q->deflate.paths[i];
    for (size_t i = 0; i < q->start.count; i++)
        in->paths[in->count++] = q->start.paths[i];
}

static int check_paths(const eigs_request *q, const inputs *in) {
    size_t piped = 0;
    for (size_t i = 0; i < in->count; i++) {
        piped += strcmp(in->paths[i], "-") == 0;
        /* Starting vectors are only guesses, and may be replaced by better ones. */
        if (q->vectors.path && i < in->count - q->start.count &&
            house_io_same_file(q->vectors.path, in->paths[i]))
            return REFUSE("--vectors would overwrite the input %s; give it a new name%s",
                          in->paths[i], i < in->matrices ? "" : " (--deflate may be repeated)");
    }
    if (piped > 1)
        return REFUSE("only one file can come from standard input");
    return check_vector_destination(&q->vectors);
}

/* A list of another matrix's entries takes its order and its labels from the first. */
static io_request request_for(const eigs_request *q, const inputs *in, size_t i) {
    const uint64_t marks = HOUSE_READ_DECIMAL_POINT | HOUSE_READ_DECIMAL_COMMA;
    if (i == 0)
        return (io_request){WANT_SYMMETRIC, .flags = q->read_flags};
    const io_listing *a = listing_of(in->files[0]);
    if (i >= in->matrices)
        return (io_request){WANT_VECTORS, q->read_flags & marks, .n = a->rows};
    return (io_request){WANT_SYMMETRIC, q->read_flags & (marks | HOUSE_READ_SYMMETRIZE), a->rows,
                        a->labels.count ? &a->labels : NULL, a->listed && a->base == 0};
}

static int read_inputs(const eigs_request *q, inputs *in) {
    if (q->options.threads)
        omp_set_num_threads(q->options.threads);
    for (size_t i = 0; i < in->count; i++) {
        house_file **file = &in->files[i];
        house_io_read(in->paths[i], request_for(q, in, i), file);
        if (!*file)
            return REFUSE("out of memory");
        print_warning((*file)->warning);
        if ((*file)->status)
            return REFUSE("%s", (*file)->message);
        if ((*file)->n != in->files[0]->n)
            return REFUSE("the %s %s has order %zu, but %s has order %zu",
                          in->paths[i] == q->mass ? "mass matrix" : "preconditioner", in->paths[i],
                          (*file)->n, q->matrix, in->files[0]->n);
    }
    return EXIT_SUCCESS;
}

/* One complex file makes the whole problem complex. */
static int unify_types(bool single, inputs *in) {
    bool real = true;
    for (size_t i = 0; i < in->count; i++)
        real &= in->files[i]->scalar == HOUSE_DOUBLE;
    const house_scalar scalar = real ? (single ? HOUSE_FLOAT : HOUSE_DOUBLE)
                                     : (single ? HOUSE_COMPLEX_FLOAT : HOUSE_COMPLEX_DOUBLE);
    for (size_t i = 0; i < in->count; i++)
        if (house_file_convert(in->files[i], scalar))
            return REFUSE("%s", in->files[i]->message);
    return EXIT_SUCCESS;
}

/* Moves the vectors of all files into one block. */
static int gather_vectors(inputs *in, eigs_request *q) {
    house_options *o = &q->options;
    for (size_t i = in->matrices; i < in->count; i++)
        *(i < in->count - q->start.count ? &o->known_count : &o->start_count) +=
            in->files[i]->count;
    const size_t size = in->files[0]->n * scalar_size(in->files[0]->scalar);
    char *end = in->vectors = malloc((o->known_count + o->start_count) * size + 1);
    if (!end)
        return REFUSE("out of memory");
    for (size_t i = in->matrices; i < in->count; i++) {
        memcpy(end, in->files[i]->vectors, in->files[i]->count * size);
        end += in->files[i]->count * size;
        house_file_free(in->files[i]);
        in->files[i] = NULL;
    }
    o->known = o->known_count ? in->vectors : NULL;
    o->start = o->start_count ? in->vectors + o->known_count * size : NULL;
    return EXIT_SUCCESS;
}

/* By a lower bound: the result, the known vectors with their reflectors, and room to work in. */
static int check_memory(const eigs_request *q, const house_operator *a) {
    const double k = fmin((double)q->k, (double)a->n);
    const house_options *o = &q->options;
    const bool lean = o->method == HOUSE_METHOD_POWER || o->basis_size;
    const double work = o->method == HOUSE_METHOD_DENSE ? (double)a->n
                        : lean                          ? k + 4
                                                        : 1.5 * k + 24;
    const double vectors = k + 2 * (double)o->known_count + work;
    io_report report = {.name = q->matrix};
    if (house_io_afford(&report, "the solve", vectors * (double)a->n * scalar_size(a->scalar)))
        return REFUSE("%s", report.message);
    return EXIT_SUCCESS;
}

static int prepare(eigs_request *q, inputs *in) {
    list_inputs(q, in);
    if (check_paths(q, in) || reserve_blas_buffers(q->options.threads) || read_inputs(q, in) ||
        unify_types(q->single, in) || gather_vectors(in, q))
        return EXIT_REFUSED;
    const size_t n = in->files[0]->n, known = q->options.known_count;
    if (q->k == 0)
        q->k = known >= n ? 1 : n - known < DEFAULT_K ? n - known : DEFAULT_K;
    q->options.mass = q->mass ? in->files[1]->matrix : NULL;
    q->options.preconditioner = q->preconditioner ? in->files[in->matrices - 1]->matrix : NULL;
#ifdef HOUSEIG_WITH_MUMPS
    q->options.factorizer =
        q->options.flags & HOUSE_NO_FACTOR || ldl_available() ? NULL : house_mumps();
#endif
    return check_memory(q, in->files[0]->matrix);
}

static void swap(double *values, size_t i, size_t j) {
    const double value = values[i];
    values[i] = values[j];
    values[j] = value;
}

/* Moves the converged pairs to the front, in order: only they are fit to be deflated later. */
static size_t keep_converged(house_result *r) {
    const size_t size = r->n * scalar_size(r->scalar);
    size_t kept = 0;
    for (size_t i = 0; i < r->count; i++) {
        if (!r->converged[i])
            continue;
        memmove((char *)r->vectors + kept * size, (char *)r->vectors + i * size, size);
        for (size_t j = i; j > kept; j--) {
            swap(r->values, j, j - 1);
            swap(r->residuals, j, j - 1);
            swap(r->errors, j, j - 1);
        }
        r->converged[i] = false;
        r->converged[kept++] = true;
    }
    return kept;
}

/* The file that a refusal is about. */
static const char *culprit(const eigs_request *q, const house_result *r) {
    if (r->status != HOUSE_NOT_DEFINITE || q->options.flags & HOUSE_BUCKLING)
        return q->matrix;
    if (q->preconditioner && strstr(r->message, "preconditioner"))
        return q->preconditioner;
    return q->mass ? q->mass : q->matrix;
}

static int deliver(const eigs_request *q, const io_labels *labels, house_result *r,
                   double seconds) {
    if (r->status == HOUSE_NEEDS_SOLVER && way_to_factor(q))
        return REFUSE("%s: %s; %s", q->matrix, r->message, way_to_factor(q));
    if (r->status && r->status != HOUSE_BUDGET_SPENT && r->status != HOUSE_CANCELLED &&
        r->status != HOUSE_TOLERANCE_UNREACHABLE)
        return REFUSE("%s: %s", culprit(q, r), r->message);
    const size_t kept = r->status == HOUSE_CANCELLED ? keep_converged(r) : r->count;
    const io_block vectors = {r->scalar, r->n, kept, r->vectors, .labels = labels};
    const bool lost = save_block(&q->vectors, &vectors);
    print_eigs(report_stream(&q->vectors), q, r, kept, seconds);
    fflush(stdout);
    if (lost)
        return EXIT_REFUSED;
    advise(q, r, kept);
    return r->status ? EXIT_NOT_CONVERGED : EXIT_SUCCESS;
}

static int solve(eigs_request *q, const house_file *file) {
    house_result *result;
    watch_solve(&q->options);
    const double start = now();
    house_eigs(file->matrix, q->k, q->which, &q->options, &result);
    const double seconds = now() - start;
    finish_watch();
    const int status =
        result ? deliver(q, &listing_of(file)->labels, result, seconds) : REFUSE("out of memory");
    house_result_free(result);
    return status;
}

int run_eigs(int argc, char **argv) {
    const size_t most = argc;
    const char **paths = calloc(3 * most, sizeof *paths);
    inputs in = {.paths = paths, .files = calloc(most, sizeof(house_file *))};
    eigs_request request = {.options = house_default_options()};
    int status = paths && in.files ? EXIT_SUCCESS : REFUSE("out of memory");
    if (!status) {
        request.deflate.paths = paths + most;
        request.start.paths = paths + 2 * most;
        status = parse_eigs(argc, argv, &request);
    }
    if (!status && !request.help)
        status = prepare(&request, &in) ? EXIT_REFUSED : solve(&request, in.files[0]);
    for (size_t i = 0; i < in.count; i++)
        house_file_free(in.files[i]);
    free(in.files);
    free(in.vectors);
    free(paths);
    return status;
}
