#include "ortho/space_handle.h"

#include "ortho/space.h"

typedef struct {
    house_space common;
    space q;
} typed_handle;

static bool all_finite(house_run *run, size_t size, const scalar *x) {
    for (size_t i = 0; i < size; i++)
        if (!is_finite(x[i]))
            return house_fail(run, HOUSE_NOT_FINITE, "a vector holds NaN or infinity");
    return true;
}

static void release(house_space *handle) {
    house_free_kept(((typed_handle *)handle)->q.y);
    house_free_kept(((typed_handle *)handle)->q.t);
}

static void append(house_run *run, house_space *handle, size_t count, const void *vectors) {
    space *q = &((typed_handle *)handle)->q;
    house_adopt(run, q->y);
    house_adopt(run, q->t);
    if (!space_append(run, q, count, vectors, false))
        q->rank = handle->rank;
    handle->rank = q->rank;
    house_keep(run, q->y);
    house_keep(run, q->t);
}

static void to_complement(house_run *run, const house_space *handle, size_t count,
                          const void *vectors, void *coordinates) {
    const space *q = &((const typed_handle *)handle)->q;
    const size_t n = run->rows, rest = n - q->rank;
    scalar *panel = house_allocate(run, n, smaller(count, SPACE_PANEL), sizeof *panel);
    if (!panel || !all_finite(run, n * count, vectors))
        return;
    for (size_t first = 0; first < count; first += SPACE_PANEL) {
        const size_t width = smaller(SPACE_PANEL, count - first);
        block_copy(run, width, (const scalar *)vectors + first * n, panel);
        if (!space_rotate_in(run, q, width, panel))
            return;
        for (size_t j = 0; j < width && rest > 0; j++)
            memcpy((scalar *)coordinates + (first + j) * rest, panel + j * n + q->rank,
                   rest * sizeof *panel);
    }
}

static void from_complement(house_run *run, const house_space *handle, size_t count,
                            const void *coordinates, size_t first, void *vectors) {
    const space *q = &((const typed_handle *)handle)->q;
    const size_t n = run->rows, rest = n - q->rank;
    if (coordinates && !all_finite(run, rest * count, coordinates))
        return;
    for (size_t j = count; j-- > 0;) {
        scalar *x = (scalar *)vectors + j * n;
        if (coordinates)
            memmove(x + q->rank, (const scalar *)coordinates + j * rest, rest * sizeof *x);
        memset(x, 0, (coordinates ? q->rank : n) * sizeof *x);
        if (!coordinates && rest > 0)
            x[q->rank + first + j] = 1;
    }
    space_rotate_out(run, q, count, vectors);
}

const space_operations TYPED(space_operations) = {sizeof(typed_handle), append, to_complement,
                                                  from_complement, release};
