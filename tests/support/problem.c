#include "problem.h"

#include <lapacke.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

problem pose(matrix a, form shape, size_t k, house_which which, house_method method) {
    problem p = {.a = a, .known = zeros(a.n, 0), .k = k, .which = which};
    p.op = operator_of(a, shape);
    p.options = house_default_options();
    p.options.method = method;
    p.options.seed += setting("HOUSEIG_SEED", 0);
    return p;
}

void set_mass(problem *p, matrix mass, form shape) {
    p->mass = mass;
    p->options.mass = operator_of(mass, shape);
}

void set_start(problem *p, block start) {
    p->options.start = narrow(p->a.scalar, start);
    p->options.start_count = start.columns;
}

void set_known(problem *p, block known, size_t rank) {
    p->options.known = narrow(p->a.scalar, known);
    p->options.known_count = known.columns;
    p->known = widen(p->a.scalar, known.rows, known.columns, p->options.known);
    p->known_rank = rank;
}

void choose_known(problem *p, known_kind kind, size_t rank) {
    if (kind == NO_KNOWN)
        return;
    const house_scalar scalar = p->a.scalar;
    const block noise = random_block(scalar, p->a.n, rank);
    const bool eigenvectors = kind == EXACT || kind == INEXACT;
    block known = eigenvectors ? columns_of(wanted_vectors(p), 0, rank) : noise;
    known = singular_vectors(known, rank);
    if (kind == INEXACT)
        known = plus(known, 1e-4, noise);
    if (kind != DEPENDENT)
        known = skewed(scalar, known);
    set_known(p, kind == DEPENDENT ? with_dependents(scalar, known) : known, rank);
}

void set_inverse(problem *p, form shape) {
    const size_t n = p->a.n;
    block x = p->mass.n ? to_block(p->mass) : identity(n);
    if (p->which == HOUSE_NEAREST)
        x = plus(to_block(p->a), -p->options.shift, x);
    const block inverse = identity(n);
    lapack_int *pivots = scratch(n, sizeof *pivots);
    ck_assert_int_eq(LAPACKE_zgesv(LAPACK_COL_MAJOR, n, n, x.at, n, pivots, inverse.at, n), 0);
    p->options.inverse = operator_of(from_block(p->a.scalar, inverse), shape);
}

static void free_result(void *result) { house_result_free(result); }

static int count_down(void *steps_left, const house_progress *progress) {
    (void)progress;
    return --*(long *)steps_left < 0;
}

house_result *solve(const problem *p) {
    /* The default budget would let a stalled solve hold the suite up for minutes. */
    long steps_left = p->options.method == HOUSE_METHOD_POWER ? 200000 : 3000;
    house_options options = p->options;
    if (!options.progress && !options.max_products) {
        options.progress = count_down;
        options.progress_context = &steps_left;
    }
    house_result *result = NULL;
    const house_status status = house_eigs(p->op, p->k, p->which, &options, &result);
    ck_assert(result && result->status == status);
    return keep(result, free_result);
}

block vectors_of(const house_result *result) {
    return widen(result->scalar, result->n, result->count, result->vectors);
}

bool same_bits(const house_result *x, const house_result *y) {
    return x->status == y->status && x->count == y->count && x->products == y->products &&
           memcmp(x->values, y->values, x->count * sizeof(double)) == 0 &&
           memcmp(x->vectors, y->vectors, x->count * x->n * size_of(x->scalar)) == 0;
}

house_result *expect(const problem *p, house_status status) {
    return expect_either(p, status, status);
}

house_result *expect_either(const problem *p, house_status status, house_status other) {
    house_result *result = solve(p);
    ck_assert_msg(result->status == status || result->status == other,
                  "%s: %s instead of %s after %zu products (%s)", describe(p),
                  house_status_name(result->status), house_status_name(status), result->products,
                  result->message);
    const char *complaint = judge(p, result);
    ck_assert_msg(!complaint, "%s: %s", describe(p), complaint);
    return result;
}

house_result *expect_values(const problem *p, const double *values, double share) {
    house_result *r = solve(p);
    ck_assert_msg(r->status == HOUSE_OK && r->complete, "%s: %s", describe(p), r->message);
    ck_assert_uint_eq(r->count, p->k);
    const block x = vectors_of(r), ax = apply(p->a, x), bx = p->mass.n ? apply(p->mass, x) : x;
    const block projected = adjoint_times(x, ax), gram = adjoint_times(x, bx);
    const block metric = p->options.flags & HOUSE_BUCKLING ? projected : gram;
    ck_assert_double_le(distance(metric, identity(p->k)), sqrt(epsilon_of(r->scalar)));
    for (size_t j = 0; j < p->k; j++) {
        const double quotient = creal(*cell(projected, j, j) / *cell(gram, j, j));
        const double error = fmax(fabs(r->values[j] - values[j]), fabs(quotient - values[j]));
        ck_assert_msg(error <= share * fabs(values[j]), "%s: value %zu is %.17g, not %.17g",
                      describe(p), j, r->values[j], values[j]);
    }
    return r;
}

double *ascending_values(matrix a, matrix mass) {
    const problem p = {.a = a, .mass = mass, .known = zeros(a.n, 0), .which = HOUSE_SMALLEST};
    return reference_of(&p).values;
}

const char *describe(const problem *p) {
    static const char *const scalars[] = {"double", "float", "complex double", "complex float"};
    static const char *const wanted[] = {"smallest", "largest",    "magnitude", "nearest",
                                         "interval", "least",      "both ends", "above",
                                         "below",    "both sides", "farthest"};
    static const char *const methods[] = {"auto", "lanczos", "power", "dense", "davidson"};
    static const char *const storages[] = {"dense", "csr32", "csr64", "callback"};
    return text("%s %s n=%zu k=%zu %s by %s, known=%zu start=%zu basis=%zu tol=%g%s%s%s%s",
                scalars[p->a.scalar], storages[p->op->storage % COUNT(storages)], p->a.n, p->k,
                wanted[p->which % COUNT(wanted)], methods[p->options.method % COUNT(methods)],
                p->known_rank, p->options.start_count, p->options.basis_size, p->options.tolerance,
                p->options.flags & HOUSE_RELATIVE ? " relative" : "", p->mass.n ? " mass" : "",
                p->options.inverse ? " inverse" : "", p->options.factorizer ? " factorizer" : "");
}

const char *text(const char *format, ...) {
    enum { ROOM = 400 };
    char *line = scratch(ROOM, 1);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, ROOM, format, arguments);
    va_end(arguments);
    return line;
}
