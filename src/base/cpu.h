/* The choice among vector kernels.
 *
 * A kernel source is compiled once per instruction set (see houseig_sources in CMake) and defines a
 * table named KERNEL(name). Its user declares all of them and picks one:
 *
 *     extern const table KERNEL_TABLES(name);
 *     const table *const tables[ISA_COUNT] = KERNEL_ADDRESSES(name);
 *     return tables[house_isa_in_use()];
 */
#ifndef HOUSE_BASE_CPU_H
#define HOUSE_BASE_CPU_H

typedef enum { ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_NEON, ISA_COUNT } house_isa;

/* Reads HOUSEIG_KERNEL on every call, since the library keeps no state: call it once per job. */
house_isa house_isa_in_use(void);

/* Ignores HOUSEIG_KERNEL, for calls too short to afford reading it. */
house_isa house_best_isa(void);

#if defined(KERNEL_avx512)
#define KERNEL(name) TYPED(name##_avx512)
#define VECTOR_BYTES 64
#elif defined(KERNEL_avx2)
#define KERNEL(name) TYPED(name##_avx2)
#define VECTOR_BYTES 32
#elif defined(KERNEL_neon)
#define KERNEL(name) TYPED(name##_neon)
#define VECTOR_BYTES 16
#else
#define KERNEL(name) TYPED(name##_portable)
#define VECTOR_BYTES 16
#endif

/* clang-format off */
#if defined(__x86_64__)
#define KERNEL_TABLES(name) TYPED(name##_portable), TYPED(name##_avx2), TYPED(name##_avx512)
#define KERNEL_ADDRESSES(name) {&TYPED(name##_portable), &TYPED(name##_avx2), &TYPED(name##_avx512)}
#elif defined(__aarch64__)
#define KERNEL_TABLES(name) TYPED(name##_portable), TYPED(name##_neon)
#define KERNEL_ADDRESSES(name) {&TYPED(name##_portable), [ISA_NEON] = &TYPED(name##_neon)}
#else
#define KERNEL_TABLES(name) TYPED(name##_portable)
#define KERNEL_ADDRESSES(name) {&TYPED(name##_portable)}
#endif
/* clang-format on */

#endif
