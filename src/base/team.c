#include "base/team.h"
#include "base/blas_pool.h"

#include <math.h>
#include <omp.h>

house_loop house_loop_of(const house_run *run, double cycles) {
    const double worthwhile = cycles / 8000; /* a few times the cost of waking a thread */
    return (house_loop){(int)fmax(fmin(worthwhile, run->threads), 1), 1, cycles};
}

/* Waiting is forgiven at a fifth of the time that passes, so a rare delay changes nothing. */
static void note_waiting(house_run *run, double deadline, double now) {
    const double tolerated = 0.01, pause = 0.2;
    const double forgiven = fmax(deadline - run->waited_at, 0) / 5;
    run->waited = fmax(run->waited - forgiven, 0) + fmin(now - deadline, tolerated / 2);
    run->waited_at = now;
    if (run->waited > tolerated)
        run->alone_until = now + pause;
}

void house_share(house_run *run, house_loop loop, house_loop_body *body, const void *context) {
    const double start = loop.parts > 1 ? omp_get_wtime() : 0;
    if (loop.parts == 1 || start < run->alone_until) {
        for (size_t phase = 0; phase < loop.phases; phase++)
            for (int part = 0; part < loop.parts; part++)
                body(context, (house_turn){phase, part});
        return;
    }
    /* All threads, even with fewer parts: GCC's OpenMP ends those that a team leaves out. */
#pragma omp parallel num_threads(run->threads)
    for (size_t phase = 0; phase < loop.phases; phase++) {
        if (phase > 0) {
#pragma omp barrier
        } else {
            omp_set_num_threads(1); /* BLAS would take a team of one for no team */
        }
        for (int part = omp_get_thread_num(); part < loop.parts; part += omp_get_num_threads())
            body(context, (house_turn){phase, part});
    }
    const double slowest_clock = 2e8, grace = 5e-4;
    const double deadline = start + grace + loop.cycles / slowest_clock, now = omp_get_wtime();
    if (now > deadline)
        note_waiting(run, deadline, now);
}

house_blas house_blas_begin(void) {
    const house_blas host = {omp_get_max_threads()};
    omp_set_num_threads(1);
    house_hold_blas_pool();
    return host;
}

void house_blas_end(house_blas host) {
    house_release_blas_pool();
    omp_set_num_threads(host.threads);
}

typedef struct {
    house_strips strips;
    house_strip_body *body;
    const void *context;
} deal;

static void take_strips(const void *context, house_turn turn) {
    const deal *d = context;
    const size_t count = d->strips.count, width = d->strips.width;
    for (size_t first = turn.part * width; first < count; first += d->strips.loop.parts * width)
        d->body(d->context, (house_strip){first, smaller(width, count - first), turn.part});
}

void house_share_strips(house_run *run, house_strips strips, house_strip_body *body,
                        const void *context) {
    const house_blas host = house_blas_begin();
    house_share(run, strips.loop, take_strips, &(deal){strips, body, context});
    house_blas_end(host);
}
