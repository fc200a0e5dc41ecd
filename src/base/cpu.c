#include "base/cpu.h"
#include "base/system.h"

#include <houseig/base.h>

#include <string.h>

static const char *const isa_names[ISA_COUNT] = {"portable", "avx2", "avx512", "neon"};

static bool cpu_runs(house_isa isa) {
#if defined(__x86_64__)
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (isa == ISA_AVX2)
        return avx2;
    if (isa == ISA_AVX512)
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
#elif defined(__aarch64__)
    if (isa == ISA_NEON)
        return true;
#endif
    return isa == ISA_PORTABLE;
}

house_isa house_best_isa(void) {
    return cpu_runs(ISA_AVX512) ? ISA_AVX512
           : cpu_runs(ISA_AVX2) ? ISA_AVX2
           : cpu_runs(ISA_NEON) ? ISA_NEON
                                : ISA_PORTABLE;
}

house_isa house_isa_in_use(void) {
    const char *forced = house_environment("HOUSEIG_KERNEL");
    for (house_isa isa = ISA_PORTABLE; forced && isa < ISA_COUNT; isa++)
        if (strcmp(forced, isa_names[isa]) == 0 && cpu_runs(isa))
            return isa;
    return house_best_isa();
}

const char *house_kernel(void) { return isa_names[house_isa_in_use()]; }
