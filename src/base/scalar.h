/* The scalar type of a source that is compiled once per type; see houseig_sources in CMake.
 * TYPED gives each copy of an internal function its own name. */
#ifndef HOUSE_BASE_SCALAR_H
#define HOUSE_BASE_SCALAR_H

#include <houseig/base.h>

#include <float.h>
#include <tgmath.h>

#if defined(SCALAR_s)
#define TYPED(name) house_##name##_s
#define SCALAR_TYPE HOUSE_FLOAT
#define IS_SINGLE 1
#define IS_COMPLEX 0
#elif defined(SCALAR_z)
#define TYPED(name) house_##name##_z
#define SCALAR_TYPE HOUSE_COMPLEX_DOUBLE
#define IS_SINGLE 0
#define IS_COMPLEX 1
#elif defined(SCALAR_c)
#define TYPED(name) house_##name##_c
#define SCALAR_TYPE HOUSE_COMPLEX_FLOAT
#define IS_SINGLE 1
#define IS_COMPLEX 1
#else
#define TYPED(name) house_##name##_d
#define SCALAR_TYPE HOUSE_DOUBLE
#define IS_SINGLE 0
#define IS_COMPLEX 0
#endif

/* Follows the declaration of an internal function, so that callers can use its plain name. */
#define PER_TYPE(name) SYMBOL(TYPED(name))
#define SYMBOL(name) PREFIXED_SYMBOL(__USER_LABEL_PREFIX__, name) /* an underscore on macOS */
#define PREFIXED_SYMBOL(prefix, name) QUOTED_SYMBOL(prefix, name)
#define QUOTED_SYMBOL(prefix, name) __asm__(#prefix #name)

/* TWIN names a public function and its float twin, as in libm. */
#if IS_SINGLE
typedef float real;
#define EPSILON ((double)FLT_EPSILON)
#define TWIN(name) name##f
#else
typedef double real;
#define EPSILON DBL_EPSILON
#define TWIN(name) name
#endif

#if IS_COMPLEX && IS_SINGLE
typedef float _Complex scalar;
#elif IS_COMPLEX
typedef double _Complex scalar;
#else
typedef real scalar;
#endif

/* The real numbers in one scalar. */
enum { PARTS = IS_COMPLEX ? 2 : 1 };

#if IS_COMPLEX
static inline real real_part(scalar x) { return creal(x); }
static inline real imaginary_part(scalar x) { return cimag(x); }
static inline scalar conjugate(scalar x) { return conj(x); }
static inline scalar make_scalar(real re, real im) { return __builtin_complex(re, im); }
#else
static inline real real_part(scalar x) { return x; }
static inline real imaginary_part(scalar x) { return (void)x, 0; }
static inline scalar conjugate(scalar x) { return x; }
static inline scalar make_scalar(real re, real im) { return (void)im, re; }
#endif

static inline real squared_modulus(scalar x) {
    return IS_COMPLEX ? real_part(x) * real_part(x) + imaginary_part(x) * imaginary_part(x)
                      : real_part(x) * real_part(x);
}

static inline bool is_finite(scalar x) {
    return isfinite(real_part(x)) && isfinite(imaginary_part(x));
}

#endif
