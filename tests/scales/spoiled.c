/* The property test is worth no more than its judge. It has to pass the truth, and to catch faults
 * that are far too small to show beside the norm. */
#include "parts.h"
#include "question.h"
#include "suite.h"

enum { K = 4 };

/* The result of a perfect solver that was asked for these modes. */
static house_result *perfect(const question *q, const mode *modes, size_t count) {
    house_result *r = scratch(1, sizeof *r);
    *r = (house_result){.scalar = q->call.a.scalar,
                        .n = q->call.a.n,
                        .count = count,
                        .complete = true,
                        .known_rank = q->call.known_rank};
    r->vectors = narrow(r->scalar, true_vectors(&q->pencil, modes, count));
    r->values = scratch(2 * count, sizeof(double));
    r->errors = r->values + count;
    r->converged = scratch(count, sizeof(bool));
    for (size_t j = 0; j < count; j++) {
        r->values[j] = (double)modes[j].value;
        r->errors[j] = DBL_EPSILON * fabs(r->values[j]);
        r->converged[j] = true;
    }
    return r;
}

START_TEST(the_truth_passes) {
    const question q = random_question(_i);
    const mode *first = q.modes;
    size_t count = q.call.k;
    if (q.call.which == HOUSE_INTERVAL) {
        count = 0;
        for (const mode *m = q.modes; m < q.modes + q.count; m++) {
            first += m->value < q.call.options.lower;
            count += m->value >= q.call.options.lower && m->value <= q.call.options.upper;
        }
    }
    const char *complaint = verdict(&q, perfect(&q, first, count));
    ck_assert_msg(!complaint, "%s: %s", describe(&q.call), complaint);
}

/* Two copies of a small grid whose rim is held by 1e20, so that every value is repeated. */
static question penalised(house_scalar scalar, bool has_mass, house_which which) {
    pencil p = open_pencil(scalar, 200, has_mass);
    const lattice g = random_grid(scalar, PENALISED, 100, 20);
    add_grid(&p, g);
    add_grid(&p, g);
    close_pencil(&p, 0);
    return ask(PENALTY_RIM, p, SPARSE, K, which, 0);
}

static void expect_complaint(const question *q, const house_result *r, const char *word) {
    const char *complaint = verdict(q, r);
    ck_assert_msg(complaint && strstr(complaint, word), "%s instead of %s",
                  complaint ? complaint : "nothing", word);
}

static void set_vector(house_result *r, size_t j, block x) {
    for (size_t i = 0; i < r->n; i++)
        store(r->scalar, r->vectors, j * r->n + i, x.at[i]);
}

enum { SPOILS = 10 };

/* Returns a word of the complaint that is due. */
static const char *spoil(size_t number, question *q, house_result *r) {
    const double allowed = allowance(q, &q->modes[K - 1]);
    const block x = vectors_of(r);
    const mode *m = q->modes, *top = m + q->count - 1;
    switch (number) {
    case 0:
        r->values[K - 1] += 1.5 * allowed;
        r->errors[K - 1] = 2 * allowed;
        return "WRONG VALUE";
    case 1:
        r->values[K - 1] += 0.01 * allowed;
        r->errors[K - 1] = 0.009 * allowed;
        return "UNDERSTATED";
    case 2:
        *r = *perfect(q, (const mode[]){m[0], m[2], m[3], m[10]}, K);
        return "MISSED";
    case 3: /* the last place, whose value ties with the next or the one before */
        *r = *perfect(q, (const mode[]){m[0], m[1], m[2], m[10]}, K);
        return "MISSED";
    case 4: /* a copy too many */
        r->values[2] = r->values[1];
        return "WRONG VALUE";
    case 5:
        set_vector(r, 1, columns_of(x, 0, 1));
        return "SKEW";
    case 6:
        set_vector(r, 0, true_vectors(&q->pencil, top, 1));
        return "RESIDUAL";
    case 7:
        set_known(&q->call, columns_of(x, 0, 1), r->known_rank = 1);
        return "LEAK";
    case 8:
        *r = *perfect(q, (const mode[]){m[2], m[0], m[1], m[3]}, K);
        return "ORDER";
    default:
        r->count--;
        return "COUNT";
    }
}

START_TEST(a_spoiled_result_is_caught) {
    const house_scalar scalar = pick(&_i, SCALARS);
    const bool has_mass = pick(&_i, 2);
    question q = penalised(scalar, has_mass, pick(&_i, 2) ? HOUSE_SMALLEST : HOUSE_NEAREST);
    house_result *result = perfect(&q, q.modes, K);
    ck_assert_ptr_null(verdict(&q, result));
    expect_complaint(&q, result, spoil(pick(&_i, SPOILS), &q, result));
}

START_TEST(an_interval_holds_its_values_and_no_others) {
    question q = penalised(pick(&_i, SCALARS), false, HOUSE_INTERVAL);
    q.call.options.upper = (double)(q.modes[1].value + q.modes[2].value) / 2;
    ck_assert_ptr_null(verdict(&q, perfect(&q, q.modes, 2)));
    expect_complaint(&q, perfect(&q, q.modes, 0), "MISSED");
    expect_complaint(&q, perfect(&q, q.modes, 1), "MISSED");
    expect_complaint(&q, perfect(&q, q.modes, 3), "OUTSIDER");
}

/* The zero of a free chain at 2^60 may come out anywhere among the values of a grid at 1, but is no
 * excuse for leaving one of those out. */
START_TEST(a_vague_value_may_pass_its_neighbours) {
    pencil p = open_pencil(HOUSE_DOUBLE, 20, false);
    lattice stiff = random_grid(HOUSE_DOUBLE, FREE, 4, 0);
    stiff.scale = 0x1p60;
    add_grid(&p, stiff);
    add_grid(&p, random_grid(HOUSE_DOUBLE, HELD, 8, 0));
    close_pencil(&p, 0);
    const question q = ask(MANY_SCALES, p, SPARSE, 3, HOUSE_SMALLEST, 0);
    const mode *m = q.modes;
    ck_assert_ptr_null(verdict(&q, perfect(&q, m + 1, 3)));
    house_result *late = perfect(&q, (const mode[]){m[1], m[2], m[0]}, 3);
    late->values[2] = late->errors[2] = 100;
    ck_assert_ptr_null(verdict(&q, late));
    expect_complaint(&q, perfect(&q, (const mode[]){m[0], m[2], m[3]}, 3), "MISSED");
}

Suite *test_suite(void) {
    Suite *suite = suite_create("spoiled");
    add_cases(suite, the_truth_passes, 200);
    add_cases(suite, a_spoiled_result_is_caught, SCALARS * 2 * 2 * SPOILS);
    add_cases(suite, an_interval_holds_its_values_and_no_others, SCALARS);
    add_cases(suite, a_vague_value_may_pass_its_neighbours, 1);
    return suite;
}
