#include "factor/multifrontal.h"

#include "factor/assemble.h"
#include "factor/cost.h"
#include "factor/equilibrate.h"

extern const ldl_front_kernel KERNEL_TABLES(ldl_front);
extern const ldl_sweeps KERNEL_TABLES(ldl_sweeps);

/* Where a front left its remainder, whose first rows are the pivots that it delayed. */
typedef struct {
    size_t at;
    int32_t rows, delayed;
} leftover;

/* One part's memory, which grows if pivots are delayed. */
typedef struct {
    _Alignas(64) house_run run;
    ldl_inertia inertia;
    int32_t *place; /* of each label in the present front */
    scalar *front, *stack;
    size_t front_rows, stack_size, stack_used;
    double *panels;
    size_t panels_left;
    void **last_extension; /* of the room for panels; each begins with the address of the last */
} worker;

typedef struct {
    ldl_job job;
    const ldl_front_kernel *kernel;
    double *scales; /* of each label */
    leftover *leftovers;
    scalar *tiles;
    worker *workers;
    ldl_watch *watch;
} shop;

/* The front, two trial columns, D's two diagonals and two lists, each in a column's room. */
static scalar *new_front(house_run *run, size_t rows) {
    enum { FURTHER_COLUMNS = 6 };
    return house_allocate(run, leading_dimension(rows), rows + FURTHER_COLUMNS, sizeof(scalar));
}

static bool make_front(worker *w, size_t rows, ldl_front *front) {
    if (rows > w->front_rows) {
        house_release(&w->run, w->front);
        w->front_rows = rows + rows / 16;
        w->front = new_front(&w->run, w->front_rows);
    }
    if (!w->front)
        return false;
    const size_t ld = leading_dimension(rows);
    *front = (ldl_front){.rows = rows,
                         .ld = ld,
                         .trial = w->front,
                         .coupling = w->front + 2 * ld,
                         .diagonal = (real *)(w->front + 3 * ld),
                         .labels = (int32_t *)(w->front + 4 * ld),
                         .gathered = w->front + 5 * ld,
                         .a = w->front + 6 * ld};
    return true;
}

static scalar *push(worker *w, size_t size) {
    if (w->stack_used + size > w->stack_size) {
        w->stack_size = (w->stack_used + size) / 2 * 3 + 1;
        scalar *grown = house_allocate(&w->run, w->stack_size, 1, sizeof(scalar));
        if (!grown)
            return NULL;
        memcpy(grown, w->stack, w->stack_used * sizeof(scalar));
        house_release(&w->run, w->stack);
        w->stack = grown;
    }
    w->stack_used += size;
    return w->stack + w->stack_used - size;
}

static worker *worker_of(const shop *s, int32_t front) {
    const int owner = s->job.plan->schedule.owner[front];
    return &s->workers[owner == TOP ? 0 : owner];
}

static scalar *remainder_of(const shop *s, int32_t front) {
    return worker_of(s, front)->stack + s->leftovers[front].at;
}

/* The rows are the children's delayed pivots, the node's own, and those below. */
static bool sum_front(const shop *s, int32_t index, const ldl_crew *crew, ldl_front *front) {
    const ldl_tree *tree = &s->job.plan->tree;
    const ldl_node *nodes = tree->nodes, *node = &nodes[index];
    worker *w = worker_of(s, index);
    size_t candidates = (size_t)node->pivots;
    for (int32_t child = node->child; child != NONE; child = nodes[child].sibling)
        candidates += (size_t)s->leftovers[child].delayed;
    if (!make_front(w, candidates + (size_t)node->below, front))
        return false;
    front->candidates = candidates;
    front->most_gathered = node->first + node->pivots - nodes[node->first_descendant].first;

    int32_t *label = front->labels;
    for (int32_t child = node->child; child != NONE; child = nodes[child].sibling) {
        const leftover *left = &s->leftovers[child];
        for (int32_t i = 0; i < left->delayed; i++)
            *label++ = labels_of_remainder(remainder_of(s, child), (size_t)left->rows)[i];
    }
    for (int32_t i = 0; i < node->pivots; i++)
        *label++ = node->first + i;
    memcpy(label, tree->rows + node->rows_at, (size_t)node->below * sizeof *label);
    for (size_t row = 0; row < front->rows; row++)
        w->place[front->labels[row]] = (int32_t)row;

    front_begin(front, crew, tree, node, s->job.values, s->scales, w->place);
    const int16_t *owner = s->job.plan->schedule.owner;
    for (int32_t child = node->child; child != NONE; child = nodes[child].sibling) {
        front_add(front, crew, w->place, (size_t)s->leftovers[child].rows, remainder_of(s, child));
        if (owner[child] == owner[index])
            w->stack_used = smaller(w->stack_used, s->leftovers[child].at);
    }
    return true;
}

