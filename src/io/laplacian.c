/* From a graph's edge weights to D - A. A self-loop adds as much to D as to A, so it drops out. */
#include "listing.h"

house_status house_io_laplacian(io_report *report, io_listing *a) {
    bool negative = false;
    for (size_t i = 0; i < a->rows; i++) {
        double degree = 0;
        size_t diagonal = 0;
        for (size_t position = row_start(a, i); position < row_start(a, i + 1); position++) {
            const size_t j = index_at(a, i, position);
            const double complex weight = value_at(a, position);
            if (cimag(weight) != 0)
                return IO_FAIL(report, HOUSE_BAD_FILE, 0,
                               "a Laplacian needs real weights, and entry (%zu, %zu) is complex",
                               i + 1, j + 1);
            if (j == i) {
                diagonal = position;
                continue;
            }
            negative |= creal(weight) < 0;
            degree += creal(weight);
            set_value(a, position, -creal(weight));
        }
        set_value(a, diagonal, degree);
    }
    if (negative)
        house_io_warn(report, 0, "some edge weights are negative, so D - A may be indefinite");
    return HOUSE_OK;
}
