/* A fault on one rank, at each step in turn, ends the call on all ranks with one status. */
#include "ranks.h"
#include "suite.h"

#include "support/heap.h"

#include <math.h>

enum { SCENES = 3 };

/* Small, since it is solved once for each step. */
static problem scene(int which) {
    const house_scalar scalar = which == 2 ? HOUSE_COMPLEX_DOUBLE : HOUSE_DOUBLE;
    const size_t n = 24;
    double *values = spectrum_of(EVEN, n, 1e-3);
    values[0] = 2;
    values[1] = values[2] = 1;
    problem p = pose(with_spectrum(scalar, n, values, 2), CALLBACK, 2, HOUSE_MAGNITUDE,
                     which == 1 ? HOUSE_METHOD_POWER : HOUSE_METHOD_LANCZOS);
    p.options.tolerance = 1e-8;
    if (which == 2) {
        set_mass(&p, definite(scalar, n, 1, 2), CALLBACK);
        set_inverse(&p, CALLBACK);
    }
    choose_known(&p, EXACT, 1);
    return p;
}

static int last_rank(void) { return rank_count() - 1; }

START_TEST(a_callback_fails_or_writes_nan) {
    const bool writes_nan = pick(&_i, 2);
    const problem p = scene(_i < SCENES ? _i : SCENES - 1);
    const share s = share_of(&p, UNEVEN);
    fault *f = fault_of(_i < SCENES ? p.op : _i == SCENES ? p.options.mass : p.options.inverse);
    expect_shared(&p, &s, HOUSE_OK);

    /* The NaN lands in the last row. */
    const size_t calls = f->calls;
    ck_assert_uint_gt(calls, 0);
    for (size_t step = 1; step <= calls; step++) {
        const int victim = writes_nan ? last_rank() : (int)step % rank_count();
        *f = (fault){.at = this_rank() == victim ? step : 0,
                     .how = writes_nan ? WRITE_NAN : RETURN_FAILURE};
        expect_shared(&p, &s, writes_nan ? HOUSE_NOT_FINITE : HOUSE_CALLBACK_FAILED);
    }
}
END_TEST

static int cancel_at_zero(void *context, const house_progress *progress) {
    (void)progress;
    long *countdown = context;
    return --*countdown == 0;
}

/* Only one rank has a progress callback at all. At its last call the solve may be over. */
START_TEST(one_rank_cancels) {
    const problem p = scene(_i);
    share s = share_of(&p, EQUAL);
    long countdown = 0;
    s.options.progress = this_rank() == last_rank() ? cancel_at_zero : NULL;
    s.options.progress_context = &countdown;
    expect_shared(&p, &s, HOUSE_OK);
    long calls = -countdown;
    MPI_Bcast(&calls, 1, MPI_LONG, last_rank(), MPI_COMM_WORLD);
    ck_assert_int_gt(calls, 1);
    for (long step = 1; step <= calls; step++) {
        countdown = step;
        const house_result *result = solve_shared(&s);
        ck_assert_msg(result->status == HOUSE_CANCELLED || (step == calls && result->complete),
                      "step %ld of %ld: %s", step, calls, result->message);
        ck_assert_pstr_eq(judge(&p, result), NULL);
    }
}
END_TEST

START_TEST(an_allocation_fails) {
    const int victim = pick(&_i, 2) ? last_rank() : 0;
    const problem p = scene(_i);
    const share s = share_of(&p, FIRST_EMPTY);
    for (size_t step = 1;; step++) {
        house_result *result;
        watch_heap(this_rank() == victim ? step : 0);
        const house_status status =
            house_mpi_eigs(MPI_COMM_WORLD, s.op, s.k, s.which, &s.options, &result);
        house_result_free(result);
        heap.watching = false;

        const bool failed = on_any_rank(this_rank() == victim && heap.calls >= step);
        ck_assert_msg(!on_any_rank(status != (failed ? HOUSE_OUT_OF_MEMORY : HOUSE_OK)),
                      "step %zu: %s", step, house_status_name(status));
        ck_assert_msg(!on_any_rank(heap.live != 0), "step %zu leaks", step);
        ck_assert(failed || step > 1);
        if (!failed)
            break;
    }
}
END_TEST

