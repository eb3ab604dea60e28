/* SUNDIALS IDA on the residual (y' - f, g): dense or banded with the problem's Jacobian, or GMRES
 * with its preconditioner. */
#include "execution/peers/sundials.h"

#include <ida/ida.h>
#include <math.h>
#include <sunlinsol/sunlinsol_spgmr.h>

const char *ida_description(void) {
    return "SUNDIALS " SUNDIALS_VERSION IDA_ORIGIN;
}

static int residual(double t, N_Vector u, N_Vector rate, N_Vector out, void *context) {
    const elimination *e = &((sundials_stepper *)context)->equations;
    const sdc_problem *problem = &e->model->problem;
    const double *y = NV_DATA_S(u), *y_rate = NV_DATA_S(rate);
    double *r = NV_DATA_S(out);
    int returned = problem->f(t, y, y + e->ny, r, problem->user);
    for (size_t i = 0; i < e->ny; i++)
        r[i] = y_rate[i] - r[i];
    if (returned != 0 || e->n == e->ny)
        return returned;
    return problem->g(t, y, y + e->ny, r + e->ny, problem->user);
}

#pragma GCC diagnostic ignored "-Wunused-parameter" /* IDA fixes these signatures */

static int jacobian(double t, double shift, N_Vector u, N_Vector rate, N_Vector r, SUNMatrix out,
                    void *context, N_Vector spare1, N_Vector spare2, N_Vector spare3) {
    elimination *e = &((sundials_stepper *)context)->equations;
    e->jacobian.values = SM_DATA_D(out);
    if (!dense_jacobian(e, t, NV_DATA_S(u), NV_DATA_S(u) + e->ny))
        return 1;
    for (size_t j = 0; j < e->n; j++)
        for (size_t i = 0; i < e->ny; i++)
            *sdc_entry(&e->jacobian, i, j) = (i == j ? shift : 0) - *sdc_entry(&e->jacobian, i, j);
    return 0;
}

static int band_jacobian(double t, double shift, N_Vector u, N_Vector rate, N_Vector r,
                         SUNMatrix out, void *context, N_Vector spare1, N_Vector spare2,
                         N_Vector spare3) {
    const elimination *e = &((sundials_stepper *)context)->equations;
    const sdc_problem *p = &e->model->problem;
    sdc_matrix view = view_of(out, e->jacobian.position);
    if (p->jacobian(t, NV_DATA_S(u), NV_DATA_S(u) + e->ny, &view, p->user) != 0)
        return 1;
    for (size_t i = 0; i < e->ny; i++)
        for (size_t j = i > p->lower_bandwidth ? i - p->lower_bandwidth : 0;
             j < e->n && j <= i + p->upper_bandwidth; j++)
            *sdc_entry(&view, i, j) = (i == j ? shift : 0) - *sdc_entry(&view, i, j);
    return 0;
}

static int precondition(double t, N_Vector u, N_Vector rate, N_Vector r, N_Vector b, N_Vector x,
                        double shift, double tolerance, void *context) {
    const sdc_model *model = ((sundials_stepper *)context)->equations.model;
    model->precondition(shift, NV_DATA_S(b), NV_DATA_S(x), model->problem.user);
    return 0;
}

static bool start(stepper *base, double t, double t_end, const double *u) {
    sundials_stepper *self = (sundials_stepper *)base;
    elimination *e = &self->equations;
    sundials_begin_run(self, t, t_end, u);
    memset(NV_DATA_S(self->rate), 0, e->n * sizeof *u);
    base->message = "IDA could not start from the initial values";
    e->z = NV_DATA_S(self->u) + e->ny;
    return reduced_slope(e, t, u, NV_DATA_S(self->rate)) == 0 &&
           IDAReInit(self->memory, t, self->u, self->rate) == IDA_SUCCESS &&
           IDASetStopTime(self->memory, t_end) == IDA_SUCCESS;
}

