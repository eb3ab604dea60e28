/* The general node solver. Its unknowns are the slope Y and z, with y = r + a Y: that stays
 * regular at a = 0 and yields the slope without dividing round-off by a. */
#ifndef SDC_NEWTON_H
#define SDC_NEWTON_H

#include "error.h"
#include "matrix.h"
#include "memory.h"

/* A Jacobian and the factors made from it. Each node has its own when they are reused, so that a
 * node's iterates do not depend on which other nodes share its rank. */
typedef struct {
    double *jacobian, *factors;
    int *pivots;
    bool has_jacobian, has_factors;
    double a;           /* of the factors */
    double last_update; /* inexact solves: the size of the previous sweep's */
} sdc_linearization;

/* A trial solution. */
typedef struct {
    double *x;      /* (Y, z) */
    double *u;      /* (y, z) */
    double *values; /* (f, g) at u */
    double *update;
} sdc_iterate;

typedef struct {
    const sdc_problem *problem;
    sdc_counters *counters;
    sdc_shape shape;
    bool reuse;
    /* Adaptive steps: the step's reciprocal tolerances. NULL: converge to round-off. */
    const double *step_weight;
    double rtol;
    /* The largest value of the run so far. A decaying solution keeps the round-off of its start. */
    double peak;
    sdc_iterate current, trial;
    double *weight, *scratch;
} sdc_newton;

void sdc_newton_init(sdc_newton *newton, const sdc_problem *problem, sdc_counters *counters,
                     sdc_memory *memory);
void sdc_linearization_init(sdc_linearization *linear, const sdc_newton *newton,
                            sdc_memory *memory);
sdc_fault sdc_newton_solve(sdc_newton *newton, sdc_linearization *linear, sdc_node *node);

/* jacobian.c */

sdc_fault sdc_evaluate_f(const sdc_problem *problem, sdc_counters *counters, double t,
                         const double *u, double *f);
sdc_fault sdc_evaluate(const sdc_newton *newton, double t, const double *u, double *values);
/* At newton->current, whose values must be up to date. Overwrites newton->trial. */
sdc_fault sdc_evaluate_jacobian(sdc_newton *newton, double t, sdc_linearization *linear);
sdc_fault sdc_factor(sdc_newton *newton, double a, sdc_linearization *linear);
sdc_fault sdc_check_index(sdc_newton *newton, double t, const double *u, sdc_linearization *linear);

#endif
