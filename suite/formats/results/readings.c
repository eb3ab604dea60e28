#include "formats/results/readings.h"

#include <float.h>
#include <limits.h>
#include <math.h>

/* A ratio is calm if the noise that does not cancel is below this. It is about what the clock's
 * speed moves by between two samples. */
static const double negligible_noise = 1.06;
/* Under a slowdown s, a solver takes from s^0.5 to s times as long. */
static const double least_sensitivity = 0.5;
/* Standard deviations to either side of the median, for a confidence of 89%. */
static const double confidence_width = 1.6;

reading reading_of(int round, double seconds, sample_marks marks) {
    double least = fmax(marks.least_slowdown, 1), most = fmax(marks.slowdown, least);
    if (marks.is_calm)
        return (reading){round, seconds, least, most, true, sqrt(least * most)};
    double held = fmax(1 - fmax(marks.lost, 0), DBL_EPSILON);
    least = pow(least, least_sensitivity);
    return (reading){round, seconds, least, most / held, false, sqrt(least * most / held)};
}

/* Older folders have no marks, but may have the coarser probes `busy` and `crowding`. */
static sample_marks marks_of(const row *sample) {
    if (has_column(sample->owner, "calm"))
        return (sample_marks){same_name(cell(sample, "calm"), "true"),
                              number_in(sample, "slowdown"), number_in(sample, "least_slowdown"),
                              number_in(sample, "lost")};
    double busy = optional_number_in(sample, "busy"),
           crowding = optional_number_in(sample, "crowding");
    bool is_calm = !(busy > BUSY_LIMIT) && !(crowding > CROWDING_LIMIT);
    return (sample_marks){is_calm, is_calm ? 1 : crowding, 1, busy};
}

reading reading_in(const row *sample) {
    double round = number_in(sample, "round");
    if (!(round >= 1 && round <= INT_MAX))
        fail(STATUS_BAD_INPUT, "%s:%zu: round must be a number from 1", sample->owner->path,
             sample->line);
    return reading_of((int)round, positive_number_in(sample, "seconds"), marks_of(sample));
}

static int by_round(const void *a, const void *b) {
    int x = ((const reading *)a)->round, y = ((const reading *)b)->round;
    return (x > y) - (x < y);
}

reading_list main_readings(const result *r) {
    reading_list all = {0};
    for (size_t i = 0; r && i < r->samples.count; i++)
        if (is_main_sample(r->samples.items[i]))
            PUSH(all, reading_in(r->samples.items[i]));
    SORT(all, by_round);
    return all;
}

reading_list part_readings(const result *r, const char *part, int step, int sweeps) {
    reading_list all = {0};
    EACH (sample, r->samples)
        if (is_sample_of(*sample, part, step, sweeps, 0))
            PUSH(all, reading_in(*sample));
    SORT(all, by_round);
    return all;
}

static double doubt_of(const reading *r) {
    return r->most_noise / fmin(r->least_noise, 1);
}

/* Noise that both have seen cancels. */
reading ratio_of_readings(const reading *a, const reading *b) {
    reading r = {a->round, a->value / b->value, fmin(a->least_noise / b->most_noise, 1),
                 .most_noise = fmax(a->most_noise / b->least_noise, 1)};
    r.likely_noise = a->likely_noise / b->likely_noise;
    r.is_calm = doubt_of(&r) <= negligible_noise;
    return r;
}

static reading sum(const reading *a, const reading *b) {
    double total = a->value + b->value;
    return (reading){a->round,
                     total,
                     total / (a->value / a->least_noise + b->value / b->least_noise),
                     total / (a->value / a->most_noise + b->value / b->most_noise),
                     a->is_calm && b->is_calm,
                     total / (a->value / a->likely_noise + b->value / b->likely_noise)};
}

static reading_list combined(const reading_list *a, const reading_list *b,
                             reading (*operation)(const reading *, const reading *)) {
    reading_list both = {0};
    size_t k = 0;
    EACH (own, *a) {
        while (k < b->count && b->items[k].round < own->round)
            k++;
        if (k < b->count && b->items[k].round == own->round)
            PUSH(both, operation(own, &b->items[k]));
    }
    return both;
}

reading_list ratios_by_round(const reading_list *a, const reading_list *b) {
    return combined(a, b, ratio_of_readings);
}

reading_list sums_by_round(const reading_list *a, const reading_list *b) {
    return combined(a, b, sum);
}

/* Noise only adds time, so a time without it is never above the one that was read. */
static extent without_noise(const reading *r) {
    return (extent){r->value / r->most_noise, r->value / fmin(r->least_noise, 1)};
}

static int by_doubt(const void *a, const void *b) {
    const reading *first = a, *second = b;
    if (first->is_calm != second->is_calm)
        return first->is_calm ? -1 : 1;
    double x = doubt_of(a), y = doubt_of(b);
    return x != y ? (x > y) - (x < y) : by_round(a, b);
}

reading_list calmest_readings(const reading_list *all) {
    reading_list chosen = {0};
    EACH (r, *all)
        PUSH(chosen, *r);
    SORT(chosen, by_doubt);
    while (chosen.count > LEAST_READINGS && !LAST(chosen).is_calm)
        chosen.count--;
    SORT(chosen, by_round);
    return chosen;
}

spread calm_spread(const reading_list *all) {
    reading_list chosen = calmest_readings(all);
    number_list values = {0};
    EACH (r, chosen)
        PUSH(values, r->value);
    return spread_of(&values);
}

spread spread_of_ratios(const reading_list *all) {
    reading_list chosen = calmest_readings(all);
    EACH (r, chosen)
        r->value /= r->likely_noise;
    return calm_spread(&chosen);
}

spread calm_seconds(const result *r) {
    reading_list all = main_readings(r);
    return calm_spread(&all);
}

/* The share of n samples that fall below the true median has a deviation of 1 / (2 sqrt n). */
extent bounds_of_median(const reading_list *all) {
    reading_list chosen = calmest_readings(all);
    if (chosen.count < LEAST_READINGS)
        return (extent){0, HUGE_VAL};
    number_list lows = {0}, highs = {0};
    EACH (r, chosen) {
        PUSH(lows, without_noise(r).least);
        PUSH(highs, without_noise(r).most);
    }
    lows = in_ascending_order(&lows);
    highs = in_ascending_order(&highs);
    double reach = confidence_width / (2 * sqrt((double)chosen.count));
    return (extent){quantile(&lows, 0.5 - reach), quantile(&highs, 0.5 + reach)};
}

extent bounds_of_time(const reading_list *all) {
    extent bounds = bounds_of_median(all);
    if (all->count < LEAST_READINGS)
        return bounds;
    EACH (r, *all)
        bounds.most = fmin(bounds.most, without_noise(r).most);
    return (extent){fmin(bounds.least, bounds.most), bounds.most};
}
