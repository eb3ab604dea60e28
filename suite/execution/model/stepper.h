/* One face for SDC and its peers, so that all are run, scored and timed by the same code. */
#ifndef STEPPER_H
#define STEPPER_H

#include "execution/model/authors.h"

typedef struct stepper stepper;
struct stepper {
    /* After a false return, `message` says why and `state` is the last good one. */
    bool (*start)(stepper *self, double t, double t_end, const double *u);
    bool (*step)(stepper *self);
    void (*state)(stepper *self, double *u);
    sdc_counters (*counters)(stepper *self);
    double t;
    bool has_stopped; /* at an event, which ends the run well */
    bool shows_steps; /* the caller looks at each, and not only at the last */
    const char *message;
    sdc_solver *solver;       /* NULL for a peer */
    authors_problem *authors; /* NULL for another node solver */
};

/* These live until the pool is released, and so must their arguments. */
stepper *new_sdc_stepper(instance *inst, const settings *resolved, const sdc_options *options);
sdc_solver *new_solver(const sdc_problem *problem, const sdc_options *options);

static inline bool has_ended(const stepper *self, double t_end) {
    return self->t == t_end || self->has_stopped;
}

bool run_to_end(stepper *self, double t, double t_end, const double *u);

#endif
