/* Parallel schemes over the serial baseline of the same method and M, or all over a Runge-Kutta
 * method. */
#include "stages/plot/kinds/kinds.h"

#include <math.h>

static bool has_speedup(const experiment *e, const result *r) {
    const settings *baseline = &e->descriptor->baseline;
    return value_of(r, "ranks") > 1 || is_in_lanes(r) ||
           (is_runge_kutta(baseline) && !is_peer(r->given) && !same_method(r->given, baseline));
}

void add_speedups(const experiment *e, const result_list *curve, const panel *p, series *timed,
                  series *counted, bool per_rank) {
    abscissa x = abscissa_of(e);
    EACH (r, *curve) {
        if (!has_speedup(e, *r))
            continue;
        speedup s = speedup_over(baseline_of(e, *r, 0), *r);
        spread place = exactly(place_on(&x, *r));
        double share = per_rank ? 1 / value_of(*r, "ranks") : 1;
        spread y = {share * s.timed.median, share * s.timed.low, share * s.timed.high, NAN};
        add_point(p, timed, (point){place, y, .projected = !same_name(s.clock, "measured")});
        if (counted && !is_in_lanes(*r))
            add_point(p, counted, (point){.x = place, .y = exactly(share * s.counted)});
    }
}

void add_papers_speedups(const paper_speedup_list *values, const settings *scheme, panel *p,
                         unsigned colour, bool per_rank) {
    EACH (value, *values) {
        if (!same_scheme(&value->scheme, scheme))
            continue;
        style mark = {SHAPE_MARKS, colour, value->nodes_are_stated ? STAR : CROSS};
        double nodes = value->scheme.nodes;
        series *own = add_series(p, NULL, mark);
        own->is_untimed = true;
        add_point(
            p, own,
            (point){.x = exactly(nodes), .y = exactly(value->speedup / (per_rank ? nodes : 1))});
        add_key(p, value->nodes_are_stated ? "the paper" : "the paper, M assumed",
                (style){SHAPE_MARKS, 0, mark.marker});
    }
}

const char *baseline_name(const experiment *e) {
    return preconditioner_name(&e->descriptor->baseline);
}

/* Lanes are no processes, so they have no efficiency. */
static bool has_efficiency(const result_list *results) {
    EACH (r, *results)
        if (value_of(*r, "ranks") > 1)
            return true;
    return false;
}

static void draw_panel(const experiment *e, figure *f, const result_list *results, bool per_rank) {
    const char *label =
        per_rank ? "efficiency (speedup per rank)" : textf("speedup over %s", baseline_name(e));
    abscissa x = abscissa_of(e);
    panel *p = add_panel_along(&x, f, results, (axis_style){label, .from_zero = true});
    group_list curves = curves_along(&x, results);
    paper_speedup_list paper = x.id == SET_NODES ? papers_speedups_in(e) : (paper_speedup_list){0};
    EACH (curve, curves) {
        const settings *scheme = curve->items[0]->given;
        curve_look named = look_of(&curves, curve, ONLY(x.id));
        style look = named.style, dotted = {SHAPE_DOTTED, look.colour, 0};
        series *timed = add_series(p, named.name, look);
        series *counted = add_series(p, textf("%s, counted", named.name), dotted);
        counted->style.marker = scheme->method == METHOD_SDC_C ? look.marker : 0;
        counted->is_untimed = true;
        add_speedups(e, curve, p, timed, counted, per_rank);
        add_papers_speedups(&paper, scheme, p, look.colour, per_rank);
    }
    add_level(p, "speedup or efficiency 1", 1);
}

void draw_speedup(const experiment *e, figure *f) {
    abscissa x = abscissa_of(e);
    group_list variants = panels_along(&x);
    f->panel_height = 2.9;
    EACH (results, variants)
        for (int per_rank = 0; has_efficiency(results) && per_rank <= 1; per_rank++)
            draw_panel(e, f, results, per_rank);
    EACH (results, variants)
        if (!has_efficiency(results))
            draw_panel(e, f, results, false);
    PUSH(f->notes, textf("The reference is %s with the same %s. A counted speedup compares numbers "
                         "of node solves, as if all cost the same and messages were free.",
                         baseline_name(e),
                         is_runge_kutta(&e->descriptor->baseline)
                             ? "step size and conditions, though its error is another"
                             : "method, M and conditions"));
}

text_list speedup_figures(const experiment *e) {
    text_list suffixes = {0};
    EACH (r, e->results)
        if (suffixes.count == 0 && r->row && has_speedup(e, r) && baseline_of(e, r, 0))
            PUSH(suffixes, SPEEDUP_SUFFIX);
    return suffixes;
}

void draw_step_speedup(const experiment *e, size_t index, figure *f) {
    const descriptor *d = e->descriptor;
    (void)index;
    f->title = textf("Speedup and efficiency in the %s step%s", d->last_step ? "last" : "first",
                     d->varying & ONLY(SET_PROBLEM)
                         ? ""
                         : textf(", %s", setting_text(&d->cases.items[0].settings, SET_PROBLEM)));
    draw_speedup(e, f);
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
        speedup same = speedup_over(has_speedup(e, *r) ? baseline_of(e, *r, 0) : NULL, *r);
        speedup other = speedup_over(has_speedup(e, *r) ? baseline_of(e, *r, fixed) : NULL, *r);
        if (is_in_lanes(*r))
            same.counted = other.counted = NAN;
        ADD_ROW(t, (*r)->test->id, short_value(*r, one_step ? "step_sweeps" : "sweeps"),
                short_value(*r, one_step ? "step_error" : "error"), short_value(*r, "ranks"),
                cell((*r)->row, "clock"), short_value(*r, "seconds"),
                short_number(same.timed.median),
                short_number(is_in_lanes(*r) ? NAN : same.timed.median / value_of(*r, "ranks")),
                short_number(same.counted), short_number(other.timed.median),
                short_number(other.counted));
    }
    return t;
}
