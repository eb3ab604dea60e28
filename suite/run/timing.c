/* The later rounds: one sample of each region that a case's kind times. */
#include "kinds/kinds.h"
#include "model/trace.h"
#include "run/calibration.h"
#include "run/records.h"

#include <math.h>
#include <string.h>

/* The least time in a sample. A case has one main region, but may have hundreds of parts. */
static const double main_batch = 4e-3, part_batch = 5e-4, quick_fraction = 0.1;

typedef struct {
    const descriptor *descriptor;
    const test_case *test;
    settings settings;
    int round;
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
    bool is_replay = what.rank > 0;
    ADD_LINE(&s->record, LINE_SAMPLE, s->test->id, rounded(taken.seconds), optional(s->round),
             is_main ? "true" : "false", what.name, optional(what.step), optional(what.sweeps),
             optional(what.rank), optional(s->settings.ranks),
             is_replay ? "projected" : clock_of(&s->settings), optional(taken.iterations),
             rounded(taken.exchange_seconds), rounded(s->calibration), rounded(s->latency));
    if (is_main)
        ADD_LINE(&s->record, LINE_SECONDS, textf("%td", s->test - s->descriptor->cases.items),
                 rounded(taken.seconds));
}

static void time_run(session *s, const instance *inst, const trace *t) {
    region r = {inst->model.t_start, s->settings.t_end, 0,
                inst->initial,       t->schedule.items, t->schedule.count};
    add_sample(s, (part){.name = "run"}, sample_region(&s->settings, &r, &s->main), true);
}

static region cut_off(const traced_step *step, int sweeps) {
    return (region){
        .t = step->t, .t_end = step->t + step->h, .sweeps = sweeps, .start = step->start};
}

static void time_step(session *s, const traced_step *step, long number, int sweeps, bool is_main) {
    region r = cut_off(step, sweeps);
    add_sample(s, (part){"step", number, sweeps, 0},
               sample_region(&s->settings, &r, is_main ? &s->main : &s->part), is_main);
}

static void time_shares(session *s, const traced_step *step, long number) {
    region r = cut_off(step, 1);
    add_sample(s, (part){.name = "slope"}, sample_slope(&s->settings, &r, &s->part), false);
    for (; s->settings.ranks > 1 && r.sweeps <= step->sweeps; r.sweeps++)
        for (int rank = 0; rank < s->settings.ranks; rank++)
            add_sample(s, (part){"share", number, r.sweeps, rank + 1},
                       sample_share(&s->settings, &r, rank, &s->part), false);
}

static void time_one_step(session *s, const trace *t) {
    const traced_step *step = t->steps.items;
    long number = s->descriptor->last_step ? t->counters.steps : 1;
    for (int k = 1; k < step->sweeps && is_drawn(s->descriptor, s->settings.nodes); k++)
        time_step(s, step, number, k, false);
    time_step(s, step, number, step->sweeps, true);
    if (s->descriptor->kind->timed == TIME_SHARES)
        time_shares(s, step, number);
}

const char *timing_record(const descriptor *d, const test_case *c, int round, bool quick) {
    instance *inst = get_instance(&c->settings);
    double fraction = quick ? quick_fraction : 1;
    inst->may_compute_reference = true;
    session s = {.descriptor = d,
                 .test = c,
                 .settings = resolve_for_run(inst, c),
                 .round = round,
                 .main = {fraction * main_batch, round == 1},
                 .part = {fraction * part_batch, false}};
    trace t = {.ok = true};
    if (steps_needed(d) != KEEP_NO_STEP || s.settings.stop == STOP_ERROR)
        t = trace_case(inst, &s.settings, &(trace_request){.keep = steps_needed(d)});
    if (!t.ok)
        fail(STATUS_ENVIRONMENT, "%s diverged although it had succeeded: %s", c->id, t.message);
    s.latency = latency_seconds(&s.settings);
    s.calibration = calibration_seconds();
    if (times_one_step(d->kind) && t.steps.count > 0) {
        time_one_step(&s, &t);
        return contents(&s.record);
    }
    time_run(&s, inst, &t);
    EACH (step, t.steps)
        time_step(&s, step, step - t.steps.items + 1, step->sweeps, false);
    return contents(&s.record);
}
