/* Round 0 visits every case for its accuracy. The planned rounds and the retakes then time them. */
#include "stages/run/run.h"

#include "stages/run/runner.h"
#include "support/files.h"

static void open_experiment(runner *r, const run_folder *folder, const descriptor *d) {
    size_t cases = d->cases.count;
    experiment_run e = {.descriptor = d,
                        .path = path_in(folder->path, d->name),
                        .published = SIZE_MAX,
                        .instructions = NEW(double, cases)};
    make_folders(e.path);
    EACH (file, d->scheme_files) {
        make_folders(path_in(e.path, COPIES_FOLDER));
        write_file(textf("%s/" COPIES_FOLDER "/%s", e.path, file_name_of((*file)->path)),
                   (*file)->text);
    }
    write_file(path_in(e.path, "descriptor.yaml"), d->as_run);
    e.journal = open_journal(journal_path(folder, d));
    size_t done = e.journal->records;
    for (size_t i = done; i < cases; i++)
        PUSH(r->pending, (pending_case){d, &d->cases.items[i]});
    if (done > 0)
        fprintf(stderr, "%s: resuming after %zu visits to its %zu cases\n", d->name, done, cases);
    PUSH(r->experiments, e);
}

static void keep_accuracy(size_t index, const char *record, void *context) {
    runner *r = context;
    experiment_run *e = r->experiments.items;
    while (e->descriptor != r->pending.items[index].descriptor)
        e++;
    keep_record(r, e, record);
    progress_accuracy(&r->progress, e->descriptor->name, index + 1, r->pending.count);
}

static void run_rounds(void *context) {
    runner *r = context;
    run_accuracy_round(&r->pending, keep_accuracy, r);
    publish_all(r);
    schedule_rounds(r);
    if (r->progress.rounds > 0)
        wake_ranks_for_timing();
    take_planned_rounds(r);
    take_retakes(r);
    EACH (e, r->experiments) /* all are marked against the probe's final best time */
        if (e->schedule.order.count > 0)
            e->published = SIZE_MAX;
    publish_all(r);
}

static void warn_of_clocks(const runner *r) {
    bool any_parallel = false;
    EACH (e, r->experiments)
        EACH (test, e->descriptor->cases)
            any_parallel |=
                e->descriptor->kind->timed != TIME_NOTHING && test->settings.ranks != 1 &&
                test->settings.conditions != CONDITIONS_LANES && is_diagonal(&test->settings);
    if (the_ranks()->sharing)
        warn("%s. %s", the_ranks()->sharing,
             the_ranks()->measurable > 0 ? "No parallel time will count as measured."
                                         : "No time will count as measured.");
    if (any_parallel && the_ranks()->measurable < 2)
        warn("without two ranks on cores of their own, parallel times are projected (estimated) "
             "with free exchanges of messages; start with mpiexec -n 2 or more to measure those");
}

void run_experiments(const run_request *request) {
    runner r = new_runner(request);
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
    count_instructions_of_run(&r, &folder);
    mark_finished(&folder, &request->experiments);
}
