/* Each allocation fails in turn. */
#include "paths.h"
#include "suite.h"
#include "support/heap.h"

#include <houseig/space.h>

START_TEST(in_the_solver) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const problem p = nth_path(scalar, pick(&_i, PATHS));
    bool reached = true;
    for (size_t turn = 1; reached; turn++) {
        house_result *result;
        watch_heap(turn);
        const house_status status = house_eigs(p.op, p.k, p.which, &p.options, &result);
        heap.watching = false;
        reached = heap.calls >= turn;

        /* The solver may do without, but then its answer has to be right. */
        ck_assert_msg(status == HOUSE_OK ? turn > 1 : reached && status == HOUSE_OUT_OF_MEMORY,
                      "%s: %s at allocation %zu", describe(&p), house_status_name(status), turn);
        ck_assert(result ? result->status == status : status == HOUSE_OUT_OF_MEMORY);
        const char *complaint = result ? judge(&p, result) : NULL;
        ck_assert_msg(!complaint, "%s: %s at allocation %zu", describe(&p), complaint, turn);

        heap.watching = true;
        house_result_free(result);
        heap.watching = false;
        ck_assert_msg(heap.live == 0, "%s: a leak at allocation %zu", describe(&p), turn);
    }
}

enum { ROWS = 50, STEP = 9, STEPS = 4 };

/* Repeats each call that fails, which has to be harmless. Returns the number of failures. */
static size_t use_a_space(house_scalar scalar, const char *vectors, void *room, void *basis) {
    size_t failures = 0;
    house_space *space;
    while (house_space_create(scalar, ROWS, &space) == HOUSE_OUT_OF_MEMORY)
        failures++;
    for (size_t step = 0; step < STEPS; step++)
        while (house_space_append(space, STEP, vectors + step * STEP * ROWS * size_of(scalar)) ==
               HOUSE_OUT_OF_MEMORY)
            failures += house_space_rank(space) == step * STEP;
    while (house_space_complement_basis(space, 0, STEP, basis) == HOUSE_OUT_OF_MEMORY)
        failures++;
    while (house_space_to_complement(space, STEP, basis, room) == HOUSE_OUT_OF_MEMORY)
        failures++;
    while (house_space_from_complement(space, STEP, room, basis) == HOUSE_OUT_OF_MEMORY)
        failures++;
    house_space_free(space);
    return failures;
}

START_TEST(in_the_space) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const block vectors = random_block(scalar, ROWS, (size_t)STEP * STEPS);
    const void *given = narrow(scalar, vectors);
    bool reached = true;
    for (size_t turn = 1; reached; turn++) {
        void *room = narrow(scalar, zeros(ROWS, STEP)), *array = narrow(scalar, zeros(ROWS, STEP));
        watch_heap(turn);
        const size_t failures = use_a_space(scalar, given, room, array);
        heap.watching = false;
        reached = heap.calls >= turn;
        ck_assert(failures == reached && heap.live == 0 && (reached || turn > 1));

        const block basis = widen(scalar, ROWS, STEP, array);
        const double allowed = 100 * epsilon_of(scalar);
        ck_assert_double_le(distance(adjoint_times(basis, basis), identity(STEP)), allowed);
        ck_assert_double_le(distance(adjoint_times(vectors, basis), zeros(vectors.columns, STEP)),
                            allowed);
    }
}

Suite *test_suite(void) {
    Suite *suite = suite_create("allocation");
    add_cases(suite, in_the_solver, SCALARS * PATHS);
    add_cases(suite, in_the_space, SCALARS);
    return suite;
}
