/* Timing verdicts. docs/compare.md gives the reasons for these bounds and the trial behind them. */
#include "compare/compare.h"

#include <math.h>

static const double least_effect = 1.3;  /* the median ratio that slower or faster needs */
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
} views_of_time[VIEWS] = {{"calibration_seconds", 0},    {"calibration_seconds", 1},
                          {"calibration_seconds", 1},    {"calibration_seconds", 0.5},
                          {"calibration_seconds", 1.25}, {"latency_seconds", 1}};

/* The logarithms of a case's samples. */
typedef struct {
    number_list view[VIEWS];
} log_times;

typedef struct {
    case_comparison *c;
    log_times before, after;
    size_t views; /* only times on several ranks have a latency */
} contest;

static bool has_latency(const result *r) {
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

static const char *why_incomparable(const result *before, const result *after) {
    const char *was = cell(before->row, "clock"), *is = cell(after->row, "clock");
    if (same_name(was, "shared") || same_name(is, "shared"))
        return "timed on shared cores";
    if (!same_name(was, is) || value_of(before, "ranks") != value_of(after, "ranks"))
        return textf("the clock was %s on %s ranks and is %s on %s", was,
                     cell(before->row, "ranks"), is, cell(after->row, "ranks"));
    return NULL;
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
    c->ratio = median_ratio(entry, RAW);
    c->calibrated_ratio = median_ratio(entry, CALIBRATED);
    const char *obstacle = why_incomparable(c->before, c->after);
    if (!obstacle && !is_measured(c->after) && exchanges_differ(all))
        obstacle = "only one projection includes the cost of exchanges";
    if (obstacle && !*c->detail && !isnan(c->ratio))
        c->detail = obstacle;
    if (!*c->detail && !isnan(c->ratio) &&
        (entry->before.view[RAW].count < LEAST_SAMPLES ||
         entry->after.view[RAW].count < LEAST_SAMPLES))
        c->detail = "too few samples to show a change; run both with --set samples=9";
    return !obstacle && !all->why_no_timing && !isnan(c->ratio);
}

static bool within(double ratio, double bound) {
    return ratio < bound && ratio > 1 / bound;
}

/* "Unchanged" has to be shown too: the samples must rule out a change in either direction, and the
 * machine must not have drifted, which could hide one. */
static bool is_equivalent(const contest *entry) {
    return within(entry->c->ratio / entry->c->calibrated_ratio, tested_effect) &&
           p_above(&entry->before, &entry->after, 1 / equivalence, RAW, WORK + 1) <=
               equivalence_level &&
           p_above(&entry->after, &entry->before, 1 / equivalence, RAW, WORK + 1) <=
               equivalence_level;
}

static case_verdict verdict_of(const contest *entry, double threshold) {
    double least = HUGE_VAL, most = 0;
    for (size_t v = DRIFTING_LESS; v < entry->views; v++) {
        least = fmin(least, median_ratio(entry, v));
        most = fmax(most, median_ratio(entry, v));
    }
    if (entry->c->p_value <= threshold && least >= least_effect)
        return CASE_SLOWER;
    if (entry->c->p_value <= threshold && most <= 1 / least_effect)
        return CASE_FASTER;
    return is_equivalent(entry) ? CASE_UNCHANGED : CASE_INCONCLUSIVE;
}

void judge_times(comparison *all) {
    LIST(contest) contests = {0};
    number_list p_values = {0};
    EACH (c, all->cases) {
        contest entry = {.c = c};
        if (!enter(all, &entry))
            continue;
        c->p_value = fmin(1, 2 * fmin(p_above(&entry.before, &entry.after, tested_effect,
                                              DRIFTING_LESS, entry.views),
                                      p_above(&entry.after, &entry.before, tested_effect,
                                              DRIFTING_LESS, entry.views)));
        PUSH(contests, entry);
        PUSH(p_values, c->p_value);
    }
    double threshold = discovery_threshold(&p_values, false_discovery_rate);
    EACH (entry, contests)
        entry->c->timing = verdict_of(entry, threshold);
}
