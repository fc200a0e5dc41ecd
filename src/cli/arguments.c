/* The pieces of argument parsing that the subcommands share. */
#include "cli.h"

#include <houseig/io.h>

#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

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

int parse_table(const char *value, uint64_t *flags) {
    int index;
    const int status = parse_choice("--table", value, "dense|list", &index);
    *flags &= ~(uint64_t)(HOUSE_READ_DENSE | HOUSE_READ_LIST);
    *flags |= index ? HOUSE_READ_LIST : HOUSE_READ_DENSE;
    return status;
}

int parse_real(const char *option, const char *text, double *value) {
    char *end;
    *value = strtod(text, &end);
    if (end == text || *end || !isfinite(*value))
        return REFUSE("%s takes a finite number, not \"%s\"", option, text);
    return EXIT_SUCCESS;
}

int parse_count(const char *option, const char *text, double most, size_t *count) {
    char *end;
    const double value = strtod(text, &end);
    if (*end || !(value >= 1 && value <= most) || value != floor(value))
        return REFUSE("%s takes a whole number from 1 to %.0f, not \"%s\"", option, most, text);
    *count = (size_t)value;
    return EXIT_SUCCESS;
}

int parse_threads(const char *text, int *threads) {
    enum { MOST_THREADS = 1024 };
    size_t count = 0;
    const int status = parse_count("--threads", text, MOST_THREADS, &count);
    *threads = (int)count;
    return status;
}
