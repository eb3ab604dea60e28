#include "stages/compare/compare.h"

#include <math.h>

static json_t *case_as_json(const case_comparison *c) {
    json_t *object = judgement_as_json(&c->judged);
    json_object_update(
        object, json_pack("{ss? so so so so so so so so sb}", "timing",
                          c->timing == CASE_SAME_NUMBERS ? NULL : case_verdict_names[c->timing],
                          "clock", json_of_text(clock_of_ratio(c)), "calibrated_ratio",
                          json_of_number(c->calibrated_ratio), "p", json_of_number(c->p_value),
                          "instruction_ratio", json_of_number(c->instruction_ratio),
                          "baseline_seconds", json_of_number(exp(c->time_before.value)), "seconds",
                          json_of_number(exp(c->time_after.value)), "baseline_speedup",
                          json_of_number(c->speedup_before), "speedup",
                          json_of_number(c->speedup_after), "stands_out", c->stands_out));
    return object;
}

static json_t *machines_as_json(const machine_comparison *m) {
    if (m->cases == 0)
        return json_null();
    json_t *schemes = json_array();
    EACH (s, m->schemes)
        json_array_append_new(
            schemes, json_pack("{so so sI so}", "problem", json_of_text(s->problem), "scheme",
                               json_of_text(s->scheme), "cases", (json_int_t)s->ratios.count,
                               "geometric_mean", json_of_number(geometric_mean_of(&s->ratios))));
    return json_pack("{so so}", "typical_ratio", json_of_number(m->typical_ratio), "schemes",
                     schemes);
}

static json_t *differences_as_json(const difference_list *differences) {
    json_t *all = json_array();
    EACH (d, *differences)
        json_array_append_new(
            all, json_pack("{ss ss ss}", "what", d->what, "baseline", d->before, "now", d->after));
    return all;
}

json_t *comparison_as_json(const comparison *c) {
    const judgement_list *all = &c->judgements;
    json_t *cases = json_array(), *groups = json_array(), *counts = json_object();
    EACH (each, c->cases)
        json_array_append_new(cases, case_as_json(each));
    EACH (g, c->groups)
        json_array_append_new(groups, judgement_as_json(g));
    for (case_verdict v = 0; v < CASE_VERDICTS; v++)
        if (count_verdicts(all, false, v, v) > 0)
            json_object_set_new(counts, case_verdict_names[v],
                                json_integer((json_int_t)count_verdicts(all, false, v, v)));
    return json_pack("{sb sI sI sb ss? sb so so sI so so so so sI so?}", "regression",
                     main_regression(all) != NULL, "regressions",
                     (json_int_t)count_verdicts(all, false, 0, CASE_SLOWER), "undecided",
                     (json_int_t)count_undecided(all), "seconds_decide", !c->why_no_timing,
                     "reason", c->why_no_timing, "lacks_times", c->lacks_times, "differences",
                     differences_as_json(&c->differences), "descriptor_changes",
                     json_of_texts(&c->descriptor_changes), "left_out", (json_int_t)c->left_out,
                     "counts", counts, "machines", machines_as_json(&c->machines), "cases", cases,
                     "groups", groups, "counted", (json_int_t)c->counted, "why_no_counts",
                     c->why_no_counts ? json_of_text(c->why_no_counts) : NULL);
}
