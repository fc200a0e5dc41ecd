/* The members of a zip archive, stored or deflated, with or without 64-bit sizes. */
#ifndef HOUSE_IO_ZIP_H
#define HOUSE_IO_ZIP_H

#include "text.h"

typedef struct {
    io_span name, data;
    uint64_t size;
    uint32_t checksum;
    bool deflated;
} io_member;

/* Lists up to `most` members, and counts them all. */
house_status house_io_list_zip(const io_text *archive, size_t most, io_report *report,
                               io_member *members, size_t *count);

/* out->bytes is the caller's to free, whatever the status. */
house_status house_io_unzip(const io_member *member, io_report *report, io_text *out);

#endif