static bool keep_panel(const shop *s, int32_t index, const ldl_crew *crew, const ldl_front *front) {
    const ldl_factors *factors = s->job.factors;
    worker *w = worker_of(s, index);
    bool has_pairs = false;
    for (size_t k = 0; k < front->pivots; k++)
        has_pairs |= front->coupling[k] != 0;
    const size_t rows = front->pivots > 0 ? front->rows : 0;
    const size_t size = layout_of(rows, front->pivots, has_pairs, PARTS).end;
    if (size > w->panels_left) {
        w->panels_left = size + s->job.plan->needs[w - s->workers].panels / 8;
        void **extension = house_allocate(&w->run, w->panels_left + 1, 1, sizeof(double));
        if (!extension)
            return false;
        *extension = w->last_extension;
        w->last_extension = extension;
        w->panels = (double *)extension + 1;
    }
    ldl_panel *panel = &factors->panels[index];
    *panel = (ldl_panel){w->panels, (int32_t)rows, (uint32_t)front->pivots, has_pairs};
    w->panels += size;
    w->panels_left -= size;

    const int owner = factors->schedule.owner[index];
    int32_t *table_rows = panel->data;
    for (size_t row = 0; row < rows; row++) {
        const int32_t label = front->labels[row];
        const int32_t place = owner == TOP ? NONE : factors->top_place[label];
        table_rows[row] = place == NONE
                              ? label
                              : (int32_t)stand_ins_of(&s->job.plan->tree, factors, owner) + place;
    }
    if (rows > 0)
        front_store(front, crew, panel);
    return true;
}

static house_status factor_front(const shop *s, int32_t index, const ldl_crew *crew) {
    worker *w = worker_of(s, index);
    ldl_front front;
    if (!sum_front(s, index, crew, &front))
        return HOUSE_OUT_OF_MEMORY;
    s->kernel->eliminate(&front, crew, &w->inertia);
    if (s->watch->stop)
        return s->watch->stop;
    if (s->job.expectation == LDL_DEFINITE && w->inertia.negative > 0)
        return HOUSE_NOT_DEFINITE;
    const size_t rows = front.rows - front.pivots, delayed = front.candidates - front.pivots;
    if (delayed > 0 && s->job.plan->tree.nodes[index].parent == NONE)
        return HOUSE_FACTORIZATION_FAILED;
    w->inertia.delayed += delayed;
    s->leftovers[index] = (leftover){w->stack_used, (int32_t)rows, (int32_t)delayed};
    scalar *remainder = push(w, remainder_size(rows));
    if (!remainder || (s->job.factors && !keep_panel(s, index, crew, &front)))
        return HOUSE_OUT_OF_MEMORY;
    front_pass_on(&front, crew, remainder);
    return HOUSE_OK;
}

static void factor_fronts(const shop *s, int owner, const ldl_crew *crew) {
    const double between_reports = 3e6; /* cycles */
    const ldl_plan *plan = s->job.plan;
    double unreported = 0;
    for (int32_t index = 0; index < plan->tree.count && !s->watch->stop; index++) {
        if (plan->schedule.owner[index] != owner)
            continue;
        const house_status status = factor_front(s, index, crew);
        if (status)
            watch_stop(s->watch, status);
        const ldl_node *node = &plan->tree.nodes[index];
        unreported += factor_cycles(node->pivots, node->below, IS_COMPLEX, 1);
        if (unreported > between_reports) {
            watch_advance(s->watch, unreported);
            unreported = 0;
        }
    }
    watch_advance(s->watch, unreported);
}

static void factor_subtrees(const void *context, house_turn turn) {
    const shop *s = context;
    const ldl_crew alone = {NULL, 1, s->tiles + (size_t)turn.part * TILE_ROOM, s->watch};
    factor_fronts(s, turn.part, &alone);
}

static void hand_over(house_run *from, house_run *to, void *memory) {
    house_keep(from, memory);
    house_adopt(to, memory);
}

