/* The solution over time, above the time that each step takes. */
#include "stages/plot/kinds/kinds.h"

#include <math.h>

static double swing_of(const series *s) {
    double size = 0;
    EACH (at, s->points)
        size = fmax(size, fabs(at->y.median));
    return size;
}

/* Unknowns that the largest ones flatten get a panel of their own. */
static void magnify_small_unknowns(figure *f, const panel *all) {
    double largest = 0;
    panel *small = NULL;
    EACH (s, all->series)
        largest = fmax(largest, swing_of(*s));
    EACH (s, all->series) {
        if (swing_of(*s) >= largest / 5 || (*s)->points.count == 0)
            continue;
        if (!small)
            small = add_panel(f, "The smaller ones, magnified", all->x, all->y);
        small->room_for_labels = small->is_untimed = true;
        series *copy = add_series(small, NULL, (*s)->style);
        EACH (at, (*s)->points)
            PUSH(copy->points, *at);
        LAST((*s)->points).label = NULL;
    }
}

panel *add_solution(const descriptor *d, figure *f, const result *r, const char *title) {
    panel *p = add_panel(f, title, (axis_style){.label = d->time_label},
                         (axis_style){.label = d->value_label});
    map by_name = {0};
    p->is_untimed = true;
    p->room_for_labels = true;
    EACH (step, r->steps) {
        const char *name = cell(*step, "name");
        series *s = map_get(&by_name, name);
        if (!s) {
            s = add_series(p, name, style_number(p->series.count));
            map_put(&by_name, name, s);
        }
        if (s->points.count > 0)
            LAST(s->points).label = NULL;
        add_point(p, s,
                  (point){exactly(number_in(*step, "t")), exactly(number_in(*step, "value")),
                          .label = name});
    }
    return p;
}

void plot_step_times(const experiment *e, const result *r, const panel *p, series *s) {
    (void)e;
    size_t count = r->steps.count;
    reading_list *seconds = NEW(reading_list, count);
    EACH (sample, r->samples) {
        double step = number_in(*sample, "step");
        if (step >= 1 && step < (double)count)
            PUSH(seconds[(size_t)step], reading_in(*sample));
    }
    EACH (row, r->steps) {
        double step = number_in(*row, "step");
        if (number_in(*row, "unknown") == 1 && step >= 1 && step < (double)count)
            add_point(p, s,
                      (point){exactly(number_in(*row, "t")), calm_spread(&seconds[(size_t)step]),
                              .projected = !is_measured(r)});
    }
}

static void mark_turns(const experiment *e, const result *r, panel *p) {
    number_list turns = turning_steps(e, r);
    range seconds = values_in(p);
    EACH (row, r->steps) {
        if (number_in(*row, "unknown") != 1 || !has_number(&turns, number_in(*row, "step")))
            continue;
        series *s = add_series(p, "turning point", (style){SHAPE_THIN, grey, 0});
        add_point(p, s, (point){.x = exactly(number_in(*row, "t")), .y = exactly(seconds.least)});
        add_point(p, s, (point){.x = exactly(number_in(*row, "t")), .y = exactly(seconds.most)});
    }
}

static void draw_step_times(const experiment *e, figure *f, const result_list *results) {
    const result *first = results->items[0];
    panel *p = add_panel(f, variant_title(e, first, SCHEME, "time of the step that ends at t"),
                         (axis_style){.label = e->descriptor->time_label},
                         (axis_style){"wall-clock time (s)", .logarithmic = true});
    add_scheme_curves(e, results, p, plot_step_times);
    /* An unseen point lines the time axis up with those above. */
    p->room_for_labels = true;
    if (first->steps.count > 0 && p->series.items[0]->points.count > 0)
        add_point(p, add_series(p, NULL, (style){SHAPE_THIN, grey, 0}),
                  (point){.x = exactly(number_in(first->steps.items[0], "t")),
                          .y = exactly(p->series.items[0]->points.items[0].y.median)});
    if (e->descriptor->wraps)
        mark_turns(e, first, p);
}

/* The conditions do not change the solution, so it is drawn once for all of them. */
void draw_steps(const experiment *e, figure *f) {
    const setting_set within = SCHEME | ONLY(SET_CONDITIONS);
    group_list variants = variants_of(e, within);
    f->columns = 1;
    f->panel_height = 2.2;
    EACH (results, variants) {
        const result *first = results->items[0];
        const char *title =
            variant_title(e, first, within, textf("Solution by %s", scheme_name(first->given)));
        magnify_small_unknowns(f, add_solution(e->descriptor, f, first, title));
        group_list conditions = group_by(results, ONLY(SET_CONDITIONS));
        EACH (alike, conditions)
            draw_step_times(e, f, alike);
    }
}

table *tabulate_steps(const experiment *e) {
    table *t = new_table("case,sweeps,steps at k_max,turning steps,mean sweeps there,mean sweeps "
                         "elsewhere,error,clock,seconds");
    result_list present = present_results(e);
    EACH (r, present) {
        buffer turns = {0};
        number_list steps = turning_steps(e, *r);
        EACH (step, steps)
            append_item(&turns, " ", short_number(*step));
        ADD_ROW(t, (*r)->test->id, short_value(*r, "sweeps"), short_value(*r, "steps_at_k_max"),
                contents(&turns), short_number(named_value(e, *r, "sweeps_at_turns")),
                short_number(named_value(e, *r, "sweeps_elsewhere")), short_value(*r, "error"),
                cell((*r)->row, "clock"), short_value(*r, "seconds"));
    }
    return t;
}
