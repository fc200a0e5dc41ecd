#include "base/team.h"

#include <math.h>
#include <omp.h>

int house_parts(const house_run *run, double cycles) {
    const double worthwhile = cycles / 8000; /* a few times the cost of waking a thread */
    return worthwhile < 2 ? 1 : worthwhile < run->threads ? (int)worthwhile : run->threads;
}

/* All threads or one: GCC's OpenMP ends the threads that a smaller team leaves out. */
house_team house_team_begin(const house_run *run, int parts, double cycles) {
    const double slowest_clock = 2e8, grace = 5e-4, now = parts > 1 ? omp_get_wtime() : 0;
    return (house_team){parts, parts == 1 || now < run->alone_until ? 1 : run->threads,
                        now + grace + cycles / slowest_clock};
}

/* Waiting is forgiven at a fifth of the time that passes, so a rare delay changes nothing. */
void house_team_end(house_run *run, house_team team) {
    const double tolerated = 0.01, pause = 0.2, now = team.threads > 1 ? omp_get_wtime() : 0;
    if (team.threads == 1 || now <= team.deadline)
        return;
    const double forgiven = fmax(team.deadline - run->waited_at, 0) / 5;
    run->waited = fmax(run->waited - forgiven, 0) + fmin(now - team.deadline, tolerated / 2);
    run->waited_at = now;
    if (run->waited > tolerated)
        run->alone_until = now + pause;
}

int house_set_blas_threads(int threads) {
    const int before = omp_get_max_threads();
    omp_set_num_threads(threads);
    return before;
}
