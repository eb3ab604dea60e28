/* One step as boxes on a line for each rank, put together from the laps of each rank's replay. */
#include "stages/plot/kinds/kinds.h"

#include <math.h>
#include <sdcdae/sdcdae.h>

typedef struct {
    const result *result;
    panel *panel;
    series *spreading, *solving, *exchanging;
    int ranks, nodes;
    double slope_seconds; /* 0 where a step starts from zero */
    double clock;         /* in microseconds */
} chart;

/* Returns its end. */
static double add_box(chart *c, series *s, int rank, double from, double seconds) {
    double to = from + 1e6 * fmax(seconds, 0);
    if (to > from)
        add_point(c->panel, s,
                  (point){.x = {(from + to) / 2, from, to, NAN},
                          .y = {rank, rank - 0.36, rank + 0.36, NAN}});
    return to;
}

static int nodes_of_rank(const chart *c, int rank) {
    int count = 0;
    for (int node = 0; node < c->nodes; node++)
        count += sdc_rank_of_node(node, c->nodes, c->ranks) == rank;
    return count;
}

/* Of everything up to the end of a sweep, without exchanges. */
static double work_until(const chart *c, int rank, int sweep) {
    if (sweep == 0)
        return nodes_of_rank(c, rank) * c->slope_seconds;
    return part_spread(c->result, "seconds", c->ranks > 1 ? "share" : "step", 0, sweep,
                       c->ranks > 1 ? rank + 1 : 0)
        .least;
}

static void add_stage(chart *c, int sweep, double exchange_seconds) {
    double latest = c->clock;
    for (int rank = 0; rank < c->ranks; rank++) {
        double work = work_until(c, rank, sweep) - (sweep > 0 ? work_until(c, rank, sweep - 1) : 0);
        double end = c->clock;
        for (int node = 0; node < nodes_of_rank(c, rank); node++)
            end = add_box(c, sweep > 0 ? c->solving : c->spreading, rank, end,
                          work / nodes_of_rank(c, rank));
        latest = fmax(latest, end);
    }
    c->clock = latest;
    for (int rank = 0; c->ranks > 1 && rank < c->ranks; rank++)
        c->clock = add_box(c, c->exchanging, rank, latest, exchange_seconds);
}

static void draw_case(const experiment *e, figure *f, const result *r) {
    double ranks = value_of(r, "ranks"), nodes = value_of(r, "nodes");
    if (!is_ok(r) || !(ranks >= 1 && ranks <= nodes && nodes <= SDC_MAX_NODES))
        return;
    const char *start = cell(r->row, "start");
    bool spreads = same_name(start, "slope") ||
                   (same_name(start, "default") && r->given->method == METHOD_SDC_C);
    const char *title = textf(ranks > 1 ? "%s on %.0f ranks (projected)" : "%s on %.0f rank",
                              scheme_name(r->given), ranks);
    panel *p = add_panel(f, variant_title(e, r, SCHEME, title),
                         (axis_style){.label = "wall-clock time (µs)"},
                         (axis_style){"MPI rank", .whole_numbers = true});
    p->shares_ranges = cell(r->row, "problem");
    chart c = {.result = r, .panel = p, .ranks = (int)ranks, .nodes = (int)nodes};
    c.spreading = add_series(p, "spreading", (style){SHAPE_BOXES, 0x009E73, 0});
    c.solving = add_series(p, "node solve", (style){SHAPE_BOXES, 0x0072B2, 0});
    c.exchanging = add_series(p, "exchange", (style){SHAPE_BOXES, 0xE69F00, 0});
    c.slope_seconds = spreads ? part_spread(r, "seconds", "slope", 0, 0, 0).least : 0;
    double exchange = part_spread(r, "exchange_seconds", "share", 0, 1, 1).median / (1 + spreads);
    for (int sweep = !spreads; sweep <= (int)r->sweeps.count; sweep++)
        add_stage(&c, sweep, exchange);
}

void draw_timeline(const experiment *e, figure *f) {
    result_list present = present_results(e);
    f->columns = 1;
    f->panel_height = 2.0;
    EACH (r, present)
        draw_case(e, f, *r);
    PUSH(f->notes,
         "Assembled from recorded costs; not a trace of one run. A rank's time in a sweep "
         "is split evenly among its nodes, and gaps are waiting.");
}
