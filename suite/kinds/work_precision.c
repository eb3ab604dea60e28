/* Time against error: of whole runs, and after each sweep of one step. */
#include "kinds/kinds.h"

#include <math.h>

static const axis_style error_axis = {"error", .logarithmic = true};

/* What a curve runs along; anything else that varies gets panels. */
static setting_set along(const descriptor *d) {
    if (d->varying & ONLY(SET_RTOL))
        return ONLY(SET_RTOL) | ONLY(SET_ATOL);
    return d->varying & ONLY(SET_NODES) ? ONLY(SET_NODES) : ONLY(SET_DT) | ONLY(SET_ATOL);
}

static void plot_run(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    add_point(p, s, (point){main_seconds(r), exactly(value_of(r, "error")), !is_measured(r), NULL});
}

static const char *span_note(const result_list *results, setting_set curve) {
    setting_id id = curve & ONLY(SET_RTOL)    ? SET_RTOL
                    : curve & ONLY(SET_NODES) ? SET_NODES
                                              : SET_DT;
    const char *key = setting_table[id].key;
    return textf("Along each curve %s runs from %s to %s.", id == SET_NODES ? "M" : key,
                 short_value(results->items[0], key), short_value(LAST(*results), key));
}

void draw_work_precision(const experiment *e, figure *f) {
    setting_set curve = along(e->descriptor), within = curve | ONLY(SET_PRECONDITIONER);
    group_list panels = variants_of(e, within);
    f->panel_height = 3.2;
    EACH (results, panels) {
        const result *first = results->items[0];
        bool relative = !isnan(value_of(first, "digits"));
        panel *p = add_panel(f, variant_title(e, first, within | SCHEME, method_name(first->given)),
                             (axis_style){"time of the run (s)", .logarithmic = true},
                             relative ? (axis_style){"largest relative error", .logarithmic = true}
                                      : error_axis);
        p->shares_ranges = cell(first->row, "problem");
        add_scheme_curves(e, results, p, plot_run);
    }
    if (panels.count > 0 && (e->descriptor->varying & curve))
        PUSH(f->notes, span_note(&panels.items[0], curve));
}

static void plot_sweeps(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    for (size_t k = 0; k < r->sweeps.count; k++)
        add_point(p, s,
                  (point){part_spread(r, "seconds", "step", 0, (int)k + 1, 0),
                          exactly(number_in(r->sweeps.items[k], "error")), !is_measured(r), NULL});
}

void draw_sweeps(const experiment *e, figure *f) {
    const descriptor *d = e->descriptor;
    group_list panels = variants_of(e, SCHEME);
    EACH (results, panels) {
        const result *first = results->items[0];
        if (!is_drawn(d, first->given->nodes))
            continue;
        const char *nodes = textf("M = %s", cell(first->row, "nodes"));
        panel *p =
            add_panel(f, variant_title(e, first, SCHEME | ONLY(SET_NODES), nodes),
                      (axis_style){"cumulative time (s)", .logarithmic = true},
                      d->last_step ? error_axis
                                   : (axis_style){"local truncation error", .logarithmic = true});
        add_scheme_curves(e, results, p, plot_sweeps);
    }
    PUSH(f->notes,
         textf("A point for each sweep of the %s step.", d->last_step ? "last" : "first"));
}
