/* Fills a listing from arrays of numbers, whose sizes the caller has checked against its file. */
#ifndef HOUSE_IO_ENTRIES_H
#define HOUSE_IO_ENTRIES_H

#include "binary.h"
#include "listing.h"

/* Refuses what is no size, or is past our limit. */
house_status house_io_set_shape(double rows, double columns, io_report *report, io_listing *a);

/* Gives a listing that has its shape `count` places, and their values. */
house_status house_io_take_entries(const io_array *values, size_t count, io_report *report,
                                   io_listing *a);

/* Sets the place of entry e. Row and column count from a->base, and are checked. */
house_status house_io_place(size_t e, double row, double column, io_report *report, io_listing *a);

/* Line i, a row or a column, has the entries from starts[i] up to starts[i + 1], all counted from
 * a->base. An entry is a block of values, by rows; usually of one. */
typedef struct {
    io_array starts, indices, values;
    bool by_rows;
    size_t height, width; /* of a block */
} io_compressed;

house_status house_io_take_compressed(const io_compressed *from, io_report *report, io_listing *a);

/* Gives a listing that has its shape all its values. */
house_status house_io_take_dense(const io_array *values, bool by_rows, io_report *report,
                                 io_listing *a);

#endif
