/* houseig svds: what was asked, and how the answer is shown. */
#ifndef HOUSE_CLI_SVDS_H
#define HOUSE_CLI_SVDS_H

#include "cli.h"
#include "saving.h"

#include <houseig/svd.h>

enum { SCORES, COMPONENTS, SAVED_TABLES };

typedef struct {
    const char **paths; /* the matrix's, then those of the known vectors; room for argc */
    size_t path_count;
    size_t k; /* 0 for the default */
    house_which which;
    house_svd_options options;
    uint64_t read_flags;
    destination saved[SAVED_TABLES];
    bool single, json, help;
} svds_request;

int parse_svds(int argc, char **argv, svds_request *request);
void print_svds(FILE *out, const svds_request *request, const house_svd_result *result,
                double seconds);

#endif
