/* Both products with a panel of a dense B's rows.
 *
 * The kernels of block.h would wait for memory during the first product and leave it idle during
 * the second. These fetch the next panel all the while. */
#ifndef HOUSE_SVD_DENSE_KERNEL_H
#define HOUSE_SVD_DENSE_KERNEL_H

#include "base/block.h"

/* Rows of B that the kernels take together. */
enum { ROW_TILE = 3 };

/* P is n x rows and column-major. */
typedef struct {
    size_t n, rows;
    const scalar *values;
    size_t leading;
    uintptr_t ahead; /* the next address to fetch, which may lie past the array */
} panel;

typedef struct {
    /* T = P^H X, rows x count */
    void (*dots)(panel *p, size_t count, const scalar *x, scalar *t);
    /* Y += P T */
    void (*update)(panel *p, size_t count, const scalar *t, scalar *y);
} panel_kernels;

#endif
