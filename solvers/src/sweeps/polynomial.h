/* A step's collocation polynomial. Places in the step are x from 0 to 1. */
#ifndef SDC_POLYNOMIAL_H
#define SDC_POLYNOMIAL_H

#include "sweeps/step.h"

/* Of the last step, once it is taken and until it is cut. */
static inline sdc_time sdc_time_in_step(const sdc_step *s, double x) {
    return x == 1 ? s->clock.now : sdc_time_after(s->start, s->h * x);
}

/* (y, z) at x of the last step. */
void sdc_polynomial_at(const sdc_step *s, double x, double *u);
/* Likewise of any step on Radau nodes, given its start. */
void sdc_polynomial_from(const sdc_step *step, const double *start, double x, double *u);
/* Makes that point satisfy the constraint. `u` has room for a slope. */
sdc_fault sdc_refine_at(sdc_step *step, double x, sdc_instant when, double *u);

#endif
