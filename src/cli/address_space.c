/* OpenBLAS maps a large buffer for each thread when it is loaded, and one more at its first call.
 * If ulimit -v denies one, it tries again for ever. So we see that there is room beforehand, and
 * have the buffers made before our own data can take it. */
#define _GNU_SOURCE
#include "cli.h"

#include <cblas.h>
#include <omp.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { BUFFER_MEGABYTES = 129, STACK_MEGABYTES = 9 };

/* NULL with any other BLAS. */
int blas_get_cpu_number(void) __attribute__((weak));

static bool is_limited(void) {
    struct rlimit space;
    return blas_get_cpu_number && getrlimit(RLIMIT_AS, &space) == 0 &&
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

int reserve_blas_buffers(int threads) {
    enum { ORDER = 256 }; /* large enough for a threaded product */
    static double a[ORDER * ORDER], product[ORDER * ORDER];
    if (!is_limited())
        return EXIT_SUCCESS;
    const int loaded =
        omp_get_max_threads() < omp_get_num_procs() ? omp_get_max_threads() : omp_get_num_procs();
    threads = threads ? threads : omp_get_max_threads();
    if (require_room(threads > loaded ? 1 + threads - loaded : 1, threads))
        return EXIT_REFUSED;
    omp_set_num_threads(threads);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, ORDER, ORDER, ORDER, 1, a, ORDER, a,
                ORDER, 0, product, ORDER);
    return EXIT_SUCCESS;
}
