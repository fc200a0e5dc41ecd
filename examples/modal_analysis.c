/* The lowest vibration modes of a free space truss: K x = omega^2 M x.
 *
 * Nothing holds the truss, so K is singular. Its six rigid-body motions are known from the
 * geometry, and are passed as they are: neither normalised nor orthogonal. The girder has a square
 * section, so each bending frequency comes twice. */
#include <houseig/houseig.h>
#include <houseig/mumps.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LENGTH = 41, SIDE = 3, JOINTS = LENGTH * SIDE * SIDE, N = 3 * JOINTS, MODES = 8 };
enum { ROW_ROOM = 3 * 19 }; /* a joint and its 18 neighbours */

/* Steel bars of 10 cm^2 on a lattice of 1 m. */
static const double axial_stiffness = 210e9 * 1e-3, mass_per_metre = 7850 * 1e-3;

typedef struct {
    int32_t offsets[N + 1], columns[N * ROW_ROOM];
    double values[N * ROW_ROOM];
} sparse;

static void locate(int joint, double point[3]) {
    const int steps[3] = {joint / (SIDE * SIDE), joint / SIDE % SIDE, joint % SIDE};
    for (int axis = 0; axis < 3; axis++)
        point[axis] = steps[axis];
}

/* Bars run along the edges and face diagonals of the lattice. Returns 0 where there is none. */
static double bar_between(int from, int to, double direction[3]) {
    double p[3], q[3];
    locate(from, p);
    locate(to, q);
    const double length = hypot(hypot(q[0] - p[0], q[1] - p[1]), q[2] - p[2]);
    if (from == to || length > 1.5)
        return 0;
    for (int axis = 0; axis < 3; axis++)
        direction[axis] = (q[axis] - p[axis]) / length;
    return length;
}

static void append(sparse *a, int row, int column, double value) {
    const int32_t entry = a->offsets[row + 1]++;
    a->columns[entry] = column;
    a->values[entry] = value;
}

/* A bar with direction d resists stretching by (EA / length) d d^T, and gives half of its mass to
 * each end. */
static void assemble_row(int row, sparse *stiffness, sparse *mass) {
    const int joint = row / 3, axis = row % 3;
    double own[3] = {0}, lump = 0, d[3] = {0};
    stiffness->offsets[row + 1] = stiffness->offsets[row];
    mass->offsets[row + 1] = mass->offsets[row];
    for (int other = 0; other < JOINTS; other++) {
        const double length = bar_between(joint, other, d);
        for (int j = 0; length > 0 && j < 3; j++) {
            const double spring = axial_stiffness / length * (d[axis] * d[j]);
            append(stiffness, row, 3 * other + j, -spring);
            own[j] += spring;
        }
        lump += mass_per_metre * length / 2;
    }
    for (int j = 0; j < 3; j++)
        append(stiffness, row, 3 * joint + j, own[j]);
    append(mass, row, row, lump);
}

/* A translation along each axis, and a rotation about it. */
static void rigid_motions(double motions[6][JOINTS][3]) {
    for (int joint = 0; joint < JOINTS; joint++) {
        double point[3];
        locate(joint, point);
        for (int axis = 0; axis < 3; axis++) {
            const int next = (axis + 1) % 3, last = (axis + 2) % 3;
            motions[axis][joint][axis] = 1;
            motions[3 + axis][joint][next] = -point[last];
            motions[3 + axis][joint][last] = point[next];
        }
    }
}

int main(void) {
    static sparse stiffness, mass;
    static double rigid[6][JOINTS][3];
    for (int row = 0; row < N; row++)
        assemble_row(row, &stiffness, &mass);
    rigid_motions(rigid);

    const house_operator k =
        house_csr(HOUSE_DOUBLE, N, stiffness.offsets, stiffness.columns, stiffness.values, 0);
    const house_operator m = house_csr(HOUSE_DOUBLE, N, mass.offsets, mass.columns, mass.values, 0);
    house_options options = house_default_options();
    options.mass = &m;
    options.known = rigid;
    options.known_count = 6;
    options.factorizer = house_mumps();

    house_result *result;
    const house_status status = house_eigs(&k, MODES, HOUSE_SMALLEST, &options, &result);
    if (status != HOUSE_OK) {
        fprintf(stderr, "%s\n", result ? result->message : house_status_message(status));
        house_result_free(result);
        return EXIT_FAILURE;
    }
    for (size_t j = 0; j < result->count; j++)
        printf("mode %zu: %8.4f Hz\n", j + 1, sqrt(result->values[j]) / (2 * acos(-1)));

    /* No rigid motion came back as a mode, and both planes of bending were found. */
    const bool as_expected =
        result->values[0] > 1 && fabs(result->values[1] / result->values[0] - 1) < 1e-8;
    house_result_free(result);
    return as_expected ? EXIT_SUCCESS : EXIT_FAILURE;
}
