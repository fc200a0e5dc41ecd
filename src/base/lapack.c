#include "base/lapack.h"

bool small_eigenpairs(house_run *run, size_t order, scalar *matrix, real *values) {
    if (order > MAX_DENSE_ORDER)
        return house_fail(run, HOUSE_TOO_LARGE, "a basis of %zu vectors is past the limit of %d",
                          order, MAX_DENSE_ORDER);
    const size_t floats = 1 + 70 * order + 2 * order * order, integers = 3 + 5 * order;
    scalar *work = house_scratch(run, floats * (sizeof(scalar) + IS_COMPLEX * sizeof(real)) +
                                          integers * sizeof(lapack_int));
    if (!work)
        return house_agree(run);
    real *real_work = (real *)(work + floats);
    lapack_int *integer_work = (lapack_int *)(real_work + IS_COMPLEX * floats);
    const lapack_int n = (lapack_int)order;
    const house_blas host = house_blas_begin();
    const lapack_int info =
        LAPACK(syevd, heevd)(LAPACK_COL_MAJOR, 'V', 'U', n, matrix, n, values, work, floats,
#if IS_COMPLEX
                             real_work, floats,
#endif
                             integer_work, integers);
    house_blas_end(host);
    return lapack_ok(run, "syevd", info);
}
