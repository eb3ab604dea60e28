/* Time against error: of whole runs, and after each sweep of one step. */
#include "stages/plot/kinds/kinds.h"

static setting_id along(const descriptor *d) {
    return d->varying & ONLY(SET_RTOL)    ? SET_RTOL
           : d->varying & ONLY(SET_NODES) ? SET_NODES
                                          : SET_DT;
}

/* What varies inside a panel. Schemes that each have their own M or mode can share one. */
static setting_set within_panel(const experiment *e) {
    const setting_set own_choices = ONLY(SET_NODES) | ONLY(SET_MODE);
    setting_id id = along(e->descriptor);
    result_list present = present_results(e);
    bool can_share =
        group_by(&present, SCHEME).count == group_by(&present, SCHEME | own_choices).count;
    return SCHEME | ONLY(id) | (id == SET_NODES ? 0 : ONLY(SET_ATOL)) |
           (can_share ? own_choices : 0);
}

void plot_run(const experiment *e, const result *r, const panel *p, series *s) {
    add_point(p, s,
              (point){calm_seconds(r), exactly(value_of(r, "error")), !is_measured(r),
                      .hint = along(e->descriptor) == SET_NODES ? cell(r->row, "nodes") : NULL});
}

static void plot_time_against_nodes(const experiment *e, const result *r, const panel *p,
                                    series *s) {
    (void)e;
    add_point(
        p, s,
        (point){exactly(value_of(r, "nodes")), calm_seconds(r), .projected = !is_measured(r)});
}

static void draw_run_panel(const experiment *e, figure *f, const result_list *results, size_t row) {
    const result *first = results->items[0];
    const char *title = variant_title(e, first, within_panel(e), "");
    axis_style time = run_time_axis;
    time.own_range = true;
    if (row == 1) {
        add_scheme_curves(e, results, add_panel(f, title, nodes_axis, time),
                          plot_time_against_nodes);
        return;
    }
    panel *p = add_panel(f, title, time, error_axis_of(first));
    p->shares_ranges = cell(first->row, "problem");
    add_scheme_curves(e, results, p, plot_run);
}

void draw_work_precision(const experiment *e, figure *f) {
    setting_id id = along(e->descriptor);
    group_list variants = variants_of(e, within_panel(e));
    f->panel_height = 3.2;
    draw_in_rows(e, f, &variants, id == SET_NODES ? 2 : 1, draw_run_panel);
    if (variants.count == 0 || !(e->descriptor->varying & ONLY(id)))
        return;
    const char *key = setting_table[id].key;
    PUSH(f->notes,
         textf("Along each curve %s runs from %s to %s%s.", id == SET_NODES ? "M" : key,
               short_value(variants.items[0].items[0], key),
               short_value(LAST(variants.items[0]), key),
               id == SET_NODES ? ", and stands beside the points where there is room" : ""));
}

/* Older folders timed each cut-off step on its own, so their times may run backwards. */
void plot_sweeps(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    spread seconds = exactly(0);
    for (size_t k = 0; k < r->sweeps.count; k++) {
        reading_list samples = part_readings(r, "step", 0, (int)k + 1);
        spread next = calm_spread(&samples);
        seconds = next.median < seconds.median ? seconds : next;
        add_point(p, s,
                  (point){exactly(seconds.median), exactly(number_in(r->sweeps.items[k], "error")),
                          .projected = !is_measured(r)});
    }
}

static void draw_sweep_panel(const experiment *e, figure *f, const result_list *results) {
    const result *first = results->items[0];
    const char *nodes = textf("M = %s", cell(first->row, "nodes"));
    axis_style time = cumulative_time_axis;
    time.own_range = true;
    panel *p = add_panel(f, variant_title(e, first, SCHEME | ONLY(SET_NODES), nodes), time,
                         sweep_error_axis_of(e, first));
    p->shares_ranges = textf("%s %s", cell(first->row, "problem"), nodes);
    add_scheme_curves(e, results, p, plot_sweeps);
}

void draw_sweeps(const experiment *e, figure *f) {
    const descriptor *d = e->descriptor;
    result_list present = present_results(e);
    group_list rows = group_by(&present, ONLY(SET_NODES));
    f->panel_height = 2.4;
    EACH (row, rows) {
        if (!is_drawn(d, row->items[0]->given->nodes))
            continue;
        group_list panels = group_by(row, ALL_SETTINGS & ~SCHEME);
        f->columns = panels.count == MAX_COLUMNS ? MAX_COLUMNS : 2;
        EACH (results, panels)
            draw_sweep_panel(e, f, results);
    }
    PUSH(f->notes,
         textf("A point for each sweep of the %s step.", d->last_step ? "last" : "first"));
}
