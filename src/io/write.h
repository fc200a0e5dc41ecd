/* Tables of numbers, written so that they read back exactly. */
#ifndef HOUSE_IO_WRITE_H
#define HOUSE_IO_WRITE_H

#include "labels.h"
#include "output.h"

typedef enum { SAVE_MARKET, SAVE_NPY, SAVE_CSV, SAVE_PLY } io_saving;

typedef struct {
    house_scalar scalar;
    size_t rows, columns;
    const void *values;
    size_t row_stride; /* in scalars, if the values go by rows; 0 if they go by columns */

    /* For CSV and PLY; the latter is real, and needs names. */
    const char *const *names; /* of the columns; NULL gives vector1, vector2, ... */
    bool headless;            /* CSV: leave out the names */
    const io_labels *labels;  /* CSV: if there are any, they are its first column */
} io_block;

/* As house_write_vectors, in any format. */
house_status house_io_write(const char *path, io_saving format, const io_block *block);

#endif
