#include "cli/arguments.h"
#include "execution/model/counters.h"
#include "execution/ranks/joint_solve.h"
#include "execution/solving/jacobian_check.h"
#include "execution/solving/trace.h"
#include "formats/descriptor/scheme_file.h"
#include "support/files.h"
#include "support/json.h"
#include "support/table.h"

#include <math.h>
#include <string.h>

enum { VALUES_SHOWN = 14 };

static settings settings_from(const arguments *given) {
    settings s = given->settings;
    if (!is_given(&s, SET_PROBLEM))
        fail(STATUS_BAD_INPUT, "solve needs --problem; sdcdae list shows the problems");
    text_list pairs = flag_values(given, "param");
    EACH (pair, pairs) {
        const char *equals = strchrnul(*pair, '='), *key = copy_of(*pair, (size_t)(equals - *pair));
        if (parameter_value(&s, key))
            fail(STATUS_BAD_INPUT, "--param %s is given twice", key);
        const char *wrong = set_parameter(&s, key, *equals ? equals + 1 : "");
        if (wrong)
            fail(STATUS_BAD_INPUT, "--param %s: %s", *pair, wrong);
    }
    s = without_idle_settings(&s);
    load_scheme_file(&s);
    return s;
}

typedef struct {
    new_file *file;
    size_t n;
} trajectory;

static void write_state(double t, const traced_step *step, const double *u, void *context) {
    const trajectory *out = context;
    (void)step;
    fprintf(out->file->stream, "%.17g", t);
    for (size_t i = 0; i < out->n; i++)
        fprintf(out->file->stream, ",%.17g", u[i]);
    fputc('\n', out->file->stream);
}

static trajectory begin_trajectory(const instance *inst, const char *path) {
    trajectory out = {begin_file(path), inst->n};
    text_list names = {0};
    buffer header = {0};
    PUSH(names, "t");
    for (size_t i = 0; i < inst->n; i++)
        PUSH(names, name_of_unknown(inst, i));
    append_csv_row(&header, names.items, names.count);
    fputs(contents(&header), out.file->stream);
    return out;
}

static json_t *summary_of(instance *inst, const settings *s, trace *t) {
    json_t *summary =
        json_pack("{ss so ss}", "status", t->ok ? "ok" : "diverged", "problem",
                  json_of_text(inst->type->name), "method", setting_text(s, SET_METHOD));
    if (is_sdc(s))
        json_object_update(summary, json_pack("{ss ss si}", "preconditioner",
                                              setting_text(s, SET_PRECONDITIONER), "node_family",
                                              setting_text(s, SET_NODE_FAMILY), "nodes", s->nodes));
    json_object_update(
        summary,
        json_pack("{so sI sI so so so si ss so}", "t_end", json_of_number(t->t), "steps",
                  (json_int_t)t->counters.steps, "sweeps", (json_int_t)t->counters.sweeps, "error",
                  json_of_number(t->error.all), "digits",
                  json_of_number(correct_digits(inst, t->error.all)), "reference_uncertainty",
                  json_of_number(reference_uncertainty(inst)), "ranks", s->ranks, "clock",
                  s->ranks <= the_ranks()->measurable ? "measured" : "shared", "seconds",
                  json_of_number(t->seconds)));
    if (s->ranks > 1)
        json_object_set_new(summary, "exchange", json_string(setting_text(s, SET_EXCHANGE)));
    for (size_t i = 0; i < WORK_COUNTERS; i++)
        json_object_set_new(summary, work_counters[i].name,
                            json_integer(*counter_in(&t->counters, i)));
    if (!t->ok)
        json_object_set_new(summary, "message", json_of_text(t->message));
    return summary;
}

static void print_values(const char *name, const double *values, size_t count) {
    printf("%-22s", name);
    for (size_t i = 0; i < count && i < VALUES_SHOWN; i++)
        printf(" %s", exact_number(values[i]));
    puts(count > VALUES_SHOWN ? textf(" .. (%zu values; --json prints all)", count) : "");
}

static json_t *json_of_events(const trace *t) {
    json_t *events = json_array();
    EACH (event, t->events)
        json_array_append_new(events,
                              json_pack("{so sI si}", "t", json_of_number(event->t), "root",
                                        (json_int_t)event->root, "direction", event->direction));
    return events;
}

