/* Ctrl-C, and the line of progress on a terminal. */
#include "eigs.h"

#include <omp.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static atomic_llong interrupted_at; /* in milliseconds, and 0 until then */
static atomic_bool solving;
static double next_line_at = -1; /* stays negative without a terminal */
static bool line_shown;

double now(void) { return omp_get_wtime(); }

/* LAPACK and the factorization cannot be cancelled, so a second signal ends the process. One that
 * comes at once is an echo, as from timeout(1), which signals both a process and its group. */
static void on_signal(int number) {
    const long long time = (long long)(1000 * now()) + 1;
    long long first = 0;
    if (atomic_compare_exchange_strong(&interrupted_at, &first, time))
        return;
    if (solving && time - first > 500) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static int on_progress(void *context, const house_progress *progress) {
    (void)context;
    if (next_line_at >= 0 && now() >= next_line_at) {
        fprintf(stderr, "\r%zu of %zu converged, %zu products%s\033[K", progress->converged,
                progress->wanted, progress->products,
                progress->checking ? ", checking that none is missing" : "");
        next_line_at = now() + 0.1;
        line_shown = true;
    }
    return interrupted_at != 0;
}

static void catch_signals(void) {
#ifdef _WIN32
    signal(SIGINT, on_signal);
    signal(SIGTERM, on_signal);
#else
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    /* No SA_RESTART: a signal should also end a write to a pipe that nobody reads. */
    struct sigaction action = {.sa_handler = on_signal}, old;
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        if (sigaction(signals[i], &action, &old) == 0 && old.sa_handler == SIG_IGN &&
            signals[i] == SIGHUP)
            sigaction(SIGHUP, &old, NULL); /* nohup */
#endif
}

void watch_solve(house_options *options) {
    solving = true;
    catch_signals();
    next_line_at = isatty(STDERR_FILENO) ? now() + 0.1 : -1;
    options->progress = on_progress;
}

void finish_watch(void) {
    solving = false;
    if (line_shown)
        fputs("\r\033[K", stderr);
}
