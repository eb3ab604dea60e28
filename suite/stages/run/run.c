/* Round 0 visits every case for its accuracy, and each later round takes one timing sample of every
 * case. A case's samples thus spread over the whole run, and drift hits all cases alike. */
#include "stages/run/run.h"

#include "execution/solving/resolve.h"
#include "execution/timing/calm.h"
#include "stages/run/accuracy_round.h"
#include "stages/run/folder.h"
#include "stages/run/plan.h"
#include "stages/run/progress.h"
#include "stages/run/records.h"
#include "support/files.h"
#include "support/statistics.h"

#include <signal.h>

static const double seconds_between_publishing = 20, seconds_between_probes = 1;

typedef struct {
    const descriptor *descriptor;
    const char *path;
    journal *journal;
    plan *plans;
    visits *visits;
    size_t published; /* records */
} experiment_run;

typedef struct {
    const run_request *request;
    LIST(experiment_run) experiments;
    progress progress;
    pending_list pending;
    double busy;
    double next_publishing, next_probe;
} runner;

static volatile sig_atomic_t signal_received;

static void note_signal(int number) {
    signal_received = number;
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

static int rounds_of(const descriptor *d) {
    int rounds = 0;
    EACH (c, d->cases)
        if (d->kind->timed != TIME_NOTHING && c->settings.samples > rounds)
            rounds = c->settings.samples;
    return rounds;
}

static void open_experiment(runner *r, const run_folder *folder, const descriptor *d) {
    size_t cases = d->cases.count;
    experiment_run c = {
        .descriptor = d, .path = path_in(folder->path, d->name), .published = SIZE_MAX};
    make_folders(c.path);
    EACH (file, d->scheme_files) {
        make_folders(path_in(c.path, COPIES_FOLDER));
        write_file(textf("%s/" COPIES_FOLDER "/%s", c.path, file_name_of((*file)->path)),
                   (*file)->text);
    }
    write_file(path_in(c.path, "descriptor.yaml"), d->as_run);
    c.journal = open_journal(journal_path(folder, d));
    size_t done = c.journal->records, all = cases * (size_t)(1 + rounds_of(d));
    for (size_t i = done; i < cases; i++)
        PUSH(r->pending, (pending_case){d, &d->cases.items[i]});
    if (rounds_of(d) > r->progress.rounds)
        r->progress.rounds = rounds_of(d);
    if (done > 0)
        fprintf(stderr, "%s: resuming after %zu of %zu visits to its cases\n", d->name, done, all);
    PUSH(r->experiments, c);
}

/* Publishing rewrites whole files, so it waits long enough to stay a small part of the run. */
static void publish_all(void *context) {
    runner *r = context;
    double began = now();
    EACH (c, r->experiments) {
        if (c->published != c->journal->records)
            publish(c->journal, c->path);
        c->published = c->journal->records;
    }
    r->next_publishing = now() + seconds_between_publishing + 50 * (now() - began);
}

static void keep(runner *r, const experiment_run *c, const char *record) {
    append_record(c->journal, record);
    if (signal_received)
        fail(STATUS_ENVIRONMENT, "interrupted by signal %d", (int)signal_received);
    if (now() > r->next_publishing)
        publish_all(r);
}

static void keep_accuracy(size_t index, const char *record, void *context) {
    runner *r = context;
    const experiment_run *c = r->experiments.items;
    while (c->descriptor != r->pending.items[index].descriptor)
        c++;
    keep(r, c, record);
    progress_accuracy(&r->progress, c->descriptor->name, index + 1, r->pending.count);
}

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

static timing_visit visit_to(const runner *r, const experiment_run *c, size_t index, int round) {
    return (timing_visit){c->descriptor,     &c->descriptor->cases.items[index],
                          &c->plans[index],  round,
                          r->request->quick, r->busy};
}

/* From the journal, so that a resumed run has them too. */
static void recall_plans(runner *r, experiment_run *c) {
    const descriptor *d = c->descriptor;
    size_t cases = d->cases.count;
    text_list records = journal_records(c->journal);
    tell_of_divergences(d, &records);
    c->plans = NEW(plan, cases);
    c->visits = NEW(visits, cases);
    for (size_t i = 0; i < cases; i++) {
        c->plans[i] = plan_from(line_of(records.items[i], LINE_PLAN));
        int left = d->cases.items[i].settings.samples - (int)((records.count - i - 1) / cases);
        if (!c->plans[i].is_timed || left <= 0)
            continue;
        pool_mark mark = pool_now();
        timing_visit v = visit_to(r, c, i, 1);
        c->visits[i] = (visits){left, expected_seconds(&v), 0};
        progress_expect(&r->progress, &c->visits[i]);
        pool_release(mark);
    }
}

static void visit(runner *r, experiment_run *c, size_t index, int round) {
    if (c->visits[index].left == 0) {
        keep(r, c, "");
        return;
    }
    if (now() > r->next_probe) {
        r->busy = probe_contention_on_all();
        r->next_probe = now() + seconds_between_probes;
    }
    double began = now();
    timing_visit v = visit_to(r, c, index, round);
    const char *record = timing_record(&v);
    progress_visit(&r->progress, &c->visits[index], now() - began, c->descriptor->name, round);
    keep(r, c, record);
}

static void run_round(runner *r, experiment_run *c, int round) {
    size_t cases = c->descriptor->cases.count;
    int last_round = rounds_of(c->descriptor);
    while (round <= last_round && c->journal->records / cases == (size_t)round) {
        pool_mark mark = pool_now();
        visit(r, c, c->journal->records % cases, round);
        pool_release(mark);
    }
}

static void run_rounds(void *context) {
    runner *r = context;
    run_accuracy_round(&r->pending, keep_accuracy, r);
    publish_all(r);
    EACH (c, r->experiments)
        recall_plans(r, c);
    for (int round = 1; round <= r->progress.rounds; round++)
        EACH (c, r->experiments)
            run_round(r, c, round);
    publish_all(r);
}

static void warn_of_clocks(const runner *r) {
    bool any_parallel = false;
    EACH (c, r->experiments)
        EACH (test, c->descriptor->cases)
            any_parallel |=
                c->descriptor->kind->timed != TIME_NOTHING && test->settings.ranks != 1 &&
                test->settings.conditions != CONDITIONS_LANES && is_diagonal(&test->settings);
    if (the_ranks()->sharing)
        warn("%s. %s", the_ranks()->sharing,
             the_ranks()->measurable > 0 ? "No parallel time will count as measured."
                                         : "No time will count as measured.");
    if (any_parallel && the_ranks()->measurable < 2)
        warn("without two ranks on cores of their own, parallel times are projected with free "
             "exchanges; start with mpiexec -n 2 or more to measure those");
}

void run_experiments(const run_request *request) {
    runner r = {.request = request, .next_publishing = now() + seconds_between_publishing};
    struct sigaction wind_up = {.sa_handler = note_signal,
                                .sa_flags = (int)(SA_RESTART | SA_RESETHAND)};
    sigaction(SIGINT, &wind_up, NULL);
    wind_up.sa_flags = SA_RESTART; /* a launcher may pass on a second one */
    sigaction(SIGTERM, &wind_up, NULL);
    run_folder folder = claim_folder(request);
    EACH (d, request->experiments)
        if (!is_finished(&folder, *d))
            open_experiment(&r, &folder, *d);
    warn_of_clocks(&r);
    progress_begin(&r.progress);
    failure why, ignored;
    if (!attempt(run_rounds, &r, &why)) {
        attempt(publish_all, &r, &ignored);
        fail(why.status, "%s. Finished work is kept in %s, and the same command resumes",
             why.message, folder.path);
    }
    progress_end(&r.progress);
    ranks_stop();
    mark_finished(&folder, &request->experiments);
}
