#include "compare/compare.h"

#include "plot/figure.h"

#include <math.h>
#include <stdio.h>

enum { ROWS_SHOWN = 25 };

static const char *speedups(const case_comparison *c) {
    if (isnan(c->speedup_before) && isnan(c->speedup_after))
        return "-";
    return textf("%s -> %s", short_number(c->speedup_before), short_number(c->speedup_after));
}

static const char *clock_text(const case_comparison *c) {
    return c->after && !isnan(c->ratio) ? cell(c->after->row, "clock") : "-";
}

void print_comparison(const comparison *c, bool every_row) {
    puts(c->differences.count > 0 ? "The environments differ:" : "The environments are the same.");
    EACH (d, c->differences)
        printf("  %s: %s -> %s\n", d->what, d->before, d->after);
    if (c->why_no_timing)
        printf("Seconds do not decide, because %s. Ratios and speedups are for information.\n",
               c->why_no_timing);
    table *t = new_table("verdict,experiment,case,time ratio,calibrated,p,clock,speedup,detail");
    EACH (each, c->cases)
        ADD_ROW(t, case_verdict_names[each->verdict], each->experiment, each->id,
                short_number(each->ratio), short_number(each->calibrated_ratio),
                short_number(each->p_value), clock_text(each), speedups(each), each->detail);
    size_t shown = every_row ? c->cases.count : c->regressions + ROWS_SHOWN;
    putchar('\n');
    print_table(t, shown);
    if (shown < c->cases.count)
        printf("and %zu more; --all shows them\n", c->cases.count - shown);
    buffer counts = {0};
    for (case_verdict verdict = 0; verdict < CASE_VERDICTS; verdict++)
        if (c->counts[verdict] > 0)
            append_item(&counts, ", ",
                        textf("%zu %s", c->counts[verdict], case_verdict_names[verdict]));
    printf("\n%s\n%s\n", contents(&counts),
           c->regressions > 0 ? textf("REGRESSION in %zu cases.", c->regressions)
                              : "No regression.");
}

static json_t *case_as_json(const case_comparison *c) {
    return json_pack(
        "{so so ss sb ss? so so so so so so so}", "experiment", json_of_text(c->experiment), "case",
        json_of_text(c->id), "verdict", case_verdict_names[c->verdict], "regression",
        c->verdict <= CASE_SLOWER, "timing",
        c->timing == CASE_SAME_NUMBERS ? NULL : case_verdict_names[c->timing], "clock",
        json_of_text(clock_text(c)), "ratio", json_of_number(c->ratio), "calibrated_ratio",
        json_of_number(c->calibrated_ratio), "p", json_of_number(c->p_value), "baseline_speedup",
        json_of_number(c->speedup_before), "speedup", json_of_number(c->speedup_after), "detail",
        json_of_text(c->detail));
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
    return json_pack("{sb sI sb ss? so so so}", "regression", c->regressions > 0, "regressions",
                     (json_int_t)c->regressions, "seconds_decide", !c->why_no_timing, "reason",
                     c->why_no_timing, "differences", differences, "counts", counts, "cases",
                     cases);
}

void plot_comparison(const comparison *c, const char *folder) {
    static const style styles[CASE_VERDICTS] = {[CASE_SLOWER] = {SHAPE_MARKS, 0xD55E00, 9},
                                                [CASE_INCONCLUSIVE] = {SHAPE_MARKS, 0x999999, 13},
                                                [CASE_FASTER] = {SHAPE_MARKS, 0x009E73, 11},
                                                [CASE_UNCHANGED] = {SHAPE_MARKS, 0x0072B2, 7},
                                                [CASE_SAME_NUMBERS] = {SHAPE_MARKS, 0x000000, 5}};
    figure f = {.title = "Time against the baseline", .columns = 1, .panel_height = 3.6};
    panel *p = add_panel(&f, "", (axis_style){"the baseline's time (s)", .logarithmic = true},
                         (axis_style){"time over the baseline's", .logarithmic = true});
    for (case_verdict verdict = CASE_SAME_NUMBERS; verdict >= CASE_SLOWER; verdict--) {
        series *s =
            add_series(p, verdict == CASE_SAME_NUMBERS ? "no verdict" : case_verdict_names[verdict],
                       styles[verdict]);
        EACH (each, c->cases)
            if (each->timing == verdict && !isnan(each->ratio))
                add_point(p, s,
                          (point){exactly(main_seconds(each->before).median), exactly(each->ratio),
                                  .projected = !is_measured(each->after)});
    }
    add_level(p, NULL, 1);
    PUSH(f.notes, "A point a case, from medians. Hollow markers are projected, not measured.");
    finish_drawing(begin_drawing(&f, folder, "compare", "svg pdf png"));
}
