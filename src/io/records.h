/* Points or tensors from a file that declares its columns. The numbers stay where they are until
 * the caller has chosen among them, which it does as for a text table. */
#ifndef HOUSE_IO_RECORDS_H
#define HOUSE_IO_RECORDS_H

#include "binary.h"
#include "table.h"

/* A value is shift + scale * element. */
typedef struct {
    io_span name;
    io_array array; /* without data if the field holds no number */
    double scale, shift;
} io_field;

/* All zeros is empty. */
typedef struct {
    size_t rows, width;
    io_field *fields;
    void *storage; /* what the fields point into, if not the file's bytes */
    char *names;   /* as a line of text */
} io_records;

house_status house_io_add_field(io_span name, io_array array, io_report *report,
                                io_records *records);

/* The counterparts of house_io_survey and house_io_read_table. */
house_status house_io_survey_records(io_records *records, io_report *report, io_table *table);
house_status house_io_read_records(const io_records *records, size_t slots, io_report *report,
                                   io_table *table);

void house_io_free_records(io_records *records);

#endif
