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

/* When the machine drifts, some code slows less than the kernel and some more, and a case on ranks
 * may follow the latency instead. A case that may have changed could be the unluckiest of
 * thousands, so its interval is wider. */
static time_change change_in(const case_comparison *c, double drift, double of_latency) {
    const calm_time *was = &c->time_before, *is = &c->time_after;
    double change = is->value - was->value;
    double less = LEAST_DRIFT_POWER * drift, more = MOST_DRIFT_POWER * drift;
    time_change found = {change, change - fmax(fmax(less, more), of_latency),
                         change - fmin(fmin(less, more), of_latency),
                         ratio_margin(is, is->low, was), ratio_margin(was, was->low, is)};
    if (verdict_on(&found, c->judged.threshold) != CASE_UNCHANGED) {
        found.below = ratio_margin(is, is->floor, was);
        found.above = ratio_margin(was, was->floor, is);
    }
    return found;
}

static double chance_of_such_samples(const number_list *a, const number_list *b) {
    return a->count == 0 || b->count == 0
               ? NAN
               : fmin(1, 2 * fmin(mann_whitney_p(a, b), mann_whitney_p(b, a)));
}

/* Plenty of calm samples are the second sign of a change, as is a change of the case's group. The
 * modelled exchanges of a projection could hide a change or make one, so its measured part has to
 * agree. */
static case_verdict verdict_of(const comparison *all, const case_comparison *c, double drift) {
    const calm_time *was = &c->time_before, *is = &c->time_after;
    const judgement *j = &c->judged;
    double negligible = log(negligible_ratio(all)), measured = is->measured - was->measured;
    case_verdict verdict = verdict_on(&j->time, j->threshold);
    bool is_sure = was->has_plenty && is->has_plenty;
    bool holds = verdict == CASE_UNCHANGED
                     ? fmax(fabs(j->time.value), fabs(measured)) < negligible
                     : (is_sure || lies_beyond(&j->time, j->threshold)) &&
                           (is_measured(c->after) || fabs(measured - drift) >= negligible);
    return holds ? verdict : CASE_INCONCLUSIVE;
}

void judge_time(const comparison *all, case_comparison *c, const kernel_times *before,
                const kernel_times *after) {
    c->time_before = calm_time_of(c->before, before);
    c->time_after = calm_time_of(c->after, after);
    const calm_time *was = &c->time_before, *is = &c->time_after;
    if (all->request.ignores_times || !is_ok(c->before) || !is_ok(c->after) ||
        isnan(was->value + is->value))
        return;
    double drift = log(after->calm / before->calm);
    bool is_raw = all->request.takes_raw_times;
    c->judged.threshold = all->request.thresholds.of_case;
    c->judged.time = change_in(c, is_raw ? 0 : drift, is_raw ? 0 : is->latency - was->latency);
    c->judged.old_seconds = exp(was->value);
    c->ratio = ratio_in(&c->judged.time);
    c->calibrated_ratio = exp(c->judged.time.value - drift);
    c->p_value = chance_of_such_samples(&was->samples, &is->samples);
    const char *obstacle = why_incomparable(c->before, c->after);
    if (!obstacle && !is_measured(c->after) && exchanges_differ(all))
        obstacle = "only one projection includes the cost of exchanges";
    c->is_timed_alike = !obstacle;
    if (!obstacle && !all->why_no_timing)
        c->timing = verdict_of(all, c, is_raw ? 0 : drift);
    if (obstacle && !*c->judged.detail)
        c->judged.detail = obstacle;
}
