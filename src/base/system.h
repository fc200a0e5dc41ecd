/* All that the library needs of the operating system beyond C11 and OpenMP. */
#ifndef HOUSE_BASE_SYSTEM_H
#define HOUSE_BASE_SYSTEM_H

#include <stddef.h>

enum { CACHE_LINE = 64 };

/* NULL if the variable is not set. Every threaded call asks for one, and so links the care of fork
 * into a static program. */
const char *house_environment(const char *name);

/* Bytes, or 0 if the system does not say. */
double house_physical_memory(void);

/* At least this many bytes, aligned to a cache line, or NULL. Only house_aligned_free frees them.
 */
void *house_aligned_memory(size_t bytes);
void house_aligned_free(void *memory);

#endif
