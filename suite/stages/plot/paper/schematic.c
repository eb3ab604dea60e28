/* One step, sequential beside parallel, in the colours that the paper's text names. */
#include "stages/plot/paper/layouts.h"

#include <math.h>

enum { SWEEPS = 2 };
/* Heights are in node solves, and widths in the distance between two nodes. */
static const double copy_height = 0.45, sum_height = 0.5, gap = 0.4, half_width = 0.27,
                    sum_half_width = 0.14;

static const style copies = {SHAPE_BOXES, 0xF6B9B9, 0}, solves = {SHAPE_BOXES, 0x9A9A9A, 0},
                   sums = {SHAPE_BOXES, 0x6CC490, 0};

static void add_block(panel *p, series *s, int node, double from, double height, const char *text) {
    double half = text ? sum_half_width : half_width;
    add_point(p, s,
              (point){{node, node - half, node + half, NAN},
                      {from + height / 2, from, from + height, NAN},
                      .inscription = text});
}

static void add_arrow(panel *p, series *s, double x, double y, double to_x, double to_y) {
    add_point(p, s, (point){.x = {x, NAN, to_x, NAN}, .y = {y, NAN, to_y, NAN}});
}

static void name_sweep(panel *p, int nodes, int sweep, double height) {
    add_point(
        p, add_series(p, NULL, (style){SHAPE_MARKS, black, 0}),
        (point){exactly(nodes + half_width), exactly(height), .label = textf("k = %d", sweep)});
}

static panel *add_stage(figure *f, const char *title, const char *across, int nodes) {
    double height = nodes * (copy_height + SWEEPS) + gap;
    return add_panel(
        f, title, (axis_style){across, .least = 0.5, .most = nodes + 1},
        (axis_style){"computing time", .is_bare = true, .least = -gap / 2, .most = height});
}

static void draw_sequential(int nodes, figure *f) {
    panel *p = add_stage(f, "Sequential SDC", "collocation node, all on one process", nodes);
    series *copying = add_series(p, "copy of the initial value", copies),
           *solving = add_series(p, "node solve", solves);
    series *waits = add_series(p, "sequential update", (style){SHAPE_ARROWS, 0x0060B0, 0});
    double clock = 0;
    for (int node = 1; node <= nodes; node++) {
        PUSH(p->tics, (named_tic){node, textf("τ%d", node)});
        add_block(p, copying, node, clock, copy_height, NULL);
        clock += copy_height;
    }
    name_sweep(p, nodes, 0, clock - copy_height / 2);
    for (int sweep = 1; sweep <= SWEEPS; sweep++) {
        for (int node = 1; node <= nodes; node++) {
            add_block(p, solving, node, clock, 1, NULL);
            add_arrow(p, waits, node > 1 ? node - 1 : nodes, clock,
                      node + (node > 1 ? -half_width : half_width), clock + 0.5);
            clock += 1;
        }
        name_sweep(p, nodes, sweep, clock - 0.5);
    }
}

static void add_reduction(panel *p, int nodes, double clock) {
    series *summing = add_series(p, "local part of the quadrature sum", sums);
    series *messages = add_series(p, "MPI reduction", (style){SHAPE_ARROWS, black, 0});
    double level = clock + sum_height / 2;
    for (int node = 1; node <= nodes; node++) {
        add_block(p, summing, node, clock, sum_height, "Σ");
        if (node == nodes)
            break;
        add_arrow(p, messages, node + 0.5, level, node + sum_half_width, level);
        add_arrow(p, messages, node + 0.5, level, node + 1 - sum_half_width, level);
    }
}

static void draw_parallel(int nodes, figure *f) {
    panel *p = add_stage(f, "Parallel SDC", "process, with one collocation node each", nodes);
    series *copying = add_series(p, NULL, copies), *solving = add_series(p, NULL, solves);
    series *updates = add_series(p, "independent update", (style){SHAPE_ARROWS, 0xD02020, 0});
    for (int node = 1; node <= nodes; node++) {
        PUSH(p->tics, (named_tic){node, textf("P%d: τ%d", node - 1, node)});
        add_block(p, copying, node, 0, copy_height, NULL);
    }
    name_sweep(p, nodes, 0, copy_height / 2);
    double clock = copy_height;
    for (int sweep = 1; sweep <= SWEEPS; sweep++) {
        add_reduction(p, nodes, clock + gap / 4);
        clock += gap / 4 + sum_height;
        for (int node = 1; node <= nodes; node++) {
            add_arrow(p, updates, node, clock, node, clock + gap);
            add_block(p, solving, node, clock + gap, 1, NULL);
        }
        clock += gap + 1;
        name_sweep(p, nodes, sweep, clock - 0.5);
    }
}

void draw_schematic(int nodes, figure *f) {
    f->panel_height = 4.2;
    draw_sequential(nodes, f);
    draw_parallel(nodes, f);
    PUSH(f->notes, "A schematic of the first two sweeps k, not to scale.");
}
