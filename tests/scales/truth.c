/* The constructions are checked here without the solver: against LAPACK where that is accurate,
 * and on every scale against the stored entries. */
#include "question.h"
#include "suite.h"

#include <lapacke.h>

enum { MASS_KINDS = ANY_MASS + 1, DRAWS = 4, CASES = RECIPES * SCALARS * MASS_KINDS * DRAWS };

static pencil nth_pencil(int number, bool may_have_mass) {
    seed_random(number);
    const recipe kind = pick(&number, RECIPES);
    const house_scalar scalar = pick(&number, SCALARS);
    const mass_kind mass = pick(&number, MASS_KINDS);
    return random_pencil(kind, scalar, random_size(2, number ? 40 : 130),
                         may_have_mass ? mass : NO_MASS);
}

static block without_units(const pencil *p, matrix m) {
    const block x = to_block(m);
    for (size_t j = 0; j < m.n; j++)
        for (size_t i = 0; i < m.n; i++)
            *cell(x, p->place[i], p->place[j]) /= cabs(p->unit[i] * p->unit[j]);
    return x;
}

/* The QZ algorithm takes a singular B too. It is accurate beside the largest value only. */
START_TEST(the_values_are_lapacks) {
    /* QZ cannot tell the small rows of a B with many scales from empty ones. */
    const pencil p = nth_pencil(_i, _i % RECIPES != MANY_SCALES);
    const lapack_int n = p.a.n;
    const block a = without_units(&p, p.a), b = without_units(&p, p.b), pairs = zeros(n, 2);
    const double scale = frobenius_norm(a) / frobenius_norm(b);
    ck_assert_int_eq(LAPACKE_zggev(LAPACK_COL_MAJOR, 'N', 'N', n, a.at, n, b.at, n, pairs.at,
                                   cell(pairs, 0, 1), NULL, 1, NULL, 1),
                     0);
    double *values = scratch(n, sizeof *values);
    size_t count = 0;
    for (lapack_int i = 0; i < n; i++)
        if (cabs(*cell(pairs, i, 0)) <= 1e3 * scale * cabs(*cell(pairs, i, 1)))
            values[count++] = creal(*cell(pairs, i, 0) / *cell(pairs, i, 1));
    ck_assert_uint_eq(count, p.count);
    ck_assert_int_eq(LAPACKE_dlasrt('I', count, values), 0);
    for (size_t i = 0; i < count; i++)
        ck_assert_ldouble_le(fabsl(values[i] - p.modes[i].value), 1e-12 * scale + p.modes[i].doubt);
}

/* x^H M x, and |x|^H |M| |x| in `weight`. The sum is compensated, since it has many terms. */
static fine quadratic(matrix m, const wide *x, double *weight) {
    fine sum = 0, lost = 0;
    *weight = 0;
    for (const entry *e = m.entries; e < m.entries + m.count; e++) {
        const fine_complex term = conjl(x[e->row]) * e->value * x[e->column];
        const fine addend = creall(term) - lost, next = sum + addend;
        lost = (next - sum) - addend;
        sum = next;
        *weight += sqrtl(squared(term));
    }
    return sum;
}

/* The vectors are orthonormal, and each has the stated Rayleigh quotient and weight. */
static void check_modes(const pencil *p, const mode *modes, size_t count) {
    const block x = true_vectors(p, modes, count);
    ck_assert_double_le(distance(adjoint_times(x, apply(p->b, x)), identity(count)), 1e-12);
    for (size_t j = 0; j < count; j++) {
        const mode *m = &modes[j];
        double of_a, of_b;
        const fine value =
            quadratic(p->a, cell(x, 0, j), &of_a) / quadratic(p->b, cell(x, 0, j), &of_b);
        const double weight = of_a + fabs((double)value) * of_b;
        ck_assert_msg(fabsl(value - m->value) <= m->doubt, "%.21Lg is given as %.21Lg +- %g", value,
                      m->value, m->doubt);
        ck_assert_double_le(weight, m->weight * (1 + 1e-6));
        const bool repeated = (m > p->modes && m[-1].value == m->value) ||
                              (m + 1 < p->modes + p->count && m[1].value == m->value);
        /* Too much weight would make the judge lenient. A tiny grid is all rim, and exempt. */
        if (!m->hollow && !repeated && p->count > 100)
            ck_assert_double_le(m->weight, 8 * weight);
    }
}

START_TEST(the_pairs_fit_the_entries) {
    const pencil p = nth_pencil(_i, true);
    check_modes(&p, p.modes, p.count);
}

START_TEST(large_problems_fit_their_entries_too) {
    enum { SAMPLE = 3 };
    const pencil p = random_question(_i).pencil;
    const size_t count = p.count < SAMPLE ? p.count : SAMPLE;
    for (size_t half = 0; half <= 2; half++)
        check_modes(&p, p.modes + (p.count - count) * half / 2, count);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("truth");
    add_cases(suite, the_values_are_lapacks, CASES);
    add_cases(suite, the_pairs_fit_the_entries, CASES);
    add_cases(suite, large_problems_fit_their_entries_too, 100);
    return suite;
}
