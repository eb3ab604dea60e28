/* The rounds. The first times every case, and later ones those whose verdicts are still open. */
#include "stages/pair/pair.h"

#include "machine/reservation.h"
#include "support/interrupt.h"
#include "support/scratch.h"

#include <stdio.h>

/* Code that is only moved changes a case's time by up to 10%, and that of all by 2%. Short runs add
 * the difference between two releases' ways of sampling, and their launches cost more. */
static const pair_request usual_by_workers = {.thresholds = {1.12, 1.025, false}, .launches = 12},
                          usual_by_runs = {.thresholds = {1.15, 1.05, false}, .launches = 8};

/* What is inconclusive gets a second round, and further ones until this time is up. One last round
 * is then for suspicions alone. */
enum { MOST_ROUNDS = 5 };
static const double patience_seconds = 20;

static void fill_in_defaults(pair_request *request, const pair_request *usual) {
    thresholds *own = &request->thresholds;
    own->of_case = isnan(own->of_case) ? usual->thresholds.of_case : own->of_case;
    own->of_group = isnan(own->of_group) ? usual->thresholds.of_group : own->of_group;
    request->launches = request->launches > 0 ? request->launches : usual->launches;
}

/* A change that is far beyond doubt needs only the least launches to confirm it. */
static size_t want_open_cases(pairing *p, bool suspects_only) {
    size_t wanted = 0;
    EACH (c, p->cases)
        c->wanted_until = 0;
    EACH (s, p->subjects) {
        const judgement *j = &s->judged;
        size_t end = p->launches +
                     (lies_beyond(&j->time, j->threshold) ? LEAST_LAUNCHES : p->request.launches);
        if (j->verdict == CASE_INCONCLUSIVE &&
            (!suspects_only || s->suspicion != CASE_INCONCLUSIVE))
            EACH (c, s->cases)
                (*c)->wanted_until = end > (*c)->wanted_until ? end : (*c)->wanted_until;
    }
    EACH (c, p->cases)
        wanted += c->wanted_until > 0;
    return wanted;
}

static size_t things_to_keep(const pairing *p) {
    size_t count =
        (size_t)(p->environments[OLD_BUILD] != NULL) + (p->environments[NEW_BUILD] != NULL);
    EACH (c, p->cases)
        count += c->detail != NULL;
    return count;
}

/* A launch's memory goes back, unless it holds a case's fault or a build's environment. */
static void take_round(pairing *p) {
    size_t first = p->launches;
    while (p->launches < first + p->request.launches) {
        pool_mark mark = pool_now();
        size_t kept = things_to_keep(p);
        take_launch(p);
        if (things_to_keep(p) == kept)
            pool_release(mark);
    }
    judge_subjects(p, first);
}

static void take_rounds(pairing *p) {
    double began = now();
    size_t wanted = p->cases.count;
    bool is_last = false;
    for (int round = 1; wanted > 0; round++) {
        fprintf(stderr, "Round %d: %zu launches of %s\n", round, p->request.launches,
                number_and_noun(wanted, "case"));
        take_round(p);
        p->seconds = now() - began;
        if (is_last)
            return;
        is_last = round + 1 == MOST_ROUNDS || (round > 1 && p->seconds > patience_seconds);
        wanted = want_open_cases(p, is_last);
    }
}

/* "No regression" must not come from having timed nothing. */
static void require_answer(const pairing *p) {
    EACH (c, p->cases)
        if (!c->detail || c->fault <= CASE_SLOWER)
            return;
    fail(STATUS_BAD_INPUT, "no case runs in both builds. The first is %s: %s",
         p->cases.items[0].name, p->cases.items[0].detail);
}

pairing pair_builds(const pair_request *request) {
    pairing p = {.request = *request};
    catch_interrupts();
    meet_builds(&p);
    p.scratch = p.by_runs ? new_scratch_folder() : NULL;
    fill_in_defaults(&p.request, p.by_runs ? &usual_by_runs : &usual_by_workers);
    choose_cases(&p, MOST_ROUNDS * p.request.launches);
    choose_subjects(&p);
    int cores = 2; /* Serial cases alternate between two, in case one of them is slow. */
    EACH (c, p.cases)
        cores = c->ranks > cores ? c->ranks : cores;
    keep_to_close_cores(cores);
    take_rounds(&p);
    require_answer(&p);
    settle_subjects(&p);
    add_hidden_faults(&p);
    SORT(p.subjects, worst_first);
    return p;
}
