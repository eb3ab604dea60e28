#include "execution/timing/job.h"

#include "execution/solving/resolve.h"
#include "execution/timing/pauses.h"
#include "support/statistics.h"

#include <math.h>

static double follow_schedule(const sdc_progress *progress, void *context) {
    const region *r = context;
    size_t step = (size_t)progress->step;
    return step <= r->schedule_length && progress->sweeps >= r->schedule[step - 1] ? 0 : HUGE_VAL;
}

static void end_part(stopwatch *watch) {
    if (watch->count < watch->capacity)
        watch->ends[watch->count] = now();
    watch->count++;
}

/* As a measure it is called on every rank. A step that fails in lanes begins again from sweep 1. */
static double end_sweep(const sdc_progress *progress, void *context) {
    stopwatch *watch = ((region *)context)->watch;
    watch->count = (size_t)progress->sweeps - 1;
    end_part(watch);
    return HUGE_VAL;
}

static bool run_by_steps(const job *j) {
    stepper *integrator = j->integrator;
    bool ok = integrator->start(integrator, j->region.t, j->region.t_end, j->region.start);
    while (ok && !has_ended(integrator, j->region.t_end)) {
        ok = integrator->step(integrator);
        end_part(j->region.watch);
    }
    return ok;
}

job *new_job(const settings *resolved, const region *r, sdc_exchange *exchange) {
    instance *inst = get_instance(resolved);
    job *j = NEW(job, 1);
    j->region = *r;
    j->n = inst->n;
    sdc_options options = options_of(resolved);
    options.exchange = exchange;
    options.user = &j->region;
    options.measure = resolved->stop == STOP_ERROR ? follow_schedule : NULL;
    if (r->sweeps > 0) {
        options.dt = r->t_end - r->t;
        options.e_tol = 0;
        options.k_max = r->sweeps;
        options.measure = r->watch ? end_sweep : options.measure;
    }
    if (r->sweeps_between_pauses > 0)
        add_pauses(&options, r);
    if (resolved->node_solver == SOLVER_AUTHORS)
        warm_up_authors_solver(inst, resolved);
    j->integrator = new_stepper(inst, resolved, &options);
    /* A solver's first start checks the problem's index, which is set-up. */
    j->integrator->start(j->integrator, r->t, r->t_end, r->start);
    return j;
}

double time_job(void *context, long iterations) {
    const job *j = context;
    bool ok = true;
    bool by_steps = j->region.watch && j->region.sweeps == 0;
    double began = now();
    for (long i = 0; ok && i < iterations; i++)
        ok = by_steps ? run_by_steps(j)
                      : run_to_end(j->integrator, j->region.t, j->region.t_end, j->region.start);
    return ok ? now() - began : NAN;
}

uint64_t job_fingerprint(job *j) {
    double *u = NEW(double, j->n + 1);
    j->integrator->state(j->integrator, u);
    u[j->n] = (double)j->integrator->counters(j->integrator).sweeps;
    return hash_of(u, (j->n + 1) * sizeof *u);
}
