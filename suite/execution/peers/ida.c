/* SUNDIALS IDA on the problem's residual, or on (M y' - f, g), with its Jacobian or preconditioner.
 */
#include "execution/peers/sundials.h"

#include <ida/ida.h>
#include <math.h>

const char *ida_description(void) {
    return "SUNDIALS " SUNDIALS_VERSION IDA_ORIGIN;
}

/* A row's terms may cancel, so they are summed before they meet f. */
static void add_mass_times(const sdc_problem *p, double factor, const double *rate, double *r) {
    for (size_t k = 0; p->mass_rows && k < p->mass_count;) {
        size_t i = p->mass_rows[k];
        double sum = 0;
        for (; k < p->mass_count && p->mass_rows[k] == i; k++)
            sum += p->mass[k] * rate[p->mass_columns[k]];
        r[i] += factor * sum;
    }
    for (size_t i = 0; !p->mass_rows && i < p->ny; i++) {
        double sum = 0;
        for (size_t j = 0; j < p->ny; j++)
            sum += p->mass[i * p->ny + j] * rate[j];
        r[i] += factor * sum;
    }
}

/* Turns the rows of f into those of M rate - f. */
static void subtract_from_mass_times(const sdc_problem *p, double factor, const double *rate,
                                     double *r) {
    for (size_t i = 0; i < p->ny; i++)
        r[i] = p->mass ? -r[i] : factor * rate[i] - r[i];
    if (p->mass)
        add_mass_times(p, factor, rate, r);
}

static int residual(double t, N_Vector u, N_Vector rate, N_Vector out, void *context) {
    const elimination *e = &((sundials_stepper *)context)->equations;
    const sdc_problem *problem = &e->model->problem;
    const double *y = NV_DATA_S(u), *y_rate = NV_DATA_S(rate);
    double *r = NV_DATA_S(out);
    if (problem->residual)
        return problem->residual(t, y, y_rate, r, problem->user);
    int returned = problem->f(t, y, y + e->ny, r, problem->user);
    subtract_from_mass_times(problem, 1, y_rate, r);
    if (returned != 0 || e->n == e->ny)
        return returned;
    return problem->g(t, y, y + e->ny, r + e->ny, problem->user);
}

#pragma GCC diagnostic ignored "-Wunused-parameter" /* IDA fixes these signatures */

/* A dense matrix may stand in for a band or a pattern. */
static void negate_rows_of_y(const sdc_problem *p, const sdc_matrix *view, bool is_banded) {
    size_t n = p->ny + p->nz;
    for (size_t k = 0; view->column_start && k < view->column_start[n]; k++)
        view->values[k] *= view->rows[k] < p->ny ? -1 : 1;
    for (size_t j = 0; !view->column_start && j < n; j++)
        for (size_t i = is_banded && j > p->upper_bandwidth ? j - p->upper_bandwidth : 0;
             i < p->ny && !(is_banded && i > j + p->lower_bandwidth); i++)
            *sdc_entry(view, i, j) *= -1;
}

static int jacobian(double t, double shift, N_Vector u, N_Vector rate, N_Vector r, SUNMatrix out,
                    void *context, N_Vector spare1, N_Vector spare2, N_Vector spare3) {
    const sdc_problem *p = problem_of(context);
    sdc_matrix view = sundials_view(context, out);
    if (p->residual)
        return p->residual_jacobian(t, NV_DATA_S(u), NV_DATA_S(rate), shift, &view, p->user);
    if (p->jacobian(t, NV_DATA_S(u), NV_DATA_S(u) + p->ny, &view, p->user) != 0)
        return 1;
    negate_rows_of_y(p, &view, SUNMatGetID(out) == SUNMATRIX_BAND);
    add_mass_matrix(p, shift, &view);
    return 0;
}

static int jacobian_times(double t, N_Vector u, N_Vector rate, N_Vector r, N_Vector v, N_Vector out,
                          double shift, void *context, N_Vector spare1, N_Vector spare2) {
    const sdc_problem *p = problem_of(context);
    int returned = p->jacobian_times(t, NV_DATA_S(u), NV_DATA_S(u) + p->ny, NV_DATA_S(v),
                                     NV_DATA_S(out), p->user);
    subtract_from_mass_times(p, shift, NV_DATA_S(v), NV_DATA_S(out));
    return returned;
}

static int set_up(double t, N_Vector u, N_Vector rate, N_Vector r, double shift, void *context) {
    const sdc_problem *p = problem_of(context);
    sdc_linear_system system = sundials_system(context, t, 1 / shift, u);
    return p->set_up_preconditioner(&system, p->user);
}

/* Even without a preconditioner, IDA needs its residual in the units of y. */
static int precondition(double t, N_Vector u, N_Vector rate, N_Vector r, N_Vector b, N_Vector x,
                        double shift, double tolerance, void *context) {
    const elimination *e = &((sundials_stepper *)context)->equations;
    const sdc_problem *p = &e->model->problem;
    if (e->model->precondition) {
        e->model->precondition(shift, NV_DATA_S(b), NV_DATA_S(x), p->user);
        return 0;
    }
    sdc_linear_system system = sundials_system(context, t, 1 / shift, u);
    double *scaled = p->precondition ? e->scratch : NV_DATA_S(x);
    for (size_t i = 0; i < e->n; i++)
        scaled[i] = NV_DATA_S(b)[i] * (i < e->ny ? system.a : 1);
    return p->precondition ? p->precondition(&system, scaled, NV_DATA_S(x), p->user) : 0;
}

static bool start(stepper *base, double t, double t_end, const double *u) {
    sundials_stepper *self = (sundials_stepper *)base;
    elimination *e = &self->equations;
    sundials_begin_run(self, t, t_end, u);
    memset(NV_DATA_S(self->rate), 0, e->n * sizeof *u);
    base->message = "IDA could not start from the initial values";
    e->z = NV_DATA_S(self->u) + e->ny;
    bool is_consistent =
        sdc_is_implicit(problem_of(self))
            ? make_start_consistent(e, t, NV_DATA_S(self->u), NV_DATA_S(self->rate))
            : reduced_slope(e, t, u, NV_DATA_S(self->rate)) == 0;
    return is_consistent && IDAReInit(self->memory, t, self->u, self->rate) == IDA_SUCCESS &&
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
    IDAGetNumLinIters(memory, &c.krylov_iterations);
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
    const sdc_problem *p = &inst->model.problem;
    self->linear_solver = new_sundials_linear_solver(self, inst);
    if (IDASetLinearSolver(self->memory, self->linear_solver, self->matrix))
        return false;
    if (self->matrix)
        return !sdc_gives_jacobian(p) || !IDASetJacFn(self->memory, jacobian);
    return (!p->jacobian_times || !IDASetJacTimes(self->memory, NULL, jacobian_times)) &&
           !IDASetPreconditioner(self->memory, p->set_up_preconditioner ? set_up : NULL,
                                 precondition);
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

static bool set_first_step(void *memory, double h) {
    return !IDASetInitStep(memory, h) && !IDASetMaxErrTestFails(memory, TRIES_OF_A_GIVEN_STEP) &&
           !IDASetMaxConvFails(memory, TRIES_OF_A_GIVEN_STEP);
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
           (s->dt == 0 ||
            set_first_step(self->memory, copysign(s->dt, s->t_end - inst->model.t_start))) &&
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
