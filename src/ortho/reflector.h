/* The one Householder reflector of the library.
 *
 * For a unit q let s be the phase of q0 and u = q + s e0. Then H = I - u u^H / (1 + |q0|) is
 * Hermitian and unitary, and H q = -s e0. Adding s rather than subtracting it avoids cancellation
 * at both poles. */
#ifndef HOUSE_ORTHO_REFLECTOR_H
#define HOUSE_ORTHO_REFLECTOR_H

#include "base/scalar.h"

typedef struct {
    scalar phase; /* s */
    scalar head;  /* u0; the rest of u is the rest of q */
    real weight;  /* 1 / (1 + |q0|) */
} reflector;

static inline scalar phase_of(scalar x) {
#if IS_COMPLEX
    /* Scaling first keeps the quotient a unit when x is subnormal. */
    const real largest = fmax(fabs(real_part(x)), fabs(imaginary_part(x)));
    if (largest == 0)
        return 1;
    const scalar scaled = x / largest;
    return scaled / sqrt(squared_modulus(scaled));
#else
    return copysign((real)1, x);
#endif
}

static inline reflector reflector_of(scalar q0) {
    const scalar phase = phase_of(q0);
    return (reflector){phase, q0 + phase, 1 / (1 + fabs(q0))};
}

#endif
