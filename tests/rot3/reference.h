/* Seeded inputs and measures of error, in long double, for `real` of either precision.
 * Errors are in units of that precision's epsilon. Needs neither Check nor LAPACK. */
#ifndef HOUSE_TESTS_REFERENCE_H
#define HOUSE_TESTS_REFERENCE_H

#include "base/scalar.h"

typedef long double exact;

#define PI 3.14159265358979323846264338327950288L
#define LEAST ((exact)(IS_SINGLE ? FLT_TRUE_MIN : DBL_TRUE_MIN))
#define GREATEST ((exact)(IS_SINGLE ? FLT_MAX : DBL_MAX))

/* The bound that the library promises. */
enum { BOUND = 10 };

/* Uniform in [-1, 1), with every bit random. */
exact uniform(uint64_t *seed);

/* Between 1 and `least`, with a uniform logarithm and either sign. */
exact down_to(uint64_t *seed, exact least);

void random_direction(uint64_t *seed, exact u[3]);

/* Rodrigues' formula. */
void exact_rotation(const exact axis[3], exact angle, exact r[9]);

void round_all(size_t count, const exact *from, real *to);

/* The larger of two errors. A NaN is larger than any. */
double worse(double a, exact b);

/* The largest difference, over epsilon times `size`. */
double distance(size_t count, const real *got, const exact *wanted, exact size);

/* The Frobenius norm of F F^T - I for an n x n frame, n <= 3; infinite unless det F > 0. */
double rotation_error(size_t n, const real *frame);

/* The largest |A x - value x| over the 2-norm of the packed n x n tensor A, beyond what a subnormal
 * value must lose; infinite unless the values ascend. */
double residual_error(size_t n, const real *tensor, const real *values, const real *frame);

enum { FAMILIES = 16 };

/* A packed n x n tensor of the given family. */
void random_tensor(uint64_t *seed, int family, size_t n, real *tensor);

/* house_eig2_batch or house_eig3_batch. */
house_status solve_batch(size_t n, size_t count, const real *tensors, real *values, real *frames);

/* The worst residual or rotation error in a batch of `count` tensors of one family; infinite if
 * the call fails. */
double family_error(int family, size_t n, size_t count);

#endif
