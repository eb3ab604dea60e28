/* One step, sweep by sweep. */
#ifndef GENERATOR_SDC_H
#define GENERATOR_SDC_H

#include "collocation.h"
#include "problems/problem.h"

typedef real rounded_matrix[GENERATOR_MAX_NODES][GENERATOR_MAX_NODES];

typedef struct {
    const problem *problem;
    int M;
    real c[GENERATOR_MAX_NODES], b[GENERATOR_MAX_NODES];
    rounded_matrix q, *d; /* a Q_delta for each sweep, of which the last serves from then on */
    int d_count;
    bool starts_at_node, ends_at_node;
    size_t width; /* of F: ny, or n where z' or for SDC-E the values of g follow those of f */

    unsigned long long seed; /* 0 in a run that is not disturbed */
    bool has_made_hard_solve;
    real t, h, *start, *r;
    real *end, *end_slope, *shown;
    real residual; /* after the last sweep, if the case stops on it */
    real *u[GENERATOR_MAX_NODES], *F[GENERATOR_MAX_NODES], *old_F[GENERATOR_MAX_NODES];
} scheme;

void set_up_scheme(scheme *s, const problem *p, workspace *memory);
/* These two are false if a node solve fails or a value is not finite. Sweeps count from 1. */
bool begin_step(scheme *s, real t, real h, const real *u);
bool sweep(scheme *s, int k);
/* The step's end as the sweeps so far leave it: with the last node's z, and with its own. The
 * latter is NULL if that z cannot be found. */
const real *end_with_last_z(scheme *s);
const real *step_end(scheme *s);

#endif
