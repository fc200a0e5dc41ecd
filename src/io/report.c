#include "report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void compose(char *out, size_t size, const char *name, size_t line, const char *format,
                    va_list arguments) {
    enum { LONGEST_NAME = 400 };
    const size_t length = strlen(name);
    name += length > LONGEST_NAME ? length - LONGEST_NAME : 0;
    const size_t used = line ? snprintf(out, size, "%s: line %zu: ", name, line)
                             : snprintf(out, size, "%s: ", name);
    if (used < size)
        vsnprintf(out + used, size - used, format, arguments);
    /* Quotes from a file must not steer a terminal. */
    for (; *out; out++)
        if ((unsigned char)*out < ' ')
            *out = ' ';
}

void house_io_explain(io_report *report, size_t line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    compose(report->message, sizeof report->message, report->name, line, format, arguments);
    va_end(arguments);
}

void house_io_warn(io_report *report, size_t line, const char *format, ...) {
    size_t used = strlen(report->warning);
    if (used + 2 >= sizeof report->warning)
        return;
    if (used)
        report->warning[used++] = '\n';
    va_list arguments;
    va_start(arguments, format);
    compose(report->warning + used, sizeof report->warning - used, report->name, line, format,
            arguments);
    va_end(arguments);
}
