/* Speedup over the same scheme on one rank, against what a node solve costs there. Cases that have
 * the descriptor's `along` parameter form curves, and the others are marked beside them. */
#include "stages/plot/kinds/kinds.h"

#include <math.h>
#include <string.h>

/* The fast mode may choose another scheme for another rank count. */
static bool ran_alike(const result *a, const result *b) {
    return value_of(a, "nodes") == value_of(b, "nodes") &&
           same_name(cell(a->row, "preconditioner"), cell(b->row, "preconditioner")) &&
           same_name(cell(a->row, "batch"), cell(b->row, "batch"));
}

/* The exchange is idle on one rank, so any will do. */
static const result *on_one_rank(const experiment *e, const result *r) {
    settings wanted = *r->given;
    set_setting(&wanted, SET_RANKS, "1");
    wanted.clock = CLOCK_BEST;
    const result *found = find_result(e, &wanted);
    for (wanted.exchange = 0; !found && setting_table[SET_EXCHANGE].names[wanted.exchange];
         wanted.exchange++)
        found = find_result(e, &wanted);
    return found && ran_alike(found, r) ? found : NULL;
}

static result_list parallel_results(const experiment *e) {
    result_list parallel = {0};
    EACH (r, e->results)
        if (value_of(r, "ranks") > 1)
            PUSH(parallel, r);
    return parallel;
}

static point point_of(const experiment *e, const result *r) {
    const result *serial = on_one_rank(e, r);
    speedup s = speedup_over(serial, r);
    return (point){exactly(calm_seconds(serial).median / value_of(serial, "node_solves")), s.timed,
                   .projected = !same_name(s.clock, "measured")};
}

typedef struct {
    const char *name, *ranks;
    LIST(point) points;
} curve;

typedef LIST(curve *) curve_list;

/* NULL for a case that lies on no curve. */
static const char *curve_name(const experiment *e, const result *r) {
    if (!parameter_value(r->given, e->descriptor->along))
        return NULL;
    return textf("%s, %s unknowns in y", cell(r->row, "exchange"), cell(r->row, "ny"));
}

static curve_list curves_of(const experiment *e, const result_list *results) {
    curve_list curves = {0};
    map by_key = {0};
    EACH (r, *results) {
        const char *name = curve_name(e, *r);
        if (!name)
            continue;
        const char *key = textf("%s %s", name, settings_key((*r)->given, ~ONLY(SET_PARAMS)));
        curve *c = map_get(&by_key, key);
        if (!c) {
            *(c = NEW(curve, 1)) = (curve){.name = name, .ranks = cell((*r)->row, "ranks")};
            map_put(&by_key, key, c);
            PUSH(curves, c);
        }
        PUSH(c->points, point_of(e, *r));
    }
    return curves;
}

static style style_for(map *styles, size_t *count, const char *name) {
    style *known = map_get(styles, name);
    if (!known) {
        *(known = NEW(style, 1)) = style_number((*count)++);
        map_put(styles, name, known);
    }
    return *known;
}

void draw_break_even(const experiment *e, figure *f) {
    result_list parallel = parallel_results(e);
    group_list panels = group_by(&parallel, ONLY(SET_RANKS) | ONLY(SET_NODES) | ONLY(SET_EXCHANGE));
    map styles = {0};
    size_t style_count = 0;
    EACH (results, panels) {
        const row *first = results->items[0]->row;
        panel *p = add_panel(f,
                             textf("%s ranks, M = %s, %s", cell(first, "ranks"),
                                   cell(first, "nodes"), cell(first, "exchange")),
                             (axis_style){"cost of a node solve (s)", .logarithmic = true},
                             (axis_style){.label = "speedup over one rank"});
        p->shares_ranges = cell(first, "ranks");
        curve_list curves = curves_of(e, results);
        EACH (c, curves) {
            const char *name = textf("synthetic%s", strchr((*c)->name, ','));
            series *s = add_series(p, name, style_for(&styles, &style_count, name));
            EACH (at, (*c)->points)
                add_point(p, s, *at);
        }
        EACH (r, *results) {
            if (curve_name(e, *r))
                continue;
            const char *name =
                textf("%s, %s", cell((*r)->row, "problem"), cell((*r)->row, "node_solver"));
            series *s = add_series(p, name, style_for(&styles, &style_count, name));
            s->style.shape = SHAPE_MARKS;
            add_point(p, s, point_of(e, *r));
        }
        add_level(p, "break-even", 1);
    }
}

/* Where the curve last rises through 1, between its points on logarithmic axes. */
static double break_even_cost(const curve *c) {
    double cost = NAN;
    for (size_t i = 1; i < c->points.count; i++) {
        const point *a = &c->points.items[i - 1], *b = &c->points.items[i];
        if (a->y.median < 1 && b->y.median >= 1)
            cost = a->x.median * pow(b->x.median / a->x.median,
                                     log(a->y.median) / log(a->y.median / b->y.median));
    }
    return cost;
}

table *tabulate_break_even(const experiment *e) {
    table *t = new_table("what,ranks,clock,node solve,speedup");
    result_list parallel = parallel_results(e);
    curve_list curves = curves_of(e, &parallel);
    EACH (c, curves)
        ADD_ROW(t, textf("break-even: %s", (*c)->name), (*c)->ranks,
                LAST((*c)->points).projected ? "projected" : "measured",
                short_seconds(break_even_cost(*c)), "1");
    EACH (r, parallel) {
        point at = point_of(e, *r);
        ADD_ROW(t, (*r)->test->id, cell((*r)->row, "ranks"), cell((*r)->row, "clock"),
                short_seconds(at.x.median), short_number(at.y.median));
    }
    return t;
}
