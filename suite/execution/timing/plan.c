#include "execution/timing/plan.h"

#include "execution/timing/pauses.h"
#include "support/statistics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { T, T_END, SWEEPS, STEP, LAPS, SECONDS, EXCHANGES, SCALARS };

/* Hexadecimal, which reads back exactly. */
static void append_numbers(buffer *text, const double *values, size_t count) {
    appendf(text, "%zu ", count);
    for (size_t i = 0; i < count; i++)
        appendf(text, "%a ", values[i]);
}

static number_list next_numbers(const char **text) {
    char *end;
    size_t count = strtoul(*text, &end, 10);
    number_list values = {NEW(double, count), count, count};
    for (size_t i = 0; i < count; i++)
        values.items[i] = strtod(end, &end);
    *text = end;
    return values;
}

static void append_step(buffer *text, const traced_step *step, long number, size_t n) {
    double sweeps = step->sweeps;
    const double scalars[SCALARS] = {step->t, step->t + step->h, sweeps,    (double)number,
                                     sweeps,  step->seconds,     sweeps + 1};
    append_numbers(text, scalars, SCALARS);
    append_numbers(text, step->sweep_iterations.items, step->sweep_iterations.count);
    append_numbers(text, step->start, number > 1 ? n : 0);
    append_numbers(text, NULL, 0);
}

static void append_run(buffer *text, const trace *t, double t_start, double t_end) {
    const double scalars[SCALARS] = {[T] = t_start,
                                     [T_END] = t_end,
                                     [LAPS] = (double)t->steps.count,
                                     [SECONDS] = t->seconds,
                                     [EXCHANGES] =
                                         (double)(t->counters.sweeps + t->counters.steps)};
    number_list iterations = {0}, schedule = {0};
    EACH (step, t->steps)
        PUSH(iterations, sum_of(&step->sweep_iterations));
    if (t->steps.count == 0)
        PUSH(iterations, (double)t->critical_iterations);
    EACH (sweeps, t->schedule)
        PUSH(schedule, *sweeps);
    append_numbers(text, scalars, SCALARS);
    append_numbers(text, iterations.items, iterations.count);
    append_numbers(text, NULL, 0);
    append_numbers(text, schedule.items, schedule.count);
}

const char *plan_text(const descriptor *d, const instance *inst, const settings *s,
                      const trace *t) {
    buffer text = {0};
    if (!t->ok || d->kind->timed == TIME_NOTHING)
        return "0";
    if (times_one_step(d->kind) && t->steps.count > 0)
        append_step(&text, t->steps.items, d->last_step ? t->counters.steps : 1, inst->n);
    else
        append_run(&text, t, inst->model.t_start, s->t_end);
    return contents(&text);
}

plan plan_from(const char *text) {
    number_list scalars = next_numbers(&text);
    if (scalars.count != SCALARS)
        return (plan){.is_timed = false};
    const double *x = scalars.items;
    number_list iterations = next_numbers(&text), start = next_numbers(&text);
    number_list sweeps = next_numbers(&text);
    int *schedule = NEW(int, sweeps.count);
    for (size_t i = 0; i < sweeps.count; i++)
        schedule[i] = (int)sweeps.items[i];
    return (plan){.is_timed = true,
                  .region = {x[T], x[T_END], (int)x[SWEEPS], start.count > 0 ? start.items : NULL,
                             schedule, .schedule_length = sweeps.count},
                  .step = (long)x[STEP],
                  .parts = (size_t)x[LAPS],
                  .seconds = x[SECONDS],
                  .exchanges = x[EXCHANGES],
                  .iterations = iterations};
}

static objection check_kind(const kind *k, const instance *inst, const settings *s) {
    if (k->is_league && is_peer(s))
        return (objection){"a league ranks preconditioners, so it takes no solver from outside; "
                           "the kind peers ranks solvers",
                           SET_METHOD};
    if (k->fixed_steps && is_adaptive(s))
        return (objection){textf("the kind %s needs SDC with fixed steps; give dt, and no rtol or "
                                 "atol",
                                 k->name),
                           SET_RTOL};
    if (k->timed > TIME_RUN && s->start == SDC_START_EXTRAPOLATE)
        return (objection){textf("the kind %s replays single steps, which have no step before them "
                                 "to extrapolate from; set start: slope",
                                 k->name),
                           SET_START};
    if (k->timed > TIME_RUN && (has_discontinuities(inst) || s->t_end < inst->model.t_start))
        return (objection){
            textf("the kind %s replays single steps, which must go forwards and have "
                  "no events or breakpoints",
                  k->name),
            has_discontinuities(inst) ? SET_PROBLEM : SET_T_END};
    if (k->timed == TIME_EVERY_STEP && (s->t_end - inst->model.t_start) / s->dt >= MAX_KEPT_STEPS)
        return (objection){textf("the kind %s times each step, and is limited to fewer than %d",
                                 k->name, MAX_KEPT_STEPS),
                           SET_DT};
    return (objection){0};
}

settings resolve_for_run(const instance *inst, const test_case *c) {
    settings resolved = resolve_case(inst, &c->settings);
    resolved.exchange = exchange_in_use(&resolved);
    return resolved;
}

void validate_experiment(const descriptor *d) {
    EACH (c, d->cases) {
        pool_mark mark = pool_now();
        objection why;
        instance *inst = try_instance(&c->settings, &why);
        if (inst) {
            inst->may_compute_reference = true;
            settings resolved = resolve_for_run(inst, c);
            why = check_case(inst, &resolved);
            if (!why.cause)
                why = check_kind(d->kind, inst, &resolved);
        }
        if (why.cause)
            fail(STATUS_BAD_INPUT, "%s: %s",
                 c->places[c->places[why.about] ? why.about : SET_PROBLEM], why.cause);
        pool_release(mark);
    }
}

region region_to_time(const plan *p, const settings *s) {
    region r = p->region;
    r.start = r.start ? r.start : get_instance(s)->initial;
    r.sweeps_between_pauses = sweeps_between_pauses(s, p->seconds / s->ranks, p->exchanges);
    return r;
}

const char *why_replay_fails(const plan *p, const settings *s) {
    if (!p->is_timed || !p->region.start || is_timed_by_iterations(s))
        return NULL;
    job *j = new_job(s, &p->region, NULL);
    return isnan(time_job(j, 1)) ? textf("the run has left the solution so far that its last step "
                                         "cannot be taken alone: %s",
                                         j->integrator->message)
                                 : NULL;
}

sample sample_plan(const plan *p, const settings *s, const char *occasion, const sampling *how) {
    if (is_timed_by_iterations(s))
        return project_iterations(s, sum_of(&p->iterations), p->exchanges, occasion, how);
    region r = region_to_time(p, s);
    return sample_region(s, &r, how);
}

steps_to_keep steps_needed(const descriptor *d) {
    if (times_one_step(d->kind))
        return d->last_step ? KEEP_LAST_STEP : KEEP_FIRST_STEP;
    return d->kind->timed == TIME_EVERY_STEP ? KEEP_EVERY_STEP : KEEP_NO_STEP;
}
