/* Retakes are further rounds, after the planned ones and within a budget of time. They go to cases
 * with too few calm samples, and to those of comparisons that are still undecided. */
#include "stages/run/runner.h"

#include "formats/results/readings.h"
#include "support/statistics.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Judging takes as long as many samples, so several rounds follow each. */
enum { ROUNDS_FOR_CALM = 8, JUDGEMENTS = 4, ROUNDS_A_JUDGEMENT = 3 };

/* The `extra_seconds` at which a kind of retake stops. Each leaves a quarter of the budget that it
 * finds to those after it, so that a core that is never calm cannot use it all. */
static double most_of_the_rest(const runner *r) {
    return (r->extra_seconds + 3 * budget_seconds(r)) / 4;
}

/* Returns whether it took any sample. A case that does not fit the time that is left is skipped. */
static bool retake_wanted(runner *r, double limit) {
    bool took_any = false;
    EACH (e, r->experiments) {
        int round = e->schedule.last_round + 1;
        if (round > e->schedule.planned_rounds + MAX_RETAKE_ROUNDS)
            continue;
        EACH (c, e->schedule.order) {
            double spare = limit - r->extra_seconds - seconds_of_a_visit(&(*c)->visits);
            if (!(*c)->is_wanted || spare <= 0)
                continue;
            visit(r, e, *c, round, wait_within(*c, spare));
            progress_retake(&r->progress, e->descriptor->name,
                            budget_seconds(r) - r->extra_seconds);
            took_any = true;
        }
    }
    return took_any;
}

static void want_none(runner *r) {
    EACH (e, r->experiments)
        EACH (c, e->schedule.order)
            (*c)->is_wanted = false;
}

static void retake_disturbed(runner *r, bool (*is_chosen)(const timed_case *), double limit) {
    for (int round = 0; round < ROUNDS_FOR_CALM; round++) {
        want_none(r);
        EACH (e, r->experiments) {
            EACH (c, e->schedule.order) {
                if (!is_chosen(*c) || !lacks_calm_samples(&e->schedule, *c))
                    continue;
                (*c)->is_wanted = true;
                if ((*c)->baseline)
                    (*c)->baseline->is_wanted = true;
            }
        }
        if (!retake_wanted(r, limit))
            return;
    }
}

/* Returns whether there are any. */
static bool want_undecided(runner *r) {
    double began = now();
    pool_mark mark = pool_now();
    publish_all(r);
    map undecided = r->request->undecided_cases(r->request->out);
    bool any = false;
    EACH (e, r->experiments) {
        EACH (c, e->schedule.order) {
            const test_case *test = (*c)->test;
            (*c)->is_wanted = test->settings.samples >= LEAST_READINGS &&
                              map_get(&undecided, textf("%s %s", e->descriptor->name, test->id));
            any |= (*c)->is_wanted;
        }
    }
    pool_release(mark);
    r->extra_seconds += now() - began;
    return any;
}

static void retake_undecided(runner *r) {
    double limit = most_of_the_rest(r);
    for (int i = 0; i < JUDGEMENTS && r->extra_seconds < limit && want_undecided(r); i++)
        for (int round = 0; round < ROUNDS_A_JUDGEMENT; round++)
            if (!retake_wanted(r, limit))
                return;
}

static bool is_authors_speedup(const timed_case *c) {
    return c->is_in_measured_speedup && c->test->settings.conditions == CONDITIONS_AUTHORS;
}

static bool is_any(const timed_case *c) {
    return c->plan.is_timed;
}

static bool is_brief(const timed_case *c) {
    return seconds_of_a_visit(&c->visits) < long_run_seconds;
}

static bool is_brief_serial(const timed_case *c) {
    return is_brief(c) && !c->baseline && !c->is_in_measured_speedup;
}

static bool is_brief_authors_speedup(const timed_case *c) {
    return is_authors_speedup(c) && is_brief(c);
}

static void tell_of_calm(const runner *r) {
    size_t cases = 0, lacking = 0, samples = 0, calm = 0, retakes = 0;
    EACH (e, r->experiments) {
        const schedule *s = &e->schedule;
        EACH (c, s->order) {
            cases++;
            lacking += lacks_calm_samples(s, *c);
            for (int round = 1; round <= s->last_round; round++) {
                samples += has_sample(*c, round);
                calm += was_calm(*c, round);
                retakes += has_sample(*c, round) && round > s->planned_rounds;
            }
        }
    }
    if (samples == 0)
        return;
    fprintf(stderr,
            "%zu of %zu timing samples were calm (undisturbed). Waiting and %s took %.1f s of a "
            "budget of %.1f s\n",
            calm, samples, number_and_noun(retakes, "repeated sample"), r->extra_seconds,
            budget_seconds(r));
    if (lacking > 0 && budget_seconds(r) > 0)
        fprintf(stderr,
                "%zu of %zu cases still have too few calm samples; a larger --retake-budget "
                "repeats more\n",
                lacking, cases);
}

/* Short serial cases are many and cheap, and `compare` can judge none without calm samples. So they
 * get a share of their own. The rest goes first to what the verdicts on the paper rest on. */
void take_retakes(runner *r) {
    const double share_of_brief_serial = 0.25;
    retake_disturbed(
        r, is_brief_serial,
        fmin(r->extra_seconds + share_of_brief_serial * budget_seconds(r), most_of_the_rest(r)));
    if (r->progress.rounds >= LEAST_READINGS)
        retake_undecided(r);
    retake_disturbed(r, is_brief_authors_speedup, most_of_the_rest(r));
    retake_disturbed(r, is_authors_speedup, most_of_the_rest(r));
    retake_disturbed(r, is_brief, most_of_the_rest(r));
    retake_disturbed(r, is_any, budget_seconds(r));
    tell_of_calm(r);
}
