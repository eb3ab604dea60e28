#include "stages/plot/kinds/abscissa.h"

#include "stages/plot/kinds/kinds.h"

#include <math.h>
#include <string.h>

static const double least_logarithmic_span = 8; /* of the largest value over the smallest */

/* As it was used, so that a default counts too. NULL if the problem has no such parameter. */
static const char *parameter_of(const abscissa *x, const result *r) {
    return parameter_value(&(settings){.params = cell(r->row, "params")}, x->course.parameter);
}

static double place_of_word(const abscissa *x, const char *word) {
    for (size_t i = 0; word && i < x->words.count; i++)
        if (strcmp(x->words.items[i], word) == 0)
            return (double)i;
    return NAN;
}

double place_on(const abscissa *x, const result *r) {
    if (x->id != SET_PARAMS)
        return newer_value_of(r, setting_table[x->id].key);
    const char *text = parameter_of(x, r);
    double number;
    return x->words.count == 0 && text && parse_number(text, &number) ? number
                                                                      : place_of_word(x, text);
}

static void collect_words(abscissa *x, const result_list *results) {
    bool are_numbers = true;
    double number;
    EACH (r, *results)
        are_numbers &= !parameter_of(x, *r) || parse_number(parameter_of(x, *r), &number);
    EACH (r, *results)
        if (!are_numbers && parameter_of(x, *r) && isnan(place_of_word(x, parameter_of(x, *r))))
            PUSH(x->words, parameter_of(x, *r));
}

static bool passes_over(const abscissa *x, const result *r) {
    return settings_passed_over(r->given) & ONLY(x->id);
}

static range span_of(const abscissa *x, const result_list *results) {
    range span = {NAN, NAN};
    EACH (r, *results)
        if (!passes_over(x, *r))
            span = (range){fmin(span.least, place_on(x, *r)), fmax(span.most, place_on(x, *r))};
    return span;
}

static axis_style axis_for(const abscissa *x, const result_list *results) {
    if (x->id == SET_NODES)
        return nodes_axis;
    range span = span_of(x, results);
    bool is_whole = setting_table[x->id].type == TYPE_WHOLE;
    return (axis_style){x->id == SET_DT ? "step size dt" : x->experiment->descriptor->along,
                        .logarithmic = !is_whole && span.least > 0 &&
                                       span.most >= least_logarithmic_span * span.least,
                        .whole_numbers = is_whole};
}

abscissa abscissa_of(const experiment *e) {
    const descriptor *d = e->descriptor;
    result_list present = present_results(e);
    abscissa x = {e, .id = d->along_setting == SETTING_COUNT ? SET_NODES : d->along_setting};
    x.course = x.id == SET_PARAMS ? (freedom){0, d->along} : (freedom){ONLY(x.id), NULL};
    x.within = x.course;
    x.within.settings |=
        SCHEME | ONLY(SET_NODES) | (d->along_setting == SETTING_COUNT ? 0 : choices_of_schemes(e));
    if (x.id == SET_PARAMS)
        collect_words(&x, &present);
    x.axis = axis_for(&x, &present);
    return x;
}

group_list panels_along(const abscissa *x) {
    result_list present = present_results(x->experiment);
    return panels_of(&present, x->within);
}

group_list curves_along(const abscissa *x, const result_list *results) {
    return group_ignoring(results, ALL_SETTINGS & ~x->course.settings, x->course.parameter);
}

panel *add_panel_along(const abscissa *x, figure *f, const result_list *results, axis_style y) {
    result first = *results->items[0];
    settings rest = without_parameter(first.given, x->course.parameter);
    first.given = &rest;
    panel *p =
        add_panel(f, variant_title(x->experiment, &first, x->within.settings, ""), x->axis, y);
    p->shares_ranges = textf("%s %s", cell(first.row, "problem"), y.label);
    for (size_t i = 0; i < x->words.count; i++)
        PUSH(p->tics, (named_tic){(double)i, x->words.items[i]});
    return p;
}

static int leftmost_first(const void *a, const void *b) {
    double x = ((const point *)a)->x.median, y = ((const point *)b)->x.median;
    return (x > y) - (x < y);
}

static void add_point_at(const panel *p, series *s, point at, double place) {
    at.x = exactly(place);
    add_point(p, s, at);
}

void add_curves_along(const abscissa *x, const result_list *results, panel *p, ordinate value) {
    group_list curves = curves_along(x, results);
    range span = span_of(x, results);
    EACH (curve, curves) {
        curve_look look = look_of(&curves, curve, ONLY(x->id));
        series *s = add_series(p, look.name, look.style);
        EACH (r, *curve) {
            if (!is_ok(*r))
                continue;
            bool is_level = passes_over(x, *r) && !isnan(span.least);
            add_point_at(p, s, value(x->experiment, *r), is_level ? span.least : place_on(x, *r));
            if (is_level)
                add_point_at(p, s, value(x->experiment, *r), span.most);
        }
        SORT(s->points, leftmost_first);
    }
}
