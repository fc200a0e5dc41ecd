/* The result as a table or as JSON, and advice on what is doubtful in it. */
#include "eigs.h"

#include "factor/ldl.h"

#include <houseig/io.h>

#include <float.h>
#include <math.h>

static const char *const method_names[] = {"auto", "lanczos", "power", "dense", "davidson"};

static const char *status_name(house_status status) {
    return status == HOUSE_OK ? "converged" : house_status_name(status);
}

/* No relative accuracy can be had for a value that is simply zero, so it is treated apart. */
static bool may_be_zero(const house_result *r, size_t i) {
    return fabs(r->values[i]) <= r->errors[i];
}

static int certain_digits(const eigs_request *q, const house_result *r, size_t i) {
    const double digits = floor(log10(fabs(r->values[i]) / r->errors[i]));
    return digits > 0 ? (int)fmin(digits, q->single ? FLT_DIG : DBL_DIG) : 0;
}

static void print_table(FILE *out, const eigs_request *q, const house_result *r, size_t kept) {
    if (r->count)
        fprintf(out, "%5s  %22s  %8s  %8s  %6s\n", "pair", "eigenvalue", "residual", "error",
                "digits");
    for (size_t i = 0; i < r->count; i++) {
        fprintf(out, "%5zu  %22.*g  %8.1e  %8.1e  ", i + 1, q->single ? 8 : DBL_DIG,
                r->values[i] + 0.0, r->residuals[i], r->errors[i]);
        if (may_be_zero(r, i))
            fprintf(out, "%6s", "~zero");
        else
            fprintf(out, "%6d", certain_digits(q, r, i));
        fputs(r->converged[i] ? "\n" : "  not converged\n", out);
    }
    const char *completeness = r->complete                           ? "none missing"
                               : q->options.flags & HOUSE_SKIP_CHECK ? "completeness not checked"
                                                                     : "some may be missing";
    fprintf(out, "%s: %zu pair%s of order %zu, %s (%s, %zu products", status_name(r->status), kept,
            kept == 1 ? "" : "s", r->n, completeness, method_names[r->method], r->products);
    if (r->inverted)
        fprintf(out, ", %zu solves about %.6g", r->solves, r->shift);
    fputs(")\n", out);
}

static FILE *key(FILE *out, const char *name) {
    fprintf(out, ",\n  \"%s\": ", name);
    return out;
}

static const char *truth(bool value) { return value ? "true" : "false"; }

static void print_json(FILE *out, const eigs_request *q, const house_result *r, size_t kept,
                       double seconds) {
    fprintf(out, "{\n  \"status\": \"%s\"", status_name(r->status));
    print_json_string(key(out, "message"), r->message);
    print_json_string(key(out, "file"), q->matrix);
    fprintf(key(out, "n"), "%zu", r->n);
    print_json_numbers(key(out, "values"), kept, r->values);
    print_json_numbers(key(out, "residuals"), kept, r->residuals);
    print_json_numbers(key(out, "errors"), kept, r->errors);
    fputc('[', key(out, "digits"));
    for (size_t i = 0; i < kept; i++)
        fprintf(out, "%s%d", i ? ", " : "", certain_digits(q, r, i));
    fputc(']', out);
    fputc('[', key(out, "converged"));
    for (size_t i = 0; i < kept; i++)
        fprintf(out, "%s%s", i ? ", " : "", truth(r->converged[i]));
    fputc(']', out);
    print_json_numbers(key(out, "unfinished"), r->count - kept, r->count ? r->values + kept : NULL);
    fputs(truth(r->complete), key(out, "complete"));
    print_json_number(key(out, "miss_probability"), r->complete ? r->miss_probability : NAN);
    print_json_number(key(out, "norm"), r->norm);
    fprintf(key(out, "known_rank"), "%zu", r->known_rank);
    fprintf(key(out, "matvecs"), "%zu", r->products);
    fprintf(key(out, "solves"), "%zu", r->solves);
    fprintf(key(out, "factorizations"), "%zu", r->factorizations);
    print_json_number(key(out, "shift"), r->inverted ? r->shift : NAN);
    print_json_string(key(out, "method"), method_names[r->method]);
    print_json_string(key(out, "kernel"), r->kernel ? r->kernel : house_kernel());
    fprintf(key(out, "seconds"), "%.9f\n}\n", seconds);
}

