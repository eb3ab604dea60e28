/* Time against error: of whole runs, and after each sweep of one step. */
#include "stages/plot/kinds/kinds.h"

#include <math.h>

static bool has_other_methods(const descriptor *d) {
    EACH (c, d->cases)
        if (!is_sdc(&c->settings))
            return true;
    return false;
}

/* Of the values that the cases give the setting. NaN if none does. */
static range span_of(const descriptor *d, setting_id id) {
    range span = {NAN, NAN};
    EACH (c, d->cases) {
        double value = is_given(&c->settings, id) ? setting_number(&c->settings, id) : NAN;
        span = (range){fmin(span.least, value), fmax(span.most, value)};
    }
    return span;
}

static bool has_several(const descriptor *d, setting_id id) {
    range span = span_of(d, id);
    return span.least < span.most;
}

/* What curves run along. Beside methods that have no M, that is the step size if it can be. */
static setting_id along(const descriptor *d) {
    if (d->along_setting != SETTING_COUNT)
        return d->along_setting;
    if (has_other_methods(d))
        return has_several(d, SET_RTOL) ? SET_RTOL : has_several(d, SET_DT) ? SET_DT : SET_NODES;
    return d->varying & ONLY(SET_RTOL)    ? SET_RTOL
           : d->varying & ONLY(SET_NODES) ? SET_NODES
                                          : SET_DT;
}

/* Other methods may run along their tolerance where SDC runs along its step size. */
static setting_set course_of(const descriptor *d) {
    setting_id id = along(d);
    if (id != SET_RTOL && id != SET_DT)
        return ONLY(id);
    return ONLY(id) | ONLY(SET_ATOL) | (has_other_methods(d) ? ONLY(SET_RTOL) | ONLY(SET_DT) : 0);
}

static setting_set within_panel(const experiment *e) {
    return SCHEME | course_of(e->descriptor) | choices_of_schemes(e) |
           (has_other_methods(e->descriptor) ? ONLY(SET_NODES) : 0);
}

static void plot_unnamed_run(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    add_point(
        p, s,
        (point){calm_seconds(r), exactly(value_of(r, "error")), .projected = !is_measured(r)});
}

void plot_run(const experiment *e, const result *r, const panel *p, series *s) {
    size_t before = s->points.count;
    plot_unnamed_run(e, r, p, s);
    if (s->points.count > before && is_sdc(r->given))
        LAST(s->points).hint = cell(r->row, "nodes");
}

static point time_point(const experiment *e, const result *r) {
    (void)e;
    return (point){.y = calm_seconds(r), .projected = !is_measured(r)};
}

static void draw_run_panel(const experiment *e, figure *f, const result_list *results, size_t row) {
    const result *first = results->items[0];
    const char *title = variant_title(e, first, within_panel(e), "");
    setting_set course = course_of(e->descriptor);
    axis_style time = run_time_axis;
    time.own_range = true;
    if (row == 1) {
        abscissa x = abscissa_of(e);
        add_curves_along(&x, results, add_panel(f, title, nodes_axis, time), time_point);
        return;
    }
    panel *p = add_panel(f, title, time, error_axis_of(first));
    p->shares_ranges = cell(first->row, "problem");
    add_curves(e, results, course, p, course == ONLY(SET_NODES) ? plot_run : plot_unnamed_run);
}

static void explain_course(const descriptor *d, setting_id id, figure *f) {
    range span = span_of(d, id);
    bool falls = setting_table[id].type == TYPE_REAL; /* Steps and tolerances get smaller. */
    if (has_several(d, id) && (course_of(d) & ONLY(id)))
        PUSH(f->notes,
             textf("Along each curve %s runs from %s to %s%s.",
                   id == SET_NODES ? "M" : setting_table[id].key,
                   short_number(falls ? span.most : span.least),
                   short_number(falls ? span.least : span.most),
                   id == SET_NODES ? ", and stands beside the points where there is room" : ""));
}

static void draw_along_parameter(const experiment *e, figure *f, bool shows_time) {
    const double width_of_one_panel = 6; /* in inches */
    abscissa x = abscissa_of(e);
    group_list panels = panels_along(&x);
    f->panel_height = 3.2;
    f->width = panels.count == 1 ? width_of_one_panel : 0;
    EACH (results, panels) {
        panel *p = add_panel_along(&x, f, results,
                                   shows_time ? run_time_axis : error_axis_of(results->items[0]));
        p->is_untimed = !shows_time;
        add_curves_along(&x, results, p, shows_time ? time_point : error_point);
    }
}

text_list work_precision_figures(const experiment *e) {
    text_list suffixes = {0};
    if (e->descriptor->along_setting == SET_PARAMS)
        PUSH(suffixes, TIME_SUFFIX);
    return suffixes;
}

void draw_time_along_parameter(const experiment *e, size_t index, figure *f) {
    (void)index;
    f->title = textf("%s: time", f->title);
    draw_along_parameter(e, f, true);
}

void draw_work_precision(const experiment *e, figure *f) {
    setting_id id = along(e->descriptor);
    if (id == SET_PARAMS) {
        draw_along_parameter(e, f, false);
        return;
    }
    group_list variants = variants_of(e, within_panel(e));
    f->panel_height = 3.2;
    draw_in_rows(e, f, &variants, id == SET_NODES ? 2 : 1, draw_run_panel);
    explain_course(e->descriptor, id, f);
    if (id == SET_RTOL)
        explain_course(e->descriptor, SET_DT, f);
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
    group_list rows = panels_of(&present, (freedom){ALL_SETTINGS & ~ONLY(SET_NODES), NULL});
    f->panel_height = 2.4;
    EACH (row, rows) {
        if (!is_drawn(d, row->items[0]->given->nodes))
            continue;
        group_list panels = panels_of(row, (freedom){SCHEME, NULL});
        f->columns = panels.count == MAX_COLUMNS ? MAX_COLUMNS : 2;
        EACH (results, panels)
            draw_sweep_panel(e, f, results);
    }
    PUSH(f->notes,
         textf("A point for each sweep of the %s step.", d->last_step ? "last" : "first"));
}
