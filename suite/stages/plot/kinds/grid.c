/* Every scheme across M and dt: time, LTE and L-infinity error against dt, and error against time.
 */
#include "stages/plot/kinds/kinds.h"

#include <math.h>

#define WITHIN_PANEL (SCHEME | ONLY(SET_DT))

static const axis_style dt_axis = {"step size dt", .logarithmic = true};

static axis_style linf_axis_of(const result_list *results) {
    return of_scored((axis_style){"L∞ error", .logarithmic = true}, results->items[0]);
}

static spread exact_value(const result *r, const char *column) {
    return exactly(newer_value_of(r, column));
}

static void plot_time(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    add_point(p, s, (point){exact_value(r, "dt"), calm_seconds(r), .projected = !is_measured(r)});
}

static void plot_lte(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    add_point(p, s, (point){.x = exact_value(r, "dt"), .y = exact_value(r, "lte")});
}

static void plot_linf(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    add_point(p, s, (point){.x = exact_value(r, "dt"), .y = exact_value(r, "linf_error")});
}

static void plot_work(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    add_point(p, s,
              (point){calm_seconds(r), exact_value(r, "linf_error"), .projected = !is_measured(r)});
}

static range errors_of_problem(const experiment *e, const result *like) {
    range errors = {NAN, NAN};
    EACH (r, e->results) {
        double error = newer_value_of(r, "linf_error");
        if (error > 0 && same_name(r->given->problem, like->given->problem))
            errors = (range){fmin(errors.least, error), fmax(errors.most, error)};
    }
    return errors.most > 0 ? errors : (range){1, 1};
}

/* Above a line that is above all errors, with each scheme at a height of its own. */
static bool mark_diverged(const experiment *e, const result_list *results, panel *p) {
    const double rise = 0.035; /* of the errors' span, from one scheme to the next */
    range errors = errors_of_problem(e, results->items[0]);
    double factor = fmax(2, pow(errors.most / errors.least, rise));
    double line = errors.most * factor, height = line;
    group_list schemes = group_by(results, SCHEME);
    EACH (scheme, schemes) {
        series *crosses = add_series(
            p, NULL, (style){SHAPE_MARKS, style_of_scheme(scheme->items[0]->given).colour, CROSS});
        EACH (r, *scheme)
            if (!is_ok(*r))
                add_point(p, crosses,
                          (point){.x = exact_value(*r, "dt"), .y = exactly(height * factor)});
        height *= crosses->points.count > 0 ? factor : 1;
    }
    if (height > line)
        add_level(p, "diverged, above this line", line);
    return height > line;
}

static panel *add_grid_panel(const experiment *e, figure *f, const result_list *results,
                             axis_style x, axis_style y) {
    const result *first = results->items[0];
    const char *nodes = textf("M = %s", cell(first->row, "nodes"));
    const setting_set belongs_to_problem = ONLY(SET_PARAMS) | ONLY(SET_E_TOL) | ONLY(SET_K_MAX);
    result_list present = present_results(e);
    bool problem_says_all = group_by(&present, ONLY(SET_PROBLEM)).count ==
                            group_by(&present, ONLY(SET_PROBLEM) | belongs_to_problem).count;
    panel *p = add_panel(
        f,
        variant_title(e, first,
                      WITHIN_PANEL | ONLY(SET_NODES) | (problem_says_all ? belongs_to_problem : 0),
                      nodes),
        x, y);
    p->shares_ranges = textf("%s %s", cell(first->row, "problem"), y.label);
    p->is_untimed =
        !same_name(x.label, run_time_axis.label) && !same_name(y.label, run_time_axis.label);
    return p;
}

static group_list drawn_variants(const experiment *e) {
    group_list all = variants_of(e, WITHIN_PANEL), drawn = {0};
    EACH (results, all)
        if (!is_sdc(results->items[0]->given) ||
            is_drawn(e->descriptor, (int)value_of(results->items[0], "nodes")))
            PUSH(drawn, *results);
    return drawn.count > 0 ? drawn : all;
}

void draw_grid(const experiment *e, figure *f) {
    group_list variants = drawn_variants(e);
    bool any_diverged = false;
    f->columns = MAX_COLUMNS;
    f->panel_height = 2.4;
    EACH (results, variants) {
        add_scheme_curves(e, results, add_grid_panel(e, f, results, dt_axis, run_time_axis),
                          plot_time);
        add_scheme_curves(
            e, results,
            add_grid_panel(e, f, results, dt_axis, of_scored(lte_axis, results->items[0])),
            plot_lte);
        panel *p = add_grid_panel(e, f, results, dt_axis, linf_axis_of(results));
        add_scheme_curves(e, results, p, plot_linf);
        any_diverged |= mark_diverged(e, results, p);
    }
    PUSH(f->notes,
         "The local truncation error (LTE) is the error after the first step, and the L∞ error the "
         "largest after any step. Curves that lie on each other have converged to the collocation "
         "solution.");
    if (any_diverged)
        PUSH(f->notes, "A cross: the scheme of that colour diverged at that step size. Its height "
                       "means nothing.");
}

text_list grid_figures(const experiment *e) {
    (void)e;
    text_list suffixes = {0};
    PUSH(suffixes, WORK_SUFFIX);
    return suffixes;
}

void draw_grid_work(const experiment *e, size_t index, figure *f) {
    (void)index;
    group_list variants = drawn_variants(e);
    f->title = textf("%s: error against time", f->title);
    f->panel_height = 2.8;
    EACH (results, variants)
        add_scheme_curves(e, results,
                          add_grid_panel(e, f, results, run_time_axis, linf_axis_of(results)),
                          plot_work);
    PUSH(f->notes, "Along each curve the step size changes. Cases that diverged have no time, and "
                   "are left out.");
}
