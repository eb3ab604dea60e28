/* Cuts a case's times into stretches of one level, and keeps the steps between them that noise
 * cannot explain. docs/history.md has the trial behind the bounds. */
#include "history/history.h"

#include "check/noise.h"

#include <math.h>

enum { LEAST_RUNS = 2 };                /* on either side of a step */
static const double least_noise = 0.02; /* of a logarithm; no machine is steadier for long */
static const double least_significance =
    5; /* standard errors, since thousands of steps are tried */

static const double middling_power = (LEAST_DRIFT_POWER + MOST_DRIFT_POWER) / 2;

/* The runs that timed a case under the same conditions. */
typedef struct {
    const case_course *course;
    size_t count, *runs;
    double *values; /* the time's logarithm, less the machine's drift */
    double doubt;   /* about the power of the kernel that `values` are divided by */
    double noise;   /* the standard deviation of one value */
} time_series;

typedef struct {
    size_t first, end;
} stretch;

typedef struct {
    const time_series *series;
    stretch before, after;
    double shift;
} level_step;

typedef LIST(level_step) step_list;

run_time run_time_of(const result *r) {
    number_list steadied = main_samples(r, "seconds"),
                kernels = main_samples(r, "calibration_seconds");
    number_list latencies = has_latency(r) ? main_samples(r, "latency_seconds") : (number_list){0};
    for (size_t i = 0; i < steadied.count; i++)
        steadied.items[i] = log(steadied.items[i]) - middling_power * log(kernels.items[i]);
    return (run_time){spread_of(&steadied).median, log(spread_of(&kernels).median),
                      latencies.count > 0 ? log(spread_of(&latencies).median) : 0,
                      why_contended(r)};
}

static const run_time *time_at(const time_series *s, size_t i) {
    return &s->course->runs[s->runs[i]].time;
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
    s->doubt = most_doubt;
    if (powers.count < LEAST_SWINGS)
        return;
    spread excess = spread_of(&powers);
    s->doubt = fmin((excess.high - excess.low) / sqrt((double)powers.count), most_doubt);
    for (size_t i = 0; i < s->count; i++)
        s->values[i] -=
            fmax(-middling_power, fmin(excess.median, most_doubt)) * time_at(s, i)->kernel;
}

