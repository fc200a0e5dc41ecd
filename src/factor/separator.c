/* The levels of a breadth-first search are separators, and on a mesh good ones if the search starts
 * from one of its ends. The best level is then thinned by moving vertices one at a time, after
 * Fiduccia and Mattheyses. */
#include "factor/separator.h"

#include <stdlib.h>

enum { UNSEEN = -1 };
enum { LEFT, RIGHT, BETWEEN };

/* The rows on each side, and between them. */
typedef struct {
    int32_t rows[3];
} split;

/* Small for a small separator that leaves much on both sides. */
static double badness(split s) {
    const double left = s.rows[LEFT], right = s.rows[RIGHT], least_share = 0.2;
    const double less = left < right ? left : right;
    return less < least_share * (left + right) || less == 0 ? INFINITY
                                                            : s.rows[BETWEEN] / (left * right);
}

/* ---- Levels ---- */

/* Goes on from queue[head] to queue[tail - 1], whose levels are set. Returns the new tail. */
static int32_t spread(const ldl_graph *graph, int32_t *level, int32_t *queue, int32_t head,
                      int32_t tail) {
    enum { AHEAD = 6 }; /* places in the queue, for a load from memory to arrive */
    const int32_t *starts = graph->starts, *neighbours = graph->neighbours;
    for (; head < tail; head++) {
        if (head + 2 * AHEAD < tail) {
            __builtin_prefetch(starts + queue[head + 2 * AHEAD]);
            __builtin_prefetch(neighbours + starts[queue[head + AHEAD]]);
        }
        const int32_t vertex = queue[head], next = level[vertex] + 1, end = starts[vertex + 1];
        for (int32_t edge = starts[vertex]; edge < end; edge++) {
            const int32_t other = neighbours[edge];
            if (level[other] == UNSEEN) {
                level[other] = next;
                queue[tail++] = other;
            }
        }
    }
    return tail;
}

static void mark_all(int32_t *mark, const int32_t *vertices, int32_t count, int32_t value) {
    for (int32_t i = 0; i < count; i++)
        mark[vertices[i]] = value;
}

/* Searches each component in turn. Returns the end of one that lies nearest to the middle, or 0 if
 * there is only one. */
static int32_t search_components(const ldl_cutter *c, const int32_t *vertices, int32_t count,
                                 int32_t *queue) {
    mark_all(c->mark, vertices, count, UNSEEN);
    int32_t tail = 0, boundary = 0;
    for (int32_t i = 0; tail < count; i++) {
        if (c->mark[vertices[i]] != UNSEEN)
            continue;
        if (abs(tail - count / 2) < abs(boundary - count / 2) || boundary == 0)
            boundary = tail;
        c->mark[queue[tail] = vertices[i]] = 0;
        tail = spread(c->graph, c->mark, queue, tail, tail + 1);
    }
    return boundary;
}

/* Searches again, from the far end of the search in `queue`: its last vertex, and those of the last
 * level that hang together with it. On a grid that is a whole face, from which levels are flat. */
static void search_back(const ldl_cutter *c, int32_t count, int32_t *queue, int32_t *spare) {
    const int32_t last = queue[count - 1], depth = c->mark[last];
    for (int32_t i = count - 1; i >= 0 && c->mark[queue[i]] == depth; i--)
        c->mark[queue[i]] = UNSEEN;
    c->mark[spare[0] = last] = 0;
    const int32_t sources = spread(c->graph, c->mark, spare, 0, 1);
    mark_all(c->mark, queue, count, UNSEEN);
    mark_all(c->mark, spare, sources, 0);
    memcpy(queue, spare, (size_t)sources * sizeof *queue);
    spread(c->graph, c->mark, queue, 0, sources);
}

/* The places of the best level in the queue, and what it leaves. */
typedef struct {
    ldl_piece level;
    split sides;
} level_cut;

static level_cut best_level(const ldl_cutter *c, const int32_t *queue, int32_t count,
                            int32_t rows) {
    level_cut best = {{0, 0}, {{0, rows, 0}}}, now = best;
    double least = INFINITY;
    while (now.level.end < count) {
        now.level.first = now.level.end;
        now.sides.rows[LEFT] += now.sides.rows[BETWEEN];
        now.sides.rows[BETWEEN] = 0;
        const int32_t level = c->mark[queue[now.level.first]];
        for (; now.level.end < count && c->mark[queue[now.level.end]] == level; now.level.end++)
            now.sides.rows[BETWEEN] += c->graph->weights[queue[now.level.end]];
        now.sides.rows[RIGHT] -= now.sides.rows[BETWEEN];
        if (badness(now.sides) < least)
            least = badness((best = now).sides);
    }
    return best;
}

