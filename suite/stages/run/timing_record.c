/* The later rounds: one sample of a case's region, and how it divides into parts. */
#include "execution/timing/exchange_cost.h"
#include "execution/timing/replay.h"
#include "execution/timing/time_split.h"
#include "machine/calibration.h"
#include "stages/run/records.h"

#include "support/statistics.h"
#include <math.h>
#include <string.h>

/* The least time in a sample, and in the runs that divide it into parts. */
static const double main_batch = 1e-3, quick_main_batch = 2e-4, part_fraction = 0.2;

typedef struct {
    const timing_visit *visit;
    settings settings;
    region region;
    sampling main, part;
    double calibration, latency;
    buffer record;
} session;

typedef struct {
    const char *name;
    long step;
    int sweeps, rank; /* 0 where they do not apply; ranks count from 1 */
} part;

static const char *optional(long value) {
    return value > 0 ? textf("%ld", value) : "";
}

static const char *rounded(double seconds) {
    return isnan(seconds) ? "" : textf("%.6g", seconds);
}

static void add_sample(session *s, part what, sample taken, bool is_main) {
    const timing_visit *v = s->visit;
    bool is_replay = what.rank > 0;
    ADD_LINE(&s->record, LINE_SAMPLE, v->test->id, rounded(taken.seconds), optional(v->round),
             is_main ? "true" : "false", what.name, optional(what.step), optional(what.sweeps),
             optional(what.rank), optional(s->settings.ranks),
             is_replay ? "projected" : clock_of(&s->settings), optional(taken.iterations),
             rounded(taken.exchange_seconds), rounded(s->calibration), rounded(s->latency),
             textf("%.2g", v->busy),
             taken.slowest_calibration > 0
                 ? textf("%.3g", taken.slowest_calibration / s->calibration)
                 : "");
}

/* The share of the region's time that has passed at the end of each part. The authors' iterations
 * all cost the same, so they give it without another run. */
static number_list part_fractions(const session *s) {
    const plan *p = s->visit->plan;
    number_list ends = {0};
    if (s->settings.node_solver == SOLVER_AUTHORS && sum_of(&p->iterations) > 0)
        EACH (iterations, p->iterations)
            PUSH(ends, *iterations + (ends.count > 0 ? LAST(ends) : 0));
    else
        ends = split_time(&s->settings, &s->region, ALL_NODES, p->parts, s->part.min_seconds);
    EACH (end, ends)
        *end /= LAST(ends);
    return ends;
}

static sample fraction_of(sample whole, double fraction) {
    return (sample){fraction * whole.seconds, fraction * whole.exchange_seconds, whole.iterations,
                    .disturbance = whole.disturbance};
}

static void add_sweeps(session *s, sample whole) {
    number_list ends = part_fractions(s);
    for (size_t k = 0; k + 1 < ends.count; k++)
        add_sample(s, (part){"step", s->visit->plan->step, (int)k + 1, 0},
                   fraction_of(whole, ends.items[k]), false);
}

static void add_steps(session *s, sample whole) {
    number_list ends = part_fractions(s);
    for (size_t i = 0; i < ends.count; i++)
        add_sample(s, (part){"step", (long)i + 1, 0, 0},
                   fraction_of(whole, ends.items[i] - (i > 0 ? ends.items[i - 1] : 0)), false);
}

/* The replays follow the whole at once, and are taken to be as disturbed. */
static void add_shares(session *s, sample whole) {
    const plan *p = s->visit->plan;
    add_sample(s, (part){.name = "slope"}, sample_slope(&s->settings, &s->region, &s->part), false);
    if (s->settings.ranks == 1)
        return;
    const recording *messages = record_job(&s->settings, &s->region);
    size_t count = messages->messages.count;
    double exchange = project_exchange(&s->settings, messages->values / count, 0).seconds;
    for (int rank = 0; rank < s->settings.ranks; rank++) {
        number_list ends =
            split_time(&s->settings, &s->region, rank, p->parts, s->part.min_seconds);
        for (size_t k = 1; k <= p->parts; k++)
            add_sample(s, (part){"share", p->step, (int)k, rank + 1},
                       (sample){ends.items[k - 1], (double)(count - p->parts + k) * exchange, 1,
                                .disturbance = whole.disturbance},
                       false);
    }
}

static const char *summary_text(const visit_summary *v) {
    const disturbance *d = &v->disturbance;
    return textf("%zu %d %s %.5g %.5g %.3g %.4g %.4g", v->index, v->round, rounded(v->seconds),
                 d->slowest_probe, d->fastest_probe, d->lost, v->taken, v->waited);
}

visit_summary summary_from(const char *line) {
    char *rest = (char *)line;
    double x[8];
    for (size_t i = 0; i < COUNT_OF(x); i++)
        x[i] = strtod(rest, &rest);
    return (visit_summary){(size_t)x[0], (int)x[1], x[2], {x[3], x[4], x[5]}, x[6], x[7]};
}

const char *timing_record(const timing_visit *v) {
    double began = now(), waited_before = seconds_spent_waiting();
    const descriptor *d = v->descriptor;
    instance *inst = get_instance(&v->test->settings);
    double batch = v->quick ? quick_main_batch : main_batch;
    session s = {.visit = v,
                 .settings = resolve_for_run(inst, v->test),
                 .main = {batch, v->round == 1, v->max_wait},
                 .part = {.min_seconds = part_fraction * batch}};
    s.region = region_to_time(v->plan, &s.settings);
    s.latency = latency_seconds(&s.settings);
    s.calibration = calibration_seconds();
    sample whole = sample_plan(v->plan, &s.settings, textf("%s %d", d->name, v->round), &s.main);
    long step = v->plan->step;
    if (step > 0 && is_drawn(d, s.settings.nodes))
        add_sweeps(&s, whole);
    add_sample(&s, (part){step > 0 ? "step" : "run", step, s.region.sweeps, 0}, whole, true);
    if (step == 0 && v->plan->parts > 0)
        add_steps(&s, whole);
    if (step > 0 && d->kind->timed == TIME_SHARES)
        add_shares(&s, whole);
    visit_summary summary = {(size_t)(v->test - d->cases.items),
                             v->round,
                             whole.seconds,
                             whole.disturbance,
                             now() - began,
                             seconds_spent_waiting() - waited_before};
    return textf("%c%s\n%s", LINE_VISIT, summary_text(&summary), contents(&s.record));
}

/* A rough rule, which the visits themselves soon correct. */
double expected_seconds(const timing_visit *v) {
    static const double overhead = 2e-4; /* a solver's set-up and the calibration */
    static const double ramp = 1.8;      /* Google Benchmark's batches over the last one's least */
    settings s = resolve_for_run(get_instance(&v->test->settings), v->test);
    if (is_timed_by_iterations(&s))
        return overhead;
    double serial = v->plan->seconds, own = serial / s.ranks;
    double batches = ramp * (v->quick ? quick_main_batch : main_batch);
    double sampling = own + (own < long_run_seconds ? fmax(own, batches) : 0);
    bool is_replayed = s.ranks > 1 && strcmp(clock_of(&s), "measured") != 0;
    return overhead + sampling + (is_replayed ? 2 * serial : 0);
}
