/* A register of reals, each lane of which works on a problem of its own.
 *
 * Arithmetic and comparisons are the compiler's vector extensions. The few operations that those
 * lack are here, and are all that the 3D kernels know of an instruction set. Kernels are compiled
 * without contraction and fuse explicitly, so that results do not depend on the register's width.
 */
#ifndef HOUSE_ORTHO_LANES_H
#define HOUSE_ORTHO_LANES_H

#include "base/cpu.h"
#include "base/scalar.h"

#ifndef LANES_BYTES
#define LANES_BYTES VECTOR_BYTES
#endif

/* Arrays of registers stay in registers only if every helper is inlined and its loops unrolled. */
#define INLINE static inline __attribute__((always_inline))
#if defined(__clang__)
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 32")
#endif

enum { LANES = LANES_BYTES / sizeof(real) };
typedef real lanes __attribute__((vector_size(LANES_BYTES)));

/* The same bits as integers. A comparison gives one, all ones in the lanes where it holds. */
#if IS_SINGLE
typedef int32_t lane_bits __attribute__((vector_size(LANES_BYTES)));
#else
typedef int64_t lane_bits __attribute__((vector_size(LANES_BYTES)));
#endif

/* clang-format off */
#if defined(__SSE2__)
#include <immintrin.h>
#if LANES_BYTES == 64
#define X86(name, type) _mm512_##name##_##type
#elif LANES_BYTES == 32
#define X86(name, type) _mm256_##name##_##type
#else
#define X86(name, type) _mm_##name##_##type
#endif
#if IS_SINGLE
#define NATIVE(name) X86(name, ps)
#else
#define NATIVE(name) X86(name, pd)
#endif
#elif defined(KERNEL_neon)
#include <arm_neon.h>
#if IS_SINGLE
#define NATIVE(name) v##name##q_f32
#else
#define NATIVE(name) v##name##q_f64
#endif
#endif
/* clang-format on */

INLINE lanes splat(real x) { return x - (lanes){0}; }

INLINE lanes choose(lane_bits condition, lanes yes, lanes no) {
    return (lanes)((condition & (lane_bits)yes) | (~condition & (lane_bits)no));
}

INLINE void swap_where(lane_bits condition, lanes *a, lanes *b) {
    const lanes old_a = *a;
    *a = choose(condition, *b, old_a);
    *b = choose(condition, old_a, *b);
}

INLINE lanes magnitude(lanes x) { return (lanes)((lane_bits)x & ~(lane_bits)splat(-(real)0)); }

/* x times the sign of s. */
INLINE lanes signed_by(lanes x, lanes s) {
    return (lanes)((lane_bits)x ^ ((lane_bits)s & (lane_bits)splat(-(real)0)));
}

/* a b + c, with one rounding where the CPU can. */
INLINE lanes fused(lanes a, lanes b, lanes c) {
#if defined(__FMA__)
    return NATIVE(fmadd)(a, b, c);
#elif defined(KERNEL_neon)
    return NATIVE(fma)(c, a, b);
#else
    return a * b + c;
#endif
}

/* larger and smaller pass on a NaN in b, but may drop one in a. */
#if defined(NATIVE)
INLINE lanes larger(lanes a, lanes b) { return NATIVE(max)(a, b); }
INLINE lanes smaller(lanes a, lanes b) { return NATIVE(min)(a, b); }
INLINE lanes square_root(lanes x) { return NATIVE(sqrt)(x); }
#else
INLINE lanes larger(lanes a, lanes b) { return choose(a > b, a, b); }
INLINE lanes smaller(lanes a, lanes b) { return choose(a < b, a, b); }
INLINE lanes square_root(lanes x) {
    for (int i = 0; i < LANES; i++)
        x[i] = sqrt(x[i]);
    return x;
}
#endif

typedef struct {
    lanes root, inverse;
} root_pair;

/* The square root of a positive normal number and its reciprocal, each to within epsilon. */
INLINE root_pair roots_of(lanes x) {
#if defined(KERNEL_avx512)
    /* The divider is slow at this width. From a 14-bit guess y and e = 1 - x y^2, the series of
     * (1 - e)^(-1/2) gains 13 bits a term. */
    const lanes y = NATIVE(rsqrt14)(x), root = x * y, e = fused(-root, y, splat(1));
    const lanes series =
        IS_SINGLE ? splat(0.5f) : fused(fused(e, splat(0.3125f), splat(0.375f)), e, splat(0.5f));
    return (root_pair){fused(root * e, series, root), fused(y * e, series, y)};
#else
    const lanes root = square_root(x);
    return (root_pair){root, 1 / root};
#endif
}

INLINE bool any_lane(lane_bits condition) {
#if defined(__SSE2__) && LANES_BYTES == 64
    return _mm512_movepi32_mask((__m512i)condition) != 0;
#elif defined(__SSE2__)
    return NATIVE(movemask)((lanes)condition) != 0;
#else
    bool found = false;
    for (int i = 0; i < LANES; i++)
        found |= condition[i] != 0;
    return found;
#endif
}

#endif
