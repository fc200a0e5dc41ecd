#include "factor/cost.h"
#include "factor/handle.h"
#include "factor/order.h"

#include <stdlib.h>

/* Follows the stack of remainders through the fronts, as the factorization will. */
static void find_needs(house_run *run, ldl_plan *plan, bool is_complex) {
    const ldl_node *nodes = plan->tree.nodes;
    const int16_t *owner = plan->schedule.owner;
    plan->needs = house_allocate_zeros(run, (size_t)plan->schedule.parts, 1, sizeof(ldl_needs));
    size_t *used = house_allocate_zeros(run, (size_t)plan->schedule.parts, 1, sizeof *used);
    for (int in_top = 0; used && in_top < 2; in_top++)
        for (int32_t front = 0; front < plan->tree.count; front++) {
            if ((owner[front] == TOP) != in_top)
                continue;
            const int part = in_top ? 0 : owner[front];
            const size_t pivots = (size_t)nodes[front].pivots, below = (size_t)nodes[front].below;
            for (int32_t child = nodes[front].child; child != NONE; child = nodes[child].sibling)
                if (owner[child] == owner[front])
                    used[part] -= remainder_size((size_t)nodes[child].below);
            used[part] += remainder_size(below);
            ldl_needs *needs = &plan->needs[part];
            needs->stack = larger(needs->stack, used[part]);
            needs->front_rows = larger(needs->front_rows, pivots + below);
            needs->panels += layout_of(pivots + below, pivots, false, is_complex ? 2 : 1).end;
        }
    house_release(run, used);
}

static void list_top(house_run *run, const ldl_tree *tree, ldl_factors *factors) {
    factors->top_place = new_filled(run, (size_t)tree->n, NONE);
    for (int32_t front = 0; factors->top_place && front < tree->count; front++)
        for (int32_t i = 0; factors->schedule.owner[front] == TOP && i < tree->nodes[front].pivots;
             i++)
            factors->top_place[tree->nodes[front].first + i] = factors->top_count++;
    factors->top_labels = new_indices(run, (size_t)factors->top_count);
    for (int32_t label = 0; factors->top_labels && label < tree->n; label++)
        if (factors->top_place[label] != NONE)
            factors->top_labels[factors->top_place[label]] = label;
    if (stand_ins_of(tree, factors, factors->schedule.parts) > MAX_ROWS)
        house_fail(run, HOUSE_TOO_LARGE, "too many rows to solve for; try fewer threads");
}

static ldl_forecast forecast(const ldl *f) {
    const ldl_tree *tree = &f->plan.tree;
    const double parts = f->settings.is_complex ? 2 : 1, n = tree->n;
    const double stored = tree->column_starts[tree->n];
    const ldl_schedule *solves = &f->factors.schedule;
    const double stand_ins = (double)solves->parts * f->factors.top_count;
    ldl_forecast result = {
        .bytes = bookkeeping_bytes(n, stored) + stand_ins * WIDE_ROW +
                 n * f->plan.schedule.parts * sizeof(int32_t),
        .analysis_seconds = analysis_cycles(n, stored) / CYCLES_PER_SECOND,
        .factor_seconds = f->plan.schedule.elapsed / CYCLES_PER_SECOND,
        .solve_seconds = fmax(solves->elapsed, solves->cycles / solve_speedup(solves->parts)) /
                         CYCLES_PER_SECOND};
    for (const ldl_node *node = tree->nodes; node < tree->nodes + tree->count; node++) {
        result.entries += entries_of(node->pivots, node->below);
        result.flops += parts * parts * flops_of(node->pivots, node->below);
        result.bytes += (double)node->below * sizeof(int32_t);
    }
    for (int part = 0; part < f->plan.schedule.parts; part++) {
        const ldl_needs *needs = &f->plan.needs[part];
        const double front = (double)needs->front_rows * (double)needs->front_rows;
        result.bytes +=
            sizeof(double) * ((double)needs->panels + parts * (front + (double)needs->stack));
    }
    return result;
}

static bool analyse(ldl *f, const ldl_pattern *lower) {
    house_run *run = &f->run;
    const bool is_complex = f->settings.is_complex;
    ldl_graph graph;
    ldl_elimination elimination;
    int32_t *vertex_of = new_indices(run, lower->n);
    if (!ldl_graph_of(run, lower, &graph, vertex_of) ||
        !ldl_order(run, &graph, &f->settings, &elimination) ||
        !ldl_build_tree(run, lower, &graph, vertex_of, &elimination, &f->plan.tree))
        return false;
    ldl_release_elimination(run, &elimination);
    ldl_release_graph(run, &graph);
    house_release(run, vertex_of);

    if (!ldl_schedule_fronts(run, &f->plan.tree, factor_cycles, is_complex, &f->plan.schedule) ||
        !ldl_schedule_fronts(run, &f->plan.tree, solve_cycles, is_complex, &f->factors.schedule))
        return false;
    find_needs(run, &f->plan, is_complex);
    list_top(run, &f->plan.tree, &f->factors);
    return !run->status;
}

house_status ldl_analyse(const ldl_pattern *lower, const ldl_settings *settings, ldl **out) {
    *out = NULL;
    if (!ldl_available())
        return HOUSE_NEEDS_SOLVER;
    if (lower->n == 0)
        return HOUSE_BAD_ARGUMENT;
    /* The orderings index both triangles, and room to work in, with 32 bits. */
    if (lower->offsets[lower->n] > INT32_MAX / 4)
        return HOUSE_TOO_LARGE;
    ldl *f = calloc(1, sizeof *f);
    if (!f)
        return HOUSE_OUT_OF_MEMORY;
    f->run = house_run_begin(lower->n, settings->threads, NULL);
    f->settings = *settings;
    if (!analyse(f, lower)) {
        const house_status status = f->run.status;
        ldl_free(f);
        return status;
    }
    f->forecast = forecast(f);
    *out = f;
    return HOUSE_OK;
}

/* Runs in `storage`, which is left empty unless it has factors to keep. */
static house_status eliminate(ldl *f, house_run *storage, const ldl_job *job,
                              ldl_inertia *inertia) {
    house_run *run = begin_call(f);
    *storage = house_run_begin(run->rows, run->threads, NULL);
    *inertia = (ldl_inertia){.smallest_pivot = INFINITY};
    (f->settings.is_complex ? house_ldl_multifrontal_z : house_ldl_multifrontal_d)(storage, job,
                                                                                   inertia);
    if (storage->status)
        house_fail(run, storage->status, "%s", storage->message);
    if (storage->status || !job->factors)
        house_run_end(storage);
    return run->status;
}

house_status ldl_factor(ldl *f, const void *values, ldl_expectation expectation,
                        ldl_inertia *inertia) {
    house_run_end(&f->storage);
    const ldl_job job = {&f->plan, &f->settings, values, expectation, &f->factors};
    if (eliminate(f, &f->storage, &job, inertia))
        f->factors.panels = NULL;
    return f->run.status;
}

house_status ldl_count(ldl *f, const void *values, ldl_expectation expectation,
                       ldl_inertia *inertia) {
    house_run storage;
    const ldl_job job = {&f->plan, &f->settings, values, expectation, NULL};
    return eliminate(f, &storage, &job, inertia);
}

ldl_forecast ldl_forecast_of(const ldl *f) { return f->forecast; }

const char *ldl_message(const ldl *f) { return f->run.message; }

void ldl_free(ldl *f) {
    if (!f)
        return;
    house_run_end(&f->storage);
    house_run_end(&f->run);
    free(f);
}
