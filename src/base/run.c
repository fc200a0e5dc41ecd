#include "base/run.h"

#include <omp.h>
#include <stdarg.h>
#include <stdio.h>

house_run house_run_begin(size_t rows, int threads, const house_partition *partition) {
    enum { MAX_THREADS = 1024 }; /* OpenMP aborts if it cannot start those it is asked for */
    const int asked = threads > 0 ? threads : omp_get_max_threads();
    return (house_run){.rows = rows,
                       .total_rows = partition ? partition->total_rows : rows,
                       .first_row = partition ? partition->first_row : 0,
                       .partition = partition,
                       .threads = asked < MAX_THREADS ? asked : MAX_THREADS,
                       .isa = house_isa_in_use()};
}

static void record(house_run *run, house_status status, const char *format, va_list arguments) {
    if (run->status || run->pending)
        return;
    run->pending = status;
    vsnprintf(run->message, sizeof run->message, format, arguments);
}

bool house_fail(house_run *run, house_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record(run, status, format, arguments);
    va_end(arguments);
    house_agree(run);
    return false;
}

bool house_fail_here(house_run *run, house_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record(run, status, format, arguments);
    va_end(arguments);
    if (!run->partition)
        house_agree(run);
    return false;
}

void house_cancel_here(house_run *run) {
    run->cancel_pending = true;
    run->cancelled |= !run->partition;
}

static bool exchange(house_run *run, size_t count, double *values) {
    run->reductions++;
    if (run->partition->sum(run->partition->context, count, values) == 0)
        return true;
    run->status = HOUSE_COMMUNICATION_FAILED;
    snprintf(run->message, sizeof run->message, "a sum over the processes failed");
    return false;
}

/* Of several failures, all processes report the lowest status. */
static void settle_failure(house_run *run) {
    enum { STATUSES = 64 };
    double votes[STATUSES] = {0};
    votes[run->pending] = 1;
    if (!exchange(run, STATUSES, votes))
        return;
    house_status status = HOUSE_BAD_ARGUMENT;
    while (status < STATUSES - 1 && votes[status] == 0)
        status++;
    if (status != run->pending)
        snprintf(run->message, sizeof run->message, "on another process: %s",
                 house_status_message(status));
    run->status = status;
}

bool house_sum(house_run *run, size_t count, double *values) {
    if (!run->partition && !run->status)
        run->status = run->pending;
    if (!run->partition || run->status)
        return !run->status;

    enum { FAILED, CANCELLED, HEAD, BODY = 4096 };
    double packet[HEAD + BODY];
    size_t done = 0;
    do {
        const size_t size = smaller(BODY, count - done);
        packet[FAILED] = run->pending != HOUSE_OK;
        packet[CANCELLED] = run->cancel_pending;
        for (size_t i = 0; i < size; i++)
            packet[HEAD + i] = values[done + i];
        if (exchange(run, HEAD + size, packet) && packet[FAILED] > 0)
            settle_failure(run);
        run->cancelled = packet[CANCELLED] > 0;
        for (size_t i = 0; i < size; i++)
            values[done++] = packet[HEAD + i];
    } while (done < count && !run->status);
    return !run->status;
}
