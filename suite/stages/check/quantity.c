#include "stages/check/quantity.h"

#include "formats/results/analysis.h"

#include <math.h>

/* With fewer samples than these, the spread is unknown, or its quartiles say too little. */
enum { SAMPLES_FOR_SPREAD = 3, SAMPLES_FOR_QUARTILES = 5 };
/* Where code and data happen to lie moves a time by about this, alike in all samples of a run. */
static const double unseen_noise = 1.03;

enum { TIME, SPEEDUP, EFFICIENCY, AT_TURNS, ELSEWHERE };
static const char *const time_names[] = {"time",          "speedup",        "efficiency",
                                         "time_at_turns", "time_elsewhere", NULL};

bool is_about_time(const char *name) {
    return find_name(name, time_names) >= 0;
}

quantity exact_quantity(double value) {
    quantity q = {.best = value};
    PUSH(q.rounds, value);
    return q;
}

static quantity timed_quantity(const result *r, number_list seconds) {
    quantity q = {seconds, spread_of(&seconds).least, true, !is_measured(r), {0}};
    if (seconds.count == 0)
        PUSH(q.rounds, NAN);
    PUSH(q.sources, r);
    return q;
}

static quantity time_of(const result *r, yardstick by) {
    if (!is_ok(r))
        return exact_quantity(NAN);
    if (by == BY_SECONDS)
        return timed_quantity(r, main_samples(r, "seconds"));
    return exact_quantity(value_of(r, by == BY_SOLVES ? "counted_solves" : "counted_iterations"));
}

static number_list step_seconds(const result *r, int step) {
    reading_list samples = part_readings(r, "step", step, 0);
    number_list seconds = {0};
    EACH (each, samples)
        PUSH(seconds, each->value);
    return seconds;
}

/* Of a step, on average. */
static quantity time_of_steps(const experiment *e, const result *r, bool at_turns, yardstick by) {
    if (by != BY_SECONDS)
        return exact_quantity(mean_over_steps(e, r, "counted_iterations", at_turns));
    quantity_list steps = {0};
    number_list turns = turning_steps(e, r);
    for (int step = 1; step <= value_of(r, "steps") && step <= (int)r->samples.count; step++)
        if (has_number(&turns, step) == at_turns)
            PUSH(steps, timed_quantity(r, step_seconds(r, step)));
    return mean_quantity(&steps);
}

quantity quantity_of(const experiment *e, const result *r, const char *name, yardstick by) {
    int which = find_name(name, time_names);
    if (which < 0 || !is_ok(r))
        return exact_quantity(is_ok(r) ? named_value(e, r, name) : NAN);
    if (which == AT_TURNS || which == ELSEWHERE)
        return time_of_steps(e, r, which == AT_TURNS, by);
    quantity time = time_of(r, by);
    if (which == TIME)
        return time;
    quantity reference = time_of(baseline_of(e, r, 0), by), gain = ratio_of(&reference, &time);
    quantity divisor = exact_quantity(which == EFFICIENCY ? value_of(r, "nodes") : 1);
    return ratio_of(&gain, &divisor);
}

static double in_round(const quantity *q, size_t round) {
    return q->rounds.items ? q->rounds.items[q->is_timed ? round : 0] : NAN;
}

static quantity combine(const quantity *a, const quantity *b, double (*operation)(double, double)) {
    quantity q = {.best = operation(a->best, b->best),
                  .is_timed = a->is_timed || b->is_timed,
                  .is_projected = a->is_projected || b->is_projected};
    size_t rounds = a->is_timed && (!b->is_timed || a->rounds.count < b->rounds.count)
                        ? a->rounds.count
                        : b->rounds.count;
    for (size_t i = 0; i < rounds; i++)
        PUSH(q.rounds, operation(in_round(a, i), in_round(b, i)));
    EACH (r, a->sources)
        PUSH(q.sources, *r);
    EACH (r, b->sources)
        PUSH(q.sources, *r);
    return q;
}

static double divide(double a, double b) {
    return a / b;
}

static double add(double a, double b) {
    return a + b;
}

quantity ratio_of(const quantity *a, const quantity *b) {
    return combine(a, b, divide);
}

quantity mean_quantity(const quantity_list *all) {
    quantity sum = exact_quantity(0), count = exact_quantity((double)all->count);
    EACH (q, *all)
        sum = combine(&sum, q, add);
    return ratio_of(&sum, &count);
}

/* Chosen once, since the largest in each round would collect the noise. */
quantity largest_quantity(const quantity_list *all) {
    quantity largest = exact_quantity(NAN);
    EACH (q, *all)
        if (isnan(middle_of(&largest)) || middle_of(q) > middle_of(&largest))
            largest = *q;
    return largest;
}

double middle_of(const quantity *q) {
    return spread_of(&q->rounds).median;
}

extent bounds_of(const quantity *q) {
    spread s = spread_of(&q->rounds);
    if (!q->is_timed)
        return (extent){s.median, s.median};
    if (q->rounds.count < SAMPLES_FOR_SPREAD)
        return (extent){0, HUGE_VAL};
    extent bounds = {fmin(s.low, q->best), fmax(s.high, q->best)};
    if (q->rounds.count < SAMPLES_FOR_QUARTILES)
        EACH (value, q->rounds)
            bounds = (extent){fmin(bounds.least, *value), fmax(bounds.most, *value)};
    return (extent){bounds.least / unseen_noise, bounds.most * unseen_noise};
}
