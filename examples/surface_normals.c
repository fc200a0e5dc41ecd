/* Normals of a scanned hill, in map coordinates far from the origin, turned toward the scanner. */
#include <houseig/pca.h>

#include <math.h>
#include <stdio.h>

enum { SIDE = 60, COUNT = SIDE * SIDE, INNER = (SIDE - 2) * (SIDE - 2), NEIGHBORS = 9 };

int main(void) {
    /* The cap of a sphere, whose true normals are known. */
    const double centre[3] = {500000, 4000000, -80}, radius = 100;
    static double points[3 * COUNT];
    for (size_t row = 0; row < SIDE; row++)
        for (size_t column = 0; column < SIDE; column++) {
            const double x = column - SIDE / 2.0, y = row - SIDE / 2.0;
            double *point = points + 3 * (row * SIDE + column);
            point[0] = centre[0] + x;
            point[1] = centre[1] + y;
            point[2] = centre[2] + sqrt(radius * radius - x * x - y * y);
        }

    /* On a grid the neighbours are a 3x3 patch. For a scattered cloud, ask a k-d tree. */
    static int32_t indices[NEIGHBORS * INNER];
    int32_t *next = indices;
    for (int row = 0; row < SIDE - 2; row++)
        for (int column = 0; column < SIDE - 2; column++)
            for (int k = 0; k < NEIGHBORS; k++)
                *next++ = (row + k / 3) * SIDE + column + k % 3;

    static double normals[3 * INNER];
    const house_neighbors lists = house_neighbor_lists(INNER, NULL, NEIGHBORS, indices);
    const double scanner[3] = {centre[0], centre[1], 1000};
    const house_status status =
        house_normals(COUNT, points, 3, &lists, scanner, normals, NULL, NULL);
    if (status != HOUSE_OK) {
        fprintf(stderr, "%s\n", house_status_message(status));
        return 1;
    }

    double worst = 0;
    for (size_t i = 0; i < INNER; i++) {
        const size_t middle = indices[NEIGHBORS * i + NEIGHBORS / 2];
        for (int j = 0; j < 3; j++) {
            const double truth = (points[3 * middle + j] - centre[j]) / radius;
            worst = fmax(worst, fabs(normals[3 * i + j] - truth));
        }
    }
    printf("%d normals, all within %.1e of the sphere's\n", INNER, worst);
    return worst < 1e-3 ? 0 : 1;
}
