#include "listing.h"

#include <stdlib.h>

house_status house_io_make_room(size_t count, bool sparse, io_report *report, io_listing *a) {
    const size_t value_size = a->parts * sizeof(double);
    if (sparse && count > MOST_ENTRIES)
        return IO_FAIL(report, HOUSE_TOO_LARGE, 0,
                       "too large: there are %zu entries, and the limit is %d", count,
                       MOST_ENTRIES);
    const house_status status = house_io_afford(
        report, "reading it", (double)count * (double)(value_size + sparse * sizeof(io_place)));
    if (status)
        return status;
    a->values = house_io_zeros(count, value_size);
    a->places = sparse && a->values ? house_io_zeros(count, sizeof(io_place)) : NULL;
    return (sparse ? !a->places : !a->values) ? io_no_memory(report) : HOUSE_OK;
}

bool house_io_is_triangle(const io_listing *a) {
    bool below = false, above = false;
    for (size_t e = 0; e < a->place_count && !(below && above); e++) {
        below |= a->places[e].row > a->places[e].column;
        above |= a->places[e].row < a->places[e].column;
    }
    return below != above;
}

void house_io_free_listing(io_listing *a) {
    free(a->values);
    free(a->places);
    free(a->offsets);
    free(a->indices);
    house_io_free_labels(&a->labels);
}