static time_series *series_from(const track *t, const case_course *course, size_t first) {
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

/* A median of three removes a single noisy run, and leaves a step where it is. */
static double without_outlier(const time_series *s, size_t i) {
    size_t middle = i == 0 ? 1 : i + 1 == s->count ? i - 1 : i;
    double a = s->values[middle - 1], b = s->values[middle], c = s->values[middle + 1];
    return fmax(fmin(a, b), fmin(fmax(a, b), c));
}

/* The cuts with the least squared deviations plus a price for each, by dynamic programming.
 * Returns, for each end, where the last stretch before it begins. */
static size_t *best_cuts(const time_series *s) {
    size_t n = s->count, *begins = NEW(size_t, n + 1);
    double *sums = NEW(double, n + 1), *costs = NEW(double, n + 1), price = 4 * s->noise * s->noise;
    for (size_t i = 0; i < n; i++)
        sums[i + 1] = sums[i] + without_outlier(s, i) - s->values[0];
    for (size_t end = 1; end <= n; end++) {
        costs[end] = HUGE_VAL;
        for (size_t first = 0; first + LEAST_RUNS <= end; first++) {
            double sum = sums[end] - sums[first];
            double cost = costs[first] + price - sum * sum / (double)(end - first);
            if (cost < costs[end]) {
                costs[end] = cost;
                begins[end] = first;
            }
        }
    }
    return begins;
}

typedef struct {
    number_list values, kernels, latencies;
    bool is_disturbed;
} stretch_runs;

/* Those that other work did not disturb, if there are enough. */
static stretch_runs runs_in(const time_series *s, stretch part) {
    size_t calm = 0;
    for (size_t i = part.first; i < part.end; i++)
        calm += !time_at(s, i)->was_disturbed;
    stretch_runs runs = {.is_disturbed = calm < LEAST_RUNS};
    for (size_t i = part.first; i < part.end; i++) {
        if (time_at(s, i)->was_disturbed && !runs.is_disturbed)
            continue;
        PUSH(runs.values, s->values[i]);
        PUSH(runs.kernels, time_at(s, i)->kernel);
        PUSH(runs.latencies, time_at(s, i)->latency);
    }
    return runs;
}

static double rise(const number_list *from, const number_list *to) {
    return spread_of(to).median - spread_of(from).median;
}

/* Of two runs, one may be the noisy one, and so the nearer counts. */
static double doubt_of_level(const number_list *values) {
    return values->count > LEAST_RUNS ? 0 : fabs(values->items[0] - values->items[1]) / 2;
}

/* 1 or more if the step is large enough beyond what the machine may have caused, and stands clear
 * of the noise. */
static double strength_of(level_step *step, double threshold) {
    const time_series *s = step->series;
    stretch_runs before = runs_in(s, step->before), after = runs_in(s, step->after);
    step->shift = rise(&before.values, &after.values);
    const stretch_runs *fast = step->shift > 0 ? &before : &after,
                       *slow = step->shift > 0 ? &after : &before;
    double size =
        fabs(step->shift) - doubt_of_level(&before.values) - doubt_of_level(&after.values);
    double of_machine = s->doubt * fabs(rise(&fast->kernels, &slow->kernels)) +
                        fmax(rise(&fast->latencies, &slow->latencies), 0);
    double error =
        s->noise * sqrt(1 / (double)before.values.count + 1 / (double)after.values.count);
    double strength =
        fmin((size - of_machine) / log(threshold), size / (least_significance * error));
    return slow->is_disturbed && !fast->is_disturbed ? fmin(strength, 0) : strength;
}

/* Merges across the weakest step until all that are left hold. */
static void drop_weak_steps(step_list *steps, double threshold) {
    while (steps->count > 0) {
        size_t weakest = 0;
        double least = HUGE_VAL;
        for (size_t i = 0; i < steps->count; i++) {
            double strength = strength_of(&steps->items[i], threshold);
            weakest = strength < least ? i : weakest;
            least = fmin(least, strength);
        }
        if (least >= 1)
            return;
        stretch merged = {steps->items[weakest].before.first, steps->items[weakest].after.end};
        if (weakest > 0)
            steps->items[weakest - 1].before = merged;
        for (size_t i = weakest; i + 1 < steps->count; i++)
            steps->items[i] = steps->items[i + 1];
        if (weakest < --steps->count)
            steps->items[weakest].after = merged;
    }
}

/* The latest first. */
static step_list steps_in(const time_series *s, double threshold) {
    step_list steps = {0};
    if (s->count < 2 * (size_t)LEAST_RUNS)
        return steps;
    const size_t *begins = best_cuts(s);
    for (size_t end = s->count, cut; (cut = begins[end]) > 0; end = cut)
        PUSH(steps, (level_step){s, {begins[cut], cut}, {cut, end}, 0});
    drop_weak_steps(&steps, threshold);
    return steps;
}

static void add_steps_of(const track *t, const case_course *course, double threshold,
                         step_list *all) {
    number_list done = {0};
    for (size_t run = 0; run < t->runs.count; run++) {
        uint64_t conditions = course->runs[run].conditions;
        if (conditions == 0 || has_number(&done, (double)conditions))
            continue;
        PUSH(done, (double)conditions);
        step_list steps = steps_in(series_from(t, course, run), threshold);
        EACH (step, steps)
            PUSH(*all, *step);
    }
}

static size_t *votes_for(size_t *votes, const level_step *step, size_t cut) {
    return &votes[2 * step->series->runs[cut] + (step->shift > 0)];
}

/* Whether the runs between the step and `cut` plainly have the level that the step gives them. */
static bool is_plainly_placed(const level_step *step, size_t cut) {
    const double deviations = 2.5;
    const time_series *s = step->series;
    size_t own_cut = step->after.first;
    stretch between = cut < own_cut ? (stretch){cut, own_cut} : (stretch){own_cut, cut};
    stretch_runs side = runs_in(s, cut < own_cut ? step->before : step->after);
    for (size_t i = between.first; i < between.end; i++)
        if (fabs(s->values[i] - spread_of(&side.values).median) > deviations * s->noise ||
            time_at(s, i)->was_disturbed)
            return false;
    return fabs(step->shift) > 2 * deviations * s->noise;
}

/* A noisy run beside a step can shift it. One cause is likelier than two, so where a case leaves
 * room for doubt it goes with the many that changed nearby. */
static size_t likeliest_cut(size_t *votes, const level_step *step) {
    enum { NEARBY_RUNS = 2, MAJORITY = 3 };
    size_t own = step->after.first, best = own;
    for (size_t cut = step->before.first + 1; cut < step->after.end; cut++)
        if (cut + NEARBY_RUNS >= own && cut <= own + NEARBY_RUNS &&
            *votes_for(votes, step, cut) >= MAJORITY * *votes_for(votes, step, best) &&
            !is_plainly_placed(step, cut))
            best = cut;
    return best;
}

void find_time_changes(const track *t, double threshold, change_list *found) {
    step_list steps = {0};
    size_t *votes = NEW(size_t, 2 * t->runs.count);
    EACH (course, t->cases)
        add_steps_of(t, *course, threshold, &steps);
    EACH (step, steps)
        ++*votes_for(votes, step, step->after.first);
    EACH (step, steps) {
        const size_t *run = &step->series->runs[likeliest_cut(votes, step)];
        PUSH(*found, (change){t, step->series->course, run[-1], run[0],
                              step->shift > 0 ? CASE_SLOWER : CASE_FASTER, exp(step->shift), ""});
    }
}
