/* house_eigs: checks the arguments and passes them to the solver of their scalar type. */
#include "eigen/solve.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    house_result visible;
    char message[MESSAGE_SIZE];
} owned_result;

static bool refuse(house_run *run, const char *subject, const char *fault) {
    return house_fail_here(run, HOUSE_BAD_ARGUMENT, "%s %s", subject, fault);
}

/* A struct from a later release is understood if the fields that we lack are at their defaults. */
static bool size_fits(const void *given, size_t size, size_t least, size_t known) {
    enum { MOST = 4096 };
    if (size < least || size > MOST)
        return false;
    for (size_t i = known; i < size; i++)
        if (((const char *)given)[i] != 0)
            return false;
    return true;
}

static bool check_operator(house_run *run, const house_operator *m, const house_operator *a,
                           const char *name) {
    const uint64_t triangles = HOUSE_LOWER | HOUSE_UPPER;
    if (!m)
        return refuse(run, name, "is NULL");
    if (!size_fits(m, m->struct_size, sizeof *m, sizeof *m))
        return refuse(run, name, "has a struct_size that this release does not know");
    if ((size_t)m->storage > HOUSE_STORAGE_CALLBACK || (size_t)m->scalar > HOUSE_COMPLEX_FLOAT)
        return refuse(run, name, "has an unknown storage or scalar type");
    if (m->flags >= 2 * (uint64_t)HOUSE_BLOCKED || (m->flags & triangles) == triangles)
        return refuse(run, name, "has unknown flags, or both HOUSE_LOWER and HOUSE_UPPER");
    if (m->n != a->n || m->scalar != a->scalar)
        return refuse(run, name, "differs from the matrix in size or scalar type");
    if (m->n > MAX_ROWS)
        return house_fail_here(run, HOUSE_TOO_LARGE, "%s has %zu rows, past the limit of %d", name,
                               m->n, MAX_ROWS);
    if (m->storage == HOUSE_STORAGE_CALLBACK)
        return m->apply || refuse(run, name, "has no callback");
    if (run->partition)
        return refuse(run, name, "must be a callback when the rows are partitioned");
    if (m->storage != HOUSE_STORAGE_DENSE)
        return true;
    if (!m->values)
        return refuse(run, name, "has no values");
    if (m->leading != 0 && m->leading < m->n)
        return refuse(run, name, "has a leading dimension below n");
    return (double)m->n * fmax((double)m->n, (double)m->leading) < (double)SIZE_MAX / 32 ||
           house_fail_here(run, HOUSE_TOO_LARGE, "%s is larger than any memory", name);
}

static bool check_vectors(house_run *run, const void *vectors, size_t count, const char *name) {
    if (count > 0 && run->rows > 0 && !vectors)
        return refuse(run, name, "are NULL");
    return count <= MAX_ROWS || house_fail_here(run, HOUSE_TOO_LARGE, "%s are too many", name);
}

/* Whether the options make sense for the values that are wanted. */
static bool check_goal(house_run *run, house_which which, const house_options *o) {
    const bool by_distance = which == HOUSE_NEAREST || which == HOUSE_FARTHEST;
    const bool at_an_end = which == HOUSE_SMALLEST || which == HOUSE_LARGEST;
    if ((is_near_shift(which) || by_distance) && !isfinite(o->shift))
        return refuse(run, "the shift", "is not finite");
    if (by_distance && o->distance != HOUSE_DISTANCE_PLAIN && o->shift == 0)
        return refuse(run, "the shift", "must not be 0 for the buckling and Cayley distances");
    if (which == HOUSE_INTERVAL && !(o->lower <= o->upper))
        return refuse(run, "the interval", "must have lower <= upper");
    if (o->inverse && !is_near_shift(which) && (!o->mass || which == HOUSE_INTERVAL))
        return refuse(run, "the inverse", "serves only a shift, or a mass matrix at an end");
    if (o->method == HOUSE_METHOD_DAVIDSON && !at_an_end && which != HOUSE_BOTH_ENDS)
        return refuse(run, "Davidson's method", "finds only the smallest or the largest values");
    if (o->preconditioner &&
        (o->flags & HOUSE_BUCKLING || (!at_an_end && which != HOUSE_LEAST_MAGNITUDE)))
        return refuse(run, "the preconditioner", "serves only the smallest or the largest values");
    if (!(o->flags & HOUSE_BUCKLING))
        return true;
    if (!o->mass)
        return refuse(run, "buckling", "needs the geometric stiffness as the mass matrix");
    if (which == HOUSE_LARGEST || which == HOUSE_MAGNITUDE || which == HOUSE_BOTH_ENDS)
        return refuse(run, "buckling",
                      "has no largest values; ask for the smallest, or use a shift");
    if (o->inverse && is_near_shift(which) && o->shift == 0)
        return refuse(run, "the shift", "must not be 0 for buckling with an inverse");
    return which != HOUSE_INTERVAL || o->lower >= 0 || o->upper <= 0 ||
           refuse(run, "an interval for buckling", "must lie on one side of 0");
}

