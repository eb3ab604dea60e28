/* Counts of instructions have no noise, and hold between machines that run the same code. */
#include "stages/compare/compare.h"

#include <math.h>
#include <string.h>

double instructions_of(const result *r) {
    double count = is_ok(r) ? newer_value_of(r, "instructions") : NAN;
    return isnan(count) ? NAN : positive_number_in(r->row, "instructions");
}

static const char *why_incomparable(const char *before, const char *after) {
    if (!before || !after)
        return before ? "only the baseline has them" : "the baseline has none";
    return strcmp(before, after) != 0
               ? textf("they were counted with (%s) and with (%s)", before, after)
               : NULL;
}

/* Time is what matters in the end, so a count does not overrule it. */
static case_verdict verdict_of(const comparison *all, const case_comparison *c) {
    double threshold = all->request.instruction_threshold;
    bool has_timing = c->timing != CASE_SAME_NUMBERS;
    if (c->instruction_ratio >= threshold && !(has_timing && c->ratio.high < 1))
        return CASE_SLOWER;
    if (c->instruction_ratio <= 1 / threshold && !(has_timing && c->ratio.low > 1))
        return CASE_FASTER;
    return CASE_SAME_NUMBERS;
}

void judge_instructions(comparison *all) {
    const char *before = counting_of(all->baseline->manifest),
               *after = counting_of(all->folder->manifest);
    if ((!before && !after) || (all->why_no_counts = why_incomparable(before, after)))
        return;
    EACH (c, all->cases) {
        c->instruction_ratio = instructions_of(c->after) / instructions_of(c->before);
        all->counted += c->instruction_ratio > 0;
        case_verdict verdict = verdict_of(all, c);
        if (c->judged.verdict != CASE_SAME_NUMBERS || verdict == CASE_SAME_NUMBERS)
            continue;
        c->judged.verdict = verdict;
        c->judged.detail = textf("%.1f%% %s instructions", 100 * fabs(c->instruction_ratio - 1),
                                 verdict == CASE_SLOWER ? "more" : "fewer");
    }
}
