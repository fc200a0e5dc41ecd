/* house_ortho3_frame in every lane: the reflector of reflector.h for n = 3. */
#ifndef HOUSE_ORTHO_BASIS_LANES_H
#define HOUSE_ORTHO_BASIS_LANES_H

#include "ortho/lanes.h"

/* Sets u and v so that q, u, v is right-handed. */
INLINE void complete_frame(const lanes q[3], lanes u[3], lanes v[3]) {
    const lanes weight = 1 / (1 + magnitude(q[0]));
    const lanes y = q[1] * weight, z = q[2] * weight, mixed = y * q[2], minus_one = splat(-1);
    u[0] = q[1];
    u[1] = signed_by(fused(y, q[1], minus_one), q[0]);
    u[2] = signed_by(mixed, q[0]);
    v[0] = signed_by(q[2], q[0]);
    v[1] = mixed;
    v[2] = fused(z, q[2], minus_one);
}

#endif
