/* GSL's rk8pd, bsimp and msbdf, on the ODE left by eliminating z. */
#include "execution/peers/peers.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <gsl/gsl_version.h>
#include <math.h>
#include <string.h>

typedef struct {
    stepper base;
    elimination ode;
    gsl_odeiv2_system system;
    gsl_odeiv2_driver *driver;
    const settings *settings;
    double *y, t_end, h, first_h;
    sdc_counters counters;
} gsl_stepper;

const char *gsl_description(void) {
    return textf("GSL %s", gsl_version);
}

/* GSL retries with a shorter step after any failure but GSL_EBADFUNC. */
static int slope(double t, const double *y, double *out, void *context) {
    gsl_stepper *self = context;
    self->counters.f_evaluations++;
    int returned = reduced_slope(&self->ode, t, y, out);
    return returned == 0 ? GSL_SUCCESS : returned > 0 ? GSL_FAILURE : GSL_EBADFUNC;
}

/* Only bsimp reads df/dt. */
static int jacobian(double t, const double *y, double *by_y, double *by_t, void *context) {
    gsl_stepper *self = context;
    const double *base = self->ode.scratch;
    double later = t + 1e-5 * self->h + 1e-13 * fabs(t);
    self->counters.jacobians++;
    if (!reduced_jacobian(&self->ode, t, y, by_y))
        return GSL_FAILURE;
    if (self->settings->method != METHOD_BSIMP)
        return GSL_SUCCESS;
    int status = slope(later, y, by_t, context);
    for (size_t i = 0; i < self->ode.ny; i++)
        by_t[i] = (by_t[i] - base[i]) / (later - t);
    return status;
}

static bool start(stepper *base, double t, double t_end, const double *u) {
    gsl_stepper *self = (gsl_stepper *)base;
    size_t ny = self->ode.ny;
    memcpy(self->y, u, ny * sizeof *u);
    memcpy(self->ode.z, u + ny, (self->ode.n - ny) * sizeof *u);
    base->t = t;
    self->t_end = t_end;
    self->h = self->first_h;
    self->counters = (sdc_counters){0};
    return gsl_odeiv2_driver_reset(self->driver) == GSL_SUCCESS;
}

static bool step(stepper *base) {
    gsl_stepper *self = (gsl_stepper *)base;
    const gsl_odeiv2_driver *d = self->driver;
    int status = self->counters.steps >= self->settings->max_steps
                     ? GSL_EMAXITER
                     : gsl_odeiv2_evolve_apply(d->e, d->c, d->s, &self->system, &base->t,
                                               self->t_end, &self->h, self->y);
    if (status == GSL_SUCCESS)
        self->counters.steps++;
    else
        base->message = textf("GSL stopped at t = %.15g: %s", base->t, gsl_strerror(status));
    return status == GSL_SUCCESS;
}

static void state(stepper *base, double *u) {
    gsl_stepper *self = (gsl_stepper *)base;
    size_t ny = self->ode.ny, z_bytes = (self->ode.n - ny) * sizeof *u;
    elimination aside = self->ode; /* so that looking does not change the next guess of z */
    memcpy(u, self->y, ny * sizeof *u);
    aside.z = memcpy(u + ny, self->ode.z, z_bytes);
    reduced_slope(&aside, base->t, self->y, aside.scratch);
}

static sdc_counters counters(stepper *base) {
    gsl_stepper *self = (gsl_stepper *)base;
    self->counters.rejected_steps = (long)self->driver->e->failed_steps;
    return self->counters;
}

static void destroy(void *driver) {
    gsl_odeiv2_driver_free(driver);
}

/* GSL leaves the first step to its caller. This is SDC's guess from the slope, at the peer's order.
 */
static double first_step(gsl_stepper *self, const instance *inst, double order) {
    const settings *s = self->settings;
    double size = 1, speed = 0, *f = self->ode.scratch, span = fabs(s->t_end - inst->model.t_start);
    reduced_slope(&self->ode, inst->model.t_start, inst->initial, f);
    for (size_t i = 0; i < inst->ny; i++) {
        double tolerance = s->atol + s->rtol * fabs(inst->initial[i]);
        size = fmax(size, fabs(inst->initial[i]) / tolerance);
        speed = fmax(speed, fabs(f[i]) / tolerance);
    }
    if (!(speed * span > 1e-3 * size))
        return 0.01 * span;
    return fmin(span, order * size / speed * pow(size, -1 / order));
}

stepper *new_gsl(instance *inst, const settings *s) {
    const gsl_odeiv2_step_type *type = s->method == METHOD_RK8PD   ? gsl_odeiv2_step_rk8pd
                                       : s->method == METHOD_BSIMP ? gsl_odeiv2_step_bsimp
                                                                   : gsl_odeiv2_step_msbdf;
    gsl_stepper *self = NEW(gsl_stepper, 1);
    gsl_set_error_handler_off();
    self->base = (stepper){.start = start, .step = step, .state = state, .counters = counters};
    self->settings = s;
    self->y = NEW(double, inst->ny);
    init_elimination(&self->ode, inst, s->method != METHOD_RK8PD);
    self->system = (gsl_odeiv2_system){slope, jacobian, inst->ny, self};
    self->first_h = s->dt > 0 ? s->dt : first_step(self, inst, s->method == METHOD_MSBDF ? 2 : 8);
    self->first_h = copysign(self->first_h, s->t_end - inst->model.t_start);
    self->driver =
        gsl_odeiv2_driver_alloc_y_new(&self->system, type, self->first_h, s->atol, s->rtol);
    if (!self->driver)
        fail(STATUS_ENVIRONMENT, "GSL could not be set up");
    pool_defer(destroy, self->driver);
    return &self->base;
}
