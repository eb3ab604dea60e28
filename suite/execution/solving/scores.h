/* The errors of a run, gathered state by state. */
#ifndef SCORES_H
#define SCORES_H

#include "execution/model/instance.h"

#include <math.h>

/* Where the largest difference from the solution lies, so that a check can work it out anew. */
typedef struct {
    double t, value;
    size_t unknown; /* from 1; 0 for none */
} worst_value;

#define NO_WORST_VALUE ((worst_value){NAN, NAN, 0})

/* In the problem's own measure of error. */
typedef struct {
    double first;   /* the local truncation error (LTE), since the run starts from the solution */
    double largest; /* the L-infinity error; NaN if that of some step is not known */
    long steps;
} step_errors;

#define NO_STEP_ERRORS_YET ((step_errors){NAN, NAN, 0})

typedef enum { NO_STEP_ERRORS, STEP_ERRORS_AT_HAND, STEP_ERRORS_COMPUTED } step_scoring;

/* `u` is as stored. */
void score_state(instance *inst, double t, const double *u, errors *largest, worst_value *worst);
void score_step_end(instance *inst, double t, const double *u, step_scoring how, step_errors *all);

#endif
