/* A vector register of scalars, for kernel sources. Define PACK_BYTES first for a narrower one. */
#ifndef HOUSE_BASE_PACK_H
#define HOUSE_BASE_PACK_H

#include "base/cpu.h"
#include "base/scalar.h"

#ifndef PACK_BYTES
#define PACK_BYTES VECTOR_BYTES
#endif

/* For a function whose sizes are constants at each call, so that its loops unroll. */
#define SPECIALISED static inline __attribute__((always_inline))

typedef real pack __attribute__((vector_size(PACK_BYTES), aligned(sizeof(real)), may_alias));

enum { PACK_REALS = PACK_BYTES / sizeof(real), PACK_SCALARS = PACK_REALS / PARTS };

SPECIALISED pack load(const scalar *from) { return *(const pack *)from; }
SPECIALISED void store(scalar *to, pack x) { *(pack *)to = x; }

SPECIALISED pack times_i(pack x) {
    pack swapped = x, signs = x;
#pragma GCC unroll 16
    for (int i = 0; i < PACK_REALS; i++) {
        swapped[i] = x[i ^ 1];
        signs[i] = i % 2 ? 1 : -1;
    }
    return swapped * signs;
}

/* sum + c x */
SPECIALISED pack add_scaled(pack sum, scalar c, pack x) {
    sum += real_part(c) * x;
    if (IS_COMPLEX)
        sum += imaginary_part(c) * times_i(x);
    return sum;
}

/* sum + c x, element by element */
SPECIALISED pack add_product(pack sum, pack c, pack x) {
    if (!IS_COMPLEX)
        return sum + c * x;
    pack re = c, im = c;
#pragma GCC unroll 16
    for (int i = 0; i < PACK_REALS; i++) {
        re[i] = c[i & ~1];
        im[i] = c[i | 1];
    }
    return sum + re * x + im * times_i(x);
}

SPECIALISED real total(pack x) {
    typedef real narrow __attribute__((vector_size(16)));
    const union {
        pack whole;
        narrow pieces[PACK_BYTES / 16];
    } split = {x};
    narrow sum = split.pieces[0];
#pragma GCC unroll 4
    for (int i = 1; i < PACK_BYTES / 16; i++)
        sum += split.pieces[i];
    real result = sum[0];
#pragma GCC unroll 4
    for (size_t i = 1; i < 16 / sizeof(real); i++)
        result += sum[i];
    return result;
}

/* Asks for memory some bytes on to be brought into the second-level cache. The processor's own
 * prefetching stops at each page, and lags behind short loops. */
SPECIALISED void prefetch(const void *near, intptr_t bytes) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the address may lie outside the array. */
    __builtin_prefetch((const void *)((uintptr_t)near + (uintptr_t)bytes), 0, 2);
}

enum { PAGE_AHEAD = 4096 };

#endif
