/* The untimed kinds that plot a column against M, or what `along` names: accuracy and stability. */
#include "stages/plot/kinds/kinds.h"

#include <math.h>

point error_point(const experiment *e, const result *r) {
    return (point){.y = exactly(named_value(e, r, "error"))};
}

static point sweeps_point(const experiment *e, const result *r) {
    return (point){.y = exactly(is_sdc(r->given) ? named_value(e, r, "sweeps") : NAN)};
}

static point iterations_point(const experiment *e, const result *r) {
    return (point){.y = exactly(named_value(e, r, "iterations_a_node"))};
}

static point amplification_point(const experiment *e, const result *r) {
    return (point){.y = exactly(named_value(e, r, "amplification"))};
}

static panel *add_filled_panel(const experiment *e, figure *f, const result_list *results,
                               axis_style y, ordinate value) {
    abscissa x = abscissa_of(e);
    panel *p = add_panel_along(&x, f, results, y);
    add_curves_along(&x, results, p, value);
    return p;
}

static bool show_the_same(const panel *a, const panel *b) {
    bool same = a->series.count == b->series.count;
    for (size_t i = 0; same && i < a->series.count; i++) {
        const series *s = a->series.items[i], *t = b->series.items[i];
        same = s->points.count == t->points.count && s->style.colour == t->style.colour;
        for (size_t k = 0; same && k < s->points.count; k++)
            same = s->points.items[k].x.median == t->points.items[k].x.median &&
                   s->points.items[k].y.median == t->points.items[k].y.median;
    }
    return same;
}

static void draw_accuracy_panel(const experiment *e, figure *f, const result_list *results,
                                size_t row) {
    const struct {
        axis_style axis;
        ordinate value;
    } rows[] = {{error_axis_of(results->items[0]), error_point},
                {{"sweeps in the whole run", .whole_numbers = true}, sweeps_point},
                {{"Newton iterations per node solve", .from_zero = true}, iterations_point}};
    add_filled_panel(e, f, results, rows[row].axis, rows[row].value);
}

void draw_accuracy(const experiment *e, figure *f) {
    abscissa x = abscissa_of(e);
    group_list variants = panels_along(&x);
    bool counts_iterations =
        variants.count > 0 &&
        same_name(cell(variants.items[0].items[0]->row, "node_solver"), "authors");
    f->panel_height = 2.5;
    draw_in_rows(e, f, &variants, counts_iterations ? 3 : 2, draw_accuracy_panel);
    /* Two variants that differ only in how they are scored make the same sweeps. */
    if (variants.count == 2 && f->panels.count == 4 &&
        show_the_same(f->panels.items[2], f->panels.items[3])) {
        f->panels.count = f->columns = 3;
        LAST(f->panels)->title = "both";
    }
}

void draw_stability(const experiment *e, figure *f) {
    abscissa x = abscissa_of(e);
    group_list variants = panels_along(&x);
    f->panel_height = 3.2;
    EACH (results, variants)
        add_level(add_filled_panel(e, f, results,
                                   (axis_style){"amplification (max. norm)", .logarithmic = true},
                                   amplification_point),
                  "stability limit", 1);
    PUSH(f->notes, "The growth, over the run, of a small and equal change to all of y.");
}

table *tabulate_stability(const experiment *e) {
    table *t = new_table("case,steps,amplification,stable");
    result_list present = present_results(e);
    EACH (r, present)
        ADD_ROW(t, (*r)->test->id, short_value(*r, "steps"), short_value(*r, "amplification"),
                value_of(*r, "amplification") <= 1 ? "yes" : "no");
    return t;
}
