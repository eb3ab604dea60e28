/* SUNDIALS CVODE's BDF methods on an ODE, with the problem's Jacobian or preconditioner. */
#include "execution/peers/sundials.h"

#include <cvode/cvode.h>
#include <math.h>

static int slope(double t, N_Vector y, N_Vector out, void *context) {
    const sdc_problem *p = problem_of(context);
    return p->f(t, NV_DATA_S(y), NV_DATA_S(y) + p->ny, NV_DATA_S(out), p->user);
}

#pragma GCC diagnostic ignored "-Wunused-parameter" /* CVODE fixes these signatures */

static int jacobian(double t, N_Vector y, N_Vector f, SUNMatrix out, void *context, N_Vector spare1,
                    N_Vector spare2, N_Vector spare3) {
    const sdc_problem *p = problem_of(context);
    sdc_matrix view = sundials_view(context, out);
    return p->jacobian(t, NV_DATA_S(y), NV_DATA_S(y) + p->ny, &view, p->user);
}

static int jacobian_times(N_Vector v, N_Vector out, double t, N_Vector y, N_Vector f, void *context,
                          N_Vector spare) {
    const sdc_problem *p = problem_of(context);
    return p->jacobian_times(t, NV_DATA_S(y), NV_DATA_S(y) + p->ny, NV_DATA_S(v), NV_DATA_S(out),
                             p->user);
}

static int set_up(double t, N_Vector y, N_Vector f, sunbooleantype may_reuse,
                  sunbooleantype *is_fresh, double a, void *context) {
    const sdc_problem *p = problem_of(context);
    sdc_linear_system system = sundials_system(context, t, a, y);
    *is_fresh = true;
    return p->set_up_preconditioner(&system, p->user);
}

static int precondition(double t, N_Vector y, N_Vector f, N_Vector b, N_Vector x, double a,
                        double tolerance, int side, void *context) {
    const sdc_problem *p = problem_of(context);
    sdc_linear_system system = sundials_system(context, t, a, y);
    return p->precondition(&system, NV_DATA_S(b), NV_DATA_S(x), p->user);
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
    CVodeGetNumLinIters(memory, &c.krylov_iterations);
    c.f_evaluations += for_differences;
    return c;
}

static void destroy(void *object) {
    sundials_stepper *self = object;
    CVodeFree(&self->memory);
    sundials_free(self);
}

static bool attach_linear_solver(sundials_stepper *self, const instance *inst) {
    const sdc_problem *p = &inst->model.problem;
    self->linear_solver = new_sundials_linear_solver(self, inst);
    if (CVodeSetLinearSolver(self->memory, self->linear_solver, self->matrix))
        return false;
    if (self->matrix)
        return !p->jacobian || !CVodeSetJacFn(self->memory, jacobian);
    return (!p->jacobian_times || !CVodeSetJacTimes(self->memory, NULL, jacobian_times)) &&
           (!p->precondition ||
            !CVodeSetPreconditioner(self->memory, p->set_up_preconditioner ? set_up : NULL,
                                    precondition));
}

static bool set_first_step(void *memory, double h) {
    return !CVodeSetInitStep(memory, h) &&
           !CVodeSetMaxErrTestFails(memory, TRIES_OF_A_GIVEN_STEP) &&
           !CVodeSetMaxConvFails(memory, TRIES_OF_A_GIVEN_STEP);
}

static bool configure(sundials_stepper *self, const instance *inst, const settings *s) {
#if SUNDIALS_VERSION_MAJOR < 7
    CVodeSetErrFile(self->memory, NULL);
#endif
    return !CVodeInit(self->memory, slope, 0, self->u) && !CVodeSetUserData(self->memory, self) &&
           !CVodeSetMaxHnilWarns(self->memory, -1) &&
           !CVodeSStolerances(self->memory, s->rtol, s->atol) &&
           (s->dt == 0 ||
            set_first_step(self->memory, copysign(s->dt, s->t_end - inst->model.t_start))) &&
           attach_linear_solver(self, inst);
}

stepper *new_cvode(instance *inst, const settings *s) {
    sundials_stepper *self =
        new_sundials_stepper(inst, s, (stepper){start, step, .counters = counters}, destroy);
    if (!self || !(self->memory = CVodeCreate(CV_BDF, self->context)) || !configure(self, inst, s))
        fail(STATUS_ENVIRONMENT, "CVODE could not be set up");
    return &self->base;
}
