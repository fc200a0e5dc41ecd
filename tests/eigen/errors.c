/* Bad input gets its own status, and a message that names the cause. */
#include "suite.h"
#include "support/problem.h"

#include <houseig/space.h>

#include <math.h>

enum { N = 20 };

static problem plain(house_scalar scalar, form shape) {
    return pose(grid(scalar, 1, N, 2, -1), shape, 3, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
}

static void refuse(const problem *p, house_status status, const char *word) {
    const char *message = expect(p, status)->message;
    ck_assert_msg(strstr(message, word), "\"%s\" does not mention \"%s\"", message, word);
}

/* Spoils one argument, and returns a word that the message has to hold; NULL past the last case. */
static const char *spoil_argument(problem *p, int number) {
    house_options *options = &p->options;
    switch (number) {
    case 0:
        return options->tolerance = 1, "tolerance";
    case 1:
        return p->k = N + 1, "21";
    case 2:
        return choose_known(p, DEPENDENT, N - 2), "18";
    case 3:
        return p->which = (house_which)11, "which";
    case 4:
        return options->method = (house_method)5, "method";
    case 5:
        return options->struct_size = 0, "struct_size";
    case 6:
        return options->flags = 1U << 20, "flag";
    case 7:
        return options->threads = -1, "thread";
    case 8:
        return options->tolerance = -1, "tolerance";
    case 9:
        return options->tolerance = NAN, "tolerance";
    case 10:
        return options->miss_probability = -0.5, "probability";
    case 11:
        return options->miss_probability = 2, "probability";
    case 12:
        return options->known_count = 1, "known";
    case 13:
        return options->start_count = 1, "start";
    case 14:
        return p->which = HOUSE_NEAREST, options->shift = NAN, "shift";
    case 15:
        return p->which = HOUSE_INTERVAL, options->lower = 1, "lower";
    case 16:
        return p->which = HOUSE_INTERVAL, options->upper = NAN, "upper";
    case 17:
        return set_mass(p, grid(HOUSE_DOUBLE, 1, N + 1, 1, 0), SPARSE), "mass";
    case 18:
        return set_mass(p, grid(HOUSE_FLOAT, 1, N, 1, 0), SPARSE), "mass";
    case 19:
        p->which = HOUSE_NEAREST;
        return options->inverse = operator_of(grid(HOUSE_DOUBLE, 1, 2, 1, 0), DENSE), "inverse";
    case 20:
        return options->factorizer = scratch(1, sizeof(house_factorizer)), "factorizer";
    case 21:
        return options->partition = scratch(1, sizeof(house_partition)), "partition";
    case 22:
        return p->op->struct_size = 0, "struct_size";
    case 23:
        return p->op->storage = (house_storage)4, "storage";
    case 24:
        return p->op->scalar = (house_scalar)SCALARS, "scalar";
    case 25:
        return p->op->flags = HOUSE_LOWER | HOUSE_UPPER, "flag";
    case 26:
        return p->op->flags = 1U << 20, "flag";
    case 27:
        return p->op->n = 0, "no rows";
    case 28:
        return p->op->values = NULL, "values";
    case 29:
        return p->op->leading = N - 1, "leading";
    case 30:
        return p->op->storage = HOUSE_STORAGE_CALLBACK, "callback";
    case 31:
        return options->inverse = p->op, "inverse";
    default:
        return NULL;
    }
}

START_TEST(bad_arguments) {
    problem p = plain(HOUSE_DOUBLE, DENSE);
    const char *word = spoil_argument(&p, _i);
    refuse(&p, HOUSE_BAD_ARGUMENT, word);
}

START_TEST(null_pointers) {
    const problem p = plain(HOUSE_DOUBLE, DENSE);
    ck_assert_int_eq(house_eigs(p.op, 1, HOUSE_SMALLEST, NULL, NULL), HOUSE_BAD_ARGUMENT);
    house_result *result;
    ck_assert_int_eq(house_eigs(NULL, 1, HOUSE_SMALLEST, NULL, &result), HOUSE_BAD_ARGUMENT);
    ck_assert_pstr_eq(judge(&p, result), NULL);
    house_result_free(result);
}

static entry *entry_at(matrix a, size_t row, size_t column) {
    entry *e = a.entries;
    while (e->row != row || e->column != column)
        e++;
    return e;
}

START_TEST(entries_that_are_not_finite) {
    const form shape = nth_form(pick(&_i, FORMS));
    const house_scalar scalar = pick(&_i, SCALARS);
    const matrix good = grid(scalar, 1, N, 2, -1), bad = grid(scalar, 1, N, 4, -1);
    entry_at(bad, 13, 12)->value = entry_at(bad, 12, 13)->value =
        is_single(scalar) ? NAN : INFINITY;
    const char *place = shape.storage == HOUSE_STORAGE_CALLBACK ? "" : "13";
    problem p = pose(bad, shape, 3, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    refuse(&p, HOUSE_NOT_FINITE, place);
    p = pose(good, shape, 3, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    set_mass(&p, bad, shape);
    refuse(&p, HOUSE_NOT_FINITE, "mass");
}

START_TEST(vectors_that_are_not_finite) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const block bad = random_block(scalar, N, 2);
    *cell(bad, N - 1, 1) = pick(&_i, 2) ? NAN : INFINITY;
    problem p = plain(scalar, SPARSE);
    p.options.method = HOUSE_METHOD_LANCZOS;
    set_start(&p, bad);
    refuse(&p, HOUSE_NOT_FINITE, "start");
    p.options.start_count = 0;
    set_known(&p, bad, 2);
    refuse(&p, HOUSE_NOT_FINITE, "known");
}

START_TEST(symmetry_up_to_rounding) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const form shape = {pick(&_i, 3), 0, pick(&_i, 2)};
    const matrix a = grid(scalar, 1, N, 2, -1);
    problem p = pose(a, shape, 3, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    entry *e = entry_at(a, 13, 12);

    e->value = -1 - 2 * epsilon_of(scalar);
    p.op = operator_of(a, shape);
    expect(&p, HOUSE_OK);

    /* A wrong value, a missing one, and in a complex matrix one that is not conjugated. */
    entry_at(a, 5, 4)->value = -1.001;
    const wide wrong[] = {-1.5, 0, I};
    for (size_t i = 0; i < (is_complex(scalar) ? 3 : 2); i++) {
        e->value = wrong[i];
        if (wrong[i] == I)
            entry_at(a, 12, 13)->value = I;
        p.op = operator_of(a, shape);
        refuse(&p, HOUSE_NOT_SYMMETRIC, "13");
    }
}

START_TEST(one_triangle_without_its_flag) {
    const uint64_t triangle = pick(&_i, 2) ? HOUSE_LOWER : HOUSE_UPPER;
    problem p = plain(pick(&_i, SCALARS), (form){HOUSE_STORAGE_CSR32, triangle, false});
    p.op->flags = 0;
    expect(&p, HOUSE_NOT_SYMMETRIC);
}

START_TEST(a_diagonal_that_is_not_real) {
    const matrix a = grid(HOUSE_COMPLEX_DOUBLE, 1, N, 2, -1);
    entry_at(a, 13, 13)->value = 2 + I;
    const problem p = pose(a, (form){pick(&_i, 3), 0, false}, 3, HOUSE_SMALLEST, HOUSE_METHOD_AUTO);
    refuse(&p, HOUSE_NOT_SYMMETRIC, "13");
}

START_TEST(a_callback_that_is_not_symmetric) {
    const matrix a = grid(pick(&_i, SCALARS), 1, N, 2, -1);
    entry_at(a, 13, 12)->value = 1;
    const problem p = pose(a, CALLBACK, 3, HOUSE_SMALLEST, pick(&_i, 4));
    expect(&p, HOUSE_NOT_SYMMETRIC);
}

START_TEST(malformed_csr) {
    static const struct {
        int in_offsets, place;
        int value; /* counted from the base */
    } rows[] = {{1, 0, -1},
                {1, 7, 2},
                {1, N, -5},
                {1, 7, 1000000},
                {0, 9, N},
                {0, 9, -1},
                {0, 57, INT32_MAX - 1}};
    const size_t row = pick(&_i, COUNT(rows));
    const bool long_indices = pick(&_i, 2), one_based = pick(&_i, 2);
    const form shape = {long_indices ? HOUSE_STORAGE_CSR64 : HOUSE_STORAGE_CSR32,
                        one_based ? HOUSE_ONE_BASED : 0, false};
    const problem p = plain(HOUSE_DOUBLE, shape);
    void *array = (void *)(rows[row].in_offsets ? p.op->offsets : p.op->columns);
    if (long_indices)
        ((int64_t *)array)[rows[row].place] = rows[row].value + one_based;
    else
        ((int32_t *)array)[rows[row].place] = rows[row].value + one_based;
    refuse(&p, HOUSE_BAD_CSR, rows[row].in_offsets ? "offset" : "column");
}

START_TEST(csr_arrays_that_are_missing) {
    const problem p = plain(HOUSE_DOUBLE, SPARSE);
    p.op->columns = NULL;
    refuse(&p, HOUSE_BAD_CSR, "columns");
    p.op->offsets = NULL;
    refuse(&p, HOUSE_BAD_CSR, "offsets");
}

START_TEST(problems_that_need_a_solver) {
    problem p =
        pose(grid(HOUSE_DOUBLE, 1, 8001, 2, -1), pick(&_i, 2) ? CALLBACK : SPARSE, 3,
             (house_which[]){HOUSE_NEAREST, HOUSE_INTERVAL}[pick(&_i, 2)], HOUSE_METHOD_AUTO);
    p.options.upper = 1e-3;
    p.options.flags = HOUSE_NO_FACTOR;
    refuse(&p, HOUSE_NEEDS_SOLVER, "factorizer");
}

/* Each is refused before any array is read or made. */
START_TEST(sizes_past_the_blas_integer) {
    static const size_t sizes[] = {((size_t)1 << 31) - 63, (size_t)1 << 31, ((size_t)1 << 32) + N,
                                   SIZE_MAX};
    const size_t size = sizes[pick(&_i, COUNT(sizes))];
    problem p = plain(HOUSE_DOUBLE, nth_form(pick(&_i, BASIC_FORMS)));
    p.op->n = size;
    expect(&p, HOUSE_TOO_LARGE);

    house_space *space;
    ck_assert_int_eq(house_space_create(HOUSE_DOUBLE, size, &space), HOUSE_TOO_LARGE);
    p = plain(HOUSE_DOUBLE, DENSE);
    p.options.known = p.op->values;
    p.options.known_count = size;
    expect(&p, HOUSE_TOO_LARGE);
}

START_TEST(dense_arrays_past_any_memory) {
    problem p = plain(HOUSE_DOUBLE, DENSE);
    p.op->leading = SIZE_MAX / N;
    expect(&p, HOUSE_TOO_LARGE);
    p = pose(grid(HOUSE_DOUBLE, 1, 50000, 2, -1), SPARSE, 1, HOUSE_SMALLEST, HOUSE_METHOD_DENSE);
    refuse(&p, HOUSE_TOO_LARGE, "dense");
}

Suite *test_suite(void) {
    Suite *suite = suite_create("errors");
    add_cases(suite, bad_arguments, 32);
    add_cases(suite, null_pointers, 1);
    add_cases(suite, entries_that_are_not_finite, FORMS * SCALARS);
    add_cases(suite, vectors_that_are_not_finite, SCALARS * 2);
    add_cases(suite, symmetry_up_to_rounding, SCALARS * 3 * 2);
    add_cases(suite, one_triangle_without_its_flag, 2 * SCALARS);
    add_cases(suite, a_diagonal_that_is_not_real, 3);
    add_cases(suite, a_callback_that_is_not_symmetric, SCALARS * 4);
    add_cases(suite, malformed_csr, 7 * 2 * 2);
    add_cases(suite, csr_arrays_that_are_missing, 1);
    add_cases(suite, problems_that_need_a_solver, 2 * 2);
    add_cases(suite, sizes_past_the_blas_integer, 4 * BASIC_FORMS);
    add_cases(suite, dense_arrays_past_any_memory, 1);
    return suite;
}
