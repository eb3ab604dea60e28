#include "history/series.h"

#include "check/noise.h"

#include <math.h>

/* Of a logarithm. No machine is steadier for long. */
static const double least_noise = 0.02;
static const double middling_power = (LEAST_DRIFT_POWER + MOST_DRIFT_POWER) / 2;

run_time run_time_of(const result *r) {
    number_list steadied = main_samples(r, "seconds"),
                kernels = main_samples(r, "calibration_seconds");
    number_list latencies = has_latency(r) ? main_samples(r, "latency_seconds") : (number_list){0};
    for (size_t i = 0; i < steadied.count; i++)
        steadied.items[i] = log(steadied.items[i]) - middling_power * log(kernels.items[i]);
    return (run_time){
        spread_of(&steadied).median, log(main_seconds(r).median), log(spread_of(&kernels).median),
        latencies.count > 0 ? log(spread_of(&latencies).median) : 0, why_contended(r)};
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
        double swing = time_at(s, i)->kernel - time_at(s, i - 1)->kernel;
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
        s->values[i] -= (s->power - middling_power) * time_at(s, i)->kernel;
}

time_series *series_from(const track *t, const case_course *course, size_t first) {
    size_t most = t->runs.count;
    time_series *s = NEW(time_series, 1);
    *s = (time_series){course, .runs = NEW(size_t, most), .values = NEW(double, most)};
    for (size_t run = first; run < most; run++) {
        const sighting *seen = &course->runs[run];
        if (seen->conditions != course->runs[first].conditions)
            continue;
        s->values[s->count] = seen->time.steadied;
        s->runs[s->count++] = run;
    }
    remove_drift(s);
    s->noise = noise_of(s);
    return s;
}
