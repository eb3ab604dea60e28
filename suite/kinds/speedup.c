/* Parallel schemes over the serial baseline of the same method and M. */
#include "kinds/kinds.h"

#include <math.h>

static bool is_parallel(const result *r) {
    return value_of(r, "ranks") > 1;
}

static void add_curves(const experiment *e, const result_list *curve, panel *p, bool per_rank) {
    const settings *scheme = curve->items[0]->given;
    style look = style_of_scheme(scheme);
    series *timed = add_series(p, scheme_name(scheme), look);
    series *counted = add_series(p, NULL, (style){SHAPE_DOTTED, look.colour, 0});
    EACH (r, *curve) {
        speedup s = speedup_over(baseline_of(e, *r, 0), *r);
        double ranks = value_of(*r, "ranks"), share = per_rank ? 1 / ranks : 1;
        if (!is_parallel(*r))
            continue;
        spread y = {share * s.timed.median, share * s.timed.low, share * s.timed.high, NAN};
        add_point(p, timed, (point){exactly(ranks), y, !same_name(s.clock, "measured"), NULL});
        add_point(p, counted, (point){.x = exactly(ranks), .y = exactly(share * s.counted)});
    }
}

void draw_speedup(const experiment *e, figure *f) {
    const setting_set within = SCHEME | ONLY(SET_NODES);
    const char *baseline = setting_table[SET_PRECONDITIONER].names[e->descriptor->baseline];
    group_list variants = variants_of(e, within);
    f->panel_height = 3.2;
    EACH (results, variants) {
        group_list curves = group_by(results, SCHEME);
        for (int per_rank = 0; per_rank <= 1; per_rank++) {
            panel *p = add_panel(
                f, variant_title(e, results->items[0], within, per_rank ? "Efficiency" : "Speedup"),
                (axis_style){"ranks", .whole_numbers = true},
                (axis_style){per_rank ? "speedup per rank" : textf("speedup over %s", baseline),
                             .logarithmic = true});
            EACH (curve, curves)
                add_curves(e, curve, p, per_rank);
            add_level(p, NULL, 1);
        }
    }
    PUSH(f->notes,
         textf("The reference is %s with the same method and M. Dotted lines: COUNTED node "
               "solves, as if exchanges were free.",
               baseline));
}

table *tabulate_speedups(const experiment *e) {
    int fixed = e->descriptor->baseline_nodes;
    bool one_step = times_one_step(e->descriptor->kind);
    table *t = new_table(
        textf("case,sweeps,error,ranks,clock,seconds,speedup,efficiency,counted "
              "speedup%s",
              fixed ? textf(",speedup over M = %d,counted over M = %d", fixed, fixed) : ""));
    result_list present = present_results(e);
    EACH (r, present) {
        speedup same = speedup_over(is_parallel(*r) ? baseline_of(e, *r, 0) : NULL, *r);
        speedup other = speedup_over(is_parallel(*r) ? baseline_of(e, *r, fixed) : NULL, *r);
        ADD_ROW(t, (*r)->test->id, short_value(*r, one_step ? "step_sweeps" : "sweeps"),
                short_value(*r, one_step ? "step_error" : "error"), short_value(*r, "ranks"),
                cell((*r)->row, "clock"), short_value(*r, "seconds"),
                short_number(same.timed.median),
                short_number(same.timed.median / value_of(*r, "ranks")), short_number(same.counted),
                short_number(other.timed.median), short_number(other.counted));
    }
    return t;
}
