/* Round 0: everything about a case but its time. */
#include "execution/model/counters.h"
#include "execution/solving/trace.h"
#include "execution/timing/plan.h"
#include "formats/descriptor/coefficients.h"
#include "stages/run/records.h"
#include "support/table.h"

#include "formats/results/results.h"
#include <math.h>
#include <string.h>

/* Those that cases.csv has not already in its first columns. */
#define LATER_SETTINGS                                                                             \
    (ONLY(SET_RANKS) - 1 - ONLY(SET_PROBLEM) - ONLY(SET_METHOD) - ONLY(SET_PRECONDITIONER) -       \
     ONLY(SET_NODES) - ONLY(SET_DT))

void add_line(buffer *record, char letter, const text_list *cells) {
    append_bytes(record, &letter, 1);
    append_csv_row(record, cells->items, cells->count);
}

const char *cases_header(void) {
    buffer header = {0};
    append(&header, "case,problem,method,preconditioner,nodes,dt,status,steps,sweeps,error,ranks,"
                    "clock,seconds,seconds_min,timed,counted_solves");
    for (size_t i = 0; i < WORK_COUNTERS; i++)
        appendf(&header, ",%s", work_counters[i].name);
    append(&header,
           ",error_y,error_z,digits,reference_uncertainty,step_sweeps,step_error,"
           "amplification,ny,counted_iterations,lte,linf_error,worst_t,worst_unknown,worst_value");
    for (setting_id id = 0; id < SETTING_COUNT; id++)
        if (LATER_SETTINGS & ONLY(id))
            appendf(&header, ",%s", setting_table[id].key);
    append(&header, ",message,interpreter,instructions\n");
    return contents(&header);
}

typedef struct {
    const descriptor *descriptor;
    const test_case *test;
    instance *inst;
    settings settings;
    trace trace;
    buffer record;
    long steps_seen;
} survey;

static const char *whole(long value) {
    return textf("%ld", value);
}

/* A peer has no nodes or sweeps, and its row leaves those cells empty. */
static const char *of_sdc(const survey *s, const char *text) {
    return is_peer(&s->settings) ? "" : text;
}

static void add_head(survey *s) {
    const settings *set = &s->settings;
    const trace *t = &s->trace;
    bool timed = t->ok && s->descriptor->kind->timed != TIME_NOTHING;
    ADD_LINE(&s->record, LINE_CASE_HEAD, s->test->id, s->inst->type->name,
             setting_text(set, SET_METHOD),
             is_sdc(set) ? setting_text(set, SET_PRECONDITIONER) : "", of_sdc(s, whole(set->nodes)),
             set->dt > 0 ? exact_number(set->dt) : "", t->ok ? "ok" : "diverged",
             whole(t->counters.steps), of_sdc(s, whole(t->counters.sweeps)),
             exact_number(t->error.all), whole(set->ranks), timed ? clock_of(set) : "counted");
}

/* How much a small change to all of y has grown by the end. */
static double amplification(survey *s) {
    const instance *inst = s->inst;
    double size = 0, growth = 0, *moved = NEW(double, inst->n);
    for (size_t i = 0; i < inst->ny; i++)
        size = fmax(size, fabs(inst->initial[i]));
    double change = 0x1p-16 * (size > 0 ? size : 1);
    for (size_t i = 0; i < inst->n; i++)
        moved[i] = inst->initial[i] + (i < inst->ny ? change : 0);
    trace other = trace_case(s->inst, &s->settings, &(trace_request){.initial = moved});
    for (size_t i = 0; i < inst->ny; i++)
        growth = fmax(growth, fabs(other.u[i] - s->trace.u[i]) / change);
    return s->trace.ok && other.ok ? growth : HUGE_VAL;
}

static double counted_iterations(const survey *s, const traced_step *step) {
    if (s->settings.node_solver != SOLVER_AUTHORS)
        return NAN;
    return step ? sum_of(&step->sweep_iterations) : (double)s->trace.critical_iterations;
}

/* On the critical path. A first node at the step's start needs none, and Euler steps are serial. */
static long counted_solves(const survey *s, const traced_step *step) {
    const settings *set = &s->settings;
    long solved = set->nodes - idle_nodes(set);
    long block = (solved + set->ranks - 1) / set->ranks;
    long provisional = set->start == SDC_START_EULER ? solved : 0;
    return step ? block * step->sweeps + provisional
                : block * s->trace.counters.sweeps + provisional * s->trace.counters.steps;
}

