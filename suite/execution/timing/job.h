/* A piece of a case that can be run over and over with nothing but the solver in it. */
#ifndef JOB_H
#define JOB_H

#include "execution/model/stepper.h"

#define NOT_DETERMINISTIC                                                                          \
    "a timed run failed although the same case had succeeded; is the problem's code "              \
    "deterministic?"

/* A run this long has warmed itself up, and the case has been run before. */
static const double long_run_seconds = 0.01;

/* The clock's reading after each sweep of a single step, or after each step of a run. */
typedef struct {
    double *ends;
    size_t count, capacity;
} stopwatch;

typedef struct {
    double t, t_end;
    int sweeps;          /* if not 0, a single step that is cut off after these */
    const double *start; /* the state at t */
    const int *schedule; /* with stop = error: each step's sweeps, in place of the error */
    size_t schedule_length;
    stopwatch *watch;           /* NULL in a sample, which the clock reads would slow */
    long sweeps_between_pauses; /* 0 for none */
    long sweeps_made;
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