/* One run allocates for all, since it refuses a total that the machine does not have. */
static bool equip_workers(house_run *run, const shop *s) {
    const ldl_plan *plan = s->job.plan;
    for (int part = 0; part < plan->schedule.parts; part++) {
        const ldl_needs *needs = &plan->needs[part];
        const size_t panels = s->job.factors ? needs->panels : 0;
        s->workers[part] = (worker){.run = house_run_begin(0, 1, NULL),
                                    .inertia.smallest_pivot = INFINITY,
                                    .place = new_indices(run, (size_t)plan->tree.n),
                                    .front = new_front(run, needs->front_rows),
                                    .stack = house_allocate(run, needs->stack, 1, sizeof(scalar)),
                                    .front_rows = needs->front_rows,
                                    .stack_size = needs->stack,
                                    .panels = house_allocate(run, panels, 1, sizeof(double)),
                                    .panels_left = panels};
    }
    if (run->status)
        return false;
    for (worker *w = s->workers; w < s->workers + plan->schedule.parts; w++) {
        hand_over(run, &w->run, w->front);
        hand_over(run, &w->run, w->stack);
    }
    return true;
}

static void dismiss_worker(house_run *run, worker *w, ldl_inertia *sum) {
    if (sum->zero == 0)
        sum->zero_row = w->inertia.zero_row;
    sum->negative += w->inertia.negative;
    sum->zero += w->inertia.zero;
    sum->delayed += w->inertia.delayed;
    sum->smallest_pivot = fmin(sum->smallest_pivot, w->inertia.smallest_pivot);
    sum->growth = fmax(sum->growth, w->inertia.growth);
    house_release(run, w->place);
    house_release(&w->run, w->front);
    house_release(&w->run, w->stack);
    for (void **extension = w->last_extension; extension; extension = *extension)
        hand_over(&w->run, run, extension);
}

static void explain(house_run *run, house_status stop, const ldl_tree *tree, ldl_inertia *inertia) {
    size_t row = 0;
    while (inertia->zero > 0 && (size_t)tree->label_of[row] != inertia->zero_row)
        row++;
    inertia->zero_row = row;
    if (stop == HOUSE_NOT_DEFINITE)
        house_fail(run, stop, "the matrix has a negative eigenvalue");
    else if (stop == HOUSE_OUT_OF_MEMORY)
        house_fail(run, stop, "out of memory: delayed pivots have enlarged the factors");
    else if (stop == HOUSE_FACTORIZATION_FAILED)
        house_fail(run, stop, "the factorization overflowed; try another shift");
    else if (stop)
        house_fail(run, stop, "the factorization was cancelled");
    else if (inertia->zero > 0)
        house_fail(run, HOUSE_SINGULAR, "the matrix is singular to rounding, at row %zu (from 0)",
                   row);
}

void TYPED(ldl_multifrontal)(house_run *run, const ldl_job *job, ldl_inertia *inertia) {
    const ldl_front_kernel *const kernels[ISA_COUNT] = KERNEL_ADDRESSES(ldl_front);
    const ldl_sweeps *const sweeps[ISA_COUNT] = KERNEL_ADDRESSES(ldl_sweeps);
    const ldl_tree *tree = &job->plan->tree;
    const ldl_schedule *schedule = &job->plan->schedule;
    const size_t n = (size_t)tree->n, fronts = (size_t)tree->count;
    ldl_watch watch;
    watch_begin(&watch, job->settings, schedule->cycles);
    const shop s = {*job,
                    kernels[run->isa],
                    house_allocate(run, n, 1, sizeof(double)),
                    house_allocate(run, fronts, 1, sizeof(leftover)),
                    house_allocate(run, (size_t)schedule->parts, TILE_ROOM, sizeof(scalar)),
                    house_allocate(run, (size_t)schedule->parts, 1, sizeof(worker)),
                    &watch};
    if (job->factors) {
        job->factors->panels = house_allocate(run, fronts, 1, sizeof(ldl_panel));
        job->factors->scales = house_allocate(run, n, 1, sizeof(double));
        job->factors->sweeps = sweeps[run->isa];
    }
    if (!ldl_equilibrate(run, tree, job->values, s.scales) || !equip_workers(run, &s))
        return;

    const house_blas host = house_blas_begin();
    house_share(run, (house_loop){schedule->parts, 1, schedule->cycles}, factor_subtrees, &s);
    factor_fronts(&s, TOP, &(ldl_crew){run, schedule->parts, s.tiles, &watch});
    house_blas_end(host);

    for (int part = 0; part < schedule->parts; part++)
        dismiss_worker(run, &s.workers[part], inertia);
    for (size_t row = 0; job->factors && row < n; row++)
        job->factors->scales[row] = s.scales[tree->label_of[row]];
    house_release(run, s.workers);
    house_release(run, s.tiles);
    house_release(run, s.leftovers);
    house_release(run, s.scales);
    explain(run, watch.stop, tree, inertia);
}
