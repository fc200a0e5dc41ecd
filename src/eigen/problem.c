/* Sets up a solve: the matrices, the known vectors, the workspace and the starting vectors. */
#include "eigen/solver.h"

scalar *reserve_basis(solver *s, size_t columns) {
    if (!s->basis || columns > s->basis_columns) {
        house_release(s->run, s->basis);
        s->basis = house_allocate(s->run, s->n, columns, sizeof *s->basis);
        s->basis_columns = columns;
    }
    return s->run->status ? NULL : s->basis;
}

scalar *reserve_starts(solver *s, size_t count) {
    house_release(s->run, s->starts);
    s->starts = house_allocate(s->run, s->n, count, sizeof *s->starts);
    s->start_count = s->starts ? count : 0;
    return s->starts;
}

static uint64_t next_key(solver *s) { return scramble(scramble(s->options->seed) + ++s->draws); }

void draw_random(solver *s, size_t count, scalar *x) {
    for (size_t j = 0; j < count; j++)
        block_random(s->run, next_key(s), x + j * s->n);
}

/* Beyond the block's width, starting vectors are added into all of it with random weights. */
void draw_start(solver *s, size_t most, size_t width, scalar *x) {
    const size_t used = smaller(most, s->start_count), direct = smaller(used, width);
    if (direct > 0)
        block_copy(s->run, direct, s->starts, x);
    draw_random(s, width - direct, x + direct * s->n);
    for (size_t i = direct; i < used; i++) {
        const uint64_t key = next_key(s);
        scalar weights[BLOCK];
        for (size_t j = 0; j < width; j++)
            weights[j] = uniform(key, j);
        block_update(s->run, 1, s->starts + i * s->n, width, 1, weights, 1, x);
    }
    s->start_count -= used;
    if (s->start_count > 0)
        memmove(s->starts, s->starts + used * s->n, s->start_count * s->n * sizeof *x);
}

static void copy_starts(solver *s) {
    const size_t count = s->options->start_count;
    if (count == 0 || !reserve_starts(s, count))
        return;
    block_copy(s->run, count, s->options->start, s->starts);
    for (size_t j = 0; j < count; j++)
        block_rescale(s->run, "a starting vector", s->starts + j * s->n);
}

/* The user's inverse may be iterative, and so only roughly symmetric: a callback is not tested. */
static void open_inverse(solver *s) {
    const house_operator *given = s->options->inverse;
    const double scale = 1 / (s->which == HOUSE_NEAREST ? s->a.scale : s->b.scale);
    matrix *m = &s->inverse.given;
    if (given->storage == HOUSE_STORAGE_CALLBACK)
        *m = (matrix){.source = *given, .name = "the inverse", .scale = scale};
    else
        matrix_open(s->run, given, "the inverse", m);
    s->inverse.given_scale = scale / m->scale;
}

static bool check_count(solver *s, size_t known_rank) {
    const size_t available = s->run->total_rows - known_rank;
    return s->k <= available ||
           house_fail(s->run, HOUSE_BAD_ARGUMENT,
                      "k is %zu, but n = %zu with a known rank of %zu leaves %zu eigenpairs", s->k,
                      s->run->total_rows, known_rank, available);
}

bool open_problem(solver *s) {
    house_run *run = s->run;
    s->n = run->rows;
    s->which = s->asked->which;
    s->k = s->which == HOUSE_INTERVAL ? 0 : s->asked->k;
    s->method = s->options->method;
    s->has_mass = s->options->mass != NULL;
    s->b.scale = 1;
    s->mass_norm = s->has_mass ? 0 : 1;
    s->filter.degree = s->width = 1;
    s->strictness = 0.7;
    s->best_key = s->last_excess = s->patience = s->work_left = INFINITY;

    if (!matrix_open(run, &s->asked->a, "the matrix", &s->a) || !check_count(s, 0) ||
        (s->has_mass && !matrix_open(run, s->options->mass, "the mass matrix", &s->b)))
        return false;
    s->target = s->shift = s->which == HOUSE_NEAREST ? to_scaled(s, s->options->shift) : 0;
    if (s->options->inverse)
        open_inverse(s);
    s->temporary = house_allocate(run, s->n, (size_t)TEMPORARY_BLOCKS * BLOCK, sizeof(scalar));
    copy_starts(s);

    /* Lanczos on A alone learns its norm on the way. */
    const bool at_an_end = s->which != HOUSE_NEAREST && s->which != HOUSE_INTERVAL;
    if (!run->status && (s->has_mass || s->options->known_count > 0 || !at_an_end))
        estimate_norms(s);
    return !run->status && (!s->has_mass || check_mass(s)) && deflate_known(s) &&
           check_count(s, s->locked.known_rank);
}
