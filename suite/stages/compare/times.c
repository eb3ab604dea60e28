/* Timing verdicts. docs/compare.md gives the reasons for these bounds and the trial behind them. */
#include "stages/compare/compare.h"

#include <math.h>
#include <string.h>

static const double tested_effect = 1.1; /* the ratio that the samples must significantly exceed */
static const double false_discovery_rate = 0.02;
static const double equivalence = 1.15, equivalence_level = 0.01;
enum { LEAST_SAMPLES = 5 }; /* with fewer, even samples that lie wholly apart miss that rate */

/* A view of a time is that time over a power of a yardstick. When the machine drifts, some code
 * slows less than the kernel and some more, so a change has to show under both assumptions. WORK
 * leaves out the modelled part of a projection, which would dilute a change in the measured part.
 */
enum { RAW, CALIBRATED, WORK, DRIFTING_LESS, DRIFTING_MORE, OVER_LATENCY, VIEWS };

static const struct {
    const char *yardstick;
    double power;
} views_of_time[VIEWS] = {{"calibration_seconds", 0},
                          {"calibration_seconds", 1},
                          {"calibration_seconds", 1},
                          {"calibration_seconds", LEAST_DRIFT_POWER},
                          {"calibration_seconds", MOST_DRIFT_POWER},
                          {"latency_seconds", 1}};

/* The logarithms of a case's samples. */
typedef struct {
    number_list view[VIEWS];
} log_times;

typedef struct {
    case_comparison *c;
    log_times before, after;
    size_t views; /* only times on several ranks have a latency */
    double least_effect;
} contest;

bool has_latency(const result *r) {
    return r->samples.count > 0 && *cell(r->samples.items[0], "latency_seconds");
}

static log_times log_times_of(const result *r, size_t views) {
    number_list seconds = main_samples(r, "seconds");
    log_times times = {0};
    for (size_t v = 0; v < views; v++) {
        number_list values = times.view[v] = main_samples(r, views_of_time[v].yardstick);
        for (size_t i = 0; i < values.count; i++)
            values.items[i] = log(seconds.items[i]) - views_of_time[v].power * log(values.items[i]);
    }
    size_t i = 0;
    EACH (sample, r->samples) {
        if (i == times.view[WORK].count || !is_main_sample(*sample))
            continue;
        double modelled = fmax(number_in(*sample, "exchange_seconds"), 0) / seconds.items[i];
        times.view[WORK].items[i++] += log(fmax(1 - modelled, 1e-6));
    }
    return times;
}

/* A threshold below the default tightens the other bounds in proportion. */
static double bound_for(const contest *entry, double bound) {
    return 1 + (bound - 1) * fmin(1, (entry->least_effect - 1) / (default_threshold - 1));
}

static double median_ratio(const contest *entry, size_t v) {
    return exp(spread_of(&entry->after.view[v]).median - spread_of(&entry->before.view[v]).median);
}

static double p_above(const log_times *low, const log_times *high, double factor, size_t first_view,
                      size_t views) {
    double p = 0;
    for (size_t v = first_view; v < views; v++)
        p = fmax(p, mann_whitney_p(&low->view[v], &high->view[v], log(factor)));
    return p;
}

const char *timing_conditions(const result *r) {
    const char *clock = normal_name(cell(r->row, "clock"));
    if (same_name(clock, "shared"))
        return NULL;
    return value_of(r, "ranks") > 1 ? textf("%s on %g ranks with %s", clock, value_of(r, "ranks"),
                                            normal_name(cell(r->row, "exchange")))
                                    : textf("%s on 1 rank", clock);
}

static const char *why_incomparable(const result *before, const result *after) {
    const char *was = timing_conditions(before), *is = timing_conditions(after);
    if (!was || !is)
        return "timed on shared cores";
    return strcmp(was, is) != 0 ? textf("the clock was %s and is %s", was, is) : NULL;
}

static bool exchanges_differ(const comparison *c) {
    EACH (d, c->differences)
        if (same_name(d->what, "exchange_cost"))
            return true;
    return false;
}

/* Fills in the ratios, and says whether they may decide. */
static bool enter(const comparison *all, contest *entry) {
    case_comparison *c = entry->c;
    if (!is_ok(c->before) || !is_ok(c->after))
        return false;
    entry->views = has_latency(c->before) && has_latency(c->after) ? VIEWS : OVER_LATENCY;
    entry->before = log_times_of(c->before, entry->views);
    entry->after = log_times_of(c->after, entry->views);
    spread was = main_seconds(c->before), is = main_seconds(c->after);
    c->ratio = (spread){median_ratio(entry, RAW), is.low / was.high, is.high / was.low, NAN};
    c->calibrated_ratio = median_ratio(entry, CALIBRATED);
    const char *obstacle = why_incomparable(c->before, c->after);
    if (!obstacle && !is_measured(c->after) && exchanges_differ(all))
        obstacle = "only one projection includes the cost of exchanges";
    if (obstacle && !*c->detail && !isnan(c->ratio.median))
        c->detail = obstacle;
    if (!*c->detail && !isnan(c->ratio.median) && !all->why_no_timing &&
        (entry->before.view[RAW].count < LEAST_SAMPLES ||
         entry->after.view[RAW].count < LEAST_SAMPLES))
        c->detail = "too few samples to show a change; run both with --set samples=9";
    c->is_timed_alike = !obstacle && !isnan(c->ratio.median);
    return c->is_timed_alike && !all->why_no_timing;
}

static bool within(double ratio, double bound) {
    return ratio < bound && ratio > 1 / bound;
}

/* "Unchanged" has to be shown too: the samples must rule out a change in either direction, and the
 * machine must not have drifted, which could hide one. */
static bool is_equivalent(const contest *entry) {
    double margin = 1 / bound_for(entry, equivalence);
    return within(entry->c->ratio.median / entry->c->calibrated_ratio, tested_effect) &&
           p_above(&entry->before, &entry->after, margin, RAW, WORK + 1) <= equivalence_level &&
           p_above(&entry->after, &entry->before, margin, RAW, WORK + 1) <= equivalence_level;
}

static case_verdict verdict_of(const contest *entry, double threshold) {
    double least = HUGE_VAL, most = 0;
    for (size_t v = DRIFTING_LESS; v < entry->views; v++) {
        least = fmin(least, median_ratio(entry, v));
        most = fmax(most, median_ratio(entry, v));
    }
    if (entry->c->p_value <= threshold && least >= entry->least_effect)
        return CASE_SLOWER;
    if (entry->c->p_value <= threshold && most <= 1 / entry->least_effect)
        return CASE_FASTER;
    return is_equivalent(entry) ? CASE_UNCHANGED : CASE_INCONCLUSIVE;
}

void judge_times(comparison *all) {
    LIST(contest) contests = {0};
    number_list p_values = {0};
    EACH (c, all->cases) {
        contest entry = {.c = c, .least_effect = all->request.threshold};
        if (!enter(all, &entry))
            continue;
        double effect = bound_for(&entry, tested_effect);
        c->p_value = fmin(
            1, 2 * fmin(p_above(&entry.before, &entry.after, effect, DRIFTING_LESS, entry.views),
                        p_above(&entry.after, &entry.before, effect, DRIFTING_LESS, entry.views)));
        PUSH(contests, entry);
        PUSH(p_values, c->p_value);
    }
    double threshold = discovery_threshold(&p_values, false_discovery_rate);
    EACH (entry, contests)
        entry->c->timing = verdict_of(entry, threshold);
}
