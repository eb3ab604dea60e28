/* The mechanism's equations on plain doubles. */
#ifndef ANDREWS_SCALAR_H
#define ANDREWS_SCALAR_H

#include <math.h>

typedef double real;

static inline void sine_and_cosine(double x, double *sine, double *cosine) {
    *sine = sin(x);
    *cosine = cos(x);
}

static inline double square_root(double x) {
    return sqrt(x);
}

#include "mechanism.h"

/* The multipliers of the loops that q[i] takes part in, summed. */
static inline point multiplier_on(int i, const double *lambda) {
    if (i < 2)
        return (point){lambda[0] + lambda[2] + lambda[4], lambda[1] + lambda[3] + lambda[5]};
    int at = (i - 1) / 2 * 2;
    return (point){lambda[at], lambda[at + 1]};
}

#endif
