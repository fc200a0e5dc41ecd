/* Small problems that between them take every road through the solver. */
#ifndef HOUSE_TESTS_PATHS_H
#define HOUSE_TESTS_PATHS_H

#include "support/problem.h"

/* Those with a callback or a factorizer come first. */
enum { PATHS_WITH_CALLBACKS = 10, PATHS = 18 };

problem nth_path(house_scalar scalar, size_t index);

#endif
