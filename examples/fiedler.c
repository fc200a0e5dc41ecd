/* Cuts a graph in two by the signs of its Fiedler vector: the lowest eigenvector of the Laplacian
 * once the constant vector, which is known, is set aside. The graph is a grid. */
#include <houseig/eigen.h>

#include <math.h>
#include <stdio.h>

enum { WIDTH = 60, HEIGHT = 25, N = WIDTH * HEIGHT };

static int32_t offsets[N + 1], columns[5 * N];
static double values[5 * N], ones[N];

static void build_laplacian(void) {
    int32_t count = 0;
    for (int32_t node = 0; node < N; node++) {
        const int32_t x = node % WIDTH, y = node / WIDTH;
        const int32_t neighbours[] = {node - 1, node + 1, node - WIDTH, node + WIDTH};
        const bool exists[] = {x > 0, x<WIDTH - 1, y> 0, y < HEIGHT - 1};
        for (int side = 0; side < 4; side++)
            if (exists[side]) {
                columns[count] = neighbours[side];
                values[count++] = -1;
            }
        const int32_t degree = count - offsets[node];
        columns[count] = node;
        values[count++] = degree;
        offsets[node + 1] = count;
        ones[node] = 1;
    }
}

int main(void) {
    build_laplacian();
    const house_operator laplacian = house_csr(HOUSE_DOUBLE, N, offsets, columns, values, 0);
    house_options options = house_default_options();
    options.known = ones;
    options.known_count = 1;

    house_result *result;
    const house_status status = house_eigs(&laplacian, 1, HOUSE_SMALLEST, &options, &result);
    if (status != HOUSE_OK) {
        fprintf(stderr, "%s\n", house_status_message(status));
        house_result_free(result);
        return 1;
    }

    /* The best cut halves the long side. */
    const double *fiedler = result->vectors;
    int misplaced = 0;
    for (int node = 0; node < N; node++)
        misplaced += (fiedler[node] > 0) != (node % WIDTH < WIDTH / 2);
    const double connectivity = result->values[0], exact = 2 - 2 * cos(acos(-1) / WIDTH);
    printf("algebraic connectivity %.12f (exact %.12f), %d nodes on the wrong side\n", connectivity,
           exact, misplaced);
    house_result_free(result);
    return misplaced == 0 && fabs(connectivity - exact) < 1e-11 ? 0 : 1;
}
