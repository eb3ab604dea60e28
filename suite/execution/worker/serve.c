#include "execution/worker/worker.h"

#include "execution/timing/instructions.h"

#include <stdio.h>

typedef struct {
    json_t *(*describe)(void);
    const char *counts_path;
    settings settings; /* of the loaded case */
    plan plan;
    long samples;
    const json_t *request;
    json_t *answer;
} server;

static json_t *load(server *s, const char *text) {
    const descriptor *d = parse_descriptor(text, "the case", NULL, NULL);
    validate_experiment(d);
    instance *inst = get_instance(&d->cases.items[0].settings);
    s->settings = resolve_for_run(inst, d->cases.items);
    inst->may_compute_reference = s->settings.stop == STOP_ERROR;
    /* Scoring shows sweeps that blow up. Under Valgrind it is slow, and the run has done it. */
    trace t = trace_case(inst, &s->settings,
                         &(trace_request){.score = !s->counts_path, .keep = steps_needed(d)});
    s->plan = plan_from(plan_text(d, inst, &s->settings, &t));
    return json_pack("{ss so sI so}", "status", t.ok ? "ok" : "diverged", "message",
                     json_of_text(t.message), "sweeps", (json_int_t)t.counters.sweeps,
                     "solution_error", json_of_number(t.error.all));
}

/* The other ranks spin for the sample alone, since another worker's ranks need the cores next. */
static json_t *take(server *s, double least_seconds) {
    keep_ranks_awake(true);
    sample taken = sample_plan(&s->plan, &s->settings, textf("%ld", ++s->samples),
                               &(sampling){.min_seconds = least_seconds});
    keep_ranks_awake(false);
    return json_pack("{so so}", "seconds", json_of_number(taken.seconds), "lost",
                     json_of_number(taken.disturbance.lost));
}

static json_t *count(const server *s) {
    return json_pack("{so}", "instructions",
                     json_of_number(instructions_of_plan(&s->plan, &s->settings, s->counts_path)));
}

static const char *field_of(const json_t *request, const char *key) {
    return json_as_text(json_object_get(request, key));
}

static void find_answer(void *context) {
    server *s = context;
    const char *what = field_of(s->request, "ask");
    double seconds = json_number_value(json_object_get(s->request, "seconds"));
    if (same_name(what, "describe"))
        s->answer = json_pack("{so}", "environment", s->describe());
    else if (same_name(what, "load"))
        s->answer = load(s, field_of(s->request, "descriptor"));
    else if (same_name(what, "sample") && s->plan.is_timed && seconds > 0)
        s->answer = take(s, seconds);
    else if (same_name(what, "count") && s->plan.is_timed)
        s->answer = count(s);
    else
        fail(STATUS_BAD_INPUT, "the request '%s' is unknown, incomplete or has no case", what);
}

/* Returns whether the request loaded a case, which then holds the memory until the next one. */
static bool answer_line(server *s, const char *line, pool_mark before_case) {
    bool loads = same_name(field_of(json_loads(line, 0, NULL), "ask"), "load");
    if (loads) {
        pool_release(before_case);
        s->plan.is_timed = false;
    }
    s->request = json_loads(line, 0, NULL);
    failure why;
    if (!attempt(find_answer, s, &why)) {
        if (the_ranks()->size > 1) /* the others may be in the middle of a task */
            fail(why.status, "%s", why.message);
        s->answer = json_pack("{so}", "error", json_of_text(why.message));
    }
    printf(ANSWER_MARK "%s\n", json_as_text(s->answer));
    fflush(stdout);
    return loads;
}

static void free_line(void *line) {
    free(*(char **)line);
}

void serve_requests(json_t *(*describe)(void), const char *counts_path) {
    server s = {describe, counts_path, .samples = 0};
    char **line = NEW(char *, 1);
    pool_defer(free_line, line);
    pool_mark before_case = pool_now();
    for (size_t size = 0; getline(line, &size, stdin) > 0;) {
        pool_mark mark = pool_now();
        if (!answer_line(&s, *line, before_case))
            pool_release(mark);
    }
}
