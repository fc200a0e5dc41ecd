/* A vertex has the edges of all its rows, so any grouping is correct: a poor one only adds fill. */
#include "factor/graph.h"

#include "base/block.h"

#include <stdlib.h>

void ldl_release_graph(house_run *run, ldl_graph *graph) {
    house_release(run, graph->weights);
    house_release(run, graph->neighbours);
    house_release(run, graph->starts);
    *graph = (ldl_graph){0};
}

/* A vertex for each row, with ascending neighbours. */
static bool mirror(house_run *run, const ldl_pattern *lower, ldl_graph *graph) {
    const int32_t n = (int32_t)lower->n, *columns = lower->columns;
    const size_t *offsets = lower->offsets;
    int32_t *starts = new_filled(run, lower->n + 1, 0), *next = new_indices(run, lower->n);
    int32_t *neighbours = new_indices(run, 2 * (offsets[n] - lower->n));
    *graph = (ldl_graph){n, starts, neighbours, new_filled(run, lower->n, 1)};
    if (run->status)
        return false;
    for (int32_t row = 0; row < n; row++) {
        starts[row + 1] = (int32_t)(offsets[row + 1] - offsets[row] - 1);
        for (size_t entry = offsets[row]; entry < offsets[row + 1] - 1; entry++)
            starts[columns[entry] + 1]++;
    }
    for (int32_t row = 0; row < n; row++) {
        starts[row + 1] += starts[row];
        int32_t end = starts[row];
        for (size_t entry = offsets[row]; entry < offsets[row + 1] - 1; entry++) {
            neighbours[end++] = columns[entry];
            neighbours[next[columns[entry]]++] = row;
        }
        next[row] = end;
    }
    house_release(run, next);
    return true;
}

/* A hash of the set of blocks of `size` rows that a row reaches, its own included. */
static uint64_t reach(const ldl_graph *graph, int32_t row, int32_t size) {
    uint64_t hash = scramble((uint64_t)(row / size) + 1);
    for (int32_t edge = graph->starts[row], last = NONE; edge < graph->starts[row + 1]; edge++) {
        const int32_t block = graph->neighbours[edge] / size;
        if (block != last && block != row / size)
            hash += scramble((uint64_t)block + 1);
        last = block;
    }
    return hash;
}

/* The unknowns of a mesh's node reach the same nodes, even where entries that cancelled were
 * dropped and their patterns differ. Returns their number if a sample shows one, or else 1. */
static int32_t node_size(const ldl_graph *graph) {
    enum { LARGEST = 8, SAMPLES = 64, NEEDED = 56 };
    for (int32_t size = LARGEST; size > 1; size--) {
        if (graph->n % size != 0 || graph->n / size < SAMPLES)
            continue;
        int alike = 0;
        for (uint64_t sample = 1; sample <= SAMPLES; sample++) {
            const int32_t first = (int32_t)(scramble(sample) % (uint64_t)(graph->n / size)) * size;
            const uint64_t hash = reach(graph, first, size);
            int32_t same = 1, edges = graph->starts[first + size] - graph->starts[first];
            while (same < size && reach(graph, first + same, size) == hash)
                same++;
            /* Separate copies of one graph reach alike too, but leave their blocks nearly empty. */
            int32_t mixed = 0;
            for (int32_t edge = graph->starts[first]; edge < graph->starts[first + 1]; edge++)
                mixed += graph->neighbours[edge] % size != 0;
            alike += same == size && 4 * (int64_t)size * mixed > edges;
        }
        if (alike >= NEEDED)
            return size;
    }
    return 1;
}

/* Rows with one pattern are neighbours. Returns the number of groups. */
static int32_t group_twins(house_run *run, const ldl_graph *graph, int32_t *group_of) {
    uint64_t *hashes = house_allocate(run, (size_t)graph->n, 1, sizeof *hashes);
    int32_t groups = 0;
    for (int32_t row = 0; hashes && row < graph->n; row++) {
        const int32_t *neighbour = graph->neighbours + graph->starts[row];
        const int32_t *end = graph->neighbours + graph->starts[row + 1];
        hashes[row] = reach(graph, row, 1);
        while (neighbour < end && *neighbour < row && hashes[*neighbour] != hashes[row])
            neighbour++;
        group_of[row] = neighbour < end && *neighbour < row ? group_of[*neighbour] : groups++;
    }
    house_release(run, hashes);
    return groups;
}

