#include "report.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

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

static double container_limit(void) {
    char line[32] = "";
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");
    if (!file)
        return INFINITY;
    const double bytes = fgets(line, sizeof line, file) ? strtod(line, NULL) : 0;
    fclose(file);
    return bytes > 0 ? bytes : INFINITY;
}

house_status house_io_afford(io_report *report, const char *purpose, double bytes) {
    if (bytes < 1e7)
        return HOUSE_OK;
    double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    limit = fmin(limit > 0 ? limit : (double)SIZE_MAX, container_limit());
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0)
        limit = fmin(limit, (double)space.rlim_cur);
    if (bytes <= limit)
        return HOUSE_OK;
    return IO_FAIL(report, HOUSE_TOO_LARGE, 0,
                   "too large: %s needs at least %.3g GB of memory, and the limit here is %.3g GB",
                   purpose, bytes / 1e9, limit / 1e9);
}
