/* Finds the k nearest sites of a patch by counting those within one trial distance after another.
 * Unlike sorting or selecting, that runs in vector registers and has no branch for each site. */
#include "ortho/lanes.h"
#include "rot3/patch.h"

#include <string.h>

/* Tied distances may leave no trial with exactly k below it. */
enum { MAX_TRIALS = 8, WORD_BITS = 64 };

/* Distances are counted a group of registers at a time. */
enum { GROUP = 4, GROUP_SITES = GROUP * LANES };
_Static_assert(PATCH_PADDING % GROUP_SITES == 0, "the padding fills the last group");

INLINE lanes lanes_at(const double *from) {
    lanes x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE uint64_t sum_of(lane_bits x) {
    uint64_t sum = 0;
    UNROLLED for (int i = 0; i < LANES; i++) sum += x[i];
    return sum;
}

INLINE size_t count_below(size_t registers, const lanes *distances, double bound) {
    lane_bits below = {0};
    for (size_t i = 0; i < registers; i += GROUP)
        UNROLLED for (size_t j = 0; j < GROUP; j++) below -= distances[i + j] < bound;
    return sum_of(below);
}

/* Lowers `high` toward a bound with exactly k distances below it. On a surface the count grows in
 * proportion to the squared distance; where that leads past an earlier trial, it bisects. */
INLINE double tightened(size_t registers, const lanes *distances, int64_t k, double trial,
                        double high) {
    double low = 0;
    for (int i = 0; i < MAX_TRIALS; i++) {
        trial = low < trial && trial < high ? trial : (low + high) / 2;
        const int64_t below = count_below(registers, distances, trial);
        if (below == k)
            return trial;
        low = below < k ? trial : low;
        high = below < k ? high : trial;
        trial *= (double)(k + 1) / (below + 1);
    }
    return high;
}

/* A bit for each distance below the bound, of the first WORD_BITS at most. */
INLINE uint64_t marks_below(size_t registers, const lanes *distances, double bound) {
    typedef uint64_t words __attribute__((vector_size(LANES_BYTES)));
    words marks = {0}, bits = {0};
    UNROLLED for (int i = 0; i < LANES; i++) bits[i] = 1u << i;
    for (size_t i = 0; i < registers && i < WORD_BITS / LANES; i++, bits <<= LANES)
        marks |= bits & (words)(distances[i] < bound);
    return sum_of((lane_bits)marks);
}

static size_t shortlist(const site_patch *patch, const double x[3], size_t k, double guess,
                        double *bound, site *found) {
    lanes distances[PATCH_SITES / LANES];
    const size_t registers = (patch->count + GROUP_SITES - 1) / GROUP_SITES * GROUP;
    for (size_t i = 0; i < registers; i++) {
        const lanes dx = lanes_at(patch->x[0] + i * LANES) - x[0];
        const lanes dy = lanes_at(patch->x[1] + i * LANES) - x[1];
        const lanes dz = lanes_at(patch->x[2] + i * LANES) - x[2];
        distances[i] = dx * dx + dy * dy + dz * dz;
    }
    *bound = tightened(registers, distances, k, guess, *bound);

    site *next = found;
    for (size_t first = 0; first < registers; first += WORD_BITS / LANES) {
        uint64_t marks = marks_below(registers - first, distances + first, *bound);
        for (; marks; marks &= marks - 1, next++) {
            const size_t i = first * LANES + __builtin_ctzll(marks);
            next->x[0] = distances[i / LANES][i % LANES];
            next->index = patch->positions[i];
        }
    }
    return next - found;
}

const patch_kernel KERNEL(patch) = {shortlist};
