/* Timing verdicts of single cases. docs/compare.md has the rules and their rates. */
#include "stages/compare/compare.h"

#include <math.h>
#include <string.h>

static const double negligible_change = 0.1;

/* A threshold below the default tightens it in proportion. */
static double negligible_ratio(const comparison *all) {
    double share = (all->request.thresholds.of_case - 1) / (default_thresholds.of_case - 1);
    return 1 + negligible_change * fmin(share, 1);
}

const char *timing_conditions(const result *r) {
    const char *clock = normal_name(cell(r->row, "clock"));
    if (same_name(clock, "shared"))
        return NULL;
    if (is_interpreted(r))
        clock = textf("%s in Python", clock);
    return value_of(r, "ranks") > 1 ? textf("%s on %g ranks with %s", clock, value_of(r, "ranks"),
                                            normal_name(cell(r->row, "exchange")))
                                    : textf("%s on 1 rank", clock);
}

static const char *why_incomparable(const result *before, const result *after) {
    const char *was = timing_conditions(before), *is = timing_conditions(after);
    if (!was || !is)
        return "timed on shared cores";
    return strcmp(was, is) != 0 ? textf("the time was %s and is %s", was, is) : NULL;
}

static bool exchanges_differ(const comparison *c) {
    EACH (d, c->differences)
        if (same_name(d->what, "exchange_cost"))
            return true;
    return false;
}

static const kernel_times *kernels_in(map *known, const result_folder *folder, const char *name) {
    if (!map_get(known, name)) {
        const experiment *e = find_experiment(folder, name);
        kernel_times *kernels = NEW(kernel_times, 1);
        *kernels = e ? kernels_of(e) : (kernel_times){.best = NAN, .calm = NAN};
        map_put(known, name, kernels);
    }
    return map_get(known, name);
}

/* When the machine drifts, some code slows less than the kernel and some more, and a case on ranks
 * may follow the latency instead. The two sides' errors are independent. */
static void find_ratios(case_comparison *c, double drift) {
    const calm_time *was = &c->time_before, *is = &c->time_after;
    double change = is->value - was->value, of_latency = is->latency - was->latency;
    double less = LEAST_DRIFT_POWER * drift, more = MOST_DRIFT_POWER * drift;
    c->ratio =
        (spread){exp(change), exp(change - hypot(is->value - is->low, was->high - was->value)),
                 exp(change + hypot(is->high - is->value, was->value - was->low)), NAN};
    c->calibrated_ratio = exp(change - drift);
    c->least_ratio = exp(change - fmax(fmax(less, more), of_latency));
    c->most_ratio = exp(change - fmin(fmin(less, more), of_latency));
    if (was->samples.count > 0 && is->samples.count > 0)
        c->p_value = fmin(1, 2 * fmin(mann_whitney_p(&was->samples, &is->samples),
                                      mann_whitney_p(&is->samples, &was->samples)));
}

static bool within(double ratio, double bound) {
    return ratio < bound && ratio > 1 / bound;
}

/* `low` and `high` are the logarithms of the ends of the ratio's interval. */
static case_verdict change_in(const comparison *all, const case_comparison *c, double low,
                              double high) {
    double threshold = all->request.thresholds.of_case, negligible = log(negligible_ratio(all));
    if (c->least_ratio >= threshold && low + log(c->least_ratio / c->ratio.median) > negligible)
        return CASE_SLOWER;
    if (c->most_ratio <= 1 / threshold && high + log(c->most_ratio / c->ratio.median) < -negligible)
        return CASE_FASTER;
    return CASE_INCONCLUSIVE;
}

void judge_in_company(const comparison *all, case_comparison *c, case_verdict of_group) {
    if (c->timing == CASE_INCONCLUSIVE &&
        change_in(all, c, log(c->ratio.low), log(c->ratio.high)) == of_group)
        c->timing = of_group;
}

/* Unchanged has to be shown too, and drift could hide a change. The modelled exchanges of a
 * projection could hide one or make one, so its measured part has to agree. */
static case_verdict verdict_of(const comparison *all, const case_comparison *c) {
    const calm_time *was = &c->time_before, *is = &c->time_after;
    double threshold = all->request.thresholds.of_case, negligible = negligible_ratio(all);
    case_verdict change = change_in(all, c, is->floor - was->high, is->high - was->floor);
    double measured_ratio = exp(is->measured - was->measured),
           drift = c->ratio.median / c->calibrated_ratio;
    if (change != CASE_INCONCLUSIVE && !within(measured_ratio / drift, negligible))
        return change;
    return within(c->ratio.median, negligible) && within(c->ratio.low, threshold) &&
                   within(c->ratio.high, threshold) && within(measured_ratio, negligible) &&
                   within(drift, 1 + negligible_change)
               ? CASE_UNCHANGED
               : CASE_INCONCLUSIVE;
}

static void judge_case(const comparison *all, case_comparison *c, double drift) {
    find_ratios(c, drift);
    const char *obstacle = why_incomparable(c->before, c->after);
    if (!obstacle && !is_measured(c->after) && exchanges_differ(all))
        obstacle = "only one projection includes the cost of exchanges";
    c->is_timed_alike = !obstacle;
    if (!obstacle && !all->why_no_timing)
        c->timing = verdict_of(all, c);
    if (obstacle && !*c->detail)
        c->detail = obstacle;
}

void judge_times(comparison *all) {
    map kernels_before = {0}, kernels_after = {0};
    EACH (c, all->cases) {
        const kernel_times *before = kernels_in(&kernels_before, all->baseline, c->experiment);
        const kernel_times *after = kernels_in(&kernels_after, all->folder, c->experiment);
        c->time_before = calm_time_of(c->before, before);
        c->time_after = calm_time_of(c->after, after);
        if (!all->request.ignores_times && is_ok(c->before) && is_ok(c->after) &&
            !isnan(c->time_before.value + c->time_after.value))
            judge_case(all, c, log(after->calm / before->calm));
    }
}
