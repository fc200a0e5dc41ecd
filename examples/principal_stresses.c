/* Principal stresses round a hole in a plate under tension (Kirsch's solution, in plane strain).
 * The greatest is three times the tension, at the edge of the hole and along the load. */
#include <houseig/eig3.h>

#include <math.h>
#include <stdio.h>

enum { RINGS = 20, SPOKES = 72, COUNT = RINGS * SPOKES };

/* For a hole of radius 1 and a tension of 1 along x. */
static void stress_at(double radius, double angle, double tensor[6]) {
    const double poisson = 0.3, a = 1 / (radius * radius), b = 1.5 * a * a;
    const double c2 = cos(2 * angle), c4 = cos(4 * angle), s2 = sin(2 * angle), s4 = sin(4 * angle);
    tensor[0] = 1 - a * (1.5 * c2 + c4) + b * c4;
    tensor[1] = -a * (0.5 * s2 + s4) + b * s4;
    tensor[3] = -a * (0.5 * c2 - c4) - b * c4;
    tensor[2] = tensor[4] = 0;
    tensor[5] = poisson * (tensor[0] + tensor[3]);
}

int main(void) {
    static double tensors[6 * COUNT], stresses[3 * COUNT], frames[9 * COUNT];
    for (size_t ring = 0; ring < RINGS; ring++)
        for (size_t spoke = 0; spoke < SPOKES; spoke++)
            stress_at(1 + 0.1 * ring, 2 * acos(-1) * spoke / SPOKES,
                      tensors + 6 * (ring * SPOKES + spoke));

    const house_status status = house_eig3_batch(COUNT, tensors, stresses, frames);
    if (status != HOUSE_OK) {
        fprintf(stderr, "%s\n", house_status_message(status));
        return 1;
    }

    /* Values ascend, so the greatest stress and its direction come last. */
    size_t worst = 0;
    for (size_t i = 1; i < COUNT; i++)
        if (stresses[3 * i + 2] > stresses[3 * worst + 2])
            worst = i;
    const double *s = stresses + 3 * worst, *direction = frames + 9 * worst + 6;
    printf("greatest stress %.6f along (%.3f, %.3f, %.3f), with a greatest shear of %.6f\n", s[2],
           direction[0], direction[1], direction[2], (s[2] - s[0]) / 2);
    return fabs(s[2] - 3) < 1e-12 && fabs(direction[0]) > 1 - 1e-12 ? 0 : 1;
}