void print_eigs(FILE *out, const eigs_request *request, const house_result *result, size_t kept,
                double seconds) {
    if (request->json)
        print_json(out, request, result, kept, seconds);
    else
        print_table(out, request, result, kept);
}

const char *way_to_factor(const eigs_request *request) {
    if (request->options.flags & HOUSE_NO_FACTOR)
        return "leave out --no-factor";
    if (ldl_available() || request->options.factorizer)
        return NULL;
    return "use a build with SuiteSparse's CAMD (libsuitesparse-dev) or MUMPS, which can factor";
}

static void print_remedies(const eigs_request *q, const house_result *r, bool zeros) {
    const bool stiff = !r->inverted && q->which != HOUSE_LARGEST && q->which != HOUSE_MAGNITUDE;
    fputs("  For more digits try a smaller --tol", stderr);
    if (q->single)
        fputs(", or leave out --single", stderr);
    if (!(q->options.flags & HOUSE_RELATIVE) && !zeros)
        fputs(", or --relative", stderr);
    if (stiff && q->which == HOUSE_SMALLEST)
        fputs(", or --near with a value just below them", stderr);
    if (stiff && way_to_factor(q))
        fprintf(stderr, ", or %s", way_to_factor(q));
    fputs(".\n", stderr);
}

static void advise_on_digits(const eigs_request *q, const house_result *r) {
    const int enough = q->single ? 3 : 6;
    int fewest = enough;
    size_t coarse = 0, zeros = 0;
    double zero_error = 0;
    for (size_t i = 0; i < r->count; i++) {
        if (may_be_zero(r, i)) {
            zeros++;
            zero_error = fmax(zero_error, r->errors[i]);
        } else if (certain_digits(q, r, i) < enough) {
            coarse++;
            fewest = certain_digits(q, r, i) < fewest ? certain_digits(q, r, i) : fewest;
        }
    }
    /* Zero to rounding is as good as it gets, and a graph's Laplacian is known to have zeros. */
    const double rounding = 100 * (q->single ? FLT_EPSILON : DBL_EPSILON) * r->norm;
    const bool vague = zeros && zero_error > rounding && !(q->read_flags & HOUSE_READ_LAPLACIAN);
    if (coarse)
        complain("warning: %zu of the values ha%s few certain digits, at worst %d", coarse,
                 coarse == 1 ? "s" : "ve", fewest);
    if (vague)
        complain("note: %zu of the values cannot be told from zero (to %.1e): if not truly zero, "
                 "no digit is certain",
                 zeros, zero_error);
    if (coarse || vague)
        print_remedies(q, r, zeros > 0);
}

static const char *remedy(const eigs_request *q, const house_result *r) {
    if (r->status == HOUSE_BUDGET_SPENT)
        return "try a larger --max-products or --tol";
    for (size_t i = 0; q->options.flags & HOUSE_RELATIVE && i < r->count; i++)
        if (!r->converged[i] && may_be_zero(r, i))
            return "a zero eigenvalue cannot meet --relative, so leave that out or --deflate the "
                   "null vectors";
    return "try a larger --tol";
}

void advise(const eigs_request *request, const house_result *result, size_t kept) {
    if (result->status == HOUSE_OK)
        advise_on_digits(request, result);
    else if (result->status == HOUSE_CANCELLED && request->vectors.path && kept == request->k &&
             request->which != HOUSE_INTERVAL)
        complain(
            "interrupted: all pairs converged and are saved in %s, but some may be missing between "
            "them; to look, add that file with --deflate, and give --vectors a new name",
            request->vectors.path);
    else if (result->status == HOUSE_CANCELLED && request->vectors.path)
        complain("interrupted: saved %zu converged vector%s in %s; to go on, add that file with "
                 "--deflate, lower -k by %zu, and give --vectors a new name",
                 kept, kept == 1 ? "" : "s", request->vectors.path, kept);
    else if (result->status == HOUSE_CANCELLED)
        complain("interrupted; with --vectors, the converged vectors would have been saved");
    else
        complain("not converged: %s; %s", result->message, remedy(request, result));
}
