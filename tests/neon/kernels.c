/* Checks the 3D kernel named by its argument, without Check: see run.sh. */
#include "rot3/reference.h"

#include <houseig/eig3.h>
#include <houseig/ortho.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COUNT = 203 };

static double batch_error(void) {
    double worst = 0;
    for (int family = 0; family < FAMILIES; family++)
        for (size_t n = 2; n <= 3; n++)
            worst = worse(worst, family_error(family, n, COUNT));
    return worst;
}

static double single_error(size_t n) {
    uint64_t seed = 1;
    double worst = 0;
    for (int i = 0; i < COUNT; i++) {
        real tensor[6], values[3], frame[9];
        random_tensor(&seed, i % FAMILIES, n, tensor);
        if (solve_batch(n, 1, tensor, values, frame) != HOUSE_OK)
            return INFINITY;
        worst = worse(worst, residual_error(n, tensor, values, frame));
        worst = worse(worst, rotation_error(n, frame));
    }
    return worst;
}

static double basis_error(void) {
    uint64_t seed = 1;
    exact directions[3 * COUNT];
    real units[3 * COUNT], frames[9 * COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        random_direction(&seed, directions + 3 * i);
        round_all(3, directions + 3 * i, units + 3 * i);
    }
    TWIN(house_ortho3_frame_batch)(COUNT, units, frames);
    double worst = 0;
    for (size_t i = 0; i < COUNT; i++) {
        worst = worse(worst, distance(3, frames + 9 * i, directions + 3 * i, 1));
        worst = worse(worst, rotation_error(3, frames + 9 * i));
    }
    return worst;
}

static bool nan_stays_in_its_slot(size_t n) {
    const size_t packed = n * (n + 1) / 2;
    bool right = true;
    for (size_t at = 0; at < 5 * packed; at++) {
        real tensors[5 * 6] = {0}, values[5 * 3], frames[5 * 9];
        tensors[at] = NAN;
        right &= solve_batch(n, 5, tensors, values, frames) == HOUSE_NOT_FINITE;
        for (size_t i = 0; i < 5 * n; i++)
            right &=
                i / n == at / packed ? isnan(values[i]) && isnan(frames[n * i]) : values[i] == 0;
    }
    return right;
}

int main(int argc, char **argv) {
    const double worst =
        worse(worse(batch_error(), basis_error()), worse(single_error(2), single_error(3)));
    const bool passed = argc == 2 && strcmp(argv[1], house_kernel()) == 0 && worst <= BOUND &&
                        nan_stays_in_its_slot(2) && nan_stays_in_its_slot(3);
    printf("%s, %s: worst error %.1f epsilon, %s\n", house_kernel(), IS_SINGLE ? "float" : "double",
           worst, passed ? "passed" : "FAILED");
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
