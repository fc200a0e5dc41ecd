/* The accumulator. Moments are kept about a point among the data, never about the origin. */
#include "rot3/moments.h"

#include <houseig/eig3.h>

#include <math.h>

static void add_outer_product(double weight, const double d[3], double scatter[6]) {
    const double x = weight * d[0], y = weight * d[1], z = weight * d[2];
    scatter[0] += x * d[0], scatter[1] += x * d[1], scatter[2] += x * d[2];
    scatter[3] += y * d[1], scatter[4] += y * d[2], scatter[5] += z * d[2];
}

/* Two passes. The first finds the mean, to rounding, and the second also what that rounding lost.
 */
house_moments house_moments_of_block(const point_block *block) {
    house_moments m = {.count = block->count};
    if (m.count == 0)
        return m;
    double sum[3] = {0};
    for (size_t i = 0; i < m.count; i++) {
        m.weight += block->weights[i];
        for (int j = 0; j < 3; j++)
            sum[j] += block->weights[i] * (block->x[j][i] - block->x[j][0]);
    }
    for (int j = 0; j < 3; j++)
        m.origin[j] = block->x[j][0] + sum[j] / m.weight;

    for (size_t i = 0; i < m.count; i++) {
        double d[3];
        for (int j = 0; j < 3; j++) {
            d[j] = block->x[j][i] - m.origin[j];
            m.offset[j] += block->weights[i] * d[j];
        }
        add_outer_product(block->weights[i], d, m.scatter);
    }
    for (int j = 0; j < 3; j++)
        m.offset[j] /= m.weight;
    add_outer_product(-m.weight, m.offset, m.scatter);
    return m;
}

/* The update of Chan, Golub and LeVeque, about the origin of the heavier side. */
void house_moments_combine(const house_moments *b, house_moments *a) {
    const bool a_leads = b->count == 0 || (a->count > 0 && a->weight >= b->weight);
    const house_moments light = a_leads ? *b : *a;
    if (!a_leads)
        *a = *b;
    if (light.count == 0)
        return;
    const double share = light.weight / (a->weight + light.weight);
    double step[3];
    for (int j = 0; j < 3; j++) {
        step[j] = (light.origin[j] - a->origin[j]) + (light.offset[j] - a->offset[j]);
        a->offset[j] += share * step[j];
    }
    for (int j = 0; j < 6; j++)
        a->scatter[j] += light.scatter[j];
    add_outer_product(share * a->weight, step, a->scatter);
    a->count += light.count;
    a->weight += light.weight;
}

static bool all_finite(size_t count, const double *x) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(x[i]))
            return false;
    return true;
}

house_status house_moments_merge(const house_moments *other, house_moments *moments) {
    if (!other || !moments)
        return HOUSE_BAD_ARGUMENT;
    house_moments both = *moments;
    house_moments_combine(other, &both);
    if (!isfinite(both.weight) || !all_finite(6, both.scatter))
        return HOUSE_NOT_FINITE;
    *moments = both;
    return HOUSE_OK;
}

static void deliver(house_status status, size_t count, const double *result, double *output) {
    for (size_t i = 0; output && i < count; i++)
        output[i] = status == HOUSE_OK ? result[i] : NAN;
}

house_status house_moments_covariance(const house_moments *moments, double *mean,
                                      double *covariance) {
    house_status status = !moments ? HOUSE_BAD_ARGUMENT : HOUSE_DEGENERATE;
    double centre[3] = {0}, spread[6] = {0};
    if (moments && moments->count > 0) {
        for (int j = 0; j < 3; j++)
            centre[j] = moments->origin[j] + moments->offset[j];
        for (int j = 0; j < 6; j++)
            spread[j] = moments->scatter[j] / moments->weight;
        status = all_finite(6, spread) ? HOUSE_OK : HOUSE_NOT_FINITE;
    }
    deliver(status, 3, centre, mean);
    deliver(status, 6, spread, covariance);
    return status;
}

house_status house_moments_pca(const house_moments *moments, double *mean, double *variances,
                               double *axes) {
    double centre[3], tensor[6], values[3] = {0}, frame[9] = {0};
    house_status status = house_moments_covariance(moments, centre, tensor);
    for (int j = 0; j < 6; j++)
        tensor[j] = -tensor[j];
    if (status == HOUSE_OK)
        status = house_eig3(tensor, values, frame);
    for (int j = 0; j < 3; j++)
        values[j] = variance_of(values[j]);
    deliver(status, 3, centre, mean);
    deliver(status, 3, values, variances);
    deliver(status, 9, frame, axes);
    return status;
}
