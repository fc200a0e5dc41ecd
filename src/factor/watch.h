/* The progress of a call that several threads work on, and the first reason to stop it. */
#ifndef HOUSE_FACTOR_WATCH_H
#define HOUSE_FACTOR_WATCH_H

#include "factor/ldl.h"

#include <omp.h>
#include <stdatomic.h>

typedef struct {
    const ldl_settings *settings;
    int level, threads; /* OpenMP's nesting and default team, at the caller */
    double total;
    _Atomic uint64_t done;
    _Atomic house_status stop;
} ldl_watch;

static inline void watch_begin(ldl_watch *watch, const ldl_settings *settings, double total) {
    watch->settings = settings;
    watch->level = omp_get_level();
    watch->threads = omp_get_max_threads();
    watch->total = total;
    atomic_init(&watch->done, 0);
    atomic_init(&watch->stop, HOUSE_OK);
}

static inline void watch_stop(ldl_watch *watch, house_status reason) {
    house_status none = HOUSE_OK;
    atomic_compare_exchange_strong(&watch->stop, &none, reason);
}

/* Adds to the work done, reports it if this is the caller's thread, and says whether to go on. */
static inline bool watch_advance(ldl_watch *watch, double work) {
    const double done = work + (double)atomic_fetch_add(&watch->done, (uint64_t)work);
    const ldl_settings *settings = watch->settings;
    const bool is_caller = omp_get_level() == watch->level || omp_get_thread_num() == 0;
    if (settings->progress && is_caller && !watch->stop) {
        const int for_blas = omp_get_max_threads(); /* must not leak into the host's code */
        omp_set_num_threads(watch->threads);
        if (settings->progress(settings->context, fmin(done / watch->total, 1)) != 0)
            watch_stop(watch, HOUSE_CANCELLED);
        omp_set_num_threads(for_blas);
    }
    return !watch->stop;
}

#endif
