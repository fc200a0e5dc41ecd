#ifndef HOUSE_EIGEN_LEAST_H
#define HOUSE_EIGEN_LEAST_H

#include "base/run.h"

/* The least that any process gives. An integer has to fit in `bits`; each 11 of them take a sum. */
uint64_t house_least_integer(house_run *run, uint64_t mine, int bits);
double house_least(house_run *run, double mine);

#endif
