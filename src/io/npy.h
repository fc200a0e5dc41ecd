/* The header of NumPy's .npy format: a Python dictionary of the type, the order and the shape. */
#ifndef HOUSE_IO_NPY_H
#define HOUSE_IO_NPY_H

#include "binary.h"

enum { MOST_AXES = 8 };

typedef struct {
    io_array array;     /* its kind is 'S' or 'U' for text, and 'V' for records or raw bytes */
    const char *fields; /* the list of a record's names and types, or NULL */
    bool fortran;
    size_t axes, shape[MOST_AXES];
} io_npy;

/* Checks the shape against the file's size. */
house_status house_io_open_npy(const io_text *text, io_report *report, io_npy *npy);

/* Where element (i, j) is, in an array of two axes. */
static inline size_t npy_position(const io_npy *npy, size_t i, size_t j) {
    return npy->fortran ? j * npy->shape[0] + i : i * npy->shape[1] + j;
}

#endif
