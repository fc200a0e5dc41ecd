/* Follows one branch of a rough nested dissection. A breadth-first search stops halfway through a
 * piece; its last level is the separator, and what it has covered is the next piece. Each piece
 * stands for all those of its size. */
#include "factor/cost.h"

enum { UNSEEN = 0, HUB = -1, FIRST_DEPTH = 1, MAX_DEPTH = 100 };

typedef struct {
    const ldl_pattern *pattern;
    int8_t *depth; /* of the last piece that held a row; minus that of the last that bordered it */
    int32_t *queue;
    bool has_diagonal;
    double entries, flops, passed_on, front_rows;
} survey;

typedef struct {
    int32_t covered, last_level, border;
    size_t stored; /* in the rows covered */
} search;

/* Takes whole levels of the rows at `depth` until it has `enough`, or a level of `too_wide`. */
static search search_from(const survey *s, int32_t seed, int8_t depth, int32_t enough,
                          int32_t too_wide) {
    enum { AHEAD = 8 };
    const size_t *offsets = s->pattern->offsets;
    const int32_t *columns = s->pattern->columns;
    int8_t *depths = s->depth;
    const int8_t inside = (int8_t)(depth + 1), bordering = (int8_t)(-depth - 2);
    int32_t head = 0, tail = 1, border = 0;
    size_t stored = 0;
    s->depth[s->queue[0] = seed] = inside;
    while (head < tail && tail < enough && tail - head < too_wide)
        for (const int32_t end = tail; head < end && tail - end < too_wide; head++) {
            if (head + 2 * AHEAD < tail) {
                __builtin_prefetch(offsets + s->queue[head + 2 * AHEAD]);
                __builtin_prefetch(columns + offsets[s->queue[head + AHEAD]]);
                __builtin_prefetch(columns + offsets[s->queue[head + AHEAD] + 1] - 1);
            }
            const size_t last = offsets[s->queue[head] + 1];
            stored += last - offsets[s->queue[head]];
            for (size_t at = offsets[s->queue[head]]; at < last; at++) {
                const int32_t row = columns[at];
                if (depths[row] == depth) {
                    depths[s->queue[tail++] = row] = inside;
                } else if (depths[row] != inside && depths[row] != bordering) {
                    depths[row] = bordering;
                    border++;
                }
            }
        }
    return (search){head, tail - head, border, stored};
}

static void add_fronts(survey *s, double count, double pivots, double below) {
    s->entries += count * entries_of(pivots, below);
    s->flops += count * flops_of(pivots, below);
    s->passed_on += count * below * below / 2;
    s->front_rows = fmax(s->front_rows, pivots + below);
}

/* The edges beyond those of a tree. */
static double loops_of(const survey *s, double rows, double stored) {
    return fmax((stored - (s->has_diagonal ? rows : 0)) / 2 - rows, 0);
}

/* For a component that has just been searched. */
static void dissect(survey *s, int32_t rows, double loops) {
    enum { LEAF = 12 };
    const double thinning = 0.8; /* of a level, on its way to a separator */
    int32_t piece = rows;
    double border = 0, left = rows;
    for (int8_t depth = FIRST_DEPTH; piece > LEAF && depth < MAX_DEPTH; depth++) {
        const search half = search_from(s, s->queue[piece - 1], depth, piece / 2 + 1, INT32_MAX);
        for (int32_t i = half.covered; i < half.covered + half.last_level; i++)
            s->depth[s->queue[i]] = depth;
        /* However wide its levels, a tree has separators of one row, and few loops add few. */
        const double copies = left / piece, widest = 2 + loops / copies / 4;
        const double pivots = fmin(thinning * half.last_level, widest);
        add_fronts(s, copies, pivots, border);
        left -= copies * pivots;
        border = fmin(thinning * (half.last_level + half.border), 2 * widest);
        piece = half.covered;
    }
    add_fronts(s, left / piece, piece, border / 2);
}

/* Returns false as soon as a level is wider than any mesh's. */
static bool survey_mesh(survey *s) {
    const size_t n = s->pattern->n, *offsets = s->pattern->offsets;
    const double hub = hub_degree((double)n, (double)offsets[n]);
    const int32_t too_wide = (int32_t)(2000 + 6 * pow((double)n, 2.0 / 3));
    double hubs = 0;
    for (size_t row = 0; row < n; row++) {
        s->depth[row] = (double)(offsets[row + 1] - offsets[row]) > hub ? HUB : UNSEEN;
        hubs += s->depth[row] == HUB;
    }
    add_fronts(s, 1, hubs, 0);
    for (size_t row = 0; row < n; row++) {
        if (s->depth[row] != UNSEEN)
            continue;
        const search all = search_from(s, (int32_t)row, UNSEEN, INT32_MAX, too_wide);
        if (all.last_level > 0)
            return false;
        dissect(s, all.covered, loops_of(s, all.covered, (double)all.stored));
    }
    return true;
}

house_status ldl_guess(const ldl_pattern *full, const ldl_settings *settings, ldl_forecast *guess) {
    *guess = (ldl_forecast){0};
    if (full->n == 0 || full->n > MAX_ROWS)
        return full->n == 0 ? HOUSE_BAD_ARGUMENT : HOUSE_TOO_LARGE;
    house_run run = house_run_begin(full->n, settings->threads, NULL);
    const double n = (double)full->n, stored = ((double)full->offsets[full->n] + n) / 2;
    survey s = {full, house_allocate(&run, full->n, 1, 1), new_indices(&run, full->n),
                .has_diagonal = false};
    for (size_t at = full->offsets[0]; at < full->offsets[1]; at++)
        s.has_diagonal |= full->columns[at] == 0; /* the first row speaks for all */
    if (run.status)
        return house_run_end(&run);
    if (!survey_mesh(&s)) {
        /* In a random graph, minimum degree leaves a dense core that grows with the degree. */
        const double loops = loops_of(&s, n, (double)full->offsets[full->n]);
        s = (survey){.entries = stored, .flops = 4 * stored};
        add_fronts(&s, 1, n * loops / (loops + 4.5 * n), 0);
    }

    const double parts = settings->is_complex ? 2 : 1, entries = fmax(s.entries, stored);
    const double cycles_per_second = CYCLES_PER_SECOND * pow(run.threads, 0.8);
    *guess = (ldl_forecast){
        entries,
        parts * parts * s.flops,
        bookkeeping_bytes(n, stored) + parts * 8 * (entries + 2 * s.front_rows * s.front_rows),
        analysis_cycles(n, stored) / CYCLES_PER_SECOND,
        (n * ROW_CYCLES + parts * ((PIVOTING_CYCLES + STORING_CYCLES) * entries +
                                   PASSING_CYCLES * s.passed_on + parts * FLOP_CYCLES * s.flops)) /
            cycles_per_second,
        parts * (SOLVE_ENTRY_CYCLES * entries + SOLVE_ROW_CYCLES * n) /
            (CYCLES_PER_SECOND * solve_speedup(run.threads))};
    return house_run_end(&run);
}