static bool check_options(house_run *run, house_which which, const house_options *o) {
    const house_factorizer *f = o->factorizer;
    const uint64_t flags = HOUSE_RELATIVE | HOUSE_SKIP_CHECK | HOUSE_NO_FACTOR | HOUSE_BUCKLING;
    if ((size_t)which > HOUSE_FARTHEST || (size_t)o->method > HOUSE_METHOD_DAVIDSON ||
        (size_t)o->distance > HOUSE_DISTANCE_CAYLEY || (o->flags & ~flags) != 0)
        return refuse(run, "`which`, the method, the distance or a flag", "is unknown");
    if (!(o->tolerance >= 0 && o->tolerance < 1 && o->value_tolerance >= 0 &&
          o->value_tolerance < 1))
        return refuse(run, "the tolerance", "must be at least 0 and below 1");
    if (!(o->miss_probability >= 0 && o->miss_probability < 1))
        return refuse(run, "the miss probability", "must be at least 0 and below 1");
    if (o->threads < 0)
        return refuse(run, "the thread count", "is negative");
    if (f && (!size_fits(f, f->struct_size, sizeof *f, sizeof *f) || !f->analyse || !f->factor ||
              !f->solve || !f->release))
        return refuse(run, "the factorizer", "lacks a function or its struct_size");
    if (o->partition && o->method == HOUSE_METHOD_DENSE)
        return refuse(run, "the dense method", "does not run on partitioned rows");
    return check_goal(run, which, o) &&
           check_vectors(run, o->known, o->known_count, "the known vectors") &&
           check_vectors(run, o->start, o->start_count, "the starting vectors");
}

static bool check_request(house_run *run, const house_operator *a, const request *asked) {
    const house_options *o = &asked->options;
    if (!check_operator(run, a, a, "the matrix") || !check_options(run, asked->which, o) ||
        (o->mass && !check_operator(run, o->mass, a, "the mass matrix")) ||
        (o->inverse && !check_operator(run, o->inverse, a, "the inverse")) ||
        (o->preconditioner && !check_operator(run, o->preconditioner, a, "the preconditioner")))
        return false;
    if (run->first_row > run->total_rows || run->rows > run->total_rows - run->first_row)
        return refuse(run, "the partition's local rows", "end past its total");
    return run->total_rows > 0 || refuse(run, "the matrix", "has no rows");
}

static void fill_defaults(const house_run *run, request *asked) {
    house_options *o = &asked->options;
    const bool single = asked->a.scalar == HOUSE_FLOAT || asked->a.scalar == HOUSE_COMPLEX_FLOAT;
    if (o->tolerance == 0)
        o->tolerance = single ? 1e-5 : 1e-12;
    if (o->value_tolerance == 0)
        o->value_tolerance = sqrt(o->tolerance);
    if (o->miss_probability == 0)
        o->miss_probability = 1e-6;
    if (o->max_products == 0)
        o->max_products = 200 * run->total_rows + 2000000;
}

/* Until this has succeeded there is no partition through which to tell other processes. */
static house_run begin(const house_operator *a, const house_options *given, request *asked) {
    const size_t least = offsetof(house_options, tolerance);
    const bool fits = !given || size_fits(given, given->struct_size, least, sizeof *given);
    if (given && fits)
        memcpy(&asked->options, given, smaller(given->struct_size, sizeof *given));
    const house_partition *p = asked->options.partition;
    const bool usable = !p || (size_fits(p, p->struct_size, sizeof *p, sizeof *p) && p->sum);
    house_run run = house_run_begin(a ? a->n : 0, asked->options.threads, usable ? p : NULL);
    if (!fits)
        refuse(&run, "the options", "have an unknown struct_size; use house_default_options()");
    if (!usable)
        refuse(&run, "the partition", "lacks its sum or its struct_size");
    return run;
}

house_status house_eigs(const house_operator *a, size_t k, house_which which,
                        const house_options *options, house_result **result) {
    static typed_solver *const by_type[] = {house_solve_d, house_solve_s, house_solve_z,
                                            house_solve_c};
    request asked = {.k = k, .which = which};
    house_run run = begin(a, options, &asked);
    owned_result *owned = result ? calloc(1, sizeof *owned) : NULL;
    if (!result)
        refuse(&run, "the place for the result", "is NULL");
    else if (!owned)
        house_fail_here(&run, HOUSE_OUT_OF_MEMORY, "out of memory");
    const bool valid = check_request(&run, a, &asked);

    house_result outcome = {.kernel = house_kernel(), .method = asked.options.method};
    if (house_agree(&run) && valid) {
        asked.a = *a;
        outcome.scalar = a->scalar;
        outcome.n = a->n;
        fill_defaults(&run, &asked);
        by_type[a->scalar](&run, &asked, &outcome);
    }
    if (house_run_end(&run) != HOUSE_OK)
        outcome.status = run.status;
    if (owned) {
        outcome.reductions = run.reductions;
        outcome.message = memcpy(owned->message, run.message, MESSAGE_SIZE);
        owned->visible = outcome;
    }
    if (result)
        *result = owned ? &owned->visible : NULL;
    return outcome.status;
}

void house_result_free(house_result *result) {
    if (result) {
        house_free_kept(result->values);
        house_free_kept(result->vectors);
    }
    free(result);
}
