/* The public house_space: a typed space behind a table of its operations. */
#ifndef HOUSE_ORTHO_SPACE_HANDLE_H
#define HOUSE_ORTHO_SPACE_HANDLE_H

#include "base/run.h"

#include <houseig/space.h>

typedef struct {
    size_t handle_bytes;
    void (*append)(house_run *run, house_space *handle, size_t count, const void *vectors);
    void (*to_complement)(house_run *run, const house_space *handle, size_t count,
                          const void *vectors, void *coordinates);
    /* NULL coordinates stand for the unit vectors from number `first` on. */
    void (*from_complement)(house_run *run, const house_space *handle, size_t count,
                            const void *coordinates, size_t first, void *vectors);
    void (*release)(house_space *handle);
} space_operations;

/* The start of a typed handle. */
struct house_space {
    const space_operations *operations;
    size_t n, rank;
};

extern const space_operations house_space_operations_d, house_space_operations_s,
    house_space_operations_z, house_space_operations_c;

#endif
