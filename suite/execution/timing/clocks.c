#include "execution/timing/clocks.h"

#include "execution/solving/resolve.h"
#include "execution/timing/benchmark.h"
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

/* cases.csv has named the exchange by now, so its times must not be another's. */
static void require_exchange(const rank_group *g) {
    if ((int)sdc_exchange_kind_mpi(g->exchange) != g->settings->exchange)
        fail(STATUS_ENVIRONMENT,
             "there is too little shared memory for the messages of %s; enlarge "
             "/dev/shm, or set exchange: allgather",
             g->settings->problem);
}

static sample warm_sample(timed_work work, void *context, double min_seconds) {
    double first = work(context, 1);
    timing t = first < long_run_seconds ? benchmark_sample(work, context, min_seconds)
                                        : (timing){first, 1};
    if (isnan(t.seconds))
        fail(STATUS_ENVIRONMENT, NOT_DETERMINISTIC);
    return (sample){t.seconds, NAN, t.iterations, 0};
}

/* Work that all ranks of a group do together. Its time is the slowest rank's. */
typedef struct {
    MPI_Comm comm;
    timed_work work;
    void *context;
} joint_work;

static double join_in(const joint_work *w, long iterations) {
    MPI_Barrier(w->comm);
    double seconds = w->work(w->context, iterations);
    seconds = isnan(seconds) ? HUGE_VAL : seconds;
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, w->comm);
    return isinf(seconds) ? NAN : seconds;
}

static double lead_batch(void *context, long iterations) {
    const joint_work *w = context;
    MPI_Bcast(&iterations, 1, MPI_LONG, 0, w->comm);
    return join_in(w, iterations);
}

/* Rank 0 takes the sample, and the others do as many iterations as it says. */
static sample sample_jointly(const rank_group *g, timed_work work, void *context,
                             double min_seconds) {
    joint_work w = {g->comm, work, context};
    sample result = {0};
    if (g->rank == 0)
        result = warm_sample(lead_batch, &w, min_seconds);
    for (;;) {
        long iterations = 0;
        MPI_Bcast(&iterations, 1, MPI_LONG, 0, g->comm);
        if (iterations == 0)
            return result;
        join_in(&w, iterations);
    }
}

static const void *from_rank_0(const rank_group *g, const void *values, size_t count, size_t size) {
    void *place = g->rank == 0 ? (void *)values : pool_allocate(count, size);
    if (count > 0)
        MPI_Bcast(place, (int)(count * size), MPI_BYTE, 0, g->comm);
    return place;
}

static job *joint_job(const rank_group *g, const region *given) {
    region r = *(const region *)from_rank_0(g, given, 1, sizeof r);
    r.start = from_rank_0(g, r.start, get_instance(g->settings)->n, sizeof *r.start);
    r.schedule = from_rank_0(g, r.schedule, r.schedule_length, sizeof *r.schedule);
    return new_job(g->settings, &r, g->exchange);
}

/* On a virtual machine any one core may be slow for a while, as when its other thread is in use. */
static double slowest_calibration(const rank_group *g) {
    double seconds = calibration_seconds();
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, g->comm);
    return seconds;
}

void serve_timing(const rank_group *g) {
    sample_jointly(g, time_job, joint_job(g, NULL), 0);
    slowest_calibration(g);
}

