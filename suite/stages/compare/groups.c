/* Timing verdicts of groups, in which the noise of single cases averages out. */
#include "stages/compare/compare.h"

#include <math.h>

static const double chance_of_a_miss = 0.01;

text_list groups_of_result(const result *r) {
    return groups_of(cell(r->row, "problem"), cell(r->row, "method"),
                     cell(r->row, "preconditioner"), value_of(r, "ranks") > 1);
}

/* Projections share the noise of one measured exchange or iteration, which would not average out.
 */
static bool is_member(const case_comparison *c) {
    return c->timing != CASE_SAME_NUMBERS && is_measured(c->after) &&
           c->time_before.samples.count > 0 && c->time_after.samples.count > 0;
}

/* Cases that are timed side by side meet the same slow spells, so the width of their own intervals
 * does not average out. Their scatter about the mean does, and is added to it. */
static void judge_group(const comparison *all, group_comparison *g, const named_group *members) {
    number_list changes = {0};
    double n = (double)g->size, least = 0, most = 0, below = 0, above = 0;
    EACH (member, members->cases) {
        const case_comparison *c = *member;
        PUSH(changes, log(c->ratio.median));
        least += log(c->least_ratio) / n;
        most += log(c->most_ratio) / n;
        below += log(c->ratio.median / c->ratio.low) / n;
        above += log(c->ratio.high / c->ratio.median) / n;
    }
    double scatter = student_t(chance_of_a_miss, g->size - 1) *
                     sqrt(squared_deviations(&changes) / (n * (n - 1)));
    below = hypot(below, scatter);
    above = hypot(above, scatter);
    double change = mean_of(&changes), bound = log(threshold_for(&all->request.thresholds, n));
    double low = fmin(change, least) - below, high = fmax(change, most) + above;
    g->ratio = (spread){exp(change), exp(low), exp(high), NAN};
    if (least >= fmax(bound, below))
        g->verdict = CASE_SLOWER;
    else if (most <= -fmax(bound, above))
        g->verdict = CASE_FASTER;
    else if (low > -bound && high < bound)
        g->verdict = CASE_UNCHANGED;
}

static int worst_group_first(const void *left, const void *right) {
    const group_comparison *a = left, *b = right;
    return worst_first((table_place){a->verdict, a->ratio.median, a->name},
                       (table_place){b->verdict, b->ratio.median, b->name});
}

void judge_groups(comparison *all) {
    grouping found = {0};
    EACH (c, all->cases)
        if (is_member(c))
            add_to_groups(&found, groups_of_result(c->after), c);
    EACH (members, found.groups) {
        if ((*members)->cases.count < LEAST_GROUP)
            continue;
        group_comparison g = {(*members)->name, (*members)->cases.count,
                              .verdict = CASE_INCONCLUSIVE};
        judge_group(all, &g, *members);
        EACH (c, (*members)->cases)
            judge_in_company(all, *c, g.verdict);
        all->slower_groups += g.verdict == CASE_SLOWER;
        PUSH(all->groups, g);
    }
    SORT(all->groups, worst_group_first);
}