static bool contract(house_run *run, ldl_graph *graph, int32_t groups, const int32_t *group_of) {
    const ldl_graph fine = *graph;
    const size_t count = (size_t)groups;
    ldl_graph coarse = {groups, new_indices(run, count + 1),
                        new_indices(run, (size_t)fine.starts[fine.n]), new_filled(run, count, 0)};
    int32_t *first = new_filled(run, count, NONE), *next = new_indices(run, (size_t)fine.n);
    int32_t *seen_by = new_filled(run, count, NONE);
    if (run->status)
        return false;
    for (int32_t row = fine.n - 1; row >= 0; row--) {
        next[row] = first[group_of[row]];
        first[group_of[row]] = row;
        coarse.weights[group_of[row]]++;
    }
    int32_t edges = 0;
    for (int32_t group = 0; group < groups; group++) {
        coarse.starts[group] = edges;
        seen_by[group] = group;
        for (int32_t row = first[group]; row != NONE; row = next[row])
            for (int32_t edge = fine.starts[row]; edge < fine.starts[row + 1]; edge++) {
                const int32_t other = group_of[fine.neighbours[edge]];
                if (seen_by[other] != group)
                    coarse.neighbours[edges++] = other;
                seen_by[other] = group;
            }
    }
    coarse.starts[groups] = edges;
    house_release(run, seen_by);
    house_release(run, next);
    house_release(run, first);
    ldl_release_graph(run, graph);
    *graph = coarse;
    return true;
}

/* Whether neighbours' numbers are typically so far apart that each visit would miss the cache. */
static bool is_scattered(const ldl_graph *graph) {
    enum { SAMPLES = 256, FAR = 1 << 14 };
    int far = 0;
    for (uint64_t sample = 1; sample <= SAMPLES; sample++) {
        const int32_t vertex = (int32_t)(scramble(sample) % (uint64_t)graph->n);
        const int32_t first = graph->starts[vertex], degree = graph->starts[vertex + 1] - first;
        if (degree > 0)
            far +=
                abs(graph->neighbours[first + (int32_t)(sample % (uint64_t)degree)] - vertex) > FAR;
    }
    return far > SAMPLES / 2;
}

/* Numbers the vertices as a breadth-first search meets them. */
static bool renumber(house_run *run, ldl_graph *graph, size_t rows, int32_t *vertex_of) {
    enum { AHEAD = 8 }; /* places in the queue, for a load from memory to arrive */
    const ldl_graph old = *graph;
    const size_t n = (size_t)old.n;
    ldl_graph new = {old.n, new_indices(run, n + 1), new_indices(run, (size_t)old.starts[n]),
                     new_indices(run, n)};
    int32_t *number = new_filled(run, 2 * n, NONE);
    if (!number)
        return false;
    int32_t *queue = number + n, edges = 0;
    for (int32_t head = 0, tail = 0, seed = 0; head < old.n; head++) {
        for (; head == tail; seed++)
            if (number[seed] == NONE)
                queue[number[seed] = tail++] = seed;
        if (head + 2 * AHEAD < tail) {
            __builtin_prefetch(old.starts + queue[head + 2 * AHEAD]);
            __builtin_prefetch(old.neighbours + old.starts[queue[head + AHEAD]]);
        }
        new.starts[head] = edges;
        new.weights[head] = old.weights[queue[head]];
        for (int32_t edge = old.starts[queue[head]]; edge < old.starts[queue[head] + 1]; edge++) {
            const int32_t other = old.neighbours[edge];
            if (number[other] == NONE)
                queue[number[other] = tail++] = other;
            new.neighbours[edges++] = number[other];
        }
    }
    new.starts[n] = edges;
    for (size_t row = 0; row < rows; row++)
        vertex_of[row] = number[vertex_of[row]];
    house_release(run, number);
    ldl_release_graph(run, graph);
    *graph = new;
    return true;
}

bool ldl_graph_of(house_run *run, const ldl_pattern *lower, ldl_graph *graph, int32_t *vertex_of) {
    const double worthwhile = 0.8; /* the share of vertices left, below which contracting pays */
    if (!mirror(run, lower, graph))
        return false;
    int32_t size = node_size(graph);
    const int32_t groups = size > 1 ? graph->n / size : group_twins(run, graph, vertex_of);
    const bool contracting = groups < worthwhile * graph->n;
    if (size > 1 || !contracting)
        for (int32_t row = 0; row < graph->n; row++)
            vertex_of[row] = row / size;
    if (run->status || (contracting && !contract(run, graph, groups, vertex_of)))
        return false;
    return !is_scattered(graph) || renumber(run, graph, lower->n, vertex_of);
}
