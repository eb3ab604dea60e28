#include "base/isa.h"

#include <stdlib.h>
#include <string.h>

sdc_isa sdc_best_isa(void) {
#ifdef SDC_X86_KERNELS
    const char *limit = getenv("SDCDAE_ISA");
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
        (limit && strcmp(limit, "portable") == 0))
        return SDC_ISA_PORTABLE;
    if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512dq") ||
        (limit && strcmp(limit, "avx2") == 0))
        return SDC_ISA_AVX2;
    return SDC_ISA_AVX512;
#else
    return SDC_ISA_PORTABLE;
#endif
}
