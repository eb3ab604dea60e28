#include "stages/compare/compare.h"

#include <math.h>

static json_t *verdict_as_json(const char *name, case_verdict verdict, spread ratio) {
    return json_pack("{so ss sb so so so}", "name", json_of_text(name), "verdict",
                     case_verdict_names[verdict], "regression", verdict <= CASE_SLOWER, "ratio",
                     json_of_number(ratio.median), "low", json_of_number(ratio.low), "high",
                     json_of_number(ratio.high));
}

static json_t *case_as_json(const case_comparison *c) {
    json_t *object = verdict_as_json(textf("%s/%s", c->experiment, c->id), c->verdict, c->ratio);
    json_object_update(
        object,
        json_pack("{so so ss? so so so so so so so so so sb}", "experiment",
                  json_of_text(c->experiment), "case", json_of_text(c->id), "timing",
                  c->timing == CASE_SAME_NUMBERS ? NULL : case_verdict_names[c->timing], "clock",
                  json_of_text(clock_of_ratio(c)), "calibrated_ratio",
                  json_of_number(c->calibrated_ratio), "p", json_of_number(c->p_value),
                  "instruction_ratio", json_of_number(c->instruction_ratio), "baseline_seconds",
                  json_of_number(exp(c->time_before.value)), "seconds",
                  json_of_number(exp(c->time_after.value)), "baseline_speedup",
                  json_of_number(c->speedup_before), "speedup", json_of_number(c->speedup_after),
                  "detail", json_of_text(c->detail), "stands_out", c->stands_out));
    return object;
}

static json_t *groups_as_json(const comparison *c) {
    json_t *groups = json_array();
    EACH (g, c->groups) {
        json_t *object = verdict_as_json(g->name, g->verdict, g->ratio);
        json_object_set_new(object, "size", json_integer((json_int_t)g->size));
        json_array_append_new(groups, object);
    }
    return groups;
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

json_t *comparison_as_json(const comparison *c) {
    json_t *differences = json_array(), *cases = json_array(), *counts = json_object();
    EACH (d, c->differences)
        json_array_append_new(differences, json_pack("{ss ss ss}", "what", d->what, "baseline",
                                                     d->before, "now", d->after));
    EACH (each, c->cases)
        json_array_append_new(cases, case_as_json(each));
    for (case_verdict verdict = 0; verdict < CASE_VERDICTS; verdict++)
        if (c->counts[verdict] > 0)
            json_object_set_new(counts, case_verdict_names[verdict],
                                json_integer((json_int_t)c->counts[verdict]));
    return json_pack("{sb sI sb ss? sb so so sI so so so so sI so?}", "regression",
                     c->regressions + c->slower_groups > 0, "regressions",
                     (json_int_t)c->regressions, "seconds_decide", !c->why_no_timing, "reason",
                     c->why_no_timing, "lacks_times", c->lacks_times, "differences", differences,
                     "descriptor_changes", json_of_texts(&c->descriptor_changes), "left_out",
                     (json_int_t)c->left_out, "counts", counts, "machines",
                     machines_as_json(&c->machines), "cases", cases, "groups", groups_as_json(c),
                     "counted", (json_int_t)c->counted, "why_no_counts",
                     c->why_no_counts ? json_of_text(c->why_no_counts) : NULL);
}
