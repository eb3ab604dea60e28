#include "execution/solving/trace.h"

#include "execution/model/stepper.h"
#include "execution/solving/divergence.h"
#include "support/statistics.h"

#include <math.h>
#include <string.h>

typedef struct {
    instance *inst;
    const settings *settings;
    const trace_request *request;
    trace result;
    traced_step step; /* the one in hand */
    double *before;   /* its starting state */
    double *after;
    authors_problem *authors;
} tracer;

static double error_of(tracer *self, const sdc_progress *progress) {
    double began = now();
    double error = errors_at(self->inst, progress->t, progress->y, progress->z).all;
    self->result.seconds -= now() - began;
    return error;
}

static double measure_error(const sdc_progress *progress, void *context) {
    return error_of(context, progress);
}

static bool is_kept_alone(const tracer *self, double t, double h) {
    steps_to_keep keep = self->request->keep;
    if (keep == KEEP_LAST_STEP)
        return t + h > self->settings->t_end - 1e-6 * h;
    return keep == KEEP_FIRST_STEP && self->result.steps.count == 0;
}

/* Only a step that will be timed is worth its dense solves. */
static bool is_untimed(const tracer *self, double t) {
    steps_to_keep keep = self->request->keep;
    return is_timed_by_iterations(self->settings) ||
           ((keep == KEEP_FIRST_STEP || keep == KEEP_LAST_STEP) &&
            !is_kept_alone(self, t, self->settings->dt));
}

static void note_sweep(const sdc_progress *progress, void *context) {
    tracer *self = context;
    traced_step *step = &self->step;
    step->sweeps = progress->sweeps;
    if (step->sweeps == 1) /* again, if the step failed in lanes */
        step->sweep_errors.count = step->sweep_measures.count = 0;
    if (self->authors) {
        long *counted = &self->result.critical_iterations;
        PUSH(step->sweep_iterations, (double)(self->authors->critical_iterations - *counted));
        *counted = self->authors->critical_iterations;
    }
    if (!self->request->score || !is_kept_alone(self, step->t, progress->h))
        return;
    PUSH(step->sweep_errors, error_of(self, progress));
    PUSH(step->sweep_measures, progress->measure);
}

static int note_event(const sdc_event *event, void *context) {
    PUSH(((tracer *)context)->result.events,
         ((traced_event){event->t, event->root, event->direction}));
    return 0;
}

static void keep_step(tracer *self, bool is_last) {
    trace *result = &self->result;
    steps_to_keep keep = self->request->keep;
    if (self->settings->stop == STOP_ERROR)
        PUSH(result->schedule, self->step.sweeps);
    if (keep == KEEP_NO_STEP || (keep == KEEP_LAST_STEP && !is_last) ||
        (keep == KEEP_FIRST_STEP && result->steps.count > 0))
        return;
    if (result->steps.count == MAX_KEPT_STEPS)
        fail(STATUS_BAD_INPUT, "this kind times each step, and is limited to %d", MAX_KEPT_STEPS);
    size_t n = self->inst->n;
    if (keep != KEEP_EVERY_STEP)
        self->step.start = memcpy(NEW(double, n), self->before, n * sizeof(double));
    PUSH(result->steps, self->step);
}

/* A computed reference is costly, so it scores the end alone. */
static void score_step(tracer *self, const stepper *integrator, bool is_last) {
    instance *inst = self->inst;
    trace *result = &self->result;
    bool at_end = inst->model.error_at_end || !inst->model.solution;
    if (self->request->scores_steps != NO_STEP_ERRORS)
        score_step_end(inst, integrator->t, result->u, self->request->scores_steps,
                       &result->step_errors);
    if (!self->request->score || (at_end && !is_last))
        return;
    score_state(inst, integrator->t, result->u, &result->error, &result->worst);
    if (at_end || !self->request->score_nodes || !integrator->solver)
        return;
    double t, *u = self->before;
    int inner_nodes = self->settings->nodes - (self->settings->node_family != SDC_GAUSS);
    for (int node = 1; is_sdc(self->settings) && node <= inner_nodes; node++)
        if (sdc_solver_node(integrator->solver, node, &t, u, u + inst->ny, NULL) == SDC_OK)
            score_state(inst, t, u, &result->error, &result->worst);
}

