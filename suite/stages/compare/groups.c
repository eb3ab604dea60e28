/* Timing verdicts of groups, in which the noise of single cases averages out. */
#include "stages/compare/compare.h"

static const double chance_of_a_miss = 0.01;

text_list groups_of_result(const result *r) {
    return groups_of(cell(r->row, "problem"), cell(r->row, "method"),
                     cell(r->row, "preconditioner"), value_of(r, "ranks") > 1, r->test->part);
}

/* The cases with calm samples speak for their group. If it has too few of them, all do. */
static compared_list speakers_of(const named_group *g) {
    compared_list all = {0}, calm = {0};
    EACH (member, g->cases) {
        const case_comparison *c = *member;
        PUSH(all, c);
        if (c->time_before.samples.count > 0 && c->time_after.samples.count > 0)
            PUSH(calm, c);
    }
    return calm.count >= LEAST_GROUP ? calm : all;
}

/* Cases that are timed side by side meet the same slow spells, so the width of their own intervals
 * does not average out. Their scatter about the mean does, and is added to it. It cannot take the
 * mean beyond the least or the greatest of the cases, however few they are. */
static time_change mean_change(const compared_list *cases) {
    number_list values = {0};
    time_change mean = {0};
    double n = (double)cases->count;
    EACH (c, *cases) {
        const calm_time *was = &(*c)->time_before, *is = &(*c)->time_after;
        PUSH(values, (*c)->judged.time.value);
        mean.least += (*c)->judged.time.least / n;
        mean.most += (*c)->judged.time.most / n;
        mean.below += ratio_margin(is, is->low, was) / n;
        mean.above += ratio_margin(was, was->low, is) / n;
    }
    values = in_ascending_order(&values);
    double scatter = student_t(chance_of_a_miss, cases->count - 1) *
                     sqrt(squared_deviations(&values) / (n * (n - 1)));
    mean.value = mean_of(&values);
    mean.below = hypot(mean.below, fmin(scatter, mean.value - values.items[0]));
    mean.above = hypot(mean.above, fmin(scatter, LAST(values) - mean.value));
    return mean;
}

static judgement judge_group(const comparison *all, const named_group *g) {
    compared_list speakers = speakers_of(g);
    judgement j = new_judgement(NULL, g->name);
    j.size = speakers.count;
    j.time = mean_change(&speakers);
    j.threshold = threshold_for(&all->request.thresholds, (double)j.size);
    j.verdict = all->why_no_timing ? CASE_SAME_NUMBERS : verdict_on(&j.time, j.threshold);
    bool has_changed = j.verdict == CASE_SLOWER || j.verdict == CASE_FASTER;
    EACH (member, g->cases) {
        case_comparison *c = *member;
        add_errors(&j.errors, c->judged.errors);
        if (has_changed && verdict_on(&c->judged.time, c->judged.threshold) == j.verdict)
            c->timing = j.verdict;
    }
    return j;
}

/* Projections share the noise of one measured exchange or iteration, which would not average out,
 * so they are in no group. */
void judge_groups(comparison *all) {
    grouping found = {0};
    EACH (c, all->cases)
        if (c->is_timed_alike && is_measured(c->after))
            add_to_groups(&found, groups_of_result(c->after), c);
    EACH (g, found.groups)
        if ((*g)->cases.count >= LEAST_GROUP)
            PUSH(all->groups, judge_group(all, *g));
}
