/* The untimed kinds that plot a column against M: accuracy and stability. */
#include "stages/plot/kinds/kinds.h"

#include <math.h>

#define WITHIN (SCHEME | ONLY(SET_NODES))

static void plot_column(const result *r, const char *column, const panel *p, series *s) {
    if (is_ok(r))
        add_point(p, s,
                  (point){.x = exactly(value_of(r, "nodes")), .y = exactly(value_of(r, column))});
}

static void plot_error(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    plot_column(r, "error", p, s);
}

static void plot_sweep_count(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    plot_column(r, "sweeps", p, s);
}

static void plot_amplification(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    plot_column(r, "amplification", p, s);
}

static panel *add_against_nodes(const experiment *e, figure *f, const result_list *results,
                                axis_style y, result_plotter plot) {
    const result *first = results->items[0];
    panel *p = add_panel(f, variant_title(e, first, WITHIN, ""), nodes_axis, y);
    p->shares_ranges = textf("%s %s", cell(first->row, "problem"), y.label);
    add_scheme_curves(e, results, p, plot);
    return p;
}

static void plot_iterations(const experiment *e, const result *r, const panel *p, series *s) {
    if (is_ok(r))
        add_point(p, s,
                  (point){.x = exactly(value_of(r, "nodes")),
                          .y = exactly(named_value(e, r, "iterations_a_node"))});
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
        result_plotter plot;
    } rows[] = {{error_axis_of(results->items[0]), plot_error},
                {{"sweeps in the whole run", .whole_numbers = true}, plot_sweep_count},
                {{"Newton iterations per node solve", .from_zero = true}, plot_iterations}};
    add_against_nodes(e, f, results, rows[row].axis, rows[row].plot);
}

void draw_accuracy(const experiment *e, figure *f) {
    group_list variants = variants_of(e, WITHIN);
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
    group_list variants = variants_of(e, WITHIN);
    f->panel_height = 3.2;
    EACH (results, variants)
        add_level(add_against_nodes(e, f, results,
                                    (axis_style){"amplification (max. norm)", .logarithmic = true},
                                    plot_amplification),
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
