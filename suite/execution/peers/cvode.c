/* SUNDIALS CVODE's BDF methods on an ODE: dense or banded, with the problem's Jacobian. */
#include "execution/peers/sundials.h"

#include <cvode/cvode.h>
#include <math.h>

static int slope(double t, N_Vector y, N_Vector out, void *context) {
    const sdc_problem *p = &((sundials_stepper *)context)->equations.model->problem;
    return p->f(t, NV_DATA_S(y), NV_DATA_S(y) + p->ny, NV_DATA_S(out), p->user);
}

#pragma GCC diagnostic ignored "-Wunused-parameter" /* CVODE fixes this signature */

static int jacobian(double t, N_Vector y, N_Vector f, SUNMatrix out, void *context, N_Vector spare1,
                    N_Vector spare2, N_Vector spare3) {
    const elimination *e = &((sundials_stepper *)context)->equations;
    const sdc_problem *p = &e->model->problem;
    sdc_matrix view = view_of(out, e->jacobian.position);
    return p->jacobian(t, NV_DATA_S(y), NV_DATA_S(y) + p->ny, &view, p->user);
}

static bool start(stepper *base, double t, double t_end, const double *u) {
    sundials_stepper *self = (sundials_stepper *)base;
    sundials_begin_run(self, t, t_end, u);
    base->message = "CVODE could not start from the initial values";
    return CVodeReInit(self->memory, t, self->u) == CV_SUCCESS &&
           CVodeSetStopTime(self->memory, t_end) == CV_SUCCESS;
}

static bool step(stepper *base) {
    sundials_stepper *self = (sundials_stepper *)base;
    int flag = self->steps++ >= self->settings->max_steps
                   ? CV_TOO_MUCH_WORK
                   : CVode(self->memory, self->t_end, self->u, &base->t, CV_ONE_STEP);
    return flag >= 0 || sundials_stopped(base, "CVODE", CVodeGetReturnFlagName(flag));
}

static sdc_counters counters(stepper *base) {
    void *memory = ((sundials_stepper *)base)->memory;
    sdc_counters c = {0};
    long for_differences = 0;
    CVodeGetNumSteps(memory, &c.steps);
    CVodeGetNumErrTestFails(memory, &c.rejected_steps);
    CVodeGetNumRhsEvals(memory, &c.f_evaluations);
    CVodeGetNumLinRhsEvals(memory, &for_differences);
    CVodeGetNumJacEvals(memory, &c.jacobians);
    CVodeGetNumLinSolvSetups(memory, &c.factorizations);
    CVodeGetNumNonlinSolvIters(memory, &c.node_iterations);
    c.f_evaluations += for_differences;
    return c;
}

static void destroy(void *object) {
    sundials_stepper *self = object;
    CVodeFree(&self->memory);
    sundials_free(self);
}

static bool configure(sundials_stepper *self, const instance *inst, const settings *s) {
#if SUNDIALS_VERSION_MAJOR < 7
    CVodeSetErrFile(self->memory, NULL);
#endif
    self->linear_solver = new_direct_solver(inst, self->u, &self->matrix, self->context);
    return !CVodeInit(self->memory, slope, 0, self->u) && !CVodeSetUserData(self->memory, self) &&
           !CVodeSetMaxHnilWarns(self->memory, -1) &&
           !CVodeSStolerances(self->memory, s->rtol, s->atol) &&
           !CVodeSetInitStep(self->memory, copysign(s->dt, s->t_end - inst->model.t_start)) &&
           !CVodeSetLinearSolver(self->memory, self->linear_solver, self->matrix) &&
           (!inst->model.problem.jacobian || !CVodeSetJacFn(self->memory, jacobian));
}

stepper *new_cvode(instance *inst, const settings *s) {
    sundials_stepper *self =
        new_sundials_stepper(inst, s, (stepper){start, step, .counters = counters}, destroy);
    if (!self || !(self->memory = CVodeCreate(CV_BDF, self->context)) || !configure(self, inst, s))
        fail(STATUS_ENVIRONMENT, "CVODE could not be set up");
    return &self->base;
}
