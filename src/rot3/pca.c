/* Moments, covariance and principal axes of an array of points. */
#include "base/scalar.h"
#include "rot3/moments.h"

static house_status sum_block(size_t count, const real *points, size_t stride, const real *weights,
                              house_moments *sum) {
    point_block block;
    block.count = 0;
    for (size_t i = 0; i < count; i++) {
        const double weight = weights ? weights[i] : 1;
        if (!isfinite(weight))
            return HOUSE_NOT_FINITE;
        if (weight < 0)
            return HOUSE_BAD_ARGUMENT;
        for (int j = 0; j < 3; j++)
            block.x[j][block.count] = points[i * stride + j];
        block.weights[block.count] = weight;
        block.count += weight > 0;
    }
    *sum = house_moments_of_block(&block);
    return HOUSE_OK;
}

/* By halves, so that rounding errors grow only with the logarithm of the count. */
static house_status sum_points(size_t count, const real *points, size_t stride, const real *weights,
                               house_moments *sum) {
    if (count <= BLOCK_POINTS)
        return sum_block(count, points, stride, weights, sum);
    const size_t half = (count / BLOCK_POINTS + 1) / 2 * BLOCK_POINTS;
    house_moments rest;
    house_status status = sum_points(half, points, stride, weights, sum);
    if (status == HOUSE_OK)
        status = sum_points(count - half, points + half * stride, stride,
                            weights ? weights + half : NULL, &rest);
    if (status == HOUSE_OK)
        house_moments_combine(&rest, sum);
    return status;
}

house_status TWIN(house_moments_add)(size_t count, const real *points, size_t stride,
                                     const real *weights, house_moments *moments) {
    if ((count > 0 && !points) || !point_stride(stride))
        return HOUSE_BAD_ARGUMENT;
    house_moments sum;
    const house_status status = sum_points(count, points, point_stride(stride), weights, &sum);
    return status == HOUSE_OK ? house_moments_merge(&sum, moments) : status;
}

/* Rounds a result into an output, and fails if that overflows. */
static house_status deliver(house_status status, size_t count, const double *result, real *output) {
    for (size_t i = 0; status == HOUSE_OK && i < count; i++)
        if (!isfinite((real)result[i]))
            status = HOUSE_NOT_FINITE;
    for (size_t i = 0; output && i < count; i++)
        output[i] = status == HOUSE_OK ? result[i] : NAN;
    return status;
}

house_status TWIN(house_covariance)(size_t count, const real *points, size_t stride,
                                    const real *weights, real *mean, real *covariance) {
    house_moments moments = {0};
    double centre[3], spread[6];
    house_status status = TWIN(house_moments_add)(count, points, stride, weights, &moments);
    if (status == HOUSE_OK)
        status = house_moments_covariance(&moments, centre, spread);
    status = deliver(status, 6, spread, covariance);
    return deliver(status, 3, centre, mean);
}

house_status TWIN(house_pca)(size_t count, const real *points, size_t stride, const real *weights,
                             real *mean, real *variances, real *axes) {
    house_moments moments = {0};
    double centre[3], values[3], frame[9];
    house_status status = TWIN(house_moments_add)(count, points, stride, weights, &moments);
    if (status == HOUSE_OK)
        status = house_moments_pca(&moments, centre, values, frame);
    status = deliver(status, 3, values, variances);
    status = deliver(status, 9, frame, axes);
    return deliver(status, 3, centre, mean);
}