static void print_event_times(const trace *t) {
    number_list times = {0};
    EACH (event, t->events)
        PUSH(times, event->t);
    print_values("events", times.items, times.count);
}

static void print_outcome(instance *inst, const settings *s, trace *t, bool as_json) {
    json_t *summary = summary_of(inst, s, t), *value;
    const double *u = present(inst, t->u, t->u + inst->ny);
    const char *key;
    bool has_roots = inst->model.problem.root_count > 0;
    if (as_json) {
        if (has_roots)
            json_object_set_new(summary, "events", json_of_events(t));
        json_object_set_new(summary, "y", json_of_numbers(u, inst->ny));
        json_object_set_new(summary, "z", json_of_numbers(u + inst->ny, inst->n - inst->ny));
        print_json(summary);
        return;
    }
    json_object_foreach (summary, key, value) {
        if (json_is_real(value))
            printf("%-22s %.6g\n", key, json_real_value(value));
        else if (!json_is_null(value) || same_name(key, "error"))
            printf("%-22s %s\n", key, json_is_null(value) ? "unknown" : json_as_text(value));
    }
    if (has_roots)
        print_event_times(t);
    print_values("y", u, inst->ny);
    print_values("z", u + inst->ny, inst->n - inst->ny);
}

static void warn_of_outcome(const settings *s, const trace *t) {
    if (s->ranks > the_ranks()->measurable)
        warn("%s. The seconds are not a measurement.", the_ranks()->sharing);
    if (!is_adaptive(s) && t->counters.steps_at_k_max > 0)
        warn("%ld of %ld steps stopped at k_max", t->counters.steps_at_k_max, t->counters.steps);
    if (t->warning)
        warn("%s", t->warning);
    if (!t->ok)
        fprintf(stderr, "sdcdae: diverged: %s\n", t->message);
}

static bool passes_jacobian_check(instance *inst, const settings *s) {
    jacobian_finding found = check_jacobian_along_run(inst, s);
    fprintf(stderr, "sdcdae: %s\n", found.message);
    return found.is_right;
}

static exit_status solve(const arguments *given) {
    start_ranks(given);
    settings wanted = settings_from(given);
    instance *inst = get_instance(&wanted);
    settings s = resolve(inst, &wanted,
                         the_ranks()->size < SDC_MAX_NODES ? the_ranks()->size : SDC_MAX_NODES);
    objection why = check_case(inst, &s);
    if (why.cause)
        fail(STATUS_BAD_INPUT, "%s", why.cause);
    if (flag_value(given, "check-jacobian") && !passes_jacobian_check(inst, &s))
        return STATUS_FAILED;
    const char *path = flag_value(given, "output");
    trajectory out = path ? begin_trajectory(inst, path) : (trajectory){0};
    trace_request request = {.score = true, .observe = path ? write_state : NULL, .context = &out};
    trace t;
    if (s.ranks > 1) {
        rank_group g = begin_task(TASK_SOLVE, &s);
        t = solve_jointly(&g, request);
        end_task();
        s.exchange = (int)sdc_exchange_kind_mpi(g.exchange);
    } else {
        t = trace_case(inst, &s, &request);
    }
    inst->may_compute_reference = flag_value(given, "reference");
    if (t.ok && inst->may_compute_reference && isnan(t.error.all))
        t.error = errors_at(inst, t.t, t.u, t.u + inst->ny);
    print_outcome(inst, &s, &t, flag_value(given, "json"));
    warn_of_outcome(&s, &t);
    if (path)
        commit_file(out.file);
    return t.ok ? STATUS_OK : STATUS_FAILED;
}

static const flag flags[] = {
    {"param", "KEY=VALUE", "a parameter of the problem; may be repeated", true},
    {"reference", NULL, "compute a reference where the solution is not known", false},
    {"check-jacobian", NULL, "first compare the Jacobian, band or pattern with differences", false},
    {"output", "FILE.csv", "write t, y and z at the start and after each step", false},
    {"ranks", "N", "how many ranks the launcher must have started", false},
    {"json", NULL, "print one JSON object", false},
    {0}};

const command solve_command = {"solve", "",   "Integrate one problem", 0, 0, SOLVE_FLAGS,
                               flags,   solve};
