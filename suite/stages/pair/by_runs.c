/* For a build that is no worker: both take turns at `sdcdae run`, on a few cases at a time. The two
 * times of a case are then a tenth of a second apart, and not a millisecond. */
#include "stages/pair/launch.h"

#include "machine/launch_line.h"
#include "support/files.h"
#include "support/interrupt.h"

/* Starting a program costs as much as sampling this many, and starting ranks far more. */
enum { SERIAL_CASES_A_RUN = 12, SAMPLES = 4 };

typedef struct {
    const char *failure;  /* NULL if it has results */
    const process *ended; /* if it did not just refuse the cases */
    result_folder results;
} short_run;

static short_run run_subset(pairing *p, build_side side, const char *subset, paired_case *first,
                            int ranks) {
    const char *out = path_in(p->scratch, side == OLD_BUILD ? "old" : "new");
    text_list words = launch_line(p->programs[side], "run", ranks);
    PUSH(words, subset);
    PUSH(words, textf("--out=%s", out));
    PUSH(words, "--overwrite");
    PUSH(words, "--quick");
    double began = now();
    process *run = start_on_ranks(&words, ranks);
    set_deadline(run, SAMPLES * deadline_for(p, first, side));
    int status = finish_process(run);
    fail_if_interrupted();
    if (side == OLD_BUILD)
        first->old_load_seconds = fmax(first->old_load_seconds, (now() - began) / SAMPLES);
    if (status == STATUS_ENVIRONMENT && !is_overdue(run))
        fail(STATUS_ENVIRONMENT, "%s failed on %s: %s", p->programs[side],
             number_and_noun((size_t)ranks, "rank"), last_words(run));
    if (status != STATUS_OK)
        return (short_run){last_words(run), .ended = status == STATUS_BAD_INPUT ? NULL : run};
    short_run done = {.results = read_results(out)};
    if (!p->environments[side])
        p->environments[side] = done.results.manifest;
    return done;
}

static void note_case(pairing *p, paired_case *c, const short_run runs[BUILDS]) {
    case_outcome outcomes[BUILDS];
    double seconds[BUILDS];
    for (build_side side = 0; side < BUILDS; side++) {
        const short_run *run = &runs[side];
        const result *r =
            run->failure ? NULL : find_result(run->results.experiments.items, &c->test->settings);
        outcomes[side] =
            (case_outcome){r              ? NULL
                           : run->failure ? run->failure
                                          : "its results have no such case",
                           r && !is_ok(r) ? textf("%s", cell(r->row, "message")) : NULL,
                           value_of(r, "sweeps"), value_of(r, "error"), run->ended};
        seconds[side] = main_seconds(r).least;
    }
    if (note_outcomes(c, outcomes))
        note_times(p, c, log(seconds[NEW_BUILD] / seconds[OLD_BUILD]), log(seconds[OLD_BUILD]));
}

/* If a run fails, its cases are run one by one, to find those that are to blame. */
static void time_together(pairing *p, const paired_list *cases, int ranks) {
    case_list tests = {0};
    EACH (c, *cases)
        PUSH(tests, *(*c)->test);
    const char *subset = path_in(p->scratch, SUBSET_NAME ".yaml");
    write_file(subset, subset_as_yaml(cases->items[0]->descriptor, &tests, SAMPLES));
    short_run runs[BUILDS];
    for (build_side turn = 0, side = first_side(cases->items[0]); turn < BUILDS;
         turn++, side = !side)
        runs[side] = run_subset(p, side, subset, cases->items[0], ranks);
    bool has_failed = runs[OLD_BUILD].failure || runs[NEW_BUILD].failure;
    EACH (c, *cases) {
        if (has_failed && cases->count > 1)
            time_together(p, &(paired_list){c, 1, 1}, ranks);
        else
            note_case(p, *c, runs);
    }
}

void time_by_runs(pairing *p, const paired_list *cases, int ranks) {
    paired_list few = {0};
    EACH (c, *cases) {
        PUSH(few, *c);
        if (c == &LAST(*cases) || c[1]->descriptor != c[0]->descriptor ||
            (ranks == 1 && few.count == SERIAL_CASES_A_RUN)) {
            time_together(p, &few, ranks);
            few.count = 0;
        }
    }
}
