#ifndef HOUSE_MUMPS_DISSECT_H
#define HOUSE_MUMPS_DISSECT_H

#include <houseig/operator.h>

#include <dmumps_c.h>

/* A nested dissection of a factorizer's matrix, the same on every run: the place of each row in
 * the order of elimination, from 1. The caller frees it. NULL if none could be made. */
#ifdef WITH_SCOTCH
MUMPS_INT *house_dissect(const house_operator *matrix);
#else
static inline MUMPS_INT *house_dissect(const house_operator *matrix) {
    (void)matrix;
    return NULL;
}
#endif

#endif
