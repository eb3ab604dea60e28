/* Error against dt, in y and in z, with the slope of each curve. */
#include "stages/plot/kinds/kinds.h"
#include "stages/plot/kinds/setting_columns.h"

#include <math.h>

static const char *const columns[] = {"error_y", "error_z"};

/* With e_tol = 0 every step makes k_max sweeps, and curves are told apart by those. */
static setting_id curve_setting(const experiment *e) {
    EACH (r, e->results)
        if (is_sdc(r->given) && (!is_given(r->given, SET_E_TOL) || r->given->e_tol != 0))
            return SET_NODES;
    return e->descriptor->varying & ONLY(SET_K_MAX) ? SET_K_MAX : SET_NODES;
}

static void add_curve(panel *p, const result_list *curve, setting_id by, const char *column) {
    const settings *scheme = curve->items[0]->given;
    double number = setting_number(scheme, by);
    series *s = is_sdc(scheme)
                    ? add_series(p, textf(by == SET_NODES ? "M = %.0f" : "k = %.0f", number),
                                 style_number((size_t)fmax(number - 1, 0)))
                    : add_series(p, scheme_name(scheme), style_of_scheme(scheme));
    EACH (r, *curve)
        add_point(p, s,
                  (point){.x = exactly(value_of(*r, "dt")), .y = exactly(value_of(*r, column))});
    double order = fit_order_of(curve, column).order;
    point *coarsest = s->points.items;
    EACH (at, s->points)
        if (at->x.median > coarsest->x.median)
            coarsest = at;
    if (coarsest && !isnan(order))
        coarsest->label = textf("%.1f", order);
}

void draw_order(const experiment *e, figure *f) {
    setting_id by = curve_setting(e);
    setting_set within = ONLY(by) | ONLY(SET_DT);
    group_list variants = variants_of(e, within);
    f->panel_height = 2.5;
    EACH (results, variants) {
        const result *first = results->items[0];
        const char *title = cell(first->row, "problem");
        if (is_sdc(first->given))
            title = textf("%s, %s", title, scheme_name(first->given));
        if (by != SET_NODES)
            title = textf("%s, M = %s", title, cell(first->row, "nodes"));
        group_list curves = group_by(results, ONLY(by) | ONLY(SET_METHOD));
        for (size_t i = 0; i < COUNT_OF(columns); i++) {
            panel *p = add_panel(
                f, title, (axis_style){"step size dt", .logarithmic = true},
                (axis_style){i == 0 ? "max. error in y" : "max. error in z", .logarithmic = true});
            p->room_for_labels = true;
            EACH (curve, curves)
                add_curve(p, curve, by, columns[i]);
        }
    }
    PUSH(f->notes,
         textf("%sThe number beside a curve is its slope over the three finest steps whose "
               "errors are above round-off.",
               by == SET_NODES ? "" : "k is the number of sweeps. "));
}

table *tabulate_orders(const experiment *e) {
    table *t = new_table("curve,expected order,order in y,points in y,order in z,points in z");
    result_list present = present_results(e), firsts = {0};
    group_list curves = group_by(&present, ALL_SETTINGS & ~ONLY(SET_DT));
    EACH (curve, curves) {
        const result *first = curve->items[0];
        order_fit y = fit_order_of(curve, columns[0]), z = fit_order_of(curve, columns[1]);
        setting_set named = ONLY(SET_PROBLEM) | SCHEME | ONLY(SET_NODES) | ONLY(curve_setting(e));
        ADD_ROW(t, settings_label(first->given, named, "/"),
                short_number(named_value(e, first, "expected_order")), short_number(y.order),
                textf("%zu", y.points), short_number(z.order), textf("%zu", z.points));
        PUSH(firsts, first);
    }
    add_setting_columns(t, &firsts, ALL_SETTINGS & ~ONLY(SET_DT));
    return t;
}