static sample measure_in_parallel(const settings *s, const region *r, const sampling *how) {
    rank_group g = begin_task(TASK_TIME, s);
    job *parallel = joint_job(&g, r);
    sample result = sample_jointly(&g, time_job, parallel, how->min_seconds);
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

typedef struct {
    sdc_exchange *exchange;
    double *values;
    size_t count;
} message;

static double time_messages(void *context, long iterations) {
    const message *m = context;
    sdc_exchange *exchange = m->exchange;
    const size_t bounds[] = {0, m->count / 2, m->count};
    double began = now();
    for (long i = 0; i < iterations; i++)
        if (exchange->sum ? exchange->sum(exchange, m->values, m->count) ||
                                exchange->broadcast(exchange, m->values, 1, 1)
                          : exchange->gather(exchange, m->values, bounds))
            return NAN;
    return now() - began;
}

static double sample_message(const rank_group *g, size_t count) {
    static const double min_seconds = 1e-4;
    count = *(const size_t *)from_rank_0(g, &count, 1, sizeof count);
    message m = {g->exchange, NEW(double, count), count};
    if (g->exchange->reserve)
        g->exchange->reserve(g->exchange, count);
    time_messages(&m, 20); /* MPI opens its fast path only after some messages */
    return sample_jointly(g, time_messages, &m, min_seconds).seconds;
}

void serve_exchange(const rank_group *g) {
    sample_message(g, 0);
    sample_message(g, 0);
}

typedef struct {
    int kind;
    size_t count;
    double when, latency, whole;
} exchange_times;

/* A measurement serves the cases that follow it within moments. Waking a rank takes far longer. */
static exchange_times times_between_two(const settings *s, size_t count) {
    static const double shelf_life = 0.05;
    static exchange_times known[8];
    static size_t next;
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (known[i].kind == s->exchange && known[i].count == count &&
            now() - known[i].when < shelf_life)
            return known[i];
    settings pair = *s;
    pair.ranks = 2;
    rank_group g = begin_task(TASK_EXCHANGE, &pair);
    double latency = sample_message(&g, 2), whole = sample_message(&g, count);
    end_task();
    require_exchange(&g);
    return known[next++ % COUNT_OF(known)] =
               (exchange_times){s->exchange, count, now(), latency, whole};
}

/* From two ranks to P: the latency is paid in each of log2 P stages, and each of the P - 1 other
 * blocks must be received. A reduction moves the whole vector in every stage. */
double exchange_seconds(const settings *s, size_t values) {
    if (the_ranks()->measurable < 2 || s->ranks < 2)
        return 0;
    bool reduces = s->exchange == SDC_REDUCE;
    exchange_times t = times_between_two(s, reduces ? values : 2 * (values / (size_t)s->ranks + 1));
    double stages = ceil(log2(s->ranks)), latency = fmin(t.latency, t.whole);
    return reduces ? stages * t.whole : stages * latency + (s->ranks - 1) * (t.whole - latency);
}

double latency_seconds(const settings *s) {
    settings pair = *s;
    pair.ranks = 2;
    pair.exchange = the_ranks()->sharing_memory > 1 ? SDC_SHARED : SDC_ALLGATHER;
    return s->ranks > 1 && the_ranks()->measurable >= 2 ? exchange_seconds(&pair, 0) : NAN;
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
    sample result = warm_sample(time_share, slowest, how->min_seconds);
    size_t count = messages->messages.count;
    result.exchange_seconds =
        count > 0 ? (double)count * exchange_seconds(s, messages->values / count) : 0;
    result.seconds += result.exchange_seconds;
    return result;
}

sample sample_region(const settings *s, const region *r, const sampling *how) {
    if (s->ranks == 1)
        return warm_sample(time_job, new_job(s, r, NULL), how->min_seconds);
    return strcmp(clock_of(s), "measured") == 0 ? measure_in_parallel(s, r, how)
                                                : project(s, r, how);
}

/* From the first sweep of a run, on two nodes. */
static double time_one_iteration(const settings *s, const sampling *how) {
    const instance *inst = get_instance(s);
    settings probe = *s;
    probe.method = METHOD_SDC_C;
    probe.preconditioner = SDC_IE;
    probe.nodes = 2;
    probe.ranks = 1;
    region r = {inst->model.t_start, inst->model.t_start + s->dt, 1, .start = inst->initial};
    job *j = new_job(&probe, &r, NULL);
    double seconds = warm_sample(time_job, j, how->min_seconds).seconds;
    return seconds / fmax((double)j->integrator->counters(j->integrator).node_iterations, 1);
}

sample project_iterations(const settings *s, double iterations, double exchanges,
                          const char *occasion, const sampling *how) {
    static uint64_t last_key;
    static double iteration_seconds;
    const instance *inst = get_instance(s);
    const char *text = textf("%s\n%s", occasion, inst->identity);
    uint64_t key = hash_of(text, strlen(text));
    if (key != last_key)
        iteration_seconds = time_one_iteration(s, how);
    last_key = key;
    double exchanging = exchanges * exchange_seconds(s, (size_t)s->nodes * inst->ny);
    return (sample){fmax(iterations, 1) * iteration_seconds + exchanging, exchanging, 1, 0};
}

typedef struct {
    const sdc_problem *problem;
    const region *region;
    double *slope;
} evaluation;

static double time_slope(void *context, long iterations) {
    const evaluation *e = context;
    const double *u = e->region->start;
    double began = now();
    for (long i = 0; i < iterations; i++)
        e->problem->f(e->region->t, u, u + e->problem->ny, e->slope, e->problem->user);
    return now() - began;
}

sample sample_slope(const settings *s, const region *r, const sampling *how) {
    const instance *inst = get_instance(s);
    evaluation e = {&inst->model.problem, r, NEW(double, inst->ny)};
    return warm_sample(time_slope, &e, how->min_seconds);
}
