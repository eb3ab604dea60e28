#include "execution/model/stepper.h"

#include <string.h>

typedef struct {
    stepper base;
    size_t ny, nz;
    double *z;
    sdc_error error;
} sdc_stepper;

static bool start(stepper *base, double t, double t_end, const double *u) {
    sdc_stepper *self = (sdc_stepper *)base;
    memcpy(self->z, u + self->ny, self->nz * sizeof *u);
    base->t = t;
    base->has_stopped = false;
    return sdc_solver_start(base->solver, t, t_end, u, self->z, &self->error) == SDC_OK;
}

static bool step(stepper *base) {
    sdc_status status = sdc_solver_step(base->solver, &((sdc_stepper *)base)->error);
    base->t = sdc_solver_time(base->solver);
    base->has_stopped = status == SDC_STOPPED;
    return status == SDC_OK || base->has_stopped;
}

static void state(stepper *base, double *u) {
    sdc_solver_state(base->solver, u, u + ((sdc_stepper *)base)->ny);
}

static sdc_counters counters(stepper *base) {
    return sdc_solver_counters(base->solver);
}

static void destroy_solver(void *solver) {
    sdc_solver_destroy(solver);
}

sdc_solver *new_solver(const sdc_problem *problem, const sdc_options *options) {
    sdc_solver *solver;
    sdc_error error;
    if (sdc_solver_create(problem, options, &solver, &error) != SDC_OK)
        fail(error.status == SDC_INVALID ? STATUS_BAD_INPUT : STATUS_ENVIRONMENT, "%s",
             error.message);
    pool_defer(destroy_solver, solver);
    return solver;
}

stepper *new_sdc_stepper(instance *inst, const settings *resolved, const sdc_options *options) {
    sdc_stepper *self = NEW(sdc_stepper, 1);
    authors_problem *authors =
        resolved->node_solver == SOLVER_AUTHORS ? new_authors_problem(inst, resolved) : NULL;
    self->base =
        (stepper){.start = start,
                  .step = step,
                  .state = state,
                  .counters = counters,
                  .message = self->error.message,
                  .solver = new_solver(authors ? &authors->problem : &inst->model.problem, options),
                  .authors = authors};
    self->ny = inst->ny;
    self->nz = inst->n - inst->ny;
    self->z = NEW(double, self->nz);
    return &self->base;
}

bool run_to_end(stepper *self, double t, double t_end, const double *u) {
    bool ok = self->start(self, t, t_end, u);
    while (ok && !has_ended(self, t_end))
        ok = self->step(self);
    return ok;
}
