/* <houseig/space.h>: checks the arguments and passes them to the scalar type's operations. */
#include "ortho/space_handle.h"

#include <stdlib.h>

house_status house_space_create(house_scalar scalar, size_t n, house_space **space) {
    static const space_operations *const by_type[] = {
        &house_space_operations_d, &house_space_operations_s, &house_space_operations_z,
        &house_space_operations_c};
    if (!space)
        return HOUSE_BAD_ARGUMENT;
    *space = NULL;
    if ((size_t)scalar > HOUSE_COMPLEX_FLOAT || n == 0)
        return HOUSE_BAD_ARGUMENT;
    if (n > MAX_ROWS)
        return HOUSE_TOO_LARGE;
    *space = calloc(1, by_type[scalar]->handle_bytes);
    if (!*space)
        return HOUSE_OUT_OF_MEMORY;
    **space = (house_space){by_type[scalar], n, 0};
    return HOUSE_OK;
}

void house_space_free(house_space *space) {
    if (space)
        space->operations->release(space);
    free(space);
}

size_t house_space_rank(const house_space *space) { return space ? space->rank : 0; }

/* Returns whether there is work to do. */
static bool begin(house_run *run, const house_space *space, size_t count, const void *vectors,
                  const void *coordinates) {
    *run = house_run_begin(space ? space->n : 0, 0, NULL);
    if (!space || (count > 0 && (!vectors || (!coordinates && space->rank < space->n))))
        run->status = HOUSE_BAD_ARGUMENT;
    else if (count > MAX_ROWS)
        run->status = HOUSE_TOO_LARGE;
    return space && count > 0 && !run->status;
}

house_status house_space_append(house_space *space, size_t count, const void *vectors) {
    house_run run;
    if (begin(&run, space, count, vectors, vectors))
        space->operations->append(&run, space, count, vectors);
    return house_run_end(&run);
}

house_status house_space_to_complement(const house_space *space, size_t count, const void *vectors,
                                       void *coordinates) {
    house_run run;
    if (begin(&run, space, count, vectors, coordinates))
        space->operations->to_complement(&run, space, count, vectors, coordinates);
    return house_run_end(&run);
}

house_status house_space_from_complement(const house_space *space, size_t count,
                                         const void *coordinates, void *vectors) {
    house_run run;
    if (begin(&run, space, count, vectors, coordinates))
        space->operations->from_complement(&run, space, count, coordinates, 0, vectors);
    return house_run_end(&run);
}

house_status house_space_complement_basis(const house_space *space, size_t first, size_t count,
                                          void *vectors) {
    if (!space || first > space->n - space->rank || count > space->n - space->rank - first)
        return HOUSE_BAD_ARGUMENT;
    house_run run;
    if (begin(&run, space, count, vectors, vectors))
        space->operations->from_complement(&run, space, count, NULL, first, vectors);
    return house_run_end(&run);
}
