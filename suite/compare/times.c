/* Timing verdicts. docs/compare.md gives the reasons for these bounds and the trial behind them. */
#include "compare/compare.h"

#include <math.h>

static const double least_effect = 1.3;  /* the median ratio that slower or faster needs */
static const double tested_effect = 1.1; /* the ratio that the samples must significantly exceed */
static const double false_discovery_rate = 0.02;
static const double equivalence = 1.15, equivalence_level = 0.01;

/* Logarithms of a case's samples, as taken and over the calibration kernel's time beside each. */
typedef struct {
    number_list raw, calibrated;
} log_times;

typedef struct {
    case_comparison *c;
    log_times before, after;
} contest;

static log_times log_times_of(const result *r) {
    log_times times = {main_samples(r, "seconds"), main_samples(r, "calibration_seconds")};
    for (size_t i = 0; i < times.raw.count; i++) {
        times.raw.items[i] = log(times.raw.items[i]);
        times.calibrated.items[i] = times.raw.items[i] - log(times.calibrated.items[i]);
    }
    return times;
}

static double median_ratio(const number_list *before, const number_list *after) {
    return exp(spread_of(after).median - spread_of(before).median);
}

/* Drift can fool the raw times, and a kernel that drifts differently the calibrated ones. */
static double p_above(const log_times *low, const log_times *high, double factor) {
    return fmax(mann_whitney_p(&low->raw, &high->raw, log(factor)),
                mann_whitney_p(&low->calibrated, &high->calibrated, log(factor)));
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
    entry->before = log_times_of(c->before);
    entry->after = log_times_of(c->after);
    c->ratio = median_ratio(&entry->before.raw, &entry->after.raw);
    c->calibrated_ratio = median_ratio(&entry->before.calibrated, &entry->after.calibrated);
    const char *obstacle = why_incomparable(c->before, c->after);
    if (!obstacle && !is_measured(c->after) && exchanges_differ(all))
        obstacle = "only one projection includes the cost of exchanges";
    if (obstacle && !*c->detail && !isnan(c->ratio))
        c->detail = obstacle;
    return !obstacle && !all->why_no_timing && !isnan(c->ratio);
}

static bool within(double ratio, double bound) {
    return ratio < bound && ratio > 1 / bound;
}

/* "Unchanged" has to be shown too: the samples must rule out a change in either direction. */
static bool is_equivalent(const contest *entry) {
    return within(entry->c->ratio, equivalence) &&
           within(entry->c->calibrated_ratio, equivalence) &&
           p_above(&entry->before, &entry->after, 1 / equivalence) <= equivalence_level &&
           p_above(&entry->after, &entry->before, 1 / equivalence) <= equivalence_level;
}

static case_verdict verdict_of(const contest *entry, double threshold) {
    const case_comparison *c = entry->c;
    if (c->p_value <= threshold && fmin(c->ratio, c->calibrated_ratio) >= least_effect)
        return CASE_SLOWER;
    if (c->p_value <= threshold && fmax(c->ratio, c->calibrated_ratio) <= 1 / least_effect)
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
        c->p_value = fmin(1, 2 * fmin(p_above(&entry.before, &entry.after, tested_effect),
                                      p_above(&entry.after, &entry.before, tested_effect)));
        PUSH(contests, entry);
        PUSH(p_values, c->p_value);
    }
    double threshold = discovery_threshold(&p_values, false_discovery_rate);
    EACH (entry, contests)
        entry->c->timing = verdict_of(entry, threshold);
}
