#include "ortho/basis_kernel.h"

#include "ortho/basis_lanes.h"
#include "ortho/records.h"

static size_t complete_frames(size_t count, const real *units, real *frames) {
    size_t done = 0;
    for (; count - done >= LANES; done += LANES) {
        lanes frame[9];
        load_records(units + 3 * done, 3, frame);
        complete_frame(frame, frame + 3, frame + 6);
        store_records(frame, 9, frames + 9 * done);
    }
    return done;
}

const basis_kernel KERNEL(basis_kernel) = {complete_frames};
