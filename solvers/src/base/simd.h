/* The widest vector of the instruction set that a kernel is being compiled for. The compiler would
 * split a wider one through memory, at several times the cost. */
#ifndef SDC_SIMD_H
#define SDC_SIMD_H

#include <stdbool.h>
#include <stdint.h>

#if defined(SDC_ISA_IS_avx512)
enum { WIDTH = 8 };
#elif defined(SDC_ISA_IS_avx2)
enum { WIDTH = 4 };
#else
enum { WIDTH = 2 };
#endif

typedef double vector __attribute__((vector_size(WIDTH * sizeof(double))));
typedef long long mask __attribute__((vector_size(sizeof(vector))));

#define INLINE static inline __attribute__((always_inline))

INLINE vector magnitude(vector x) {
    return (vector)((mask)x & INT64_MAX);
}

/* `a` in the lanes that are chosen, and `b` in the others. */
INLINE vector blend(mask is_chosen, vector a, vector b) {
    return (vector)(((mask)a & is_chosen) | ((mask)b & ~is_chosen));
}

/* Whether any lane has its sign bit set, as those do in which a comparison holds. */
INLINE bool any_sign(mask x) {
#if defined(SDC_ISA_IS_avx512)
    return __builtin_ia32_cvtq2mask512(x) != 0;
#elif defined(SDC_ISA_IS_avx2)
    return __builtin_ia32_movmskpd256((vector)x) != 0;
#else
    return (x[0] | x[1]) < 0;
#endif
}

#endif