static bool step(stepper *base) {
    sundials_stepper *self = (sundials_stepper *)base;
    int flag =
        self->steps++ >= self->settings->max_steps
            ? IDA_TOO_MUCH_WORK
            : IDASolve(self->memory, self->t_end, &base->t, self->u, self->rate, IDA_ONE_STEP);
    return flag >= 0 || sundials_stopped(base, "IDA", IDAGetReturnFlagName(flag));
}

static sdc_counters counters(stepper *base) {
    void *memory = ((sundials_stepper *)base)->memory;
    sdc_counters c = {0};
    long for_products = 0;
    IDAGetNumSteps(memory, &c.steps);
    IDAGetNumErrTestFails(memory, &c.rejected_steps);
    IDAGetNumResEvals(memory, &c.f_evaluations);
    IDAGetNumLinResEvals(memory, &for_products);
    IDAGetNumJacEvals(memory, &c.jacobians);
    IDAGetNumNonlinSolvIters(memory, &c.node_iterations);
    c.g_evaluations = c.f_evaluations += for_products;
    c.factorizations = c.jacobians;
    return c;
}

static void destroy(void *object) {
    sundials_stepper *self = object;
    IDAFree(&self->memory);
    sundials_free(self);
}

static bool attach_linear_solver(sundials_stepper *self, const instance *inst) {
    if (inst->model.precondition) {
        self->linear_solver = SUNLinSol_SPGMR(self->u, SUN_PREC_LEFT, 0, self->context);
        return !IDASetLinearSolver(self->memory, self->linear_solver, NULL) &&
               !IDASetPreconditioner(self->memory, NULL, precondition);
    }
    const sdc_problem *p = &inst->model.problem;
    bool is_banded = sundials_takes_band(inst);
    self->linear_solver = new_direct_solver(inst, self->u, &self->matrix, self->context);
    return !IDASetLinearSolver(self->memory, self->linear_solver, self->matrix) &&
           (!p->jacobian || !IDASetJacFn(self->memory, is_banded ? band_jacobian : jacobian));
}

/* IDA's Newton test always weighs z, and fails where a small entry of z carries the round-off of a
 * large one. So a suppressed z is held relative to its largest entry. */
static bool set_tolerances(sundials_stepper *self, const instance *inst, const settings *s) {
    if (!s->suppress_z)
        return !IDASStolerances(self->memory, s->rtol, s->atol);
    double z_size = 0;
    for (size_t i = inst->ny; i < inst->n; i++)
        z_size = fmax(z_size, fabs(inst->initial[i]));
    N_Vector atol = self->rate; /* IDA has copied it, and copies this */
    for (size_t i = 0; i < inst->n; i++)
        NV_DATA_S(atol)[i] = s->atol + (i < inst->ny ? 0 : s->rtol * z_size);
    return !IDASVtolerances(self->memory, s->rtol, atol) && !IDASetSuppressAlg(self->memory, true);
}

static bool configure(sundials_stepper *self, const instance *inst, const settings *s) {
    for (size_t i = 0; i < inst->n; i++)
        NV_DATA_S(self->is_differential)[i] = i < inst->ny;
    N_VConst(0, self->rate);
#if SUNDIALS_VERSION_MAJOR < 7
    IDASetErrFile(self->memory, NULL);
#endif
    return !IDAInit(self->memory, residual, 0, self->u, self->rate) &&
           !IDASetUserData(self->memory, self) && set_tolerances(self, inst, s) &&
           !IDASetId(self->memory, self->is_differential) &&
           !IDASetInitStep(self->memory, copysign(s->dt, s->t_end - inst->model.t_start)) &&
           attach_linear_solver(self, inst);
}

stepper *new_ida(instance *inst, const settings *s) {
    sundials_stepper *self =
        new_sundials_stepper(inst, s, (stepper){start, step, .counters = counters}, destroy);
    if (!self || !(self->rate = N_VClone(self->u)) ||
        !(self->is_differential = N_VClone(self->u)) ||
        !(self->memory = IDACreate(self->context)) || !configure(self, inst, s))
        fail(STATUS_ENVIRONMENT, "IDA could not be set up");
    return &self->base;
}
