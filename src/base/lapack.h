/* CBLAS and LAPACKE by scalar type. Only the _work forms are used: the others allocate and print.
 */
#ifndef HOUSE_BASE_LAPACK_H
#define HOUSE_BASE_LAPACK_H

#include "base/scalar.h"
#include "base/team.h"

#include <cblas.h>
#include <lapacke.h>

_Static_assert(sizeof(lapack_int) == 4, "houseig needs a BLAS with 32-bit integers");

#if IS_COMPLEX && IS_SINGLE
#define LAPACK(real_name, complex_name) LAPACKE_c##complex_name##_work
#define BLAS(real_name, complex_name) cblas_c##complex_name
#elif IS_COMPLEX
#define LAPACK(real_name, complex_name) LAPACKE_z##complex_name##_work
#define BLAS(real_name, complex_name) cblas_z##complex_name
#elif IS_SINGLE
#define LAPACK(real_name, complex_name) LAPACKE_s##real_name##_work
#define BLAS(real_name, complex_name) cblas_s##real_name
#else
#define LAPACK(real_name, complex_name) LAPACKE_d##real_name##_work
#define BLAS(real_name, complex_name) cblas_d##real_name
#endif

#if IS_SINGLE
#define REAL_LAPACK(name) LAPACKE_s##name##_work
#else
#define REAL_LAPACK(name) LAPACKE_d##name##_work
#endif

/* CBLAS takes complex numbers by address. */
#if IS_COMPLEX
#define BLAS_SCALAR(x) (&(x))
#else
#define BLAS_SCALAR(x) (x)
#endif

/* The divide and conquer drivers index a workspace of 2 n^2 with 32 bits. */
enum { MAX_DENSE_ORDER = 32000 };

/* A loop of matrix products, whose operations are counted as if they were real. */
static inline house_loop blas_loop(const house_run *run, double operations) {
    const double per_cycle = 16;
    return house_loop_of(run, PARTS * PARTS * operations / per_cycle);
}

static inline bool lapack_ok(house_run *run, const char *routine, lapack_int info) {
    if (info != 0)
        house_fail_here(run, HOUSE_LAPACK_FAILED, "LAPACK's %s failed with info = %d", routine,
                        (int)info);
    return house_agree(run);
}

/* Replaces a small Hermitian matrix, given by its upper triangle, with its eigenvectors. */
bool small_eigenpairs(house_run *run, size_t order, scalar *matrix, real *values)
    PER_TYPE(small_eigenpairs);

#endif
