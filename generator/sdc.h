/* One step of SDC-C or SI-SDC, sweep by sweep. */
#ifndef GENERATOR_SDC_H
#define GENERATOR_SDC_H

#include "collocation.h"
#include "problems/problem.h"

typedef real rounded_matrix[GENERATOR_MAX_NODES][GENERATOR_MAX_NODES];

typedef struct {
    const problem *problem;
    int M;
    real c[GENERATOR_MAX_NODES];
    rounded_matrix q, *d; /* a Q_delta for each sweep, of which the last serves from then on */
    int d_count;

    bool has_made_hard_solve;
    real t, h, *start, *r;
    real *u[GENERATOR_MAX_NODES], *F[GENERATOR_MAX_NODES], *old_F[GENERATOR_MAX_NODES];
} scheme;

void set_up_scheme(scheme *s, const problem *p, workspace *memory);
void begin_step(scheme *s, real t, real h, const real *u);
/* Sweep k, counted from 1. False if a node solve fails or a value is not finite. */
bool sweep(scheme *s, int k);

#endif