/* ---- Thinning ---- */

enum { BUCKETS = 64, NO_CHANGE = 16, MAX_PASSES = 6 };

/* The moves without gain after which a pass ends: for each vertex of the separator, and in all. */
enum { PATIENCE = 3, MAX_PATIENCE = 600 };

/* A vertex leaves the separator for one side, and pulls in its neighbours from the other. */
typedef struct {
    const ldl_graph *graph;
    int32_t *side;
    split sides;
    int32_t *members, count; /* all that have been in the separator during this pass, in turn */
    int32_t *moves;

    /* Lists of the separator's vertices, by the rows that moving each would add to it. */
    int32_t *growth, *next, *previous;
    int32_t heads[BUCKETS];
    int lowest;
} thinner;

static int bucket_of(int32_t growth) {
    const int32_t bucket = growth + NO_CHANGE;
    return bucket < 0 ? 0 : bucket < BUCKETS ? bucket : BUCKETS - 1;
}

static void enlist(thinner *t, int32_t vertex, int32_t growth) {
    const int bucket = bucket_of(t->growth[vertex] = growth);
    t->previous[vertex] = NONE;
    t->next[vertex] = t->heads[bucket];
    if (t->next[vertex] != NONE)
        t->previous[t->next[vertex]] = vertex;
    t->heads[bucket] = vertex;
    t->lowest = bucket < t->lowest ? bucket : t->lowest;
}

static void delist(thinner *t, int32_t vertex) {
    const int32_t next = t->next[vertex], previous = t->previous[vertex];
    *(previous == NONE ? &t->heads[bucket_of(t->growth[vertex])] : &t->next[previous]) = next;
    if (next != NONE)
        t->previous[next] = previous;
}

static void put_on(thinner *t, int32_t vertex, int side) {
    t->sides.rows[t->side[vertex]] -= t->graph->weights[vertex];
    t->sides.rows[t->side[vertex] = side] += t->graph->weights[vertex];
}

/* Lists a vertex of the separator. One that has just come from `from` eases its neighbours. */
static void admit(thinner *t, int32_t vertex, int from, bool is_new) {
    const ldl_graph *graph = t->graph;
    int32_t growth = -graph->weights[vertex];
    for (int32_t edge = graph->starts[vertex]; edge < graph->starts[vertex + 1]; edge++) {
        const int32_t other = graph->neighbours[edge];
        if (t->side[other] == from) {
            growth += graph->weights[other];
        } else if (is_new && t->side[other] == BETWEEN) {
            delist(t, other);
            enlist(t, other, t->growth[other] - graph->weights[vertex]);
        }
    }
    enlist(t, vertex, growth);
}

/* Pushes the separator away from side `to`, through worse states too, and returns to the best. */
static bool push_separator(thinner *t, int to) {
    const ldl_graph *graph = t->graph;
    const int from = 1 - to;
    const int32_t patience =
        t->count < MAX_PATIENCE / PATIENCE ? PATIENCE * t->count : MAX_PATIENCE;
    for (int bucket = 0; bucket < BUCKETS; bucket++)
        t->heads[bucket] = NONE;
    for (int32_t i = 0; i < t->count; i++)
        admit(t, t->members[i], from, false);

    double least = badness(t->sides);
    int32_t moved = 0, best_moved = 0, best_count = t->count;
    while (moved - best_moved <= patience && t->sides.rows[BETWEEN] > 0) {
        while (t->heads[t->lowest] == NONE)
            t->lowest++;
        const int32_t vertex = t->moves[moved++] = t->heads[t->lowest];
        delist(t, vertex);
        put_on(t, vertex, to);
        for (int32_t edge = graph->starts[vertex]; edge < graph->starts[vertex + 1]; edge++)
            if (t->side[graph->neighbours[edge]] == from) {
                const int32_t pulled = t->members[t->count++] = graph->neighbours[edge];
                put_on(t, pulled, BETWEEN);
                admit(t, pulled, from, true);
            }
        if (badness(t->sides) < least)
            least = badness(t->sides), best_moved = moved, best_count = t->count;
    }
    while (moved > best_moved)
        put_on(t, t->moves[--moved], BETWEEN);
    while (t->count > best_count)
        put_on(t, t->members[--t->count], from);
    t->count = 0;
    for (int32_t i = 0; i < best_count; i++)
        if (t->side[t->members[i]] == BETWEEN)
            t->members[t->count++] = t->members[i];
    return best_moved > 0;
}

