/* Round 0 visits every case for its accuracy, and each later round takes one timing sample of every
 * case. A case's samples thus spread over the whole run, and drift hits all cases alike. */
#include "run/run.h"

#include "kinds/kinds.h"
#include "model/resolve.h"
#include "run/folder.h"
#include "run/progress.h"
#include "run/records.h"
#include "support/files.h"
#include "support/statistics.h"

#include <signal.h>

static const double seconds_between_publishing = 20;

typedef struct {
    const descriptor *descriptor;
    const char *path;
    journal *journal;
    bool *succeeded;
    size_t published; /* records */
} campaign;

typedef struct {
    const run_request *request;
    LIST(campaign) campaigns;
    progress progress;
    double next_publishing;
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

static void open_campaign(runner *r, const run_folder *folder, const descriptor *d) {
    size_t cases = d->cases.count;
    campaign c = {d, path_in(folder->path, d->name), NULL, NEW(bool, cases), SIZE_MAX};
    make_folders(c.path);
    write_file(path_in(c.path, "descriptor.yaml"), d->as_run);
    c.journal = open_journal(journal_path(folder, d));
    recall_successes(c.journal, c.succeeded, cases);
    size_t done = c.journal->records, all = cases * (size_t)(1 + rounds_of(d));
    size_t accuracy_left = done < cases ? cases - done : 0;
    r->progress.left[PHASE_ACCURACY] += accuracy_left;
    r->progress.left[PHASE_TIMING] += all - done - accuracy_left;
    if (rounds_of(d) > r->progress.rounds)
        r->progress.rounds = rounds_of(d);
    if (done > 0)
        fprintf(stderr, "%s: resuming after %zu of %zu visits to its cases\n", d->name, done, all);
    PUSH(r->campaigns, c);
}

/* Publishing rewrites whole files, so it waits long enough to stay a small part of the run. */
static void publish_all(void *context) {
    runner *r = context;
    double began = now();
    EACH (c, r->campaigns) {
        if (c->published != c->journal->records)
            publish(c->journal, c->path);
        c->published = c->journal->records;
    }
    r->next_publishing = now() + seconds_between_publishing + 50 * (now() - began);
}

static void visit(runner *r, campaign *c, size_t index, int round) {
    const descriptor *d = c->descriptor;
    const test_case *test = &d->cases.items[index];
    pool_mark mark = pool_now();
    const char *record = "";
    if (round == 0)
        record = accuracy_record(d, test, &c->succeeded[index]);
    else if (c->succeeded[index] && round <= test->settings.samples)
        record = timing_record(d, test, round, r->request->quick);
    append_record(c->journal, record);
    progress_visit(&r->progress, d->name, round);
    pool_release(mark);
    if (signal_received)
        fail(STATUS_ENVIRONMENT, "interrupted by signal %d", (int)signal_received);
    if (now() > r->next_publishing)
        publish_all(r);
}

static void run_rounds(void *context) {
    runner *r = context;
    for (int round = 0; round <= r->progress.rounds; round++) {
        EACH (c, r->campaigns) {
            size_t cases = c->descriptor->cases.count;
            int last_round = rounds_of(c->descriptor);
            while (round <= last_round && c->journal->records / cases == (size_t)round)
                visit(r, c, c->journal->records % cases, round);
        }
        if (round == 0)
            publish_all(r);
    }
    publish_all(r);
}

static void warn_of_clocks(const runner *r) {
    bool any_parallel = false;
    EACH (c, r->campaigns)
        EACH (test, c->descriptor->cases)
            any_parallel |= c->descriptor->kind->timed != TIME_NOTHING &&
                            test->settings.ranks != 1 &&
                            test->settings.preconditioner >= SDC_MIN_SR_NS;
    if (team()->sharing)
        warn("%s. %s", team()->sharing,
             team()->measurable > 0 ? "No parallel time will count as measured."
                                    : "No time will count as measured.");
    if (any_parallel && team()->measurable < 2)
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
            open_campaign(&r, &folder, *d);
    warn_of_clocks(&r);
    progress_begin(&r.progress);
    failure why, ignored;
    if (!attempt(run_rounds, &r, &why)) {
        attempt(publish_all, &r, &ignored);
        fail(why.status, "%s. Finished work is kept in %s, and the same command resumes",
             why.message, folder.path);
    }
    progress_end(&r.progress);
    team_stop();
    mark_finished(&folder, &request->experiments);
}
