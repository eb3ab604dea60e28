/* A piece of a case that can be run over and over with nothing but the solver in it. */
#ifndef JOB_H
#define JOB_H

#include "model/stepper.h"

typedef struct {
    double t, t_end;
    int sweeps;          /* if not 0, a single step that is cut off after these */
    const double *start; /* the state at t */
    const int *schedule; /* with stop = error: each step's sweeps, in place of the error */
    size_t schedule_length;
} region;

typedef struct {
    stepper *integrator;
    region region;
    size_t n;
} job;

job *new_job(const settings *resolved, const region *r, sdc_exchange *exchange);
/* A timed_work. */
double time_job(void *context, long iterations);
/* Of the last run's final state and sweep count. */
uint64_t job_fingerprint(job *j);

#endif