/* Marks each vertex of a search with its side. */
static split thin(const ldl_cutter *c, ldl_piece piece, const int32_t *queue, level_cut cut) {
    const int32_t count = piece.end - piece.first, between = cut.level.end - cut.level.first;
    thinner t = {c->graph,
                 c->mark,
                 cut.sides,
                 c->members + piece.first,
                 between,
                 c->moves + piece.first,
                 c->growth,
                 c->next,
                 c->previous,
                 {0},
                 0};
    mark_all(c->mark, queue, cut.level.first, LEFT);
    mark_all(c->mark, queue + cut.level.first, between, BETWEEN);
    mark_all(c->mark, queue + cut.level.end, count - cut.level.end, RIGHT);
    memcpy(t.members, queue + cut.level.first, (size_t)between * sizeof *queue);
    for (int pass = 0, failures = 0; pass < MAX_PASSES && failures < 2; pass++)
        failures = push_separator(&t, pass % 2) ? 0 : failures + 1;
    return t.sides;
}

/* Lists the vertices of a search by side, and keeps their order within each. */
static void arrange(const ldl_cutter *c, ldl_piece piece, const int32_t *queue,
                    ldl_piece halves[2]) {
    int32_t counts[3] = {0};
    for (int32_t i = 0; i < piece.end - piece.first; i++)
        counts[c->mark[queue[i]]]++;
    halves[LEFT] = (ldl_piece){piece.first, piece.first + counts[LEFT]};
    halves[RIGHT] = (ldl_piece){halves[LEFT].end, halves[LEFT].end + counts[RIGHT]};
    int32_t next[3] = {piece.first, halves[LEFT].end, halves[RIGHT].end};
    for (int32_t i = 0; i < piece.end - piece.first; i++)
        c->order[next[c->mark[queue[i]]]++] = queue[i];
}

/* Another try gains a few percent of the cycles that a separator and those under it will cost to
 * factor and to solve with, and takes a few passes over the edges. */
static bool worth_another_try(int tries, double separator, double edges) {
    enum { MAX_TRIES = 4 };
    const double gain = 0.03 * separator * separator * (separator + 1000);
    return tries < MAX_TRIES && gain > 60 * edges * tries;
}

int32_t ldl_separate(const ldl_cutter *c, ldl_piece piece, ldl_piece halves[2]) {
    const int32_t count = piece.end - piece.first;
    int32_t *vertices = c->order + piece.first, *queue = c->queue + piece.first;
    const int32_t boundary = search_components(c, vertices, count, queue);
    if (boundary > 0) {
        memcpy(vertices, queue, (size_t)count * sizeof *queue);
        halves[LEFT] = (ldl_piece){piece.first, piece.first + boundary};
        halves[RIGHT] = (ldl_piece){piece.first + boundary, piece.end};
        return 0;
    }
    int32_t rows = 0, edges = 0;
    for (int32_t i = 0; i < count; i++) {
        rows += c->graph->weights[vertices[i]];
        edges += c->graph->starts[vertices[i] + 1] - c->graph->starts[vertices[i]];
    }
    split best = {{0, rows, 0}};
    for (int tries = 1;; tries++) {
        search_back(c, count, queue, c->members + piece.first);
        const level_cut cut = best_level(c, queue, count, rows);
        const split sides = cut.level.end > 0 ? thin(c, piece, queue, cut) : best;
        if (badness(sides) < badness(best)) {
            best = sides;
            arrange(c, piece, queue, halves);
        }
        if (!worth_another_try(tries, best.rows[BETWEEN], edges))
            break;
        /* In turn, this leads to the opposite end, and to whichever is far from the middle. */
        const int32_t seed = queue[tries % 2 ? 0 : count / 2];
        mark_all(c->mark, queue, count, UNSEEN);
        c->mark[queue[0] = seed] = 0;
        spread(c->graph, c->mark, queue, 0, 1);
    }
    if (best.rows[LEFT] == 0)
        return NONE;
    mark_all(c->mark, c->order + halves[RIGHT].end, piece.end - halves[RIGHT].end, WALL);
    return best.rows[BETWEEN];
}
