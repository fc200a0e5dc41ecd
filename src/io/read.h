/* The readers of io.h, with what only the command needs. */
#ifndef HOUSE_IO_READ_H
#define HOUSE_IO_READ_H

#include "listing.h"

/* The public part comes first, so that one pointer serves for both. */
typedef struct {
    house_file file;
    house_operator matrix;
    io_listing listing;
    io_report report;
    char name[];
} io_file;

/* Sets *file as house_read_matrix does. For WANT_ANY_MATRIX the result is only in
 * listing_of(*file): rows x columns, as CSR if it has offsets, and otherwise dense by columns. */
house_status house_io_read(const char *path, io_request request, house_file **file);

static inline const io_listing *listing_of(const house_file *file) {
    return &((const io_file *)file)->listing;
}

#endif
