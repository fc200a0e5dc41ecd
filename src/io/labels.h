/* What a file calls the rows of its matrix: a graph's vertices, or the freedoms of nodes. */
#ifndef HOUSE_IO_LABELS_H
#define HOUSE_IO_LABELS_H

#include "text.h"

/* A freedom's number is node * FREEDOMS + direction. */
enum { FREEDOMS = 64 };

typedef struct {
    io_span name; /* NULL for a number */
    int64_t number;
} io_label;

/* All zeros is the empty set. */
typedef struct {
    io_label *items; /* one for each row */
    size_t count;
    bool freedoms;
    int32_t *slots; /* a hash table of rows, from 1 */
    size_t slot_count;
    char *names;
} io_labels;

/* The row of a label, or -1. */
int32_t house_io_find_label(const io_labels *labels, io_label label);

/* The same, giving a new label the next row; -1 means no memory. Its name is not copied yet. */
int32_t house_io_add_label(io_labels *labels, io_label label);

/* Copies the names, and if there are none sorts the numbers. Returns, for the caller to free, the
 * new row of each old one; NULL means no memory. */
int32_t *house_io_settle_labels(io_labels *labels);

/* The name, or the number or "node:direction" as spelled into `room`. */
io_span house_io_spell_label(const io_labels *labels, io_label label, char room[32]);

void house_io_free_labels(io_labels *labels);

#endif
