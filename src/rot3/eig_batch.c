/* Batches of tensors, one to a lane. */
#include "ortho/records.h"
#include "rot3/eig3_lanes.h"
#include "rot3/eig_kernel.h"

/* Each step runs over a group of registers, while memory is fetched this many tensors ahead. */
enum { GROUP = 4, AHEAD = 64, CACHE_LINE = 64 };

/* Here and in eig3_whole, count is a multiple of LANES. */
static bool eig2_whole(size_t count, const real *tensors, real *values, real *frames) {
    bool finite = true;
    for (size_t at = 0; at < count; at += LANES) {
        lanes a[3], lane_values[2], lane_frames[4];
        load_records(tensors + 3 * at, 3, a);
        finite &= solve_eig2(a, lane_values, lane_frames);
        store_records(lane_values, 2, values + 2 * at);
        if (frames)
            store_records(lane_frames, 4, frames + 4 * at);
    }
    return finite;
}

/* Asks for this step's share of the cache lines of a later register's records. All at once they
 * would fill the miss buffers and stall the arithmetic. */
INLINE void prefetch(const real *records, size_t width, size_t step) {
    if (step * CACHE_LINE < width * LANES_BYTES)
        __builtin_prefetch((const char *)records + step * CACHE_LINE);
}

static bool eig3_whole(size_t count, const real *tensors, real *values, real *frames) {
    bool finite = true;
    for (size_t at = 0; at < count;) {
        eig3_state states[GROUP];
        const size_t left = (count - at) / LANES, group = left < GROUP ? left : GROUP;
        const size_t next = count - at >= AHEAD + GROUP * LANES ? at + AHEAD : at;
        for (size_t i = 0; i < group; i++)
            load_records(tensors + 6 * (at + i * LANES), 6, states[i].tensor);
        UNROLLED for (int step = 0; step < STEPS; step++) {
            for (size_t i = 0; i < group; i++) {
                take_step(step, &states[i]);
                prefetch(tensors + 6 * (next + i * LANES), 6, step);
                prefetch(values + 3 * (next + i * LANES), 3, STEPS - 1 - step);
                if (frames)
                    prefetch(frames + 9 * (next + i * LANES), 9, STEPS - 1 - step);
            }
        }
        for (size_t i = 0; i < group; i++, at += LANES) {
            lanes lane_values[3], lane_frames[9];
            if (frames) {
                finite &= collect_results(&states[i], lane_values, lane_frames);
                store_records(lane_frames, 9, frames + 9 * at);
            } else {
                finite &= collect_results(&states[i], lane_values, NULL);
            }
            store_records(lane_values, 3, values + 3 * at);
        }
    }
    return finite;
}

/* The last tensors, too few to fill a register, are solved in a copy padded with zeros. */
static bool solve_padded(eig_batch_fn *solve_whole, size_t n, size_t count, const real *tensors,
                         real *values, real *frames) {
    const size_t rest = count % LANES, whole = count - rest, packed = n * (n + 1) / 2;
    bool finite = solve_whole(whole, tensors, values, frames);
    if (rest == 0)
        return finite;
    real last_tensors[6 * LANES] = {0}, last_values[3 * LANES], last_frames[9 * LANES];
    memcpy(last_tensors, tensors + packed * whole, packed * rest * sizeof(real));
    finite &= solve_whole(LANES, last_tensors, last_values, last_frames);
    memcpy(values + n * whole, last_values, n * rest * sizeof(real));
    if (frames)
        memcpy(frames + n * n * whole, last_frames, n * n * rest * sizeof(real));
    return finite;
}

static bool eig2(size_t count, const real *tensors, real *values, real *frames) {
    return solve_padded(eig2_whole, 2, count, tensors, values, frames);
}

static bool eig3(size_t count, const real *tensors, real *values, real *frames) {
    return solve_padded(eig3_whole, 3, count, tensors, values, frames);
}

const eig_batch_kernel KERNEL(eig_batch) = {eig2, eig3};
