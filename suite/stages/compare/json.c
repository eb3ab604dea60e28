#include "stages/compare/compare.h"

static json_t *case_as_json(const case_comparison *c) {
    return json_pack(
        "{so so ss sb ss? so so so so so so so so so sb}", "experiment",
        json_of_text(c->experiment), "case", json_of_text(c->id), "verdict",
        case_verdict_names[c->verdict], "regression", c->verdict <= CASE_SLOWER, "timing",
        c->timing == CASE_SAME_NUMBERS ? NULL : case_verdict_names[c->timing], "clock",
        json_of_text(clock_of_ratio(c)), "ratio", json_of_number(c->ratio.median),
        "calibrated_ratio", json_of_number(c->calibrated_ratio), "p", json_of_number(c->p_value),
        "baseline_seconds", json_of_number(main_seconds(c->before).median), "seconds",
        json_of_number(main_seconds(c->after).median), "baseline_speedup",
        json_of_number(c->speedup_before), "speedup", json_of_number(c->speedup_after), "detail",
        json_of_text(c->detail), "stands_out", c->stands_out);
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
    return json_pack("{sb sI sb ss? sb so so sI so so so}", "regression", c->regressions > 0,
                     "regressions", (json_int_t)c->regressions, "seconds_decide", !c->why_no_timing,
                     "reason", c->why_no_timing, "lacks_times", c->lacks_times, "differences",
                     differences, "descriptor_changes", json_of_texts(&c->descriptor_changes),
                     "left_out", (json_int_t)c->left_out, "counts", counts, "machines",
                     machines_as_json(&c->machines), "cases", cases);
}
