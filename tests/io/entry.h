#ifndef HOUSE_TESTS_IO_ENTRY_H
#define HOUSE_TESTS_IO_ENTRY_H

#include <houseig/operator.h>

/* Part 0 or 1 of an entry of a matrix in double precision. */
static inline double entry(const house_operator *a, size_t i, size_t j, size_t part) {
    const size_t parts = a->scalar == HOUSE_COMPLEX_DOUBLE ? 2 : 1;
    const double *values = a->values;
    const int32_t *offsets = a->offsets, *columns = a->columns;
    if (a->storage == HOUSE_STORAGE_DENSE)
        return values[(a->flags & HOUSE_COLUMN_MAJOR ? j * a->n + i : i * a->n + j) * parts + part];
    double sum = 0;
    for (int32_t p = offsets[i]; p < offsets[i + 1]; p++)
        sum += (size_t)columns[p] == j ? values[p * parts + part] : 0;
    return sum;
}

#endif
