/* Picks the subcommand, and has the pieces of argument parsing that they share. */
#include "cli.h"

#include <houseig/io.h>

#include <errno.h>
#include <getopt.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: houseig eigs MATRIX [options]     eigenpairs of a symmetric or Hermitian matrix\n"
    "       houseig pca POINTS [options]      principal axes of a table of x y z points\n"
    "       houseig eig3 TENSORS [options]    eigenpairs of each row of xx xy xz yy yz zz\n"
    "       houseig --version\n"
    "\n"
    "Files may be gzipped, and - is standard input. houseig COMMAND --help lists the options.\n"
    "Exit status: 0 success, 1 not converged, 2 bad usage, input or output.\n";

int refuse_option(int code, char **argv) {
    const char letter[] = {'-', (char)optopt, '\0'};
    const char *option = optopt > ' ' && optopt <= '~' ? letter : argv[optind - 1];
    if (code == ':')
        return REFUSE("%s needs a value", option);
    return REFUSE("%s is not an option of %s; see houseig %s --help", option, argv[0], argv[0]);
}

int take_file(int argc, char **argv, const char **path) {
    if (optind >= argc)
        return REFUSE("%s needs a file, or - for standard input; see houseig %s --help", argv[0],
                      argv[0]);
    if (optind + 1 < argc)
        return REFUSE("%s takes one file, but got \"%s\" and \"%s\"", argv[0], argv[optind],
                      argv[optind + 1]);
    *path = argv[optind];
    return EXIT_SUCCESS;
}

int parse_choice(const char *option, const char *value, const char *choices, int *index) {
    *index = 0;
    for (const char *at = choices; *at; ++*index) {
        const size_t length = strcspn(at, "|");
        if (length == strlen(value) && strncmp(at, value, length) == 0)
            return EXIT_SUCCESS;
        at += length + (at[length] == '|');
    }
    return REFUSE("%s takes %s, not \"%s\"", option, choices, value);
}

int parse_decimal(const char *value, uint64_t *flags) {
    int index;
    const int status = parse_choice("--decimal", value, "point|comma|.|,", &index);
    *flags &= ~(uint64_t)(HOUSE_READ_DECIMAL_POINT | HOUSE_READ_DECIMAL_COMMA);
    *flags |= index % 2 ? HOUSE_READ_DECIMAL_COMMA : HOUSE_READ_DECIMAL_POINT;
    return status;
}

static int dispatch(int argc, char **argv) {
    const char *command = argv[0];
    if (strcmp(command, "eigs") == 0)
        return run_eigs(argc, argv);
    if (strcmp(command, "pca") == 0)
        return run_pca(argc, argv);
    if (strcmp(command, "eig3") == 0)
        return run_eig3(argc, argv);
    if (strcmp(command, "--version") == 0)
        printf("houseig %s\n", house_version());
    else if (!strcmp(command, "--help") || !strcmp(command, "-h") || !strcmp(command, "help"))
        fputs(usage, stdout);
    else
        return REFUSE("\"%s\" is not a command; try eigs, pca, eig3 or --help", command);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fputs(usage, stderr);
        return EXIT_REFUSED;
    }
    /* A closed pipe or a file size limit then fails the write, which we report and clean up. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    const int status = dispatch(argc - 1, argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout))
        return REFUSE("cannot write to standard output: %s", strerror(errno));
    return status;
}
