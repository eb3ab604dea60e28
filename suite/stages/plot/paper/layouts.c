#include "stages/plot/paper/layouts.h"

#include "stages/plot/kinds/kinds.h"

#include <math.h>

static void draw_time_against_error(const experiment *e, const result_list *results, figure *f) {
    f->panel_height = 5;
    add_scheme_curves(e, results, add_panel(f, "", run_time_axis, error_axis_of(results->items[0])),
                      plot_run);
    PUSH(f->notes,
         textf("A point for each M from %d to %d, which stands beside it where there is room.",
               results->items[0]->given->nodes, LAST(*results)->given->nodes));
}

static void draw_sweeps_by_nodes(const experiment *e, const result_list *results, figure *f) {
    const descriptor *shipped = shipped_descriptor(e->descriptor->name);
    group_list panels = group_by(results, ONLY(SET_NODES));
    f->panel_height = 3;
    EACH (own, panels) {
        const result *first = own->items[0];
        if (!is_drawn(shipped, first->given->nodes))
            continue;
        panel *p = add_panel(f, textf("M = %d", first->given->nodes), cumulative_time_axis,
                             sweep_error_axis_of(e, first));
        p->shares_ranges = "all";
        p->y.own_range = shipped->last_step; /* The earlier steps' error depends greatly on M. */
        add_scheme_curves(e, own, p, plot_sweeps);
    }
    PUSH(f->notes,
         textf("A point for each sweep of the %s step.", shipped->last_step ? "last" : "first"));
}

static void draw_speedup_and_efficiency(const experiment *e, const result_list *results,
                                        figure *f) {
    group_list curves = group_by(results, SCHEME);
    paper_speedup_list paper = papers_speedups_in(e);
    f->panel_height = 3.6;
    for (int per_rank = 0; per_rank <= 1; per_rank++) {
        const char *label = per_rank ? "efficiency (speedup / M)"
                                     : textf("speedup over %s with the same M", baseline_name(e));
        panel *p = add_panel(
            f, "", (axis_style){"number of processes (MPI ranks) M", .whole_numbers = true},
            (axis_style){label, .from_zero = true});
        EACH (curve, curves) {
            const settings *scheme = curve->items[0]->given;
            add_speedups(e, curve, p, add_series(p, scheme_name(scheme), style_of_scheme(scheme)),
                         NULL, per_rank);
            add_papers_speedups(&paper, scheme, p, style_of_scheme(scheme).colour, per_rank);
        }
    }
}

static void wrap_angle(series *s) {
    EACH (at, s->points)
        at->y.median = remainder(at->y.median, 2 * M_PI);
}

/* The colours belong to the schemes below. Each angle has its marker, and its name at its end. */
static void take_colours_off(panel *angles) {
    const unsigned dark_grey = 0x555555;
    EACH (s, angles->series) {
        (*s)->style.colour = dark_grey;
        (*s)->name = NULL;
    }
}

static void draw_angles_and_step_times(const experiment *e, const result_list *results, figure *f) {
    const descriptor *d = e->descriptor;
    f->columns = 1;
    f->panel_height = 3.2;
    panel *angles = add_solution(d, f, results->items[0], "");
    if (angles->series.count >= (size_t)d->watch)
        wrap_angle(angles->series.items[d->watch - 1]);
    take_colours_off(angles);
    panel *times = add_panel(f, "", angles->x,
                             (axis_style){"wall-clock time of the step (s)", .logarithmic = true});
    add_scheme_curves(e, results, times, plot_step_times);
    times->x.least = range_of(f, angles, false).least;
    times->x.most = range_of(f, angles, false).most;
    PUSH(f->notes, "β is drawn between −π and π. A step's time stands at its end.");
}

/* The paper's have none. The supplement shows the quartiles. */
static void remove_bars(figure *f) {
    EACH (p, f->panels) {
        EACH (s, (*p)->series) {
            EACH (at, (*s)->points) {
                at->x = exactly(at->x.median);
                at->y = exactly(at->y.median);
            }
        }
    }
}

void draw_as_in_paper(const experiment *e, const result_list *results, figure *f) {
    const kind *k = e->descriptor->kind;
    if (k->timed == TIME_SHARES) {
        draw_schematic(results->items[0]->given->nodes, f);
        return;
    }
    if (k->timed == TIME_SWEEPS)
        draw_sweeps_by_nodes(e, results, f);
    else if (k->timed == TIME_EVERY_STEP)
        draw_angles_and_step_times(e, results, f);
    else if (k->shows_speedups)
        draw_speedup_and_efficiency(e, results, f);
    else
        draw_time_against_error(e, results, f);
    remove_bars(f);
}
