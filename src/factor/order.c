/* Nested dissection while the separators are large enough to matter, and minimum degree within the
 * pieces that are left. Each piece's order depends on that piece alone, whoever works on it. */
#include "factor/order.h"

#include "base/team.h"
#include "factor/cost.h"
#include "factor/degree.h"
#include "factor/separator.h"
#include "factor/watch.h"

/* Minimum degree does as well on a piece of few vertices, or within walls of few rows. A large
 * piece is cut in any case, so that it fits the cache and threads can share it. */
enum { SMALL_PIECE = 100, SMALL_WALL = 40, LARGE_PIECE = 20000 };

typedef struct {
    ldl_piece piece;
    bool divisible;
} task;

typedef struct {
    _Alignas(64) house_run run;
    int32_t *local;
} orderer;

typedef struct {
    ldl_cutter cutter;
    orderer *orderers;
    ldl_watch *watch;
    const task *tasks;
    task *halves; /* two for each task; NULL to finish the tasks */
    size_t count;
    _Atomic size_t *taken;
} round_of_tasks;

/* Either orders the piece, and leaves no halves, or cuts it. */
static void advance(const round_of_tasks *r, orderer *o, task t, task halves[2]) {
    const int32_t count = t.piece.end - t.piece.first;
    ldl_piece pieces[2] = {{0, 0}, {0, 0}};
    const int32_t wall =
        t.divisible && count > SMALL_PIECE ? ldl_separate(&r->cutter, t.piece, pieces) : NONE;
    for (int i = 0; i < 2; i++)
        halves[i] = (task){pieces[i], wall == 0 || wall > SMALL_WALL || count > LARGE_PIECE};
    if (wall != NONE)
        return;
    if (!ldl_minimum_degree(&o->run, r->cutter.graph, o->local, count,
                            r->cutter.order + t.piece.first))
        watch_stop(r->watch, o->run.status);
    watch_advance(r->watch, count);
}

static void finish(const round_of_tasks *r, orderer *o, task t) {
    if (t.piece.first == t.piece.end || r->watch->stop)
        return;
    task halves[2];
    advance(r, o, t, halves);
    finish(r, o, halves[0]);
    finish(r, o, halves[1]);
}

static void take_tasks(const void *context, house_turn turn) {
    const round_of_tasks *r = context;
    for (size_t i; (i = (*r->taken)++) < r->count && watch_advance(r->watch, 0);)
        if (r->halves)
            advance(r, &r->orderers[turn.part], r->tasks[i], r->halves + 2 * i);
        else
            finish(r, &r->orderers[turn.part], r->tasks[i]);
}

/* Returns the piece that is left. Minimum degree alone has its own rule for hubs. */
static ldl_piece wall_off_hubs(const ldl_cutter *cutter, bool dissecting) {
    const ldl_graph *graph = cutter->graph;
    const double hub = dissecting ? hub_degree(graph->n, graph->starts[graph->n]) : INFINITY;
    int32_t ordinary = 0, last = graph->n;
    for (int32_t vertex = 0; vertex < graph->n; vertex++) {
        const bool is_hub = graph->starts[vertex + 1] - graph->starts[vertex] > hub;
        cutter->order[is_hub ? --last : ordinary++] = vertex;
        cutter->mark[vertex] = is_hub ? WALL : 0;
    }
    return (ldl_piece){0, ordinary};
}

static bool find_order(house_run *run, const ldl_graph *graph, bool dissecting, ldl_watch *watch,
                       ldl_elimination *result) {
    enum { TASKS_EACH = 8, ARRAYS = 8 };
    const size_t n = (size_t)graph->n;
    const house_loop loop =
        house_loop_of(run, analysis_cycles(graph->n, graph->starts[n] / 2.0) / 32);
    const size_t parts = dissecting ? (size_t)loop.parts : 1, enough = TASKS_EACH * parts;
    int32_t *a = new_indices(run, ARRAYS * n), *locals = new_filled(run, parts * n, NONE);
    task *tasks = house_allocate(run, 3, enough, sizeof *tasks);
    orderer *orderers = house_allocate(run, parts, 1, sizeof *orderers);
    if (run->status)
        return false;
    for (size_t part = 0; part < parts; part++)
        orderers[part] = (orderer){house_run_begin(0, 1, NULL), locals + part * n};
    _Atomic size_t taken = 0;
    round_of_tasks r = {
        {graph, a, a + n, a + 2 * n, a + 3 * n, a + 4 * n, a + 5 * n, a + 6 * n, a + 7 * n},
        orderers,
        watch,
        tasks,
        NULL,
        1,
        &taken};
    tasks[0] = (task){wall_off_hubs(&r.cutter, dissecting), dissecting};
    for (r.count = tasks[0].piece.end > 0; r.count > 0 && !watch->stop;) {
        const size_t count = r.count;
        r.halves = 2 * count <= enough ? tasks + enough : NULL;
        taken = 0;
        house_share(run, (house_loop){(int)smaller(parts, count), 1, 32 * loop.cycles}, take_tasks,
                    &r);
        r.count = 0;
        for (size_t i = 0; r.halves && !watch->stop && i < 2 * count; i++)
            if (r.halves[i].piece.first < r.halves[i].piece.end)
                tasks[r.count++] = r.halves[i];
    }
    for (size_t part = 0; part < parts; part++)
        house_run_end(&orderers[part].run);
    house_release(run, orderers);
    house_release(run, tasks);
    house_release(run, locals);
    if (watch->stop)
        house_fail(run, watch->stop, "%s", house_status_message(watch->stop));
    const bool done = ldl_eliminate(run, graph, r.cutter.order, result);
    house_release(run, a);
    return done;
}

bool ldl_order(house_run *run, const ldl_graph *graph, const ldl_settings *settings,
               ldl_elimination *result) {
    ldl_watch watch;
    watch_begin(&watch, settings, graph->n);
    if (!find_order(run, graph, true, &watch, result))
        return false;

    /* Dissection suits meshes. On other graphs minimum degree alone can be far better, and it is
     * tried where it costs little beside the factorization. */
    const double affordable = 0.08, minimum_degree_cycles = 150.0 * graph->starts[graph->n];
    if (minimum_degree_cycles > affordable * FLOP_CYCLES * result->flops)
        return true;
    ldl_elimination other;
    if (!find_order(run, graph, false, &watch, &other))
        return false;
    const bool better = other.flops < result->flops;
    ldl_release_elimination(run, better ? result : &other);
    if (better)
        *result = other;
    return true;
}
