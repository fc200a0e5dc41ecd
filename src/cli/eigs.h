/* The parts of `houseig eigs`. */
#ifndef HOUSE_CLI_EIGS_H
#define HOUSE_CLI_EIGS_H

#include "cli.h"
#include "saving.h"

#include <houseig/eigen.h>

typedef struct {
    const char **paths;
    size_t count;
} path_list;

typedef struct {
    const char *matrix, *mass, *preconditioner;
    destination vectors;
    path_list deflate, start;
    size_t k; /* 0 if not given */
    house_which which;
    house_options options;
    uint64_t read_flags;
    bool single, json, help;
} eigs_request;

/* Each list of paths needs room for argc of them. Prints the help if asked. */
int parse_eigs(int argc, char **argv, eigs_request *request);

/* What would let the solver factor a sparse matrix, or NULL if it can. */
const char *way_to_factor(const eigs_request *request);

/* Seconds on a clock that never steps. */
double now(void);

/* From here on Ctrl-C cancels the solve, and a terminal sees its progress. */
void watch_solve(house_options *options);
void finish_watch(void);

/* The first `kept` pairs are the result. Any others are estimates that Ctrl-C cut short. */
void print_eigs(FILE *out, const eigs_request *request, const house_result *result, size_t kept,
                double seconds);

/* Says on standard error what is doubtful about the result, and what to do about it. */
void advise(const eigs_request *request, const house_result *result, size_t kept);

#endif
