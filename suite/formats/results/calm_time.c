#include "formats/results/calm_time.h"

#include "formats/results/readings.h"

#include <math.h>

/* As for the probe, so that a short boost of the clock does not set it. */
static const double best_kernel_quantile = 0.1;
/* In a folder from before the probe, a sample is calm if its kernel is within this of the best. */
static const double calm_kernel_ratio = 1.15;

/* By the number of calm samples: how much too high, as a logarithm, a time is one time in twenty
 * between idle runs of one build, and how much more is allowed for in a case that stands alone. A
 * slow spell may lie between a sample's probes, and with few samples even in all of them. A time is
 * too low by no more than the last entry. */
static const struct {
    double usual, alone;
} excess[] = {{0.5, 0}, {0.12, 0.28}, {0.05, 0.12}, {0.05, 0.12}, {0.05, 0}};
enum { PLENTY = COUNT_OF(excess) - 1 };

static double kernel_in(const row *sample) {
    return positive_number_in(sample, "calibration_seconds");
}

static bool is_calm_sample(const row *sample, const kernel_times *kernels) {
    return reading_in(sample).is_calm && (has_column(sample->owner, "calm") ||
                                          kernel_in(sample) <= calm_kernel_ratio * kernels->best);
}

kernel_times kernels_of(const experiment *e) {
    row_list samples = {0};
    EACH (r, e->results)
        EACH (sample, r->samples)
            if (r->row && is_main_sample(*sample))
                PUSH(samples, *sample);
    number_list all = {0}, calm = {0};
    EACH (sample, samples)
        PUSH(all, kernel_in(*sample));
    kernel_times kernels = {.all = in_ascending_order(&all)};
    kernels.best = quantile(&kernels.all, best_kernel_quantile);
    EACH (sample, samples)
        if (is_calm_sample(*sample, &kernels))
            PUSH(calm, kernel_in(*sample));
    kernels.calm = calm.count > 0 ? spread_of(&calm).median : kernels.best;
    return kernels;
}

/* The median over the chosen rounds, or NaN where the column is empty. */
static double median_in(const row_list *samples, const reading_list *chosen, const char *column) {
    number_list values = {0};
    EACH (sample, *samples)
        EACH (each, *chosen)
            if (number_in(*sample, "round") == each->round && *cell(*sample, column))
                PUSH(values, number_in(*sample, column));
    return spread_of(&values).median;
}

calm_time calm_time_of(const result *r, const kernel_times *kernels) {
    const double least_share = 1e-6;
    row_list samples = {0};
    reading_list all = {0};
    number_list calm = {0};
    double fastest = NAN;
    for (size_t i = 0; r && i < r->samples.count; i++) {
        if (!is_main_sample(r->samples.items[i]))
            continue;
        PUSH(samples, r->samples.items[i]);
        PUSH(all, reading_in(LAST(samples)));
        fastest = fmin(fastest, LAST(all).value);
        if ((LAST(all).is_calm = is_calm_sample(LAST(samples), kernels)))
            PUSH(calm, LAST(all).value);
    }
    reading_list chosen = calmest_readings(&all);
    spread seconds = calm_spread(&chosen);
    if (calm.count == 1) /* The median would be a disturbed sample, and noise only adds time. */
        seconds.median = seconds.least = fastest;
    size_t entry = calm.count < PLENTY ? calm.count : PLENTY;
    double modelled = fmax(median_in(&samples, &chosen, "exchange_seconds"), 0);
    return (calm_time){
        .value = log(seconds.median),
        .low = log(entry < PLENTY ? seconds.least : seconds.low) - excess[entry].usual,
        .high = log(entry < PLENTY ? seconds.median : seconds.high) + excess[PLENTY].usual,
        .floor = log(fastest) - excess[entry].usual - excess[entry].alone,
        .measured = log(fmax(seconds.median - modelled, least_share * seconds.median)),
        .latency = log(median_in(&samples, &chosen, "latency_seconds")),
        .samples = calm,
        .has_plenty = entry == PLENTY};
}

double ratio_margin(const calm_time *a, double least, const calm_time *b) {
    return hypot(a->value - least, b->high - b->value);
}
