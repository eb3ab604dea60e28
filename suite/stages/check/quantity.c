#include "stages/check/quantity.h"

#include "execution/solving/resolve.h"
#include "formats/results/analysis.h"

#include <math.h>

/* Where code and data happen to lie moves a time by about this, alike in all samples of a run. */
static const double unseen_noise = 1.03;

enum { TIME, SPEEDUP, EFFICIENCY, AT_TURNS, ELSEWHERE, EARLY, EARLY_SHARE };
static const char *const time_names[] = {
    "time",           "speedup",      "efficiency",    "time_at_turns",
    "time_elsewhere", "time_to_1e-4", "share_to_1e-4", NULL};
static const double early_error = 1e-4;

bool is_about_time(const char *name) {
    return find_name(name, time_names) >= 0;
}

quantity exact_quantity(double value) {
    return (quantity){.exact = value, .unpaired = {value, value}};
}

/* Such times are counts times one measured cost, which cancels in a ratio along with its errors. */
static bool is_counted_time(const result *r) {
    settings s = *r->given;
    s.node_solver =
        same_name(cell(r->row, "node_solver"), "authors") ? SOLVER_AUTHORS : SOLVER_NEWTON;
    return !is_measured(r) && is_timed_by_iterations(&s);
}

static quantity timed_quantity(const result *r, reading_list seconds) {
    quantity q = {.is_timed = true, .rounds = seconds, .unpaired = bounds_of_time(&seconds)};
    if (is_counted_time(r))
        EACH (each, q.rounds)
            each->least_noise = each->likely_noise = each->most_noise;
    PUSH(q.sources, r);
    return q;
}

static quantity time_of(const result *r, yardstick by) {
    if (!is_ok(r))
        return exact_quantity(NAN);
    if (by == BY_SECONDS)
        return timed_quantity(r, main_readings(r));
    return exact_quantity(value_of(r, by == BY_SOLVES ? "counted_solves" : "counted_iterations"));
}

/* Of a step, on average. */
static quantity time_of_steps(const experiment *e, const result *r, bool at_turns, yardstick by) {
    if (by != BY_SECONDS)
        return exact_quantity(mean_over_steps(e, r, "counted_iterations", at_turns));
    quantity_list steps = {0};
    number_list turns = turning_steps(e, r);
    for (int step = 1; step <= value_of(r, "steps") && step <= (int)r->samples.count; step++)
        if (has_number(&turns, step) == at_turns)
            PUSH(steps, timed_quantity(r, part_readings(r, "step", step, 0)));
    return mean_quantity(&steps);
}

/* From the step's start to the first sweep that is this accurate, or else to its last. */
static reading_list early_readings(const result *r) {
    size_t sweeps = 1;
    while (sweeps < r->sweeps.count &&
           !(number_in(r->sweeps.items[sweeps - 1], "error") < early_error))
        sweeps++;
    return part_readings(r, "step", 0, (int)sweeps);
}

bool has_samples_for(const result *r, const char *name) {
    int which = find_name(name, time_names);
    return (which != EARLY && which != EARLY_SHARE) || !is_ok(r) || early_readings(r).count > 0;
}

quantity quantity_of(const experiment *e, const result *r, const char *name, yardstick by) {
    int which = find_name(name, time_names);
    if (which < 0 || !is_ok(r))
        return exact_quantity(is_ok(r) || same_name(name, "diverged") ? named_value(e, r, name)
                                                                      : NAN);
    if (which == AT_TURNS || which == ELSEWHERE)
        return time_of_steps(e, r, which == AT_TURNS, by);
    quantity time = time_of(r, by);
    if (which == TIME)
        return time;
    if (which == EARLY || which == EARLY_SHARE) {
        quantity early = timed_quantity(r, early_readings(r));
        return which == EARLY ? early : ratio_of(&early, &time);
    }
    quantity reference = time_of(baseline_of(e, r, 0), by), gain = ratio_of(&reference, &time);
    quantity divisor = exact_quantity(which == EFFICIENCY ? value_of(r, "nodes") : 1);
    return ratio_of(&gain, &divisor);
}

/* An exact value is the same in each of the other's rounds. */
static reading_list readings_beside(const quantity *q, const quantity *other) {
    if (q->is_timed)
        return q->rounds;
    reading_list constant = {0};
    EACH (r, other->rounds)
        PUSH(constant, (reading){r->round, q->exact, 1, 1, true, 1});
    return constant;
}

static quantity combine(const quantity *a, const quantity *b, extent unpaired,
                        reading_list (*by_round)(const reading_list *, const reading_list *)) {
    if ((!a->is_timed && isnan(a->exact)) || (!b->is_timed && isnan(b->exact)))
        return exact_quantity(NAN);
    reading_list first = readings_beside(a, b), second = readings_beside(b, a);
    quantity q = {.is_timed = true, .rounds = by_round(&first, &second), .unpaired = unpaired};
    EACH (r, a->sources)
        PUSH(q.sources, *r);
    EACH (r, b->sources)
        PUSH(q.sources, *r);
    return q;
}

quantity ratio_of(const quantity *a, const quantity *b) {
    extent x = a->unpaired, y = b->unpaired;
    if (!a->is_timed && !b->is_timed)
        return exact_quantity(a->exact / b->exact);
    return combine(a, b, (extent){x.least / y.most, x.most / y.least}, ratios_by_round);
}

