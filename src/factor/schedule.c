/* Subtrees that cost more than a limit lose their roots to the top. The others are dealt out,
 * largest first, to the part with the least work. Of a falling series of limits the best is kept.
 */
#include "factor/schedule.h"

#include <stdlib.h>

/* Consecutive fronts that form whole subtrees. */
typedef struct {
    int32_t first, last;
    double cycles;
    int part;
} span;

typedef struct {
    const ldl_tree *tree;
    int parts;
    double *before; /* the cycles of all fronts before each */
    double *shared; /* the cycles of each front in the top */
    double *loads;
    span *spans;
    size_t span_count;
} dealer;

static int costlier_first(const void *left, const void *right) {
    const span *a = left, *b = right;
    return a->cycles != b->cycles ? (a->cycles < b->cycles ? 1 : -1) : a->first - b->first;
}

/* Returns the cycles of the top. */
static double cut(dealer *d, double limit) {
    const double crumb = limit / 16; /* neighbours stay together up to this cost */
    double top = 0;
    d->span_count = 0;
    for (int32_t front = d->tree->count - 1; front >= 0; front--) {
        const int32_t first = d->tree->nodes[front].first_descendant;
        const double cycles = d->before[front + 1] - d->before[first];
        if (cycles > limit) {
            top += d->shared[front];
            continue;
        }
        span *last = d->span_count > 0 ? &d->spans[d->span_count - 1] : NULL;
        if (last && last->first == front + 1 && last->cycles + cycles < crumb)
            *last = (span){first, last->last, last->cycles + cycles, 0};
        else
            d->spans[d->span_count++] = (span){first, front, cycles, 0};
        front = first;
    }
    return top;
}

/* Returns the cycles of the busiest part. */
static double deal(dealer *d) {
    qsort(d->spans, d->span_count, sizeof(span), costlier_first);
    memset(d->loads, 0, (size_t)d->parts * sizeof(double));
    double busiest = 0;
    for (span *s = d->spans; s < d->spans + d->span_count; s++) {
        for (int part = 1; part < d->parts; part++)
            if (d->loads[part] < d->loads[s->part])
                s->part = part;
        d->loads[s->part] += s->cycles;
        busiest = fmax(busiest, d->loads[s->part]);
    }
    return busiest;
}

static double best_limit(dealer *d, double total) {
    enum { TRIES = 24 };
    const double fall = 0.85;
    double best = total, least = INFINITY, limit = 1.2 * total / d->parts;
    for (int attempt = 0; attempt < TRIES; attempt++, limit *= fall) {
        const double top = cut(d, limit);
        if (top >= least)
            break;
        const double elapsed = top + deal(d);
        if (elapsed < least)
            least = elapsed, best = limit;
    }
    return best;
}

bool ldl_schedule_fronts(house_run *run, const ldl_tree *tree, ldl_front_cost *cost,
                         bool is_complex, ldl_schedule *schedule) {
    const double least_part = 2e5; /* cycles; less does not repay the waits between phases */
    const size_t count = (size_t)tree->count;
    schedule->owner = house_allocate(run, count, 1, sizeof(int16_t));
    dealer d = {.tree = tree,
                .before = house_allocate(run, 2 * count + 1 + run->threads, 1, sizeof(double)),
                .spans = house_allocate(run, count, 1, sizeof(span))};
    if (run->status)
        return false;
    d.shared = d.before + count + 1;
    d.loads = d.shared + count;
    d.before[0] = 0;
    for (size_t front = 0; front < count; front++) {
        const ldl_node *node = &tree->nodes[front];
        d.before[front + 1] = d.before[front] + cost(node->pivots, node->below, is_complex, 1);
        d.shared[front] = cost(node->pivots, node->below, is_complex, run->threads);
        schedule->owner[front] = TOP;
    }
    schedule->cycles = d.before[count];
    schedule->parts = d.parts = (int)fmax(fmin(schedule->cycles / least_part, run->threads), 1);
    schedule->elapsed = cut(&d, best_limit(&d, schedule->cycles));
    schedule->elapsed += deal(&d);
    for (const span *s = d.spans; s < d.spans + d.span_count; s++)
        for (int32_t front = s->first; front <= s->last; front++)
            schedule->owner[front] = (int16_t)s->part;
    house_release(run, d.spans);
    house_release(run, d.before);
    return true;
}