/* Spoils one argument. Returns the status to expect, or HOUSE_OK when the list is at its end. */
static house_status spoil(share *s, int way) {
    static const house_partition partition;
    house_options *options = &s->options;
    double *const reals[] = {&options->tolerance, &options->shift, &options->lower, &options->upper,
                             &options->miss_probability};
    size_t *const counts[] = {&s->k, &options->known_count, &options->start_count,
                              &options->max_products, &options->basis_size};
    if (way < 5)
        *reals[way] += 1e-3;
    else if (way < 10)
        *counts[way - 5] += 1;
    switch (way - 10) {
    // clang-format off
    case 0: s->which = HOUSE_SMALLEST; break;
    case 1: s->op->scalar = HOUSE_FLOAT; break;
    case 2: s->op->flags = HOUSE_COSTLY; break;
    case 3: s->op->apply = NULL; break;
    case 4: s->op->struct_size = 0; break;
    case 5: s->op = NULL; break;
    case 6: options->flags = HOUSE_SKIP_CHECK; break;
    case 7: options->method = HOUSE_METHOD_POWER; break;
    case 8: options->seed = 1; break;
    case 9: options->threads = -1; break;
    case 10: options->mass = NULL; break;
    case 11: options->inverse = NULL; break;
    case 12: options->known = NULL; break;
    case 13: options->partition = &partition; break;
    case 14: options->struct_size = 0; break;
    case 15: ((house_operator *)options->mass)->n++; break;
    case 16: *(double *)options->known = NAN; return HOUSE_NOT_FINITE;
    case 17: s->op->n = ((house_operator *)options->mass)->n =
             ((house_operator *)options->inverse)->n = (size_t)1 << 31; return HOUSE_TOO_LARGE;
    case 18: options->preconditioner = s->op; break;
    case 19: options->diagonal = scratch(s->op->n, sizeof(double)); break;
    case 20: options->value_tolerance = 1e-3; break;
    case 21: options->distance = HOUSE_DISTANCE_CAYLEY; break;
    case 22: return HOUSE_OK;
    default: break;
        // clang-format on
    }
    return HOUSE_BAD_ARGUMENT;
}

START_TEST(one_rank_passes_something_else) {
    const problem p = scene(SCENES - 1);
    for (int way = 0;; way++) {
        const share good = share_of(&p, EQUAL);
        share bad = share_of(&p, EQUAL);
        const house_status expected = spoil(&bad, way);
        if (expected == HOUSE_OK)
            break;
        const house_result *result = solve_shared(this_rank() == way % rank_count() ? &bad : &good);
        ck_assert_msg(result->status == expected, "way %d: %s", way, result->message);
    }
}
END_TEST

START_TEST(a_mismatch_is_named_on_every_rank) {
    const problem p = scene(0);
    share s = share_of(&p, EQUAL);
    s.options.seed = this_rank();
    ck_assert_str_eq(solve_shared(&s)->message, "options.seed differs among the ranks");
}
END_TEST

START_TEST(a_missing_result_or_communicator_is_refused) {
    const problem p = scene(0);
    const share s = share_of(&p, EQUAL);
    house_result *result = NULL;
    const house_status status = house_mpi_eigs(_i ? MPI_COMM_NULL : MPI_COMM_WORLD, s.op, s.k,
                                               s.which, NULL, this_rank() ? &result : NULL);
    house_result_free(result);
    ck_assert(!on_any_rank(status != HOUSE_BAD_ARGUMENT));
}
END_TEST

START_TEST(a_rank_with_one_row_holds_no_long_vector) {
    problem p =
        pose(grid(HOUSE_DOUBLE, 1, 100000, 2, -1), CALLBACK, 1, HOUSE_LARGEST, HOUSE_METHOD_AUTO);
    p.options.tolerance = 0.1;
    p.options.known = narrow(p.a.scalar, random_block(p.a.scalar, p.a.n, 2));
    p.options.known_count = 2;
    const share s = share_of(&p, ONE_ROW_EACH_FIRST);
    house_result *result;
    watch_heap(0);
    const house_status status =
        house_mpi_eigs(MPI_COMM_WORLD, s.op, s.k, s.which, &s.options, &result);
    house_result_free(result);
    heap.watching = false;
    const bool holds_long_vector = heap.largest >= p.a.n * sizeof(double);
    ck_assert_int_eq(status, HOUSE_OK);
    ck_assert(!on_any_rank(holds_long_vector != (this_rank() == last_rank())));
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_on_all_ranks("mpi faults");
    add_cases(suite, a_callback_fails_or_writes_nan, (size_t)2 * (SCENES + 2));
    add_cases(suite, one_rank_cancels, SCENES);
    add_cases(suite, an_allocation_fails, (size_t)2 * SCENES);
    add_cases(suite, one_rank_passes_something_else, 1);
    add_cases(suite, a_mismatch_is_named_on_every_rank, 1);
    add_cases(suite, a_missing_result_or_communicator_is_refused, 2);
    add_cases(suite, a_rank_with_one_row_holds_no_long_vector, 1);
    return suite;
}
