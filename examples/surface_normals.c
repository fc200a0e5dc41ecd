/* Normals of a scanned hill, in map coordinates far from the origin, turned toward the scanner. */
#include <houseig/pca.h>

#include <math.h>
#include <stdio.h>

enum { SIDE = 60, COUNT = SIDE * SIDE, NEIGHBORS = 9 };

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

    static double normals[3 * COUNT];
    const double scanner[3] = {centre[0], centre[1], 1000};
    const house_status status =
        house_cloud_normals(COUNT, points, 3, NEIGHBORS, 0, scanner, normals, NULL, NULL);
    if (status != HOUSE_OK) {
        fprintf(stderr, "%s\n", house_status_message(status));
        return 1;
    }

    /* A point at the rim has all its neighbours on one side, which tilts its normal. */
    double worst = 0;
    for (size_t row = 1; row < SIDE - 1; row++)
        for (size_t column = 1; column < SIDE - 1; column++)
            for (size_t j = 0; j < 3; j++) {
                const size_t at = 3 * (row * SIDE + column) + j;
                worst = fmax(worst, fabs(normals[at] - (points[at] - centre[j]) / radius));
            }
    printf("inside the rim, all normals are within %.1e of the sphere's\n", worst);
    return worst < 1e-3 ? 0 : 1;
}
