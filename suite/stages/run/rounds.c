/* The planned rounds. Each takes one timing sample of every case, so that a case's samples spread
 * over the whole run. */
#include "stages/run/runner.h"

#include "support/statistics.h"

#include <math.h>
#include <stdio.h>

static const double seconds_between_contention_probes = 1;
/* The budget is this share of the planned rounds' time, but enough to outlast a slow spell. */
static const double budget_share = 0.3, least_budget = 5;
/* Of the budget. The rest is kept for retakes, which know where they are needed. */
static const double share_for_planned_waits = 0.5;
/* A sample waits for one slow spell, and on top of that as if a fifth of the time were calm. */
static const double slow_spell_seconds = 2, waits_a_sample = 4;

static void tell_of_divergences(const descriptor *d, const text_list *records) {
    const char *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < d->cases.count; i++) {
        const char *cause = line_of(records->items[i], LINE_DIVERGED);
        first = first ? first : cause;
        count += cause != NULL;
    }
    if (count > 0 && d->may_diverge)
        fprintf(stderr, "%s: %zu of %zu cases diverged or gave up, as some are expected to\n",
                d->name, count, d->cases.count);
    else if (count > 0)
        warn("%s: %zu of %zu cases diverged, and cases.csv has each cause. The first is %s",
             d->name, count, d->cases.count, first);
}

static timing_visit visit_to(const runner *r, const experiment_run *e, const timed_case *c,
                             int round, double max_wait) {
    return (timing_visit){e->descriptor,     c->test, &c->plan, round,
                          r->request->quick, r->busy, max_wait};
}

static visit_summary enter_record(runner *r, experiment_run *e, const char *record) {
    visit_summary v = summary_from(record + 1);
    double extra = v.round > e->schedule.planned_rounds ? v.taken : v.waited;
    enter_visit(&e->schedule, &v);
    r->extra_seconds += extra;
    r->planned_seconds += v.taken - extra;
    return v;
}

static void expect_visits(runner *r, const experiment_run *e, timed_case *c) {
    pool_mark mark = pool_now();
    timing_visit v = visit_to(r, e, c, 1, 0);
    c->visits.expected = expected_seconds(&v);
    for (int round = 1; round <= c->test->settings.samples; round++)
        c->visits.left += !has_sample(c, round);
    progress_expect(&r->progress, &c->visits);
    pool_release(mark);
}

void schedule_rounds(runner *r) {
    EACH (e, r->experiments) {
        text_list records = journal_records(e->journal);
        tell_of_divergences(e->descriptor, &records);
        e->schedule = new_schedule(e->descriptor, &records);
        for (size_t i = e->descriptor->cases.count; i < records.count; i++)
            enter_record(r, e, records.items[i]);
        EACH (c, e->schedule.order)
            expect_visits(r, e, *c);
        if (e->schedule.planned_rounds > r->progress.rounds)
            r->progress.rounds = e->schedule.planned_rounds;
    }
}

void visit(runner *r, experiment_run *e, timed_case *c, int round, double max_wait) {
    pool_mark mark = pool_now();
    if (now() > r->next_contention_probe) {
        r->busy = probe_contention_on_all();
        r->next_contention_probe = now() + seconds_between_contention_probes;
    }
    timing_visit v = visit_to(r, e, c, round, max_wait);
    const char *record = timing_record(&v);
    visit_summary done = enter_record(r, e, record);
    if (round <= e->schedule.planned_rounds)
        progress_visit(&r->progress, &c->visits, done.taken - done.waited, e->descriptor->name,
                       round);
    keep_record(r, e, record);
    pool_release(mark);
}

double wait_within(const timed_case *c, double seconds_left) {
    return fmax(
        fmin(slow_spell_seconds + waits_a_sample * seconds_of_a_visit(&c->visits), seconds_left),
        0);
}

double budget_seconds(const runner *r) {
    if (!isnan(r->request->retake_budget))
        return r->request->retake_budget;
    double planned = r->planned_seconds + seconds_left(&r->progress);
    return r->request->quick ? 0 : fmax(budget_share * planned, least_budget);
}

/* A short sample is cheaper to take again than to wait for. Of the long ones, those of measured
 * speedups wait: they are the paper's point, and need all cores calm at once. */
static double planned_wait(const runner *r, const timed_case *c) {
    if (!c->is_in_measured_speedup || seconds_of_a_visit(&c->visits) < long_run_seconds)
        return 0;
    return wait_within(c, share_for_planned_waits * budget_seconds(r) - r->extra_seconds);
}

void take_planned_rounds(runner *r) {
    for (int round = 1; round <= r->progress.rounds; round++)
        EACH (e, r->experiments)
            EACH (c, e->schedule.order)
                if (round <= (*c)->test->settings.samples && !has_sample(*c, round))
                    visit(r, e, *c, round, planned_wait(r, *c));
}
