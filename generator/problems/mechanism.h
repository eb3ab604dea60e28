/* Andrews' squeezing mechanism (Hairer and Wanner, Solving Ordinary Differential Equations II),
 * with y = (q, v) and z = (w, lambda):
 *
 *     q' = v,   v' = w,   0 = M w + G^T lambda - F,   0 = G w + g_qq(v, v)
 */
#ifndef GENERATOR_MECHANISM_H
#define GENERATOR_MECHANISM_H

#include "real.h"

enum { ANGLES = 7, NY = 2 * ANGLES, NZ = 13, UNKNOWNS = NY + NZ };

/* The algebraic equations are 0 = matrix z - right. */
typedef struct {
    real matrix[NZ][NZ], right[NZ];
} mechanism;

void evaluate_mechanism_at(const real *y, mechanism *m);

/* andrews_solution.c, always in extended precision. The mechanism keeps gaining speed, and after
 * the horizon it would need shorter steps. */
#define ANDREWS_HORIZON R(0.05)
void andrews_solution(long double t, long double *u);

#endif
