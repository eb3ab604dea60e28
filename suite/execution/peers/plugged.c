/* A method in the form of sdcdae/method.h. It makes a whole run in one call, so its steps are noted
 * then and handed out one by one. */
#include "execution/peers/peers.h"
#include "support/files.h"

#include <string.h>

typedef struct {
    stepper base;
    const sdc_method_type *type;
    sdc_method_run run;
    sdc_counters counters;
    size_t n;
    elimination equations;
    double *slope;
    bool has_run;
    const char *failure;
    number_list steps; /* t and then u, for each */
    size_t shown;
} plugged_stepper;

const sdc_method_type *load_method(const char *path, const char **cause) {
    const sdc_method_type *type =
        load_export(path, "method", "sdc_exported_method", "SDC_EXPORT_METHOD", cause);
    if (!type)
        return NULL;
    if (type->version != SDC_METHOD_VERSION && type->version != SDC_IMPLICIT_METHOD_VERSION)
        *cause = textf("%s has method version %d, and this sdcdae reads version %d or %d", path,
                       type->version, SDC_METHOD_VERSION, SDC_IMPLICIT_METHOD_VERSION);
    else if (!type->name || !type->integrate || has_control_characters(type->name))
        *cause = textf("the method in %s needs a one-line name and an integrate function", path);
    return *cause ? NULL : type;
}

const char *check_plugged(const sdc_method_type *type, const instance *inst, size_t *work_bytes) {
    if (sdc_is_implicit(&inst->model.problem) && type->version == SDC_METHOD_VERSION)
        return textf("%s has a mass matrix or a residual, and %s would have to say that it takes "
                     "those, with SDC_EXPORT_IMPLICIT_METHOD",
                     inst->type->name, type->name);
    const char *refusal = type->prepare ? type->prepare(&inst->model, work_bytes) : NULL;
    return refusal ? textf("%s refuses %s: %s", type->name, inst->type->name, refusal) : NULL;
}

static void note_step(double t, const double *u, void *context) {
    plugged_stepper *self = context;
    PUSH(self->steps, t);
    for (size_t i = 0; i < self->n; i++)
        PUSH(self->steps, u[i]);
}

static bool start(stepper *base, double t, double t_end, const double *u) {
    plugged_stepper *self = (plugged_stepper *)base;
    memcpy(self->run.u, u, self->n * sizeof *u);
    base->t = self->run.t = t;
    self->run.t_end = t_end;
    self->run.on_step = base->shows_steps ? note_step : NULL;
    self->counters = (sdc_counters){0};
    self->has_run = false;
    self->steps.count = self->shown = 0;
    base->message = "no consistent values were found to start from";
    const sdc_model *model = self->run.model;
    bool follows_breakpoint = t != model->t_start && model->problem.breakpoint_count > 0;
    return !(follows_breakpoint || model->problem.residual) ||
           make_start_consistent(&self->equations, t, self->run.u, self->slope);
}

/* The last noted step is the run's own end, which comes from the run itself. */
static bool step(stepper *base) {
    plugged_stepper *self = (plugged_stepper *)base;
    const sdc_method_run *run = &self->run;
    if (!self->has_run)
        self->failure = self->type->integrate(&self->run);
    self->has_run = true;
    size_t next = self->shown * (self->n + 1);
    if (next < self->steps.count && self->steps.items[next] != run->t_end) {
        self->shown++;
        base->t = self->steps.items[next];
        return true;
    }
    self->steps.count = self->shown = 0;
    base->t = run->t;
    if (!self->failure && run->t == run->t_end)
        return true;
    base->message =
        textf("%s stopped at t = %.15g: %s", self->type->name, run->t,
              self->failure ? self->failure : "it reported success, but did not set t to t_end");
    return false;
}

static void state(stepper *base, double *u) {
    const plugged_stepper *self = (plugged_stepper *)base;
    memcpy(u,
           self->shown > 0 ? self->steps.items + (self->shown - 1) * (self->n + 1) + 1
                           : self->run.u,
           self->n * sizeof *u);
}

static sdc_counters counters(stepper *base) {
    return ((plugged_stepper *)base)->counters;
}

stepper *new_plugged(const sdc_method_type *type, instance *inst, const settings *s) {
    plugged_stepper *self = NEW(plugged_stepper, 1);
    size_t work_bytes = 0;
    const char *refusal = check_plugged(type, inst, &work_bytes);
    if (refusal)
        fail(STATUS_BAD_INPUT, "%s", refusal);
    self->base = (stepper){.start = start, .step = step, .state = state, .counters = counters};
    self->type = type;
    self->n = inst->n;
    self->slope = NEW(double, inst->n);
    if (inst->model.problem.residual || inst->model.problem.breakpoint_count > 0)
        init_elimination(&self->equations, inst, false);
    self->run = (sdc_method_run){.model = &inst->model,
                                 .rtol = s->rtol,
                                 .atol = s->atol,
                                 .first_step = s->dt,
                                 .max_steps = s->max_steps,
                                 .work = NEW(double, work_bytes / sizeof(double) + 1),
                                 .u = NEW(double, inst->n),
                                 .context = self,
                                 .counters = &self->counters,
                                 .slope = self->slope};
    return &self->base;
}
