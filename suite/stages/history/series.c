#include "stages/history/series.h"

#include <math.h>

/* Of a logarithm. No machine is steadier for long. */
static const double least_noise = 0.02;
static const double middling_power = (LEAST_DRIFT_POWER + MOST_DRIFT_POWER) / 2;

/* The fastest of n samples lies near the quantile 1 / (n + 1), and so goes with the kernel's. */
run_time run_time_of(const result *r, const kernel_times *kernels) {
    number_list seconds = main_samples(r, "seconds");
    calm_time calm = calm_time_of(r, kernels);
    double kernel = log(kernels->calm);
    double fast_kernel = log(quantile(&kernels->all, 1 / (double)(seconds.count + 1)));
    return (run_time){.seconds = exp(calm.value),
                      .steadied = {calm.value - middling_power * kernel,
                                   log(spread_of(&seconds).least) - middling_power * fast_kernel},
                      .kernel = {kernel, fast_kernel},
                      .latency = isnan(calm.latency) ? 0 : calm.latency,
                      .has_latency = !isnan(calm.latency),
                      .was_disturbed = calm.samples.count == 0};
}

/* From neighbours' differences, which a step hardly enters. */
static double noise_of(const time_series *s) {
    static const double deviations_a_median = 1.4826 / M_SQRT2;
    number_list jumps = {0};
    for (size_t i = 1; i < s->count; i++)
        PUSH(jumps, fabs(s->values[i] - s->values[i - 1]));
    return fmax(deviations_a_median * spread_of(&jumps).median, least_noise);
}

/* Where the machine has often changed its speed between two runs, those show how this case drifts
 * with the kernel. Otherwise any power that `compare` allows for is possible. */
static void remove_drift(time_series *s) {
    enum { LEAST_SWINGS = 3 };
    const double least_swing = 0.15, most_doubt = MOST_DRIFT_POWER - middling_power;
    number_list powers = {0};
    for (size_t i = 1; i < s->count; i++) {
        double swing = time_at(s, i)->kernel[s->view] - time_at(s, i - 1)->kernel[s->view];
        if (fabs(swing) > least_swing)
            PUSH(powers, (s->values[i] - s->values[i - 1]) / swing);
    }
    s->power = middling_power;
    s->doubt = most_doubt;
    if (powers.count < LEAST_SWINGS)
        return;
    spread excess = spread_of(&powers);
    s->doubt = fmin((excess.high - excess.low) / sqrt((double)powers.count), most_doubt);
    s->power = fmax(0, fmin(middling_power + excess.median, MOST_DRIFT_POWER));
    for (size_t i = 0; i < s->count; i++)
        s->values[i] -= (s->power - middling_power) * time_at(s, i)->kernel[s->view];
}

time_series *series_from(const track *t, const case_course *course, size_t first, time_view view) {
    size_t most = t->runs.count;
    time_series *s = NEW(time_series, 1);
    *s = (time_series){course, view, .runs = NEW(size_t, most), .values = NEW(double, most),
                       .witnesses = NEW(double, most)};
    for (size_t run = first; run < most; run++) {
        const sighting *seen = &course->runs[run];
        if (seen->conditions != course->runs[first].conditions)
            continue;
        s->values[s->count] = seen->time.steadied[view];
        s->runs[s->count++] = run;
    }
    remove_drift(s);
    /* The fastest samples may have been lucky, so half of their step must show in the calm ones. */
    for (size_t i = 0; i < s->count; i++)
        s->witnesses[i] = view == BY_MEDIAN ? s->values[i] : 2 * time_at(s, i)->steadied[BY_MEDIAN];
    s->noise = noise_of(s);
    return s;
}
