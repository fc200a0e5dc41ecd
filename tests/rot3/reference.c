#include "rot3/reference.h"

#include <houseig/eig3.h>

exact uniform(uint64_t *seed) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (*seed ^ *seed >> 31) * 0x1p-63L - 1;
}

void random_direction(uint64_t *seed, exact u[3]) {
    for (int i = 0; i < 3; i++)
        u[i] = uniform(seed);
    const exact length = sqrt(u[0] * u[0] + u[1] * u[1] + u[2] * u[2]);
    for (int i = 0; i < 3; i++)
        u[i] /= length;
}

void exact_rotation(const exact axis[3], exact angle, exact r[9]) {
    const exact x = axis[0], y = axis[1], z = axis[2], length = sqrt(x * x + y * y + z * z);
    const exact skew[9] = {0, -z, y, z, 0, -x, -y, x, 0};
    const exact sine = sin(angle) / length, half_sine = sin(angle / 2) / length;
    const exact cosine = cos(angle);
    for (int i = 0; i < 9; i++)
        r[i] = (i % 4 ? 0 : cosine) + sine * skew[i] +
               2 * half_sine * half_sine * axis[i / 3] * axis[i % 3];
}

void round_all(size_t count, const exact *from, real *to) {
    for (size_t i = 0; i < count; i++)
        to[i] = from[i];
}

double worse(double a, exact b) { return isnan(b) ? INFINITY : b > a ? b : a; }

double distance(size_t count, const real *got, const exact *wanted, exact size) {
    double worst = 0;
    for (size_t i = 0; i < count; i++)
        if (got[i] != wanted[i])
            worst = worse(worst, fabs(got[i] - wanted[i]) / (size * EPSILON));
    return worst;
}

double rotation_error(size_t n, const real *frame) {
    exact f[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, sum = 0, det = 0;
    for (size_t i = 0; i < n * n; i++)
        f[i / n][i % n] = frame[i];
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            const exact error =
                f[i][0] * f[j][0] + f[i][1] * f[j][1] + f[i][2] * f[j][2] - (i == j);
            sum += error * error;
        }
        det += f[0][i] *
               (f[1][(i + 1) % 3] * f[2][(i + 2) % 3] - f[1][(i + 2) % 3] * f[2][(i + 1) % 3]);
    }
    return det > 0 ? sqrt(sum) / EPSILON : INFINITY;
}

double residual_error(size_t n, const real *tensor, const real *values, const real *frame) {
    exact a[3][3];
    double worst = 0;
    const exact norm = fmax(fabs(values[0]), fabs(values[n - 1]));
    for (size_t i = 0; i < n; i++)
        for (size_t j = i; j < n; j++)
            a[i][j] = a[j][i] = *tensor++;
    for (size_t k = 0; k < n; k++, frame += n) {
        if (k > 0 && values[k] < values[k - 1])
            return INFINITY;
        exact sum = 0;
        for (size_t i = 0; i < n; i++) {
            exact error = -(exact)values[k] * frame[i];
            for (size_t j = 0; j < n; j++)
                error += a[i][j] * frame[j];
            sum += error * error;
        }
        if (!(sqrt(sum) <= LEAST))
            worst = worse(worst, (sqrt(sum) - LEAST) / (norm * EPSILON));
    }
    return worst;
}

exact down_to(uint64_t *seed, exact least) {
    const exact exponent = uniform(seed);
    return copysign(exp2(fabs(exponent) * logb(least)), exponent);
}

/* Families 0 to 7: a spectrum in a random frame, which is sometimes close to the axes. */
static void from_spectrum(uint64_t *seed, int family, size_t n, exact *tensor) {
    const exact a = uniform(seed), b = uniform(seed), gap = down_to(seed, EPSILON / 16);
    const exact spectra[8][3] = {{a, a, b},                 /* double root */
                                 {a, a + gap, b},           /* nearly so */
                                 {a, a, a},                 /* triple root */
                                 {1, 1 + gap, 1 + b * gap}, /* near the identity */
                                 {a, 0, 0},                 /* rank one */
                                 {a, b, 0},                 /* rank two */
                                 {a, -a, gap},              /* evenly spaced */
                                 {1, gap, gap * gap}};      /* graded */
    exact axis[3] = {0, 0, 1}, r[9];
    if (n == 3)
        random_direction(seed, axis);
    exact_rotation(axis, uniform(seed) > 0.5 ? down_to(seed, EPSILON) : PI * uniform(seed), r);
    for (size_t i = 0; i < n; i++)
        for (size_t j = i; j < n; j++, tensor++)
            for (size_t k = 0; k < n; k++)
                *tensor += r[3 * k + i] * spectra[family][k] * r[3 * k + j];
}

/* Families 8 to 15: independent entries. */
static exact random_entry(uint64_t *seed, int family, bool on_diagonal) {
    switch (family) {
    case 8:
        return uniform(seed);
    case 9:
        return round(2 * uniform(seed));
    case 10:
        return on_diagonal ? uniform(seed) : 0;
    case 11:
        return on_diagonal ? 1 : down_to(seed, LEAST);
    case 12:
        return down_to(seed, EPSILON * EPSILON);
    case 13:
        return down_to(seed, LEAST / GREATEST) * GREATEST / 3;
    case 14:
        return uniform(seed) * 1000 * LEAST;
    default:
        return uniform(seed) * GREATEST / 3;
    }
}

void random_tensor(uint64_t *seed, int family, size_t n, real *tensor) {
    exact entries[6] = {0};
    if (family < 8)
        from_spectrum(seed, family, n, entries);
    /* One in four of the families of ordinary size is moved anywhere in the range. */
    const bool rescaled = family < 13 && uniform(seed) > 0.5;
    const exact scale =
        !rescaled ? 1 : ldexp(GREATEST / 8, fabs(uniform(seed)) * logb(LEAST / GREATEST));
    for (size_t i = 0, at = 0; i < n; i++)
        for (size_t j = i; j < n; j++, at++)
            tensor[at] = scale * (family < 8 ? entries[at] : random_entry(seed, family, i == j));
}

house_status solve_batch(size_t n, size_t count, const real *tensors, real *values, real *frames) {
    return (n == 2 ? TWIN(house_eig2_batch) : TWIN(house_eig3_batch))(count, tensors, values,
                                                                      frames);
}

double family_error(int family, size_t n, size_t count) {
    enum { RUN = 101 };
    const size_t packed = n * (n + 1) / 2;
    uint64_t seed = family;
    double worst = 0;
    for (size_t done = 0; done < count; done += RUN) {
        real tensors[6 * RUN], values[3 * RUN], frames[9 * RUN];
        for (size_t i = 0; i < RUN; i++)
            random_tensor(&seed, family, n, tensors + packed * i);
        if (solve_batch(n, RUN, tensors, values, frames) != HOUSE_OK)
            return INFINITY;
        for (size_t i = 0; i < RUN; i++) {
            const real *frame = frames + n * n * i;
            worst = worse(worst, residual_error(n, tensors + packed * i, values + n * i, frame));
            worst = worse(worst, rotation_error(n, frame));
        }
    }
    return worst;
}
