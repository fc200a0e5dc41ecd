/* Messages, numbers and JSON. */
#include "cli.h"

#include "io/spell.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("houseig: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

int refuse_output(const char *path) {
    return errno == EPIPE ? EXIT_REFUSED : REFUSE("cannot write %s: %s", path, strerror(errno));
}

void print_warning(const char *warning) {
    while (*warning) {
        const size_t length = strcspn(warning, "\n");
        complain("warning: %.*s", (int)length, warning);
        warning += length + (warning[length] == '\n');
    }
}

void print_exact(FILE *out, double value) {
    char text[NUMBER_ROOM] = "nan";
    if (!isnan(value))
        house_io_spell_exactly(value + 0.0, false, text); /* the sum turns -0 into 0 */
    fputs(text, out);
}

void print_json_number(FILE *out, double value) {
    if (isfinite(value))
        print_exact(out, value);
    else
        fputs("null", out);
}

void print_json_numbers(FILE *out, size_t count, const double *values) {
    fputc('[', out);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", out);
        print_json_number(out, values[i]);
    }
    fputc(']', out);
}

/* The length of the well-formed UTF-8 character here, or 0. */
static size_t character_length(const unsigned char *at) {
    if (*at < 0x80)
        return 1;
    const size_t length = *at < 0xc2 || *at > 0xf4 ? 0 : *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : 4;
    const unsigned least = *at == 0xe0 ? 0xa0 : *at == 0xf0 ? 0x90 : 0x80;
    const unsigned most = *at == 0xed ? 0x9f : *at == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < length; i++)
        if (at[i] < (i == 1 ? least : 0x80) || at[i] > (i == 1 ? most : 0xbf))
            return 0;
    return length;
}

void print_json_string(FILE *out, const char *text) {
    fputc('"', out);
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const size_t length = character_length(at);
        if (length == 0 || *at < ' ' || *at == '"' || *at == '\\')
            fprintf(out, "\\u%04x", length ? *at : 0xfffdU);
        else
            fwrite(at, 1, length, out);
        at += length ? length : 1;
    }
    fputc('"', out);
}
