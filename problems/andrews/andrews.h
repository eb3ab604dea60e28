/* Andrews' squeezing mechanism in index-1 form (Hairer and Wanner, Solving Ordinary Differential
 * Equations II, section VII.7), with y = (q, v) and z = (w, lambda):
 *
 *     q' = v,   v' = w,   0 = M(q) w - F(q, v) + G(q)^T lambda,   0 = g_qq(q)(v, v) + G(q) w
 *
 * Indices count from 0 here, so the book's q1 is q[0]. */
#ifndef ANDREWS_H
#define ANDREWS_H

#include "problems.h"

enum { ANGLES = 7, MULTIPLIERS = 6, NY = 2 * ANGLES, NZ = ANGLES + MULTIPLIERS };

int andrews_f(double t, const double *y, const double *z, double *out, void *user);
int andrews_g(double t, const double *y, const double *z, double *out, void *user);
int andrews_solve_as_authors(sdc_node *node, const sdc_authors_rule *rule, void *user);
double andrews_authors_tolerance(double dt);
int andrews_jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user);
DECLARE_KERNELS(andrews_batch);
typedef int reduced_function(double t, const double *y, double *z, double *slope, void *user);
reduced_function andrews_reduced_portable, andrews_reduced_avx2, andrews_reduced_avx512;

#endif
