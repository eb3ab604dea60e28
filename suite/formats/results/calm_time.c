#include "formats/results/calm_time.h"

#include "formats/results/readings.h"

#include <math.h>

/* As for the probe, so that a short boost of the clock does not set it. */
static const double best_kernel_quantile = 0.1;
/* In a folder from before the probe, a sample is calm if its kernel is within this of the best. */
static const double calm_kernel_ratio = 1.15;

/* By the number of calm samples: how much too high, as a logarithm, their value is one time in
 * twenty between idle runs of one build, and how much at worst. A slow spell may lie between a
 * sample's probes, and with few samples even in all of them. It is too low by no more than the last
 * entry. */
static const struct {
    double usual, greatest;
} excess[] = {{0.5, 0.9}, {0.12, 0.6}, {0.05, 0.35}, {0.05, 0.35}, {0.05, 0.05}};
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

static double seconds_in(const row *sample) {
    return positive_number_in(sample, "seconds");
}

static int fastest_first(const void *left, const void *right) {
    double a = seconds_in(*(const row *const *)left), b = seconds_in(*(const row *const *)right);
    return (a > b) - (a < b);
}

/* Without its bounds. */
static calm_time time_of_sample(const row *sample) {
    const double least_share = 1e-6;
    double seconds = seconds_in(sample), modelled = fmax(number_in(sample, "exchange_seconds"), 0);
    return (calm_time){.value = log(seconds),
                       .measured = log(fmax(seconds - modelled, least_share * seconds)),
                       .latency = *cell(sample, "latency_seconds")
                                      ? log(positive_number_in(sample, "latency_seconds"))
                                      : NAN};
}

/* Noise only adds time. So of two middle samples the faster counts, and with fewer than two calm
 * ones the fastest of all. */
calm_time calm_time_of(const result *r, const kernel_times *kernels) {
    row_list all = {0}, calm = {0};
    for (size_t i = 0; r && i < r->samples.count; i++)
        if (is_main_sample(r->samples.items[i]))
            PUSH(all, r->samples.items[i]);
    if (all.count == 0)
        return (calm_time){NAN, NAN, NAN, NAN, NAN, NAN, {0}};
    SORT(all, fastest_first);
    EACH (sample, all)
        if (is_calm_sample(*sample, kernels))
            PUSH(calm, *sample);
    calm_time time =
        time_of_sample(calm.count > 1 ? calm.items[(calm.count - 1) / 2] : all.items[0]);
    EACH (sample, calm)
        PUSH(time.samples, seconds_in(*sample));
    size_t entry = calm.count < PLENTY ? calm.count : PLENTY;
    spread quartiles = spread_of(&time.samples);
    time.low = fmin(time.value, log(quartiles.low)) - excess[entry].usual;
    time.high = (entry < PLENTY ? time.value : log(quartiles.high)) + excess[PLENTY].usual;
    time.floor = log(seconds_in(all.items[0])) - excess[entry].greatest;
    return time;
}
