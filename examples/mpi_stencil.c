/* The lowest modes of a square membrane, from a five-point stencil that is never stored.
 *
 *     mpiexec -n 4 example_mpi_stencil
 *
 * Each rank has a strip of grid lines, and trades the outer ones with its two neighbours. */
#include <houseig/mpi.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 24, MODES = 6 };

typedef struct {
    int below, above; /* ranks, or MPI_PROC_NULL at the edge */
    double line_below[SIDE], line_above[SIDE];
} strip;

static int trade_lines(strip *s, size_t n, const double *x) {
    return MPI_Sendrecv(x, SIDE, MPI_DOUBLE, s->below, 0, s->line_above, SIDE, MPI_DOUBLE, s->above,
                        0, MPI_COMM_WORLD, MPI_STATUS_IGNORE) |
           MPI_Sendrecv(x + n - SIDE, SIDE, MPI_DOUBLE, s->above, 0, s->line_below, SIDE,
                        MPI_DOUBLE, s->below, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static int apply_stencil(void *context, size_t n, size_t count, const void *in, void *out) {
    strip *s = context;
    int failed = 0;
    for (size_t j = 0; n > 0 && j < count; j++) {
        const double *x = (const double *)in + j * n;
        double *y = (double *)out + j * n;
        failed |= trade_lines(s, n, x);
        for (size_t i = 0; i < n; i++) {
            const size_t column = i % SIDE;
            y[i] = 4 * x[i] - (column > 0 ? x[i - 1] : 0) - (column + 1 < SIDE ? x[i + 1] : 0) -
                   (i >= SIDE ? x[i - SIDE] : s->line_below[column]) -
                   (i + SIDE < n ? x[i + SIDE] : s->line_above[column]);
        }
    }
    return failed;
}

static double exact_value(size_t mode) {
    static const int waves[MODES][2] = {{1, 1}, {1, 2}, {2, 1}, {2, 2}, {1, 3}, {3, 1}};
    const double step = acos(-1) / (SIDE + 1);
    return 4 - 2 * cos(waves[mode][0] * step) - 2 * cos(waves[mode][1] * step);
}

int main(int argc, char **argv) {
    int rank, ranks, provided;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    /* With more ranks than lines, the last ranks have none. */
    const size_t lines = SIDE / ranks + (rank < SIDE % ranks);
    strip s = {.below = rank > 0 ? rank - 1 : MPI_PROC_NULL,
               .above = rank + 1 < ranks && rank + 1 < SIDE ? rank + 1 : MPI_PROC_NULL};
    const house_operator a = house_callback(HOUSE_DOUBLE, lines * SIDE, apply_stencil, &s, 0);

    house_result *result;
    const house_status status =
        house_mpi_eigs(MPI_COMM_WORLD, &a, MODES, HOUSE_SMALLEST, NULL, &result);
    bool correct = status == HOUSE_OK;
    if (!correct && rank == 0)
        fprintf(stderr, "%s\n", result ? result->message : house_status_message(status));
    for (size_t j = 0; correct && j < MODES; j++) {
        if (rank == 0)
            printf("%.12f (exactly %.12f)\n", result->values[j], exact_value(j));
        correct = fabs(result->values[j] - exact_value(j)) < 1e-10;
    }

    house_result_free(result);
    MPI_Finalize();
    return correct ? EXIT_SUCCESS : EXIT_FAILURE;
}
