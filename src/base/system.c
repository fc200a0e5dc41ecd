#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "base/system.h"

#include <math.h>
#include <omp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

const char *house_environment(const char *name) { return getenv(name); }

#ifdef _WIN32
#include <malloc.h>

/* Windows does not overcommit, so malloc has the last word. */
double house_memory_limit(void) { return (double)SIZE_MAX; }
void *house_with_huge_pages(void *block, size_t bytes) { return (void)bytes, block; }
void *house_aligned_memory(size_t bytes) { return _aligned_malloc(bytes, CACHE_LINE); }
void house_aligned_free(void *memory) { _aligned_free(memory); }
#else
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20 };

static double container_limit(void) {
    char line[32] = "";
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");
    if (!file)
        return INFINITY;
    const double bytes = fgets(line, sizeof line, file) ? strtod(line, NULL) : 0;
    fclose(file);
    return bytes > 0 ? bytes : INFINITY;
}

double house_memory_limit(void) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const double limit = fmin(physical > 0 ? physical : (double)SIZE_MAX, container_limit());
    struct rlimit space;
    return getrlimit(RLIMIT_AS, &space) == 0 ? fmin(limit, (double)space.rlim_cur) : limit;
}

/* The advice covers every page of the block, because a mapping that it split could no longer be
 * grown without a copy. */
void *house_with_huge_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    if (block && bytes >= HUGE_PAGE) {
        const size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)block - lead, lead + bytes, MADV_HUGEPAGE);
    }
#endif
    (void)bytes;
    return block;
}

void *house_aligned_memory(size_t bytes) {
    const size_t alignment = bytes < HUGE_PAGE / 2 ? CACHE_LINE : HUGE_PAGE;
    const size_t whole = (bytes + alignment - 1) / alignment * alignment;
    return house_with_huge_pages(aligned_alloc(alignment, whole), whole);
}

void house_aligned_free(void *memory) { free(memory); }

/* After a fork, GCC's OpenMP would wait for threads that the child never got. So the forking thread
 * dismisses its team first, and each process starts a new one when it needs it. LLVM's and Intel's
 * runtimes see to this themselves. */
#ifdef _LIBGOMP_OMP_LOCK_DEFINED
static void dismiss_team(void) { omp_pause_resource_all(omp_pause_soft); }

__attribute__((constructor)) static void prepare_for_forks(void) {
    pthread_atfork(dismiss_team, NULL, NULL);
}
#endif
#endif
