/* The widest vector of the instruction set that a kernel is being compiled for. */
#ifndef SIMD_H
#define SIMD_H

#if defined(SDC_ISA_IS_avx512)
#define WIDTH 8
#elif defined(SDC_ISA_IS_avx2)
#define WIDTH 4
#else
#define WIDTH 2
#endif

typedef double vector __attribute__((vector_size(WIDTH * sizeof(double)), may_alias));

/* The vector at an aligned address. */
#define AT(pointer) (*(vector *)(pointer))

#endif
