/* What every module shares: statuses, scalar types, the version and the CPU kernels. */
#ifndef HOUSEIG_BASE_H
#define HOUSEIG_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HOUSE_VERSION_MAJOR 0
#define HOUSE_VERSION_MINOR 2
#define HOUSE_VERSION_PATCH 0

#if defined(__GNUC__)
#define HOUSE_API __attribute__((visibility("default")))
#else
#define HOUSE_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The numbers are fixed. Later releases may add to the end. */
typedef enum house_status {
    HOUSE_OK = 0,
    HOUSE_BAD_ARGUMENT = 1,
    HOUSE_OUT_OF_MEMORY = 2,
    HOUSE_TOO_LARGE = 3, /* a size is past a stated limit */
    HOUSE_NOT_FINITE = 4,
    HOUSE_NOT_SYMMETRIC = 5,
    HOUSE_BAD_CSR = 6,
    HOUSE_NOT_DEFINITE = 7, /* the mass matrix */
    HOUSE_CALLBACK_FAILED = 8,
    HOUSE_CANCELLED = 9,
    HOUSE_BUDGET_SPENT = 10,
    HOUSE_TOLERANCE_UNREACHABLE = 11,
    HOUSE_NEEDS_SOLVER = 12, /* the problem calls for a factorizer or an inverse */
    HOUSE_SINGULAR = 13,
    HOUSE_FACTORIZATION_FAILED = 14,
    HOUSE_LAPACK_FAILED = 15,
    HOUSE_COMMUNICATION_FAILED = 16,
    HOUSE_DEGENERATE = 17, /* the answer does not exist or is not unique */
    HOUSE_NOT_ROTATION = 18,
    HOUSE_IO_FAILED = 19,
    HOUSE_BAD_FILE = 20
} house_status;

/* The element type behind a `void *`. A complex number is its real part, then its imaginary part,
 * as in C's `double _Complex`, C++'s `std::complex` and Fortran's `complex`. */
typedef enum house_scalar {
    HOUSE_DOUBLE = 0,
    HOUSE_FLOAT = 1,
    HOUSE_COMPLEX_DOUBLE = 2,
    HOUSE_COMPLEX_FLOAT = 3
} house_scalar;

/* The strings below are static and never NULL. */

/* The enumerator in lower case without its prefix, such as "budget_spent". */
HOUSE_API const char *house_status_name(house_status status);

/* A short phrase for people. */
HOUSE_API const char *house_status_message(house_status status);

/* The version of the library that is loaded, such as "0.2.0". */
HOUSE_API const char *house_version(void);

/* The vector kernels in use: "portable", "avx2", "avx512" or "neon". The best that the CPU runs is
 * chosen, unless the environment variable HOUSEIG_KERNEL names another one that it runs.
 * A call for a single 2x2 or 3x3 tensor always takes the best. */
HOUSE_API const char *house_kernel(void);

#ifdef __cplusplus
}
#endif

#endif