static quantity sum_quantity(const quantity *a, const quantity *b) {
    extent x = a->unpaired, y = b->unpaired;
    if (!a->is_timed && !b->is_timed)
        return exact_quantity(a->exact + b->exact);
    return combine(a, b, (extent){x.least + y.least, x.most + y.most}, sums_by_round);
}

/* Not a ratio with the count, which would forget what noise may yet cancel. */
quantity mean_quantity(const quantity_list *all) {
    quantity sum = exact_quantity(0);
    double count = (double)all->count;
    EACH (q, *all)
        sum = sum_quantity(&sum, q);
    sum.exact /= count;
    sum.unpaired = (extent){sum.unpaired.least / count, sum.unpaired.most / count};
    EACH (r, sum.rounds)
        r->value /= count;
    return sum;
}

/* Chosen once, since the largest in each round would collect the noise. */
quantity largest_quantity(const quantity_list *all) {
    quantity largest = exact_quantity(NAN);
    EACH (q, *all)
        if (isnan(middle_of(&largest)) || middle_of(q) > middle_of(&largest))
            largest = *q;
    return largest;
}

static extent powers_of(double a, double b, double power) {
    return (extent){fmin(pow(a, power), pow(b, power)), fmax(pow(a, power), pow(b, power))};
}

static quantity power_of(const quantity *base, double power) {
    quantity q = {base->is_timed, pow(base->exact, power),
                  .unpaired = powers_of(base->unpaired.least, base->unpaired.most, power),
                  .sources = base->sources};
    EACH (r, base->rounds) {
        extent noise = powers_of(fmin(r->least_noise, 1), r->most_noise, power);
        PUSH(q.rounds, (reading){r->round, pow(r->value, power), noise.least, noise.most,
                                 r->is_calm, pow(r->likely_noise, power)});
    }
    return q;
}

/* A fitted slope is a weighted sum of the logarithms, so the factor is a product of powers. */
quantity trend_quantity(const quantity_list *all, const number_list *x) {
    double centre = mean_of(x), span = LAST(*x) - x->items[0], squares = 0;
    EACH (each, *x)
        squares += (*each - centre) * (*each - centre);
    quantity factor = exact_quantity(1);
    for (size_t i = 0; i < all->count; i++) {
        /* Over the first, so that equal values give exactly 1. */
        quantity relative = ratio_of(&all->items[i], all->items);
        quantity divisor = power_of(&relative, span * (centre - x->items[i]) / squares);
        factor = ratio_of(&factor, &divisor);
    }
    return factor;
}

double middle_of(const quantity *q) {
    return q->is_timed ? spread_of_ratios(&q->rounds).median : q->exact;
}

/* Both hold the true value. If they contradict each other, it may lie in either. */
static extent joint_bounds(extent a, extent b) {
    extent common = {fmax(a.least, b.least), fmin(a.most, b.most)};
    return common.least <= common.most ? common
                                       : (extent){fmin(a.least, b.least), fmax(a.most, b.most)};
}

estimate estimate_of(const quantity *q) {
    double middle = middle_of(q), margin = 1;
    estimate e = {middle,
                  {middle, middle},
                  {middle, middle},
                  q->is_timed,
                  .readings = q->rounds.count,
                  .sources = q->sources};
    if (!q->is_timed)
        return e;
    EACH (r, q->sources) {
        e.is_projected |= !is_measured(*r);
        margin = is_counted_time(*r) ? margin : unseen_noise;
    }
    EACH (r, q->rounds)
        e.calm_readings += r->is_calm;
    extent bounds = joint_bounds(bounds_of_median(&q->rounds), q->unpaired);
    if (e.calm_readings >= LEAST_READINGS) /* a lucky sample must not overrule their median */
        bounds = (extent){fmin(bounds.least, middle), fmax(bounds.most, middle)};
    e.bounds = (extent){bounds.least / margin, bounds.most * margin};
    e.at_best = (extent){middle / margin, middle * margin};
    return e;
}

/* Noise may hide which one it is, so each that could be counts in the bounds and the sources. */
estimate extreme_of(const quantity_list *all, bool largest) {
    double (*outer)(double, double) = largest ? fmax : fmin;
    LIST(estimate) each = {0};
    estimate chosen = {.middle = NAN};
    extent bounds = {NAN, NAN};
    EACH (q, *all) {
        estimate e = estimate_of(q);
        if (isnan(e.middle))
            return e;
        PUSH(each, e);
        chosen = outer(chosen.middle, e.middle) == e.middle ? e : chosen;
        bounds = (extent){outer(bounds.least, e.bounds.least), outer(bounds.most, e.bounds.most)};
    }
    chosen.bounds = bounds;
    chosen.sources = (result_list){0};
    EACH (e, each) {
        if (e->bounds.most < bounds.least || e->bounds.least > bounds.most)
            continue;
        chosen.calm_readings =
            e->calm_readings < chosen.calm_readings ? e->calm_readings : chosen.calm_readings;
        EACH (r, e->sources)
            PUSH(chosen.sources, *r);
    }
    return chosen;
}
