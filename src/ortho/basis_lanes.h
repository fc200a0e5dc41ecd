/* house_ortho3_frame in every lane: the reflector of reflector.h for n = 3. */
#ifndef HOUSE_ORTHO_BASIS_LANES_H
#define HOUSE_ORTHO_BASIS_LANES_H

#include "ortho/lanes.h"

/* Sets u and v so that q, u, v is right-handed. The weight comes from the reflector's own length,
 * not from that of a unit q, which keeps the rounding of q's length out of u and v. */
INLINE void complete_frame(const lanes q[3], lanes u[3], lanes v[3]) {
    const lanes head = 1 + magnitude(q[0]), minus_one = splat(-1);
    const lanes weight = 2 / fused(head, head, fused(q[1], q[1], q[2] * q[2]));
    const lanes y = q[1] * weight, z = q[2] * weight, mixed = y * q[2];
    u[0] = y * head;
    u[1] = signed_by(fused(y, q[1], minus_one), q[0]);
    u[2] = signed_by(mixed, q[0]);
    v[0] = signed_by(z * head, q[0]);
    v[1] = mixed;
    v[2] = fused(z, q[2], minus_one);
}

#endif
