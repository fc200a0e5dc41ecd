/* One tensor, copied to every lane of the narrowest register. It gets the same bits as in a batch,
 * and has no branch to mispredict. */
#define LANES_BYTES 16

#include "rot3/eig3_lanes.h"
#include "rot3/eig_kernel.h"

INLINE void broadcast(const real *from, int count, lanes *to) {
    for (int i = 0; i < count; i++)
        to[i] = splat(from[i]);
}

INLINE void extract(const lanes *from, int count, real *to) {
    for (int i = 0; to && i < count; i++)
        to[i] = from[i][0];
}

static bool eig2(const real *tensor, real *values, real *frame) {
    lanes a[3], lane_values[2], lane_frame[4];
    broadcast(tensor, 3, a);
    const bool finite = solve_eig2(a, lane_values, lane_frame);
    extract(lane_values, 2, values);
    extract(lane_frame, 4, frame);
    return finite;
}

static bool eig3(const real *tensor, real *values, real *frame) {
    eig3_state state;
    lanes lane_values[3], lane_frame[9];
    broadcast(tensor, 6, state.tensor);
    UNROLLED for (int step = 0; step < STEPS; step++) { take_step(step, &state); }
    const bool finite = frame ? collect_results(&state, lane_values, lane_frame)
                              : collect_results(&state, lane_values, NULL);
    extract(lane_values, 3, values);
    extract(lane_frame, 9, frame);
    return finite;
}

const eig_single_kernel KERNEL(eig_single) = {eig2, eig3};
