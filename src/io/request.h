/* What the caller of a reader is after. */
#ifndef HOUSE_IO_REQUEST_H
#define HOUSE_IO_REQUEST_H

#include "labels.h"

#include <houseig/io.h>

typedef enum { WANT_SYMMETRIC, WANT_ANY_MATRIX, WANT_VECTORS, WANT_RECORDS } io_goal;

typedef struct {
    io_goal goal;
    uint64_t flags; /* those of the public readers */

    /* Vectors: their length, or 0. Records: how many numbers are wanted from each. A matrix: the
     * order, if any, that a list of entries has though its last rows are empty. */
    size_t n;

    /* The rows of a matrix that this one goes with, if they have labels. A list's ids are looked
     * up among them, since a mass matrix may leave out some. */
    const io_labels *labels;
    bool from_zero; /* that matrix was a list whose indices start at 0 */
} io_request;

#endif
