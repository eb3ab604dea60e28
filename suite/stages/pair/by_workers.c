/* Both builds stay loaded, and take turns at samples of a fraction of a millisecond. The machine's
 * speed seldom changes between two such neighbours. */
#include "stages/pair/launch.h"

#include "execution/worker/worker.h"
#include "machine/launch_line.h"

static const double sample_seconds = 2e-4;
/* A pair is two neighbouring samples. One in which other work took the core is taken again. */
enum { PAIRS = 4, MOST_PAIRS = 10 };
static const double negligible_loss = 0.1;

typedef struct {
    pairing *pairing;
    int ranks;
    worker workers[BUILDS];
} worker_pair;

static void start_worker(worker_pair *both, build_side side) {
    text_list words = launch_line(both->pairing->programs[side], WORKER_COMMAND, both->ranks);
    both->workers[side] =
        (worker){.process = start_on_ranks(&words, both->ranks), .deadline = START_SECONDS};
}

/* Two of Open MPI's launchers that start together may race for their folder, so it tries again. */
static void await_start(worker_pair *both, build_side side) {
    worker *w = &both->workers[side];
    if (ask_for_environment(w))
        return;
    start_worker(both, side);
    if (!ask_for_environment(w))
        fail(STATUS_ENVIRONMENT, "%s does not start on %s: %s", both->pairing->programs[side],
             number_and_noun((size_t)both->ranks, "rank"), w->error);
}

/* Those that are not running, side by side. */
static void start_workers(worker_pair *both) {
    bool is_fresh[BUILDS];
    for (build_side side = 0; side < BUILDS; side++)
        if ((is_fresh[side] = !both->workers[side].process || both->workers[side].has_ended))
            start_worker(both, side);
    for (build_side side = 0; side < BUILDS; side++)
        if (is_fresh[side])
            await_start(both, side);
}

static void note_failure(case_outcome *outcome, const worker *w) {
    outcome->failure = w->error;
    outcome->ended = w->has_ended ? w->process : NULL;
}

static case_outcome load(worker_pair *both, build_side side, paired_case *c) {
    worker *w = &both->workers[side];
    double began = now();
    w->deadline = deadline_for(both->pairing, c, side);
    loaded_case found = ask_to_load(w, c->descriptor, c->test);
    case_outcome outcome = {NULL, found.is_ok ? NULL : found.message, found.sweeps, found.error,
                            NULL};
    note_failure(&outcome, w);
    if (side == OLD_BUILD)
        c->old_load_seconds = fmax(c->old_load_seconds, now() - began);
    return outcome;
}

typedef struct {
    number_list log_ratios, log_seconds;
} pairs;

/* Adds to `clean` or to `disturbed`. False if a worker failed. */
static bool take_pair(worker_pair *both, pairs *clean, pairs *disturbed) {
    worker_sample samples[BUILDS];
    for (build_side turn = 0, side = random_side(); turn < BUILDS; turn++, side = !side) {
        samples[side] = ask_for_sample(&both->workers[side], sample_seconds);
        if (both->workers[side].error)
            return false;
    }
    bool is_clean = fmax(samples[OLD_BUILD].lost, samples[NEW_BUILD].lost) <= negligible_loss;
    pairs *kept = is_clean ? clean : disturbed;
    PUSH(kept->log_ratios, log(samples[NEW_BUILD].seconds / samples[OLD_BUILD].seconds));
    PUSH(kept->log_seconds, log(samples[OLD_BUILD].seconds));
    return true;
}

static void time_case(worker_pair *both, paired_case *c) {
    case_outcome outcomes[BUILDS];
    for (build_side turn = 0, side = first_side(c); turn < BUILDS; turn++, side = !side)
        outcomes[side] = load(both, side, c);
    if (!note_outcomes(c, outcomes))
        return;
    pairs clean = {0}, disturbed = {0};
    for (int taken = 0; taken < MOST_PAIRS && clean.log_ratios.count < PAIRS; taken++)
        if (!take_pair(both, &clean, &disturbed))
            break;
    for (build_side side = 0; side < BUILDS; side++)
        note_failure(&outcomes[side], &both->workers[side]);
    const pairs *kept = clean.log_ratios.count > 0 ? &clean : &disturbed;
    if (note_outcomes(c, outcomes))
        note_times(both->pairing, c, spread_of(&kept->log_ratios).median,
                   spread_of(&kept->log_seconds).median);
}

void time_by_workers(pairing *p, const paired_list *cases, int ranks) {
    worker_pair both = {.pairing = p, .ranks = ranks};
    EACH (c, *cases) {
        start_workers(&both);
        time_case(&both, *c);
    }
    for (build_side side = 0; side < BUILDS; side++) {
        set_deadline(both.workers[side].process, START_SECONDS);
        end_input(both.workers[side].process);
    }
    for (build_side side = 0; side < BUILDS; side++)
        finish_process(both.workers[side].process);
}
