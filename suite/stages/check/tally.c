#include "stages/check/tally.h"

#include <math.h>

enum { BELOW = 1, TIED = 2, ABOVE = 4 };

static const unsigned sides_that_hold[] = {ABOVE, BELOW, ABOVE | TIED, BELOW | TIED, TIED};

/* Of a test's measured comparisons, and of its projected ones, one in so many may be undecided. */
enum { ONE_UNDECIDED_IN = 4 };

/* The sides of the bound on which the value may lie; none if a case diverged. */
static unsigned possible_sides(extent value, rule r, double bound) {
    double width = r.tie + r.relative_tie * fabs(bound);
    return (bound - value.least > width ? BELOW : 0U) | (value.most - bound > width ? ABOVE : 0U) |
           (value.least - bound <= width && bound - value.most <= width ? TIED : 0U);
}

static outcome outcome_of(extent value, rule r, double bound) {
    unsigned sides = possible_sides(value, r, bound), holding = sides & sides_that_hold[r.is];
    return holding == 0 ? FAILED : holding == sides ? HELD : UNDECIDED;
}

static void add_cases(result_list *to, const result_list *cases) {
    EACH (r, *cases)
        PUSH(*to, *r);
}

static void note_doubt(const estimate *value, rule r, double bound, tally *t) {
    doubt d = value->readings < LEAST_READINGS                    ? TOO_FEW_SAMPLES
              : value->calm_readings < LEAST_READINGS             ? DISTURBED
              : outcome_of(value->at_best, r, bound) == UNDECIDED ? TOO_CLOSE
                                                                  : SCATTERED;
    t->doubt = d > t->doubt ? d : t->doubt;
    if (d != TOO_CLOSE)
        add_cases(&t->to_sample, &value->sources);
}

outcome compare_with(const estimate *value, rule r, double bound, tally *t) {
    outcome found = outcome_of(value->bounds, r, bound);
    ++*(found == HELD ? &t->held : found == FAILED ? &t->failed : &t->undecided);
    t->tied += found == FAILED && possible_sides(value->bounds, r, bound) == TIED;
    t->failed_as_projected += found == FAILED && value->is_projected;
    if (value->is_timed) {
        clock_count *count = value->is_projected ? &t->projected : &t->measured;
        count->all++;
        count->undecided += found == UNDECIDED;
    }
    if (found == UNDECIDED)
        note_doubt(value, r, bound, t);
    add_cases(&t->timed, &value->sources);
    return found;
}

/* Returns whether too many of those added are undecided. */
static bool add_count(clock_count *total, clock_count added) {
    total->all += added.all;
    total->undecided += added.undecided;
    return added.undecided * ONE_UNDECIDED_IN > added.all;
}

/* The clocks count apart, or the many projections would speak for the few measurements. */
void add_alike(tally *total, const tally *alike) {
    total->held += alike->held;
    total->failed += alike->failed;
    total->undecided += alike->undecided;
    total->failed_as_projected += alike->failed_as_projected;
    total->too_few_decided |= add_count(&total->measured, alike->measured);
    total->too_few_decided |= add_count(&total->projected, alike->projected);
    total->doubt = alike->doubt > total->doubt ? alike->doubt : total->doubt;
    add_cases(&total->timed, &alike->timed);
    add_cases(&total->to_sample, &alike->to_sample);
}

const char *remedy_for(doubt d) {
    static const char *const remedies[] = {
        [NO_DOUBT] = "",
        [TOO_CLOSE] = "the result lies within a few per cent of the rule's bound, which no timing "
                      "can resolve, so read the values found",
        [SCATTERED] = "the undisturbed timings lie on both sides of the rule's bound, so run again "
                      "with a larger "
                      "--retake-budget",
        [DISTURBED] = "the machine was busy or slowed during the samples, so run again when it is "
                      "idle, or with a larger --retake-budget",
        [TOO_FEW_SAMPLES] = "there are fewer than three samples, so run again with more"};
    return remedies[d];
}
