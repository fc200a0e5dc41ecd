/* What the library needs of the operating system beyond C11 and OpenMP, files aside. */
#ifndef HOUSE_BASE_SYSTEM_H
#define HOUSE_BASE_SYSTEM_H

#include <stddef.h>

enum { CACHE_LINE = 64 };

/* NULL if the variable is not set. Every threaded call asks for one, and so links the care of fork
 * into a static program. */
const char *house_environment(const char *name);

/* The least of the bytes that the machine, its container and ulimit allow. */
double house_memory_limit(void);

/* Asks for huge pages under a large block, which may be NULL, and returns it. Faulting in small
 * pages can cost more than the work done on them. */
void *house_with_huge_pages(void *block, size_t bytes);

/* At least this many bytes, aligned to a cache line, or NULL. Only house_aligned_free frees them.
 */
void *house_aligned_memory(size_t bytes);
void house_aligned_free(void *memory);

#endif
