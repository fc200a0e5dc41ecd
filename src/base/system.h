/* All that the library needs of the operating system beyond C11 and OpenMP. */
#ifndef HOUSE_BASE_SYSTEM_H
#define HOUSE_BASE_SYSTEM_H

#include <stddef.h>

enum { CACHE_LINE = 64 };

/* Bytes, or 0 if the system does not say. */
double house_physical_memory(void);

/* At least this many bytes, aligned to a cache line, or NULL. Only house_aligned_free frees them.
 */
void *house_aligned_memory(size_t bytes);
void house_aligned_free(void *memory);

/* The threads of a BLAS that has a pool of its own, which serves the whole process. For any other
 * BLAS the count is 1. */
int house_blas_pool_threads(void);
void house_set_blas_pool_threads(int threads);

#endif
