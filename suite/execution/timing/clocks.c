#include "execution/timing/clocks.h"

#include "execution/solving/resolve.h"
#include "execution/timing/exchange_cost.h"
#include "execution/timing/replay.h"
#include "machine/calibration.h"
#include "support/statistics.h"

#include <math.h>
#include <string.h>

const char *clock_of(const settings *s) {
    if (is_timed_by_iterations(s) ||
        (s->ranks > 1 && (s->ranks > the_ranks()->measurable || s->clock == CLOCK_PROJECTED)))
        return the_ranks()->measurable > 0 ? "projected" : "shared";
    return the_ranks()->measurable > 0 ? "measured" : "shared";
}

int exchange_in_use(const settings *s) {
    bool is_measured = strcmp(clock_of(s), "measured") == 0;
    bool is_exchanged = s->ranks > 1 && the_ranks()->measurable > 1;
    return s->exchange == SDC_SHARED && is_exchanged &&
                   (is_measured ? s->ranks : 2) > the_ranks()->sharing_memory
               ? SDC_ALLGATHER
               : s->exchange;
}

static job *joint_job(const rank_group *g, const region *given) {
    region r = *(const region *)from_rank_0(g, given, 1, sizeof r);
    r.start = from_rank_0(g, r.start, get_instance(g->settings)->n, sizeof *r.start);
    r.schedule = from_rank_0(g, r.schedule, r.schedule_length, sizeof *r.schedule);
    return new_job(g->settings, &r, g->exchange);
}

static double slowest_calibration(const rank_group *g) {
    return among_ranks(g, MPI_MAX, calibration_seconds());
}

void serve_timing(const rank_group *g) {
    take_sample(g, time_job, joint_job(g, NULL), &(sampling){0});
    slowest_calibration(g);
}

static sample measure_in_parallel(const settings *s, const region *r, const sampling *how) {
    rank_group g = begin_task(TASK_TIME, s);
    job *parallel = joint_job(&g, r);
    sample result = take_sample(&g, time_job, parallel, how);
    result.slowest_calibration = slowest_calibration(&g);
    end_task();
    require_exchange(&g);
    if (how->verify && s->exchange != SDC_REDUCE) {
        job *serial = new_job(s, r, NULL);
        time_job(serial, 1);
        if (job_fingerprint(serial) != job_fingerprint(parallel))
            fail(STATUS_FAILED,
                 "%d ranks and one rank computed different bits; the problem's "
                 "callbacks must not depend on earlier calls",
                 s->ranks);
    }
    return result;
}

/* The slowest rank is found first and timed afresh, since the largest of noisy times is too large.
 */
static sample project(const settings *s, const region *r, const sampling *how) {
    const recording *messages = record_job(s, r);
    share *slowest = NULL;
    double longest = 0;
    for (int rank = 0; rank < s->ranks; rank++) {
        share *candidate = new_share(s, r, messages, rank);
        double seconds = time_share(candidate, 1);
        if (seconds < how->min_seconds)
            seconds = fmin(seconds, time_share(candidate, 1));
        if (!slowest || seconds > longest) {
            slowest = candidate;
            longest = seconds;
        }
    }
    sample work = take_sample(NULL, time_share, slowest, how);
    size_t count = messages->messages.count;
    sample exchange =
        count > 0 ? project_exchange(s, messages->values / count, how->max_wait) : (sample){0};
    return with_exchanges(work, exchange, (double)count);
}

sample sample_region(const settings *s, const region *r, const sampling *how) {
    if (s->ranks == 1)
        return take_sample(NULL, time_job, new_job(s, r, NULL), how);
    return strcmp(clock_of(s), "measured") == 0 ? measure_in_parallel(s, r, how)
                                                : project(s, r, how);
}

/* From the first sweep of a run, on two nodes. */
static sample time_one_iteration(const settings *s, const sampling *how) {
    const instance *inst = get_instance(s);
    settings probe = *s;
    probe.method = METHOD_SDC_C;
    probe.preconditioner = SDC_IE;
    probe.node_family = SDC_RADAU;
    probe.nodes = 2;
    probe.ranks = 1;
    region r = {inst->model.t_start, inst->model.t_start + s->dt, 1, .start = inst->initial};
    job *j = new_job(&probe, &r, NULL);
    sample one = take_sample(NULL, time_job, j, how);
    one.seconds /= fmax((double)j->integrator->counters(j->integrator).node_iterations, 1);
    return one;
}

sample project_iterations(const settings *s, double iterations, double exchanges,
                          const char *occasion, const sampling *how) {
    static uint64_t last_key;
    static sample one;
    const instance *inst = get_instance(s);
    const char *text = textf("%s\n%s", occasion, inst->identity);
    uint64_t key = hash_of(text, strlen(text));
    if (key != last_key)
        one = time_one_iteration(s, how);
    last_key = key;
    sample work = {fmax(iterations, 1) * one.seconds, .iterations = 1,
                   .disturbance = one.disturbance};
    return with_exchanges(work, project_exchange(s, (size_t)s->nodes * inst->ny, how->max_wait),
                          exchanges);
}

typedef struct {
    const sdc_problem *problem;
    const region *region;
    double *slope; /* and behind it zeros, at which a residual is taken */
} evaluation;

static double time_slope(void *context, long iterations) {
    const evaluation *e = context;
    const sdc_problem *p = e->problem;
    const double *u = e->region->start;
    double began = now();
    for (long i = 0; i < iterations; i++)
        if (p->residual)
            p->residual(e->region->t, u, e->slope + p->ny, e->slope, p->user);
        else
            p->f(e->region->t, u, u + p->ny, e->slope, p->user);
    return now() - began;
}

sample sample_slope(const settings *s, const region *r, const sampling *how) {
    const instance *inst = get_instance(s);
    evaluation e = {&inst->model.problem, r, NEW(double, 2 * inst->ny)};
    return take_sample(NULL, time_slope, &e, how);
}
