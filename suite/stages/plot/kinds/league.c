/* The league's table and figure. */
#include "stages/plot/kinds/kinds.h"
#include "stages/plot/kinds/standings.h"

#include <math.h>

static const char *const outcome_names[OUTCOMES] = {"reached", "not run on all", "not reached",
                                                    "diverged"};

/* Sweeps, counted speedup or milliseconds. */
static spread value_shown(const standing *s, const contender *c, int criterion) {
    spread cost = c->by[criterion].cost;
    if (criterion == BY_TIME)
        return (spread){1e3 * cost.median, 1e3 * cost.low, 1e3 * cost.high, NAN};
    return exactly(criterion == BY_COUNT ? s->baseline_solves / cost.median : cost.median);
}

/* By place, and within one by value. */
static size_t line_of_contender(const standing *s, const contender *c, int criterion) {
    size_t line = 0;
    EACH (other, s->contenders) {
        double theirs = other->by[criterion].cost.median, ours = c->by[criterion].cost.median;
        line += other->outcome != c->outcome ? other->outcome < c->outcome
                                             : theirs < ours || (!(theirs > ours) && other < c);
    }
    return line;
}

static void add_contender(panel *p, const standing *s, const contender *c, int criterion) {
    style look = style_of_scheme(c->scheme);
    spread x = value_shown(s, c, criterion),
           y = exactly(-(double)line_of_contender(s, c, criterion));
    const char *label = textf("%zu. %s", c->by[criterion].place, preconditioner_name(c->scheme));
    if (isnan(x.median)) {
        series *cross = add_series(
            p, NULL, (style){SHAPE_MARKS, look.colour, c->outcome == DIVERGED ? CROSS : 0});
        cross->is_untimed = true;
        add_point(p, cross,
                  (point){exactly(p->x.most / 40), y,
                          .label = c->outcome == REACHED
                                       ? label
                                       : textf("%s: %s", label, outcome_names[c->outcome])});
        return;
    }
    add_point(p, add_series(p, NULL, (style){SHAPE_MARKS, look.colour, look.marker}),
              (point){x, y, .projected = criterion == BY_TIME && c->is_projected});
    add_point(p, add_series(p, NULL, (style){SHAPE_MARKS, look.colour, 0}),
              (point){exactly(fmax(x.median, x.high)), y, .label = label});
}

static void draw_criterion(const experiment *e, figure *f, const standing *s, int criterion) {
    const double room_for_names = 1.6;
    const char *const labels[CRITERIA] = {
        "sweeps", textf("counted speedup over %s", baseline_name(e)), "wall-clock time (ms)"};
    double most = 0;
    EACH (c, s->contenders)
        most = fmax(most,
                    fmax(value_shown(s, c, criterion).median, value_shown(s, c, criterion).high));
    panel *p = add_panel(
        f, textf("%s, error %s", s->title, short_number(s->target)),
        (axis_style){labels[criterion], .most = most > 0 ? room_for_names * most : 1,
                     .is_bare = !(most > 0)},
        (axis_style){"", .is_bare = true, .least = 0.3 - (double)s->contenders.count, .most = 0.7});
    p->is_untimed = criterion != BY_TIME;
    EACH (c, s->contenders)
        add_contender(p, s, c, criterion);
}

void draw_league(const experiment *e, figure *f) {
    standing_list standings = standings_of(e);
    f->columns = CRITERIA;
    EACH (s, standings) {
        f->panel_height = fmax(f->panel_height, 1 + 0.2 * (double)s->contenders.count);
        for (int criterion = 0; criterion < CRITERIA; criterion++)
            draw_criterion(e, f, s, criterion);
    }
    PUSH(f->notes,
         "Each preconditioner is shown at its best among the cases that reach the error. Over all "
         "problems: geometric means, and the "
         "worst outcome. Times whose quartiles overlap share a place. Counted speedups "
         "count node solves, as if all cost the same and messages were free.");
}

static const char *nodes_of(const showing *best) {
    return best->best ? cell(best->best->row, "nodes") : "-";
}

table *tabulate_league(const experiment *e) {
    table *t = new_table("problem,error,preconditioner,outcome,sweeps,sweeps M,sweeps "
                         "place,counted speedup,counted M,"
                         "counted place,seconds,time M,time place,clock,diverged cases");
    standing_list standings = standings_of(e);
    EACH (s, standings) {
        EACH (c, s->contenders) {
            const showing *sweeps = &c->by[BY_SWEEPS], *count = &c->by[BY_COUNT],
                          *time = &c->by[BY_TIME];
            const char *clock = time->best        ? cell(time->best->row, "clock")
                                : c->is_projected ? "projected"
                                                  : "measured";
            ADD_ROW(t, s->title, short_number(s->target),
                    is_runge_kutta(c->scheme) || is_given(c->scheme, SET_NODE_FAMILY)
                        ? preconditioner_name(c->scheme)
                        : setting_text(c->scheme, SET_PRECONDITIONER),
                    outcome_names[c->outcome], short_number(sweeps->cost.median), nodes_of(sweeps),
                    textf("%zu", sweeps->place), short_number(value_shown(s, c, BY_COUNT).median),
                    nodes_of(count), textf("%zu", count->place), short_number(time->cost.median),
                    nodes_of(time), textf("%zu", time->place),
                    isnan(time->cost.median) ? "-" : clock,
                    textf("%zu of %zu", c->diverged, c->cases));
        }
    }
    return t;
}
