#ifndef VECTOR_TRIGONOMETRY_H
#define VECTOR_TRIGONOMETRY_H

#include "simd.h"

#include <math.h>

#if defined(HAVE_SLEEF) && WIDTH > 2
#include <sleef.h>
#endif

static inline void vector_sine_and_cosine(vector x, vector *sine, vector *cosine) {
#if defined(HAVE_SLEEF) && WIDTH > 2
#if WIDTH == 8
    __auto_type both = Sleef_sincosd8_u35avx512f(x);
#else
    __auto_type both = Sleef_sincosd4_u35avx2(x);
#endif
    *sine = both.x;
    *cosine = both.y;
#else
    vector sines = {0}, cosines = {0};
    for (int lane = 0; lane < WIDTH; lane++) {
        sines[lane] = sin(x[lane]);
        cosines[lane] = cos(x[lane]);
    }
    *sine = sines;
    *cosine = cosines;
#endif
}

#endif
