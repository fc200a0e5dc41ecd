/* What the readers tell people. */
#ifndef HOUSE_IO_REPORT_H
#define HOUSE_IO_REPORT_H

#include <houseig/base.h>

typedef struct {
    const char *name; /* of the file */
    char message[1024];
    char warning[1024];
} io_report;

/* Sets the message to "name: line N: ...". Line 0 is left out. */
__attribute__((format(printf, 3, 4))) void house_io_explain(io_report *report, size_t line,
                                                            const char *format, ...);

/* Adds a line of the same form to the warning. */
__attribute__((format(printf, 3, 4))) void house_io_warn(io_report *report, size_t line,
                                                         const char *format, ...);

/* Explains a failure and gives its status. */
#define IO_FAIL(report, status, line, ...) (house_io_explain(report, line, __VA_ARGS__), status)

static inline house_status io_no_memory(io_report *report) {
    return IO_FAIL(report, HOUSE_OUT_OF_MEMORY, 0, "out of memory");
}

#endif
