/* The triplets as a table or as JSON. */
#include "svds.h"

#include "io/scalars.h"

#include <float.h>
#include <math.h>

static void print_table(FILE *out, const svds_request *q, const house_svd_result *r) {
    if (r->count)
        fprintf(out, "%7s  %22s  %8s  %8s  %10s\n", "triplet", "singular value", "residual",
                "share", "cumulative");
    double sum = 0;
    for (size_t i = 0; i < r->count; i++) {
        sum += r->shares[i];
        fprintf(out, "%7zu  %22.*g  %8.1e  %7.3f%%  %9.3f%%%s\n", i + 1, q->single ? 8 : DBL_DIG,
                r->values[i], fmax(r->left_residuals[i], r->right_residuals[i]), 100 * r->shares[i],
                100 * sum, r->converged[i] ? "" : "  not converged");
    }
    fprintf(out, "%s (%zu x %zu, %zu products)\n", r->message, r->rows, r->columns, r->products);
}

static void print_member(FILE *out, const char *name, size_t count, const double *values) {
    fprintf(out, ",\n  \"%s\": ", name);
    print_json_numbers(out, count, values);
}

/* A complex mean is the pair of its parts. */
static void print_means(FILE *out, const svds_request *q, const house_svd_result *r) {
    const size_t parts = scalar_size(r->scalar) / (q->single ? sizeof(float) : sizeof(double));
    fputs(",\n  \"means\": [", out);
    for (size_t j = 0; j < r->columns; j++) {
        double mean[2];
        for (size_t i = 0, at = j * parts; i < parts; i++, at++)
            mean[i] = q->single ? ((const float *)r->means)[at] : ((const double *)r->means)[at];
        fputs(j ? ", " : "", out);
        if (parts == 1)
            print_json_number(out, mean[0]);
        else
            print_json_numbers(out, parts, mean);
    }
    fputc(']', out);
}

static void print_json(FILE *out, const svds_request *q, const house_svd_result *r,
                       double seconds) {
    fprintf(out, "{\n  \"status\": \"%s\",\n  \"message\": ",
            r->status ? house_status_name(r->status) : "converged");
    print_json_string(out, r->message);
    fputs(",\n  \"file\": ", out);
    print_json_string(out, q->paths[0]);
    fprintf(out, ",\n  \"rows\": %zu,\n  \"columns\": %zu", r->rows, r->columns);
    print_member(out, "values", r->count, r->values);
    print_member(out, "shares", r->count, r->shares);
    fputs(",\n  \"residuals\": [", out);
    for (size_t i = 0; i < r->count; i++) {
        fputs(i ? ", " : "", out);
        print_json_number(out, fmax(r->left_residuals[i], r->right_residuals[i]));
    }
    fputs("],\n  \"converged\": [", out);
    for (size_t i = 0; i < r->count; i++)
        fprintf(out, "%s%s", i ? ", " : "", r->converged[i] ? "true" : "false");
    fprintf(out, "],\n  \"complete\": %s", r->complete ? "true" : "false");
    if (r->means)
        print_means(out, q, r);
    if (r->scales)
        print_member(out, "scales", r->columns, r->scales);
    fputs(",\n  \"norm\": ", out);
    print_json_number(out, r->norm);
    fprintf(out, ",\n  \"known_rank\": %zu,\n  \"matvecs\": %zu", r->known_rank, r->products);
    fprintf(out, ",\n  \"kernel\": \"%s\",\n  \"seconds\": %.9f\n}\n", r->kernel, seconds);
}

void print_svds(FILE *out, const svds_request *request, const house_svd_result *result,
                double seconds) {
    if (request->json)
        print_json(out, request, result, seconds);
    else
        print_table(out, request, result);
}
