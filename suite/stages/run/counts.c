/* After the timing, a worker counts the instructions of as many cases as the budget allows. */
#include "stages/run/runner.h"

#include "execution/solving/resolve.h"
#include "execution/worker/worker.h"
#include "formats/results/results.h"
#include "machine/description.h"
#include "machine/instruction_counter.h"
#include "machine/launch_line.h"
#include "support/files.h"
#include "support/scratch.h"

#include <math.h>
#include <stdio.h>

/* The budget is this share of the planned rounds' time, but enough for a small experiment. */
static const double budget_share = 0.1, least_budget = 5;

typedef struct {
    const char *name;
    double runs_a_count; /* what a count costs, in plain runs of the case */
    double overhead;     /* and in seconds on top */
} counter;

static const counter processor = {"perf events", 4, 1e-3}, valgrind = {"Valgrind", 100, 0.015};

typedef struct {
    experiment_run *experiment;
    size_t index; /* of the case */
    const char *scheme;
    double cost, turn;
} candidate;

typedef LIST(candidate) candidate_list;

/* Peers and Python are not our code, and what is projected from iterations would take minutes to
 * run. A single step is reached by running all of them. */
static void add_candidates(candidate_list *all, experiment_run *run, const experiment *e,
                           const counter *by) {
    EACH (r, e->results) {
        const test_case *test = &run->descriptor->cases.items[r - e->results.items];
        settings s = resolve_case(get_instance(&test->settings), &test->settings);
        double seconds = value_of(r, "seconds") * s.ranks *
                         (times_one_step(e->descriptor->kind) ? value_of(r, "steps") : 1);
        if (seconds > 0 && !is_peer(&s) && !is_interpreted(r) && !is_timed_by_iterations(&s))
            PUSH(*all, (candidate){run, (size_t)(r - e->results.items),
                                   textf("%s %s", s.problem, scheme_name(&s)),
                                   by->overhead + by->runs_a_count * seconds, 0});
    }
}

static int by_turn(const void *left, const void *right) {
    double a = ((const candidate *)left)->turn, b = ((const candidate *)right)->turn;
    return (a > b) - (a < b);
}

/* Each scheme on each problem gets an equal share of the time, and spends it on its cheapest cases.
 */
static candidate_list candidates_in_turn(runner *r, const counter *by) {
    candidate_list all = {0};
    result_folder folder = read_results_from(r->request->out, from_disk);
    EACH (e, r->experiments)
        add_candidates(&all, e, find_experiment(&folder, e->descriptor->name), by);
    EACH (c, all)
        c->turn = c->cost;
    SORT(all, by_turn);
    map previous = {0};
    EACH (c, all) {
        const candidate *before = map_get(&previous, c->scheme);
        c->turn += before ? before->turn : 0;
        map_put(&previous, c->scheme, c);
    }
    SORT(all, by_turn);
    return all;
}

static worker start_counter(const counter *by) {
    const char *counts = by == &valgrind ? path_in(new_scratch_folder(), "counts") : NULL;
    text_list words = counts ? valgrind_line(counts) : (text_list){0};
    PUSH(words, own_program());
    PUSH(words, WORKER_COMMAND);
    if (counts)
        PUSH(words, textf("--callgrind-out-file=%s", counts));
    /* Its idle threads spin, which is slow under Valgrind. */
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    return (worker){.process = start_process(&words), .deadline = HUGE_VAL};
}

/* As the worker finds them, since Valgrind hides AVX-512 and so changes the choice of kernels. */
static const char *describe_path(const counter *by, const json_t *environment) {
    return textf("%s; %s kernels%s%s; %s; %s; %s", by->name,
                 manifest_text(environment, "vector_instructions"),
                 *describe_native_target() ? ", native code " : "", describe_native_target(),
                 describe_c_library(), manifest_text(environment, "blas"),
                 manifest_text(environment, "fftw"));
}

/* A case's cost is only an estimate, which leaves out the loading of its model. So the worker is
 * ended if it is still at work when the budget is spent. */
static double count_case(worker *w, const candidate *c, double deadline) {
    const descriptor *d = c->experiment->descriptor;
    w->deadline = deadline - now();
    bool is_loaded = ask_to_load(w, d, &d->cases.items[c->index]).is_ok;
    w->deadline = deadline - now();
    return is_loaded ? ask_for_count(w) : NAN;
}

static size_t count_until(worker *w, const candidate_list *all, double deadline) {
    size_t counted = 0;
    EACH (c, *all) {
        if (w->has_ended || now() + c->cost > deadline)
            continue;
        double count = count_case(w, c, deadline);
        if (count > 0) {
            c->experiment->instructions[c->index] = count;
            c->experiment->published = SIZE_MAX;
            counted++;
        }
    }
    return counted;
}

static void count_by(runner *r, const run_folder *folder, const counter *by, double budget) {
    candidate_list all = candidates_in_turn(r, by);
    if (all.count == 0)
        return;
    double began = now();
    worker w = start_counter(by);
    const json_t *environment = ask_for_environment(&w);
    size_t counted = environment && note_counted_path(folder, describe_path(by, environment))
                         ? count_until(&w, &all, now() + budget)
                         : 0;
    if (w.has_ended && !is_overdue(w.process))
        warn("counting instructions with %s failed: %s", by->name, w.error);
    set_deadline(w.process, HUGE_VAL);
    finish_process(w.process);
    fprintf(stderr, "Counted the instructions of %zu of %s with %s, in %.1f s%s\n", counted,
            number_and_noun(all.count, "case"), by->name, now() - began,
            counted < all.count && (counted > 0 || is_overdue(w.process))
                ? "; a larger --count-budget counts more"
                : "");
}

void count_instructions_of_run(runner *r, const run_folder *folder) {
    double budget = r->request->count_budget;
    if (isnan(budget))
        budget = r->request->quick ? 0 : fmax(budget_share * r->planned_seconds, least_budget);
    if (budget == 0 || r->progress.rounds == 0)
        return;
    if (has_hardware_counter())
        count_by(r, folder, &processor, budget);
    else if (!why_no_valgrind())
        count_by(r, folder, &valgrind, budget);
    else
        fprintf(stderr, "Instructions were not counted: there are no perf events, and %s\n",
                why_no_valgrind());
    publish_all(r);
}
