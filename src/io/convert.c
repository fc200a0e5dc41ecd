/* Changes the scalar type of what a file held. */
#include "read.h"
#include "scalars.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A matrix has one scale, and each vector has its own. Entries far below it may underflow. */
static house_status check_fit(io_file *f, house_scalar to) {
    const size_t count = f->listing.count, run = f->file.vectors ? f->file.n : count;
    for (size_t first = 0; first < count; first += run) {
        double largest = 0;
        for (size_t i = first; i < first + run; i++) {
            const double re = part_at(f->file.scalar, f->listing.values, i, 0);
            const double im = part_at(f->file.scalar, f->listing.values, i, 1);
            if (im != 0 && parts_of(to) == 1)
                return IO_FAIL(&f->report, HOUSE_BAD_ARGUMENT, 0, "the values are not real");
            largest = fmax(largest, fmax(fabs(re), fabs(im)));
        }
        if (is_single(to) && (largest > FLT_MAX || (largest > 0 && largest < FLT_MIN)))
            return IO_FAIL(&f->report, HOUSE_NOT_FINITE, 0,
                           "the values are out of range for single precision");
    }
    return HOUSE_OK;
}

house_status house_file_convert(house_file *file, house_scalar scalar) {
    if (!file || file->status || !is_scalar_type(scalar))
        return HOUSE_BAD_ARGUMENT;
    if (scalar == file->scalar)
        return HOUSE_OK;
    io_file *f = (io_file *)file;
    const house_status status = check_fit(f, scalar);
    if (status)
        return status;
    void *values = house_io_zeros(f->listing.count, scalar_size(scalar));
    if (!values)
        return io_no_memory(&f->report);
    const size_t parts = parts_of(scalar);
    for (size_t i = 0; i < f->listing.count; i++)
        for (size_t part = 0; part < parts; part++) {
            const double value = part_at(file->scalar, f->listing.values, i, part);
            if (is_single(scalar))
                ((float *)values)[i * parts + part] = (float)value;
            else
                ((double *)values)[i * parts + part] = value;
        }
    free(f->listing.values);
    f->matrix.values = f->listing.values = values;
    f->matrix.scalar = file->scalar = scalar;
    file->vectors = file->vectors ? values : NULL;
    return HOUSE_OK;
}