static void add_tail(survey *s) {
    const kind *k = s->descriptor->kind;
    const trace *t = &s->trace;
    settings *set = &s->settings;
    const traced_step *step = times_one_step(k) && t->ok ? t->steps.items : NULL;
    text_list cells = {0};
    PUSH(cells, step ? "step" : k->timed == TIME_NOTHING || !t->ok ? "" : "run");
    PUSH(cells, of_sdc(s, whole(counted_solves(s, step))));
    for (size_t i = 0; i < WORK_COUNTERS; i++)
        PUSH(cells, whole(*counter_in(&s->trace.counters, i)));
    const double numbers[] = {t->error.y,
                              t->error.z,
                              correct_digits(s->inst, t->error.all),
                              reference_uncertainty(s->inst),
                              step ? (double)step->sweeps : NAN,
                              step ? LAST(step->sweep_errors) : NAN,
                              k->amplification ? amplification(s) : NAN,
                              (double)s->inst->ny,
                              counted_iterations(s, step),
                              t->step_errors.first,
                              t->step_errors.largest,
                              t->worst.t,
                              t->worst.unknown > 0 ? (double)t->worst.unknown : NAN,
                              t->worst.value};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        PUSH(cells, exact_number(numbers[i]));
    for (setting_id id = 0; id < SETTING_COUNT; id++)
        if (LATER_SETTINGS & ONLY(id))
            PUSH(cells, id == SET_PARAMS                               ? s->inst->params
                        : id == SET_NODE_FAMILY && is_runge_kutta(set) ? ""
                                                                       : setting_text(set, id));
    const char *interpreter = interpreter_of(s->inst, set);
    PUSH(cells, t->message);
    PUSH(cells, interpreter ? interpreter : "");
    add_line(&s->record, LINE_CASE_TAIL, &cells);
}

static void add_sweeps(survey *s) {
    const traced_step *step = s->trace.steps.items;
    long number = s->descriptor->last_step ? s->trace.counters.steps : 1;
    for (size_t k = 0; step && k < step->sweep_errors.count; k++)
        ADD_LINE(&s->record, LINE_SWEEP, s->test->id, whole(number), whole((long)k + 1),
                 exact_number(step->sweep_errors.items[k]),
                 exact_number(step->sweep_measures.items[k]));
}

/* A large state is kept as the means of equal blocks. */
static void add_final_state(survey *s) {
    size_t n = s->inst->n, blocks = n < MAX_STATE_VALUES ? n : MAX_STATE_VALUES;
    const double *u = present(s->inst, s->trace.u, s->trace.u + s->inst->ny);
    for (size_t block = 0; block < blocks; block++) {
        size_t first = block * n / blocks, end = (block + 1) * n / blocks;
        double sum = 0;
        for (size_t i = first; i < end; i++)
            sum += u[i];
        ADD_LINE(&s->record, LINE_STATE, s->test->id, whole((long)first + 1), whole((long)end),
                 exact_number(sum / (double)(end - first)));
    }
}

static void add_step(double t, const traced_step *step, const double *u, void *context) {
    survey *s = context;
    const sdc_model *model = &s->inst->model;
    size_t n = s->inst->n, drawn = model->drawn > 0 && model->drawn < n ? model->drawn : n;
    size_t stride = drawn > MAX_DRAWN ? drawn / MAX_DRAWN + 1 : 1;
    for (size_t i = 0; i < drawn; i += stride)
        ADD_LINE(&s->record, LINE_STEP, s->test->id, whole(s->steps_seen), exact_number(t),
                 whole(step->sweeps), whole((long)i + 1), name_of_unknown(s->inst, i),
                 exact_number(u[i]), exact_number(counted_iterations(s, step)));
    s->steps_seen++;
}

/* A step that is timed alone begins a new run, whose checks a wild state may not pass. */
static void try_replay(survey *s) {
    plan p = plan_from(plan_text(s->descriptor, s->inst, &s->settings, &s->trace));
    const char *cause = why_replay_fails(&p, &s->settings);
    if (cause)
        mark_as_diverged(&s->trace, cause);
}

const char *accuracy_record(const descriptor *d, const test_case *c) {
    survey s = {.descriptor = d, .test = c, .inst = get_instance(&c->settings)};
    s.inst->may_compute_reference = true;
    s.settings = resolve_for_run(s.inst, c);
    trace_request request = {.score = true,
                             .allows_growth = d->kind->amplification,
                             .score_nodes = d->kind->compares_solvers,
                             .stops_early =
                                 d->kind->stops_early && !is_code_file(c->settings.problem),
                             .scores_steps = is_adaptive(&s.settings)     ? NO_STEP_ERRORS
                                             : d->kind->needs_step_errors ? STEP_ERRORS_COMPUTED
                                                                          : STEP_ERRORS_AT_HAND,
                             .keep = steps_needed(d),
                             .observe = d->kind->timed == TIME_EVERY_STEP ? add_step : NULL,
                             .context = &s};
    s.trace = trace_case(s.inst, &s.settings, &request);
    try_replay(&s);
    add_head(&s);
    add_tail(&s);
    add_sweeps(&s);
    add_final_state(&s);
    appendf(&s.record, "%c%s\n", LINE_PLAN, plan_text(d, s.inst, &s.settings, &s.trace));
    if (!s.trace.ok)
        appendf(&s.record, "%c%s: %s\n", LINE_DIVERGED, c->id, s.trace.message);
    return contents(&s.record);
}
