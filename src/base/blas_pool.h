/* OpenBLAS's pthread build, which SciPy ships, has one thread count for the whole process. It is
 * held at 1 from the first hold to the last release. With any other BLAS these do nothing. */
#ifndef HOUSE_BASE_BLAS_POOL_H
#define HOUSE_BASE_BLAS_POOL_H

void house_hold_blas_pool(void);
void house_release_blas_pool(void);

#endif