/* Sweeps that diverge still end at k_max, often with finite values. An e_tol of 0 asks for those.
 */
static bool has_blown_up(tracer *self, stepper *integrator) {
    if (!self->request->score || self->request->allows_growth || !(self->settings->e_tol > 0) ||
        is_adaptive(self->settings) || integrator->counters(integrator).steps_at_k_max == 0)
        return false;
    integrator->state(integrator, self->after);
    const char *how = how_state_has_blown_up(self->inst, integrator->t, self->after);
    if (how)
        integrator->message = how;
    return how;
}

/* Peers do not look for NaN themselves. */
static bool take_state(tracer *self, stepper *integrator) {
    instance *inst = self->inst;
    double *u = self->result.u;
    memcpy(self->before, u, inst->n * sizeof *u);
    integrator->state(integrator, u);
    for (size_t i = 0; i < inst->n; i++) {
        if (!isfinite(u[i])) {
            integrator->message = textf("a value is not finite at t = %.15g", integrator->t);
            memcpy(u, self->before, inst->n * sizeof *u);
            return false;
        }
    }
    self->result.t = integrator->t;
    if (self->request->observe)
        self->request->observe(integrator->t, &self->step, present(inst, u, u + inst->ny),
                               self->request->context);
    return true;
}

static bool traced_step_of(tracer *self, stepper *integrator) {
    self->step = (traced_step){.t = integrator->t};
    if (self->authors)
        self->authors->rule.untimed = is_untimed(self, integrator->t);
    double seconds_before = self->result.seconds, began = now();
    bool ok = integrator->step(integrator);
    self->result.seconds += now() - began;
    self->step.seconds = self->result.seconds - seconds_before;
    if (!ok || has_blown_up(self, integrator) || !take_state(self, integrator))
        return false;
    bool is_last = has_ended(integrator, self->settings->t_end);
    self->step.h = integrator->t - self->step.t;
    keep_step(self, is_last);
    score_step(self, integrator, is_last);
    return true;
}

void mark_as_diverged(trace *t, const char *cause) {
    t->ok = false;
    t->message = cause;
    t->error = (errors){NAN, NAN, NAN};
    t->worst = NO_WORST_VALUE;
    t->step_errors.largest = NAN;
}

trace trace_case(instance *inst, const settings *resolved, const trace_request *request) {
    tracer self = {.inst = inst, .settings = resolved, .request = request};
    trace *result = &self.result;
    *result = (trace){.t = inst->model.t_start,
                      .error = {NAN, NAN, NAN},
                      .worst = NO_WORST_VALUE,
                      .step_errors = NO_STEP_ERRORS_YET};
    result->u = memcpy(NEW(double, inst->n), request->initial ? request->initial : inst->initial,
                       inst->n * sizeof(double));
    self.before = NEW(double, 2 * inst->n);
    self.after = self.before + inst->n;

    sdc_options options = options_of(resolved);
    options.exchange = request->exchange;
    options.user = &self;
    options.on_event = note_event;
    options.measure = resolved->stop == STOP_ERROR ? measure_error : NULL;
    options.on_sweep = options.measure || request->keep != KEEP_NO_STEP ? note_sweep : NULL;
    stepper *integrator =
        new_stepper(request->stops_early ? stopping_early(inst) : inst, resolved, &options);
    self.authors = integrator->authors;
    integrator->shows_steps =
        request->observe || (inst->model.solution && !inst->model.error_at_end);

    double began = now();
    bool ok = integrator->start(integrator, result->t, resolved->t_end, result->u);
    result->seconds = now() - began;
    ok = ok && take_state(&self, integrator);
    while (ok && !has_ended(integrator, resolved->t_end))
        ok = traced_step_of(&self, integrator);
    result->ok = true;
    result->message = "";
    if (!ok)
        mark_as_diverged(result, integrator->message);
    if (request->stops_early && has_stopped_early())
        result->message = early_stop_message(result->t);
    result->warning = integrator->solver ? sdc_solver_warning(integrator->solver) : NULL;
    result->counters = integrator->counters(integrator);
    result->critical_iterations = self.authors ? self.authors->critical_iterations : 0;
    return *result;
}
