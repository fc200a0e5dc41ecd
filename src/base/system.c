#define _DEFAULT_SOURCE
#include "base/system.h"

#include <omp.h>
#include <stdlib.h>

#ifdef _WIN32
#include <malloc.h>
#include <windows.h>
#else
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

const char *house_environment(const char *name) { return getenv(name); }

#ifdef _WIN32
double house_physical_memory(void) {
    MEMORYSTATUSEX memory = {.dwLength = sizeof memory};
    return GlobalMemoryStatusEx(&memory) ? (double)memory.ullTotalPhys : 0;
}

void *house_aligned_memory(size_t bytes) { return _aligned_malloc(bytes, CACHE_LINE); }
void house_aligned_free(void *memory) { _aligned_free(memory); }
#else
double house_physical_memory(void) {
    const long pages = sysconf(_SC_PHYS_PAGES);
    return pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : 0;
}

void *house_aligned_memory(size_t bytes) {
    /* Faulting in small pages can cost more than the arithmetic done on them. */
    enum { HUGE_PAGE = 2 << 20 };
    const size_t alignment = bytes < HUGE_PAGE / 2 ? CACHE_LINE : HUGE_PAGE;
    const size_t whole = (bytes + alignment - 1) / alignment * alignment;
    void *memory = aligned_alloc(alignment, whole);
#ifdef MADV_HUGEPAGE
    if (memory && alignment == HUGE_PAGE)
        madvise(memory, whole, MADV_HUGEPAGE);
#endif
    return memory;
}

void house_aligned_free(void *memory) { free(memory); }
#endif

/* After a fork, GCC's OpenMP would wait for threads that the child never got. So the forking thread
 * dismisses its team first, and each process starts a new one when it needs it. LLVM's and Intel's
 * runtimes see to this themselves. */
#if defined(_LIBGOMP_OMP_LOCK_DEFINED) && !defined(_WIN32)
static void dismiss_team(void) { omp_pause_resource_all(omp_pause_soft); }

__attribute__((constructor)) static void prepare_for_forks(void) {
    pthread_atfork(dismiss_team, NULL, NULL);
}
#endif
