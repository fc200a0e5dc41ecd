/* What the subcommands share. They never call setlocale, so numbers have a decimal point. */
#ifndef HOUSE_CLI_H
#define HOUSE_CLI_H

#include <houseig/base.h>

#include <stdio.h>

enum { EXIT_NOT_CONVERGED = 1, EXIT_REFUSED = 2 };

/* argv[0] is the subcommand's name. */
int run_eigs(int argc, char **argv);
int run_svds(int argc, char **argv);
int run_pca(int argc, char **argv);
int run_normals(int argc, char **argv);
int run_eig3(int argc, char **argv);

/* Prints "houseig: ..." on standard error. */
__attribute__((format(printf, 1, 2))) void complain(const char *format, ...);

#define REFUSE(...) (complain(__VA_ARGS__), EXIT_REFUSED)

/* Explains errno after a failed write, unless the reader has merely left. */
int refuse_output(const char *path);

/* Complains of each line of a reader's warning. */
void print_warning(const char *warning);

/* Explains a '?' or ':' from getopt_long. */
int refuse_option(int code, char **argv);

/* Takes the one argument that getopt_long left. */
int take_file(int argc, char **argv, const char **path);

/* Sets *index to the place of the value among the choices in "a|b|c". */
int parse_choice(const char *option, const char *value, const char *choices, int *index);

/* These set the readers' flag for the value of --decimal and of --table. */
int parse_decimal(const char *value, uint64_t *flags);
int parse_table(const char *value, uint64_t *flags);

int parse_real(const char *option, const char *text, double *value);

/* A whole number from 1 to `most`. Takes 1e6 too. */
int parse_count(const char *option, const char *text, double most, size_t *count);

int parse_threads(const char *text, int *threads);

/* Under ulimit -v, has the BLAS take its memory now, or refuses. 0 threads is the default. */
int reserve_blas_buffers(int threads);

/* Digits that read back exactly. */
void print_exact(FILE *out, double value);

/* NaN and infinity become null, and bytes that are not UTF-8 become U+FFFD. */
void print_json_number(FILE *out, double value);
void print_json_numbers(FILE *out, size_t count, const double *values);
void print_json_string(FILE *out, const char *text);

#endif
