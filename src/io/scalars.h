/* Arrays whose scalar type is only known at run time. */
#ifndef HOUSE_IO_SCALARS_H
#define HOUSE_IO_SCALARS_H

#include <houseig/base.h>

static inline bool is_scalar_type(house_scalar type) {
    return (unsigned)type <= HOUSE_COMPLEX_FLOAT;
}

static inline bool is_single(house_scalar type) {
    return type == HOUSE_FLOAT || type == HOUSE_COMPLEX_FLOAT;
}

static inline size_t parts_of(house_scalar type) {
    return type == HOUSE_COMPLEX_DOUBLE || type == HOUSE_COMPLEX_FLOAT ? 2 : 1;
}

static inline size_t scalar_size(house_scalar type) {
    return parts_of(type) * (is_single(type) ? sizeof(float) : sizeof(double));
}

/* Part 0 is real and part 1 imaginary. */
static inline double part_at(house_scalar type, const void *values, size_t i, size_t part) {
    if (part >= parts_of(type))
        return 0;
    i = i * parts_of(type) + part;
    return is_single(type) ? ((const float *)values)[i] : ((const double *)values)[i];
}

#endif
