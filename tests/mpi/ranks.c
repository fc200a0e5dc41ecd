#include "ranks.h"

#include <stdlib.h>

typedef struct {
    const house_operator *whole;
    size_t first[MOST_RANKS + 1];
    char *x, *y;
} shared_operator;

static void finalize(void) { MPI_Finalize(); }

Suite *suite_on_all_ranks(const char *name) {
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    if (rank_count() > MOST_RANKS || atexit(finalize))
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    return suite_create(name);
}

int this_rank(void) {
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

int rank_count(void) {
    int count;
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    return count;
}

bool on_any_rank(bool condition) {
    MPI_Allreduce(MPI_IN_PLACE, &condition, 1, MPI_C_BOOL, MPI_LOR, MPI_COMM_WORLD);
    return condition;
}

static size_t first_row(split how, size_t n, size_t rank, size_t ranks) {
    if (rank == 0 || rank == ranks)
        return rank ? n : 0;
    switch (how) {
    case UNEVEN:
        return n * rank * rank / (ranks * ranks);
    case ONE_ROW_EACH_FIRST:
        return rank < n ? rank : n;
    case FIRST_EMPTY:
        return n * (rank - 1) / (ranks - 1);
    case LAST_EMPTY:
        return n * rank / (ranks - 1);
    default:
        return n * rank / ranks;
    }
}

static void join_rows(const size_t *first, size_t size, const void *local, void *whole) {
    int counts[MOST_RANKS], starts[MOST_RANKS];
    for (int rank = 0; rank < rank_count(); rank++) {
        starts[rank] = (int)(size * first[rank]);
        counts[rank] = (int)(size * first[rank + 1]) - starts[rank];
    }
    MPI_Allgatherv(local, counts[this_rank()], MPI_BYTE, whole, counts, starts, MPI_BYTE,
                   MPI_COMM_WORLD);
}

static int multiply(void *context, size_t n, size_t count, const void *x, void *y) {
    const shared_operator *a = context;
    const size_t size = size_of(a->whole->scalar);
    int failed = 0;
    for (size_t j = 0; j < count; j++) {
        join_rows(a->first, size, n ? (const char *)x + j * n * size : NULL, a->x);
        failed |= a->whole->apply(a->whole->context, a->whole->n, 1, a->x, a->y);
        if (n)
            memcpy((char *)y + j * n * size, a->y + a->first[this_rank()] * size, n * size);
    }
    return failed;
}

static size_t local_rows(const share *s) {
    return s->first[this_rank() + 1] - s->first[this_rank()];
}

static house_operator *local_operator(const share *s, const house_operator *whole) {
    if (!whole)
        return NULL;
    shared_operator *context = scratch(1, sizeof *context);
    context->whole = whole;
    memcpy(context->first, s->first, sizeof s->first);
    context->x = scratch(whole->n, size_of(whole->scalar));
    context->y = scratch(whole->n, size_of(whole->scalar));
    house_operator *local = scratch(1, sizeof *local);
    *local = house_callback(whole->scalar, local_rows(s), multiply, context, whole->flags);
    return local;
}

/* NULL on a rank without rows, as a user's malloc(0) may be. */
static void *local_block(const share *s, const char *whole, size_t count) {
    const size_t rows = local_rows(s), n = s->first[rank_count()], size = size_of(s->op->scalar);
    if (rows == 0 || count == 0)
        return NULL;
    char *local = scratch(rows * count, size);
    for (size_t j = 0; j < count; j++)
        memcpy(local + j * rows * size, whole + (j * n + s->first[this_rank()]) * size,
               rows * size);
    return local;
}

share share_of(const problem *p, split how) {
    share s = {.k = p->k, .which = p->which, .options = p->options};
    for (int rank = 0; rank <= rank_count(); rank++)
        s.first[rank] = first_row(how, p->a.n, rank, rank_count());
    s.op = local_operator(&s, p->op);
    s.options.mass = local_operator(&s, p->options.mass);
    s.options.inverse = local_operator(&s, p->options.inverse);
    s.options.preconditioner = local_operator(&s, p->options.preconditioner);
    if (p->options.diagonal)
        s.options.diagonal = local_rows(&s) ? p->options.diagonal + s.first[this_rank()] : NULL;
    s.options.known = local_block(&s, p->options.known, p->options.known_count);
    s.options.start = local_block(&s, p->options.start, p->options.start_count);
    return s;
}

static bool differs_among_ranks(const void *data, size_t bytes) {
    void *first = scratch(bytes, 1);
    if (bytes)
        memcpy(first, data, bytes);
    MPI_Bcast(first, (int)bytes, MPI_BYTE, 0, MPI_COMM_WORLD);
    return on_any_rank(bytes && memcmp(first, data, bytes) != 0);
}

static void free_result(void *result) { house_result_free(result); }

house_result *gather(const share *s, house_result *local) {
    ck_assert(!on_any_rank(!local));
    keep(local, free_result);
    const size_t outcome[] = {local->status, local->count, local->complete};
    ck_assert_msg(!differs_among_ranks(outcome, sizeof outcome), "this rank alone: %s (%s)",
                  house_status_name(local->status), local->message);
    ck_assert(!differs_among_ranks(local->values, local->count * sizeof(double)));
    ck_assert(!differs_among_ranks(local->residuals, local->count * sizeof(double)));
    ck_assert(!on_any_rank(local->count && local->n != local_rows(s)));

    const size_t size = size_of(local->scalar);
    house_result *whole = scratch(1, sizeof *whole);
    *whole = *local;
    whole->n = s->first[rank_count()];
    whole->vectors = scratch(whole->n * whole->count, size);
    for (size_t j = 0; j < whole->count; j++)
        join_rows(s->first, size, local->n ? (char *)local->vectors + j * local->n * size : NULL,
                  (char *)whole->vectors + j * whole->n * size);
    return whole;
}

house_result *solve_shared(const share *s) {
    house_result *local = NULL;
    const house_status status =
        house_mpi_eigs(MPI_COMM_WORLD, s->op, s->k, s->which, &s->options, &local);
    ck_assert(!on_any_rank(!local || local->status != status));
    return gather(s, local);
}

house_result *expect_shared(const problem *p, const share *s, house_status status) {
    house_result *result = solve_shared(s);
    ck_assert_msg(result->status == status, "%s: %s instead of %s (%s)", describe(p),
                  house_status_name(result->status), house_status_name(status), result->message);
    const char *complaint = judge(p, result);
    ck_assert_msg(!complaint, "%s: %s", describe(p), complaint);
    return result;
}
