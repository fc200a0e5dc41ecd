/* A call of house_eigs, checked and with its defaults filled in. */
#ifndef HOUSE_EIGEN_REQUEST_H
#define HOUSE_EIGEN_REQUEST_H

#include "base/run.h"

#include <houseig/eigen.h>

typedef struct {
    house_operator a;
    size_t k;
    house_which which;
    house_options options;
} request;

/* Whether options.inverse is that of A - shift B, rather than of B. */
static inline bool is_near_shift(house_which which) {
    return which == HOUSE_NEAREST || which == HOUSE_ABOVE || which == HOUSE_BELOW ||
           which == HOUSE_BOTH_SIDES;
}

#endif
