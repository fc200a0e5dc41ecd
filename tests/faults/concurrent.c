/* Solves that run at once give the bits that they give alone. */
#include "paths.h"
#include "suite.h"

#include <houseig/space.h>

#include <pthread.h>

enum { THREADS = 6 };

static void run_at_once(void *(*work)(void *), void *jobs, size_t job_size) {
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, work, (char *)jobs + i * job_size), 0);
    for (size_t i = 0; i < THREADS; i++)
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
}

typedef struct {
    problem p;
    const house_result *alone;
    bool differed;
} solve_job;

static void *solve_repeatedly(void *argument) {
    solve_job *job = argument;
    for (int round = 0; round < 3; round++) {
        house_result *result;
        house_eigs(job->p.op, job->p.k, job->p.which, &job->p.options, &result);
        job->differed |= !same_bits(result, job->alone);
        house_result_free(result);
    }
    return NULL;
}

/* The last case shares one large operator, and each solve has threads of its own. */
START_TEST(solves) {
    const problem shared =
        pose(grid(HOUSE_DOUBLE, 3, 15, 6, -1), SPARSE, 2, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    solve_job jobs[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        problem p = _i == PATHS ? shared : nth_path(i % SCALARS, (_i + i / 5) % PATHS);
        p.options.threads = _i == PATHS ? 1 + i % 2 : 1;
        jobs[i] = (solve_job){p, expect(&p, HOUSE_OK), false};
    }
    run_at_once(solve_repeatedly, jobs, sizeof *jobs);
    for (size_t i = 0; i < THREADS; i++)
        ck_assert_msg(!jobs[i].differed, "%s", describe(&jobs[i].p));
}

enum { ROWS = 300, RANK = 20, VECTORS = 4 };

typedef struct {
    const house_space *space;
    double vectors[VECTORS * ROWS], coordinates[VECTORS * (ROWS - RANK)];
    size_t first;
} space_job;

static void *map_back_and_forth(void *argument) {
    space_job *job = argument;
    house_space_complement_basis(job->space, job->first, VECTORS, job->vectors);
    for (int round = 0; round < 300; round++) {
        house_space_to_complement(job->space, VECTORS, job->vectors, job->coordinates);
        house_space_from_complement(job->space, VECTORS, job->coordinates, job->vectors);
    }
    return NULL;
}

START_TEST(readers_of_one_space) {
    house_space *space;
    const void *span = narrow(HOUSE_DOUBLE, random_block(HOUSE_DOUBLE, ROWS, RANK));
    ck_assert_int_eq(house_space_create(HOUSE_DOUBLE, ROWS, &space), HOUSE_OK);
    ck_assert_int_eq(house_space_append(space, RANK, span), HOUSE_OK);
    space_job *jobs = scratch(THREADS, sizeof *jobs);
    for (size_t i = 0; i < THREADS; i++)
        jobs[i] = (space_job){.space = space, .first = i * VECTORS};
    run_at_once(map_back_and_forth, jobs, sizeof *jobs);
    house_space_free(space);
    for (size_t i = 0; i < THREADS; i++)
        ck_assert_double_le(distance(widen(HOUSE_DOUBLE, ROWS - RANK, VECTORS, jobs[i].coordinates),
                                     columns_of(identity(ROWS - RANK), i * VECTORS, VECTORS)),
                            1e-12);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("concurrent");
    add_cases(suite, solves, PATHS + 1);
    add_cases(suite, readers_of_one_space, 1);
    return suite;
}
