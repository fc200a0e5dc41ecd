/* OpenBLAS maps a large buffer for each core when it is loaded, and needs one for each thread that
 * calls it. If ulimit -v denies one, it tries again for ever. So we see that there is room
 * beforehand, and have the buffers made before our own data can take it. */
#define _GNU_SOURCE
#include "cli.h"

#include <stdlib.h>

#ifdef __GLIBC__
#include <omp.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { BUFFER_MEGABYTES = 129, STACK_MEGABYTES = 9 };

/* NULL with any other BLAS. */
void *blas_memory_alloc(int position) __attribute__((weak));
void blas_memory_free(void *buffer) __attribute__((weak));
int openblas_get_parallel(void) __attribute__((weak));
void openblas_set_num_threads(int threads) __attribute__((weak));

static bool is_limited(void) {
    struct rlimit space;
    return blas_memory_alloc && getrlimit(RLIMIT_AS, &space) == 0 &&
           space.rlim_cur != RLIM_INFINITY;
}

static int require_room(int buffers, int threads) {
    const size_t megabytes = (size_t)buffers * BUFFER_MEGABYTES + (size_t)threads * STACK_MEGABYTES;
    void *room = mmap(NULL, megabytes << 20, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED)
        return REFUSE(
            "out of memory: ulimit -v leaves less than the %zu MB that OpenBLAS needs for "
            "%d thread%s",
            megabytes, threads, threads > 1 ? "s; raise it, or lower OMP_NUM_THREADS" : "");
    munmap(room, megabytes << 20);
    return EXIT_SUCCESS;
}

/* Runs before any library's constructor, and so before getenv works. */
static void check_before_loading(int argc, char **argv, char **environment) {
    (void)argc, (void)argv;
    cpu_set_t cores;
    if (!is_limited() || sched_getaffinity(0, sizeof cores, &cores) != 0)
        return;
    static const char name[] = "OMP_NUM_THREADS=";
    int threads = CPU_COUNT(&cores);
    for (; *environment; environment++) {
        const bool named = strncmp(*environment, name, strlen(name)) == 0;
        const long asked = named ? strtol(*environment + strlen(name), NULL, 10) : 0;
        threads = asked > 0 && asked < threads ? (int)asked : threads;
    }
    if (require_room(threads, threads))
        _exit(EXIT_REFUSED);
}

__attribute__((section(".preinit_array"),
               used)) static void (*const early_check)(int, char **,
                                                       char **) = check_before_loading;

/* We never use OpenBLAS's own threads. Returns how many of their buffers that sets free. */
static int reclaim_buffers(void) {
    enum { ON_OPENMP = 2 };
    if (openblas_get_parallel() != ON_OPENMP)
        return 0;
    const int threads = omp_get_max_threads(), cores = omp_get_num_procs();
    openblas_set_num_threads(1);
    omp_set_num_threads(threads);
    return (threads < cores ? threads : cores) - 1;
}

int reserve_blas_buffers(int threads) {
    enum { MOST_BUFFERS = 128 }; /* OpenBLAS's table holds no more */
    if (!is_limited())
        return EXIT_SUCCESS;
    threads = threads ? threads : omp_get_max_threads();
    const int spare = reclaim_buffers();
    if (require_room(threads > spare ? threads - spare : 0, threads))
        return EXIT_REFUSED;
    void *buffers[MOST_BUFFERS];
    int count = 0;
    for (; count < threads && count < MOST_BUFFERS - 1; count++)
        buffers[count] = blas_memory_alloc(0);
    while (count > 0)
        blas_memory_free(buffers[--count]);
    return EXIT_SUCCESS;
}
#else
int reserve_blas_buffers(int threads) { return (void)threads, EXIT_SUCCESS; }
#endif
