#include "svd/tall.h"

bool tall_open(house_run *run, const house_rectangle *a, uint64_t flags, bool turned, tall *b) {
    *b = (tall){.m = turned ? a->columns : a->rows,
                .n = turned ? a->rows : a->columns,
                .turned = turned,
                .centred = flags & HOUSE_CENTER};
    if (!lines_open(run, a, &b->source))
        return false;
    if (a->storage == HOUSE_STORAGE_CALLBACK)
        return called_open(run, flags, b);
    return columns_measure(run, &b->source, flags, &b->columns) &&
           (is_compressed(a) ? sparse_rows_open(run, b) : dense_rows_open(run, b));
}

bool tall_sweep(house_run *run, tall *b, sweep s) {
    const house_storage storage = b->source.a.storage;
    const size_t width = sweep_width(b);
    for (size_t j = 0; j < s.count && !run->status; j += width) {
        const sweep some = {smaller(width, s.count - j), s.x ? s.x + j * b->n : NULL,
                            s.bx ? s.bx + j * b->m : NULL, s.u ? s.u + j * b->m : NULL,
                            s.y ? s.y + j * b->n : NULL};
        if (storage == HOUSE_STORAGE_CALLBACK) {
            called_sweep(run, b, some);
            continue;
        }
        (storage == HOUSE_STORAGE_DENSE ? dense_rows_sweep : sparse_rows_sweep)(run, b, some);
        b->products += some.count * ((s.x != NULL) + (s.y != NULL));
    }
    return !run->status;
}
