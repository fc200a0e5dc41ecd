#define _DEFAULT_SOURCE
#include "base/blas_pool.h"

#ifdef __ELF__
#include <pthread.h>
#include <stdbool.h>
#include <time.h>

/* Weak, because which BLAS it is shows only at run time. */
int openblas_get_parallel(void) __attribute__((weak));
int openblas_get_num_threads(void) __attribute__((weak));
void openblas_set_num_threads(int threads) __attribute__((weak));

static bool has_pool(void) {
    enum { ON_PTHREADS = 1 };
    return openblas_get_parallel && openblas_get_parallel() == ON_PTHREADS;
}

/* The library's only global state, since what it guards is global. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t released = PTHREAD_COND_INITIALIZER;
static int holds, host_threads;

/* A child would inherit any lock that OpenBLAS holds, so a fork waits a while for our calls to end.
 * Those that last longer are large, and seldom take a lock. */
static void before_fork(void) {
    enum { PATIENCE_SECONDS = 1 };
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += PATIENCE_SECONDS;
    pthread_mutex_lock(&lock);
    while (holds > 0 && pthread_cond_timedwait(&released, &lock, &deadline) == 0)
        continue;
}

static void in_parent(void) { pthread_mutex_unlock(&lock); }

static void in_child(void) {
    pthread_cond_init(&released, NULL);
    holds = 0;
    pthread_mutex_unlock(&lock);
}

/* The handlers added last run first. Ours must run before OpenBLAS's, which ends its threads:
 * setting the count would start them again. */
static void watch_forks(void) { pthread_atfork(before_fork, in_parent, in_child); }

void house_hold_blas_pool(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (!has_pool())
        return;
    pthread_once(&once, watch_forks);
    pthread_mutex_lock(&lock);
    if (holds++ == 0 && (host_threads = openblas_get_num_threads()) > 1)
        openblas_set_num_threads(1);
    pthread_mutex_unlock(&lock);
}

void house_release_blas_pool(void) {
    if (!has_pool())
        return;
    pthread_mutex_lock(&lock);
    if (holds > 0 && --holds == 0) {
        if (host_threads > 1)
            openblas_set_num_threads(host_threads);
        pthread_cond_broadcast(&released);
    }
    pthread_mutex_unlock(&lock);
}
#else
void house_hold_blas_pool(void) {}
void house_release_blas_pool(void) {}
#endif
