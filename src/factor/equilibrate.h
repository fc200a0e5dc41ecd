#ifndef HOUSE_FACTOR_EQUILIBRATE_H
#define HOUSE_FACTOR_EQUILIBRATE_H

#include "factor/tree.h"

/* Finds a power of two for each label, such that the largest entry in each row of S A S is near 1.
 * Fails the run if a value is not finite. */
bool ldl_equilibrate(house_run *run, const ldl_tree *tree, const scalar *values, double *scales)
    PER_TYPE(ldl_equilibrate);

#endif
