/* Files named *_kernels.c are compiled once for each instruction set, which SDC_ISA names. Each
 * defines a table of functions. */
#ifndef SDC_ISA_H
#define SDC_ISA_H

#include <sdcdae/sdcdae.h>

#define SDC_JOIN(a, b) a##_##b
#define SDC_WITH_SUFFIX(name, isa) SDC_JOIN(name, isa)
#define SDC_THIS_TABLE(name) SDC_WITH_SUFFIX(name, SDC_ISA)
#define SDC_DECLARE_TABLES(type, name) extern const type name##_portable, name##_avx2, name##_avx512

#ifdef SDC_X86_KERNELS
#define SDC_BEST_TABLE(name)                                                                       \
    (sdc_best_isa() == SDC_ISA_AVX512 ? &name##_avx512                                             \
     : sdc_best_isa() == SDC_ISA_AVX2 ? &name##_avx2                                               \
                                      : &name##_portable)
#else
#define SDC_BEST_TABLE(name) (&name##_portable)
#endif

#endif
